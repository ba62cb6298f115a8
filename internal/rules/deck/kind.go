package deck

// Kind is what a rule checks, spelled as in a deck.
type Kind string

// The kinds of rule.
const (
	Width        Kind = "width"
	Space        Kind = "space"
	Separation   Kind = "separation"
	Enclosure    Kind = "enclosure"
	Area         Kind = "area"
	HoleArea     Kind = "hole_area"
	Forbidden    Kind = "forbidden"
	Size         Kind = "size"
	EndEnclosure Kind = "end_enclosure"
	Grid         Kind = "grid"
	Angle        Kind = "angle"
	Density      Kind = "density"
	Overlap      Kind = "overlap"
	Antenna      Kind = "antenna"
)

func kinds() []string {
	return append([]string{
		string(Width), string(Space), string(Separation), string(Enclosure), string(Area),
		string(HoleArea), string(Forbidden), string(Size), string(EndEnclosure), string(Grid),
		string(Angle), string(Density), string(Overlap), string(Antenna),
	}, MapKinds()...)
}

// keys gives the keys of the kind, besides those that every rule has.
func (k Kind) keys() (required, optional []string) {
	switch k {
	case Space:
		return []string{"layer", "min"}, []string{"except", "nets"}
	case Separation:
		return []string{"layer", "other", "min"}, []string{"except", "nets"}
	case Antenna:
		return []string{"layer", "gate", "max"}, []string{"except", "thickness", "diode", "diode_raise"}
	case Width, Area:
		return []string{"layer", "min"}, []string{"except"}
	case HoleArea:
		return []string{"layer", "min"}, []string{"except", "nested"}
	case Enclosure:
		return []string{"layer", "other", "min"}, []string{"except"}
	case EndEnclosure:
		return []string{"layer", "other", "min"}, []string{"except", "at_corners"}
	case Size:
		return []string{"layer", "size"}, []string{"except"}
	case Grid:
		return []string{"layer", "step"}, []string{"except"}
	case Angle:
		return []string{"layer", "allowed"}, []string{"except"}
	case Density:
		return []string{"layer", "window"}, []string{"step", "min", "max"}
	case Overlap, Valid, Gap, CoveredBy, Duplicate, Distance, Crossing, Dangle:
		return k.keysOfSearch()
	default:
		return []string{"layer"}, []string{"except"}
	}
}

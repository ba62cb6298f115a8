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
)

func kinds() []string {
	return []string{
		string(Width), string(Space), string(Separation), string(Enclosure), string(Area),
		string(HoleArea), string(Forbidden), string(Size), string(EndEnclosure), string(Grid),
		string(Angle), string(Density), string(Overlap),
	}
}

// keys gives the keys of the kind, besides those that every rule has.
func (k Kind) keys() (required, optional []string) {
	required = []string{"layer"}
	switch k {
	case Width, Space, Area, HoleArea:
		required = append(required, "min")
	case Separation, Enclosure, EndEnclosure:
		required = append(required, "other", "min")
	case Size:
		required = append(required, "size")
	case Grid:
		required = append(required, "step")
	case Angle:
		required = append(required, "allowed")
	case Density:
		return append(required, "window"), []string{"step", "min", "max"}
	case Overlap:
		return nil, []string{"layer", "other", "min_area", "tolerance"}
	case Forbidden:
	}
	return required, []string{"except"}
}

package drc

// OverlapOptions says which overlaps to look for.
type OverlapOptions struct {
	Options

	Layers  []string // the layers or tables to search; none means all
	Against string   // pair the shapes of Layers with those of this layer, not with each other
	Where   []string // conditions such as "height=20..", which both shapes of a pair must meet

	Touching bool // also report shapes that only touch
	Boxes    bool // judge bounding boxes in place of the shapes
	Gaps     bool // on a map, also report holes that neighbours enclose

	// MinArea drops smaller overlaps, and Tolerance thinner ones. Each is a number in the file's
	// unit, or a number and a unit, such as "2m2" or "5cm".
	MinArea, Tolerance string

	IDField string // the attribute that names a map's features
}

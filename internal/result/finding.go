package result

// Box is xmin, ymin, xmax, ymax: in µm and the top cell's frame for a chip, and in the
// file's own unit for a map.
type Box [4]float64

// Finding is one violation of a rule, one overlap, or one difference.
type Finding struct {
	Rule string // the rule's id; for an overlap or a difference, the layer
	// Kind is "partial", "contains", "within", "duplicate", "touching" or "gap" for an overlap,
	// "added", "removed" or "changed" for a difference, "invalid", "gap", "uncovered", "duplicate",
	// "crossing", "enters" or "dangle" for the other rules of maps, and empty for other violations.
	Kind string
	Box  Box
	Top  string // the top cell, if the result has several; otherwise empty

	Measured, Required float64 // of a violation, in its rule's unit

	Cell    string   // the deepest cell that holds the shapes involved
	Parents []string // the cells above Cell, from the top down
	CellBox Box      // Box in that cell's frame: the same in each of its placements
	Line    int      // where one of the shapes stands in a text file; otherwise 0

	A, B    *Shape   // the shapes of an overlap; the old and the new feature of a difference
	Area    float64  // of an overlap, a gap or a difference
	AreaM2  float64  // the same on the globe, for longitude and latitude; otherwise 0
	Volume  float64  // of an overlap of boxes with more than two axes; otherwise 0
	Share   float64  // Area over the area of the smaller shape
	Changed []string // of a changed feature: "geometry" and the attributes that differ
	// Content is what a baseline needs beside the marker to know a difference again: a label's text,
	// or a digest of what a feature has become.
	Content string

	Reason     string  // why a geometry is invalid
	Neighbours []Shape // the features that border a gap

	// Outline is the marker's polygons, nested as in GeoJSON; nil if Box is all there is to show.
	Outline [][][][2]float64
	// Edges is the marker's one edge, or its pair of edges, which may have no length; otherwise nil.
	Edges [][2][2]float64
	// Lines is the marker's lines on a map; one of a single position is a point. Otherwise it is nil.
	Lines [][][2]float64
}

// Shape names a feature of a map or a shape of a chip.
type Shape struct {
	Index int    // zero-based position in the table, or among the cell's shapes on the layer
	ID    string // the feature's value in the id field
	Layer string
	Path  string // the placements from the top cell down to the shape
	Line  int    // in a text file; otherwise 0
	Box   Box
	Input int // in a check of several maps, the position of its file among the inputs; otherwise 0
}

// RuleSummary is a rule that ran, or a layer that was searched or compared.
type RuleSummary struct {
	ID          string
	Kind        string // the rule's kind, or "overlap" or "diff"
	Description string
	Unit        string   // of Measured and Required: "µm", "µm²", "°", or empty for a ratio
	Warning     bool     // its findings do not fail the gate
	Layers      []string // the layers of the file that it reads
	Count       int64

	File string // the script that states the rule; otherwise empty
	Line int    // in that script
}

// Measures reports whether a finding of the rule has a measured and a required value.
// A script's rule often has neither: it only selects shapes.
func (r *RuleSummary) Measures(f *Finding) bool { return r.Kind != "script" || f.Required != 0 }

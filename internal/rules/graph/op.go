package graph

import "github.com/rectcheck/rectcheck/internal/geom/shape"

// Op is how a node makes its layer from its inputs.
type Op string

// The operations, each with the Params that it reads. An operation takes edges as they are, so a
// front end that wants them merged puts a Merge first.
const (
	Input   Op = "input"   // Source, Layers, Kind (Region, Raw or Texts): what is drawn
	Literal Op = "literal" // Objects, Kind

	And           Op = "and" // an edge on the border of a region is in it
	Or            Op = "or"
	Not           Op = "not"
	Xor           Op = "xor"
	Join          Op = "join"          // both, without merging; for regions it is Or
	InsidePart    Op = "inside_part"   // And without the border
	OutsidePart   Op = "outside_part"  // Not with the border
	Intersections Op = "intersections" // And, and the points where edges meet
	Merge         Op = "merge"         // Count: of raw polygons, where at least so many overlap
	Split         Op = "split"         // each piece of a region as a raw polygon

	Size Op = "size" // X, Y, Mode: KLayout's corner mode, from 0 to 5
	Snap Op = "snap" // X, Y: grids, of which 0 is none

	Check   Op = "check"    // Check, with one input or two
	OffGrid Op = "off_grid" // X, Y: a pair of points for each vertex that is off the grid

	// Select keeps the objects that pass Test with a number in Range of the second input's objects.
	// An open Range means at least one.
	Select Op = "select" // Test, Range, Invert
	// Filter keeps the objects whose Measure is in Range. Of a pair's edges one must be, or Both;
	// Invert applies to each edge.
	Filter Op = "filter" // Measure, Range, Invert, Both

	EdgesOf      Op = "edges"
	FirstEdges   Op = "first_edges"  // Both: also the second edge of a symmetric pair
	SecondEdges  Op = "second_edges" // Both: not that of a symmetric pair
	PairPolygons Op = "polygons"     // X: enlargement; Kind (Region or Raw)
	Extended     Op = "extended"     // Begin, End, Out, In; Kind (Region or Raw)
	Holes        Op = "holes"
	Hulls        Op = "hulls"
	Extents      Op = "extents" // X, Y: enlargement; Kind (Region or Raw)

	// SmallVoids gives the connected empty spaces with an area below Range.Max.
	SmallVoids Op = "small_voids"
	// ShortOfMargin keeps the pieces that the second input encloses by less than Range.Max both in x
	// and in y; with Both, at one corner.
	ShortOfMargin Op = "short_of_margin"
)

// Params is what an operation needs beside its inputs. Lengths are database units.
type Params struct {
	Kind    shape.Kind     `json:"kind,omitempty"` // of the result, where the operation offers a choice
	Source  int            `json:"source,omitempty"`
	Layers  []int          `json:"layers,omitempty"` // positions in the source's Chip.Layers
	Objects *shape.Objects `json:"objects,omitempty"`

	X     int32 `json:"x,omitempty"`
	Y     int32 `json:"y,omitempty"`
	Mode  int   `json:"mode,omitempty"`
	Count int   `json:"count,omitempty"`

	Begin int32 `json:"begin,omitempty"`
	End   int32 `json:"end,omitempty"`
	Out   int32 `json:"out,omitempty"`
	In    int32 `json:"in,omitempty"`

	Check   shape.Check   `json:"check,omitzero"`
	Test    shape.Test    `json:"test,omitempty"`
	Measure shape.Measure `json:"measure,omitempty"`
	Range   shape.Range   `json:"range,omitzero"`
	Invert  bool          `json:"invert,omitempty"`
	Both    bool          `json:"both,omitempty"`

	// Apart makes polygons that only touch at a corner separate pieces: KLayout's min_coherence.
	Apart bool `json:"apart,omitempty"`
	// Unlike gives the second input of a Select the opposite of Apart.
	Unlike bool `json:"unlike,omitempty"`
	// Whole has the node worked out on the flat chip at once. Only then do edges that overlap stay
	// separate objects, as a raw layer needs.
	Whole bool `json:"whole,omitempty"`

	Further
}

// signatures lists the kinds that each operation takes, and after the colon the kind that it gives.
// A is an area (a region), E edges, P pairs, T texts and R raw polygons; * is Params.Kind.
var signatures = map[Op]string{
	Input:         ":*ART",
	Literal:       ":*AEPTR",
	And:           "AA:A EE:E EA:E",
	Or:            "AA:A EE:E",
	Not:           "AA:A EE:E EA:E",
	Xor:           "AA:A EE:E",
	Join:          "AA:A EE:E PP:P TT:T RR:R",
	InsidePart:    "EA:E",
	OutsidePart:   "EA:E",
	Intersections: "EE:E",
	Merge:         "A:A E:E R:A",
	Split:         "A:R",
	Size:          "A:A R:R",
	Snap:          "A:A R:R",
	Check:         "A:P AA:P E:P EE:P R:P RR:P RA:P AR:P",
	OffGrid:       "A:P R:P",
	Select:        "AA:A AE:A AT:A AR:A EA:E EE:E ER:E PA:P PE:P TA:T RA:R RR:R RE:R RT:R",
	Filter:        "A:A E:E P:P R:R",
	EdgesOf:       "A:E P:E R:E",
	FirstEdges:    "P:E",
	SecondEdges:   "P:E",
	PairPolygons:  "P:*AR",
	Extended:      "E:*AR",
	SmallVoids:    "A:A",
	ShortOfMargin: "AA:A",
	Holes:         "A:A R:R",
	Hulls:         "A:A R:R",
	Extents:       "A:*AR E:*AR P:*AR T:*AR R:*AR",
}

package request

import (
	"io"

	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// CheckOptions says how to check a file.
type CheckOptions struct {
	Options

	Rules   []string // the ids of the rules to run; none means all
	IDField string   // the attribute that names a map's features

	// Others is further maps, whose tables are layers beside those of the first.
	Others []*layout.File

	Set map[string]string // a script's variables
	Log io.Writer         // gets what a script prints; may be nil
}

// OverlapOptions says which overlaps to look for.
type OverlapOptions struct {
	Options

	Layers  []string // the layers or tables to search; none means all
	Against string   // pair the shapes of Layers with those of this layer, not with each other
	Where   []string // conditions such as "height=20..", for each side that has the attribute

	Touching bool // also report shapes that only touch
	Boxes    bool // judge bounding boxes in place of the shapes
	Gaps     bool // on a map, also report holes that neighbours enclose

	// MinArea drops smaller overlaps, and Tolerance thinner ones. Each is a number in the file's
	// unit, or a number and a unit, such as "2m2" or "5cm".
	MinArea, Tolerance string

	IDField string // the attribute that names a map's features

	// The rest is for maps alone.

	OtherIDField string   // if set, it takes the place of IDField for the second feature of a pair
	OtherWhere   []string // if not nil, it takes the place of Where for the second feature of a pair
	Same         []string // attributes in which the two features must agree
	Different    []string // attributes in each of which they must differ
	MinShare     string   // drop overlaps under this share of the smaller feature, such as "0.1" or "10%"
	Flat         bool     // compare boxes in x and y alone
}

// ForMaps reports whether an option is set that means nothing on a chip.
func (o *OverlapOptions) ForMaps() bool {
	return o.Gaps || o.Flat || o.IDField+o.OtherIDField+o.MinShare != "" ||
		len(o.OtherWhere)+len(o.Same)+len(o.Different) > 0
}

// DiffOptions says what to compare.
type DiffOptions struct {
	Options

	Layers  []string // the layers or tables to compare; none means all
	IDField string   // the attribute by which a map's features are paired
	Labels  bool     // report the labels that differ between two chips, of which there is otherwise a warning
}

// QueryOptions says what to find. With no window and no condition, that is everything.
type QueryOptions struct {
	Options

	Layers []string // the layers or tables to search; none means all
	// Window is x1, y1, x2, y2: two opposite corners. For a table of boxes it may instead give
	// both corners on all its axes, as in x1, y1, z1, x2, y2, z2.
	Window []float64
	Where  []string // conditions such as "height=20..", all of which a hit must meet
	// Queries, in place of Window, is a table with a query in each row: its box is the window,
	// and its column "where" holds further conditions, separated by semicolons.
	Queries *layout.File

	Touching  bool   // also find what only touches the window
	Boxes     bool   // judge bounding boxes in place of the shapes
	CountEach bool   // like CountOnly, but also count each of Queries by itself
	IDField   string // the attribute that names a map's features
}

// InfoOptions is what Info takes. Of Options it heeds Top and AllTops, and for Area also
// Jobs, Index, Tile and Progress.
type InfoOptions struct {
	Options
	Area bool // also measure the area of each merged layer
}

// OverlapOptionsOf gives the search that a rule of kind "overlap" stands for.
func OverlapOptionsOf(rule *deck.Rule, options *CheckOptions) *OverlapOptions {
	s := &rule.Search
	o := &OverlapOptions{
		Options: options.Options, MinArea: s.MinArea, Tolerance: s.Tolerance, MinShare: s.MinShare,
		Where: s.Where, OtherWhere: s.OtherWhere, Same: s.Same, Different: s.Different,
		IDField: s.IDField, OtherIDField: s.OtherIDField,
	}
	if rule.Layer != nil {
		o.Layers = []string{rule.Layer.Layer}
	}
	if rule.Other != nil {
		o.Against = rule.Other.Layer
	}
	return o
}

package drc

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/chip/overlaps"
	"github.com/rectcheck/rectcheck/internal/maps/mapcheck"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/layout"
)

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

// Overlaps finds the pairs of shapes that share interior, within each layer or against another.
// A chip's shapes are paired as drawn, across all placements.
func Overlaps(ctx context.Context, file *layout.File, options OverlapOptions) (*Result, error) {
	return findOverlaps(ctx, file, nil, &options)
}

// OverlapsBetween pairs each shape of one file with those of another: two chips or two maps.
func OverlapsBetween(ctx context.Context, file, other *layout.File, options OverlapOptions) (*Result, error) {
	if err := sameKind(file, other); err != nil {
		return nil, err
	}
	return findOverlaps(ctx, file, other, &options)
}

func findOverlaps(ctx context.Context, file, other *layout.File, options *OverlapOptions) (*Result, error) {
	o, err := requestOf[request.OverlapOptions](*options, &options.Options)
	if err != nil {
		return nil, err
	}
	find := overlaps.Find
	if file.Chip == nil {
		find = mapcheck.Overlaps
	}
	r, err := find(ctx, file, other, o)
	if err == nil {
		own := *o
		own.Options = request.Options{}
		r.Part.Run.Settings = digest.Values(own)
	}
	return resultOf(r, err)
}

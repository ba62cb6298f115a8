package drc

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/maps/mapcheck"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/layout"
)

// DiffOptions says what to compare.
type DiffOptions struct {
	Options

	Layers  []string // the layers or tables to compare; none means all
	IDField string   // the attribute by which a map's features are paired
	Labels  bool     // report the labels that differ between two chips, of which there is otherwise a warning
}

// Diff compares two chips or two maps. For chips it finds the pieces of each merged layer that
// were added and removed, whatever the formats and hierarchies. For maps
// it finds the features that were added, removed and changed.
func Diff(ctx context.Context, before, after *layout.File, options DiffOptions) (*Result, error) {
	o, err := requestOf[request.DiffOptions](options, &options.Options)
	if err != nil {
		return nil, err
	}
	if err := sameKind(before, after); err != nil {
		return nil, err
	}
	r := result.New("diff", before, after)
	r.Partial, r.Part.Run.Settings = len(o.Layers) > 0, digest.Values(o.Layers, o.IDField, o.Labels)
	if before.Chip == nil {
		if o.Labels {
			return nil, fault.Errorf(ErrOption, "%s is a map, and --labels is for chips", before.Path)
		}
		return resultOf(mapcheck.Diff(ctx, before, after, r, o))
	}
	return resultOf(check.Diff(ctx, [2]*layout.File{before, after}, r, o))
}

func sameKind(a, b *layout.File) error {
	if (a.Chip == nil) == (b.Chip == nil) {
		return nil
	}
	return fault.Errorf(ErrMismatch, "%s and %s cannot be compared: one is a chip and the other a map", a.Path, b.Path)
}

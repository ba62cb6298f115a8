package drc

import (
	"context"
	"io"

	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/part"
)

// WritePart saves the result of a call that was given a Shard, for [Merge].
func (r *Result) WritePart(ctx context.Context, w io.Writer) error {
	saved := mirror.To[*result.Result](r)
	if r.found != nil {
		saved.Part, saved.Findings = r.found.Part, r.found.Findings
	}
	return part.Write(ctx, w, saved)
}

// Merge joins the parts that [Result.WritePart] wrote into the result of the whole run. It needs
// exactly one part for each shard, in any order, and no input file. Of the options, those that
// filter or cut the list of findings apply.
//
// A part that is missing, repeated, damaged or of another run gives an error that matches [ErrPart].
func Merge(ctx context.Context, paths []string, options Options) (*Result, error) {
	o, err := requestOf[request.Options](options, &options)
	if err != nil {
		return nil, err
	}
	return resultOf(part.Merge(ctx, paths, *o, check.JoinFragments))
}

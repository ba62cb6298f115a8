package coverage

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Flaws reports the first flaw of each invalid feature among the rows to keep, or all if keep is nil.
func (s *Settings) Flaws(ctx context.Context, table *layout.Table, keep []bool, report Report) error {
	features := table.Features // a box is always valid
	size := jobSize(len(features))
	return s.Run(ctx, (len(features)+size-1)/size, func(worker, job int) error {
		for row := job * size; row < min(len(features), (job+1)*size); row++ {
			if keep != nil && !keep[row] || !s.owns(row) {
				continue
			}
			if reason, at := flawOf(&features[row]); reason != "" {
				report(worker, (&Breach{Kind: "invalid", A: row, B: Absent, Reason: reason}).show([]layout.XY{at}))
			}
		}
		return nil
	})
}

func flawOf(f *layout.Feature) (reason string, at layout.XY) {
	together := max(1, len(f.Polygons))
	if f.Collection {
		together = 1
	}
	for polygons := range slices.Chunk(f.Polygons, together) {
		if reason, at = overlay.Flaw(polygons); reason != "" {
			return reason, at
		}
	}
	for _, line := range f.Lines {
		if len(line) > 1 && !slices.ContainsFunc(line, func(p layout.XY) bool { return p != line[0] }) {
			return "a line has no length", line[0]
		}
	}
	return "", at
}

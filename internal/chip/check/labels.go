package check

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/labeldiff"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// compareLabels makes findings of the labels that differ under two top cells, or else warns of them.
// That falls to the first shard.
func compareLabels(
	ctx context.Context, c *collect.Collector, top string,
	cells [2]*layout.Cell, scales [2]int64, layers []layerPair, asFindings bool,
) error {
	if c.Options.Shard.Index > 0 {
		return nil
	}
	var sides [2]labeldiff.Side
	for side := range sides {
		sides[side] = labeldiff.Side{Top: cells[side], Scale: scales[side], Layers: map[int]int{}}
		for position, pair := range layers {
			for _, layer := range pair.in[side] {
				sides[side].Layers[layer] = position
			}
		}
	}
	gains, err := labeldiff.Compare(ctx, sides)
	switch {
	case errors.Is(err, labeldiff.ErrTooMany) && !asFindings:
		c.Result.WarnOnce(err.Error())
	case err != nil:
		return err
	case asFindings:
		for label, gain := range gains {
			c.Batch(0).Add(label.Layer, labelFinding(c.Result, top, label, gain))
		}
	case len(gains) > 0:
		warnOfLabels(c.Result, gains)
	}
	return nil
}

func labelFinding(r *result.Result, top string, label labeldiff.Label, gain int64) *result.Finding {
	box := units.InMicrons(&layout.Chip{DBU: r.DBU}, hierarchy.Box{}.Moved(label.X, label.Y))
	f := &result.Finding{Top: top, Cell: top, Box: box, CellBox: box, Changed: []string{"label"}, Content: label.Text}
	if named := (&result.Shape{ID: label.Text, Layer: r.Rules[label.Layer].ID, Box: box}); gain > 0 {
		f.Kind, f.B = "added", named
	} else {
		f.Kind, f.A = "removed", named
	}
	return f
}

func warnOfLabels(r *result.Result, gains map[labeldiff.Label]int64) {
	counts := map[int]int{}
	for label := range gains {
		counts[label.Layer]++
	}
	var list []string
	for _, layer := range slices.Sorted(maps.Keys(counts)) {
		list = append(list, fmt.Sprintf("%d on %s", counts[layer], r.Rules[layer].ID))
	}
	r.WarnOnce(fmt.Sprintf("labels were added or removed (%s); --labels reports them", fault.List(list)))
}

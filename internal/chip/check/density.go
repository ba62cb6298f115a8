package check

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// maxSquares bounds the table of areas behind a density rule.
const maxSquares = 1 << 24

// densityGrid is the top cell's box, cut into squares of one step from its lower left corner.
// A window is span by span squares. One that would start in the last span-1 columns or rows is
// left out, since its neighbour already reaches the edge; those at the edge are cut to the box.
type densityGrid struct {
	box           hierarchy.Box
	step          int64
	span          int
	columns, rows int
}

func (t *translation) checkDensities(ctx context.Context, to *collect.Collector, top *layout.Cell) error {
	defer result.AddTime(&to.Result.Seconds.Search, time.Now())
	for position := range t.deck.Rules {
		if t.rule = &t.deck.Rules[position]; t.rule.Kind != deck.Density {
			continue
		}
		box, err := boxOf(ctx, t.file.Chip, top)
		if err != nil {
			return fmt.Errorf("%s: %w", t.file.Path, err)
		}
		step, window := t.wholeUnits(t.rule.Step), t.wholeUnits(t.rule.Window)
		if t.err != nil || box.Area() == 0 {
			return t.err
		}
		g := densityGrid{box: box, step: step, span: int(window / step)}
		g.columns, g.rows = int((g.box.Width()+step-1)/step), int((g.box.Height()+step-1)/step)
		if float64(g.columns)*float64(g.rows) > maxSquares {
			t.fail("a step of %g µm cuts %s into over %d squares; use a larger one", t.rule.Step, t.file.Path, maxSquares)
			return t.err
		}
		if err := t.checkDensity(ctx, to, top, position, g); err != nil {
			return fmt.Errorf("%s: %w", t.file.Path, err)
		}
	}
	return nil
}

// boxOf is the exact box around a cell's shapes on all layers.
func boxOf(ctx context.Context, chip *layout.Chip, top *layout.Cell) (hierarchy.Box, error) {
	layers, err := extent.New(chip).Layers(ctx, top)
	box := hierarchy.Nowhere()
	for _, layer := range layers {
		box = box.Union(layer.Bounds())
	}
	return box, err
}

// checkDensity judges this shard's rows of windows.
func (t *translation) checkDensity(
	ctx context.Context,
	to *collect.Collector,
	top *layout.Cell,
	position int,
	g densityGrid,
) error {
	rule, shard := t.rule, to.Options.Shard
	first, end := 0, max(g.rows-g.span, 0)+1
	if shard.Count > 0 {
		first, end = end*shard.Index/shard.Count, end*(shard.Index+1)/shard.Count
	}
	if first == end {
		return nil
	}
	band := g.squares(0, first, g.columns, end-first+g.span-1)
	areas := make([]float64, g.columns*g.rows)
	err := t.session.Cover(ctx, []*graph.Node{t.layer(rule.Layer)}, tiling.Cutting{Lattice: g.step, Within: &band},
		func(_ int, core hierarchy.Box, area float64) {
			areas[int((core.MinY-g.box.MinY)/g.step)*g.columns+int((core.MinX-g.box.MinX)/g.step)] += area
		})
	if err != nil {
		return err
	}
	for row := first; row < end && ctx.Err() == nil; row++ {
		strips := make([]float64, g.columns)
		for r := row; r < min(row+g.span, g.rows); r++ {
			for column := range strips {
				strips[column] += areas[r*g.columns+column]
			}
		}
		for column := range max(g.columns-g.span, 0) + 1 {
			covered, window := 0.0, g.squares(column, row, g.span, g.span)
			for _, area := range strips[column:min(column+g.span, g.columns)] {
				covered += area
			}
			density := covered / window.Area()
			if limit := min(max(density, rule.Min), rule.Max); limit != density {
				box := units.InMicrons(t.file.Chip, window)
				to.Batch(0).Add(position, &result.Finding{
					Top: top.Name, Cell: top.Name, Box: box, CellBox: box, Measured: awayFrom(limit, density), Required: limit,
				})
			}
		}
	}
	return ctx.Err()
}

func (g densityGrid) squares(column, row, columns, rows int) hierarchy.Box {
	size := hierarchy.Box{MaxX: int64(columns) * g.step, MaxY: int64(rows) * g.step}
	return size.Moved(g.box.MinX+int64(column)*g.step, g.box.MinY+int64(row)*g.step).Cut(g.box)
}

// awayFrom rounds a density to six places, so that it still differs from the limit it breaks.
func awayFrom(limit, density float64) float64 {
	const places = 1e6
	if rounded := math.Round(density*places) / places; rounded != limit {
		return rounded
	}
	return math.Round(limit*places+math.Copysign(1, density-limit)) / places
}

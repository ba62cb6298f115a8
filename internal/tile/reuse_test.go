package tile

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// memory returns a chip that places a heavy array of a random cell twice in each orientation.
// Some placements overlap, and the top draws wires over some.
func memory(rng *rand.Rand, slants chiptest.Slants) *layout.Chip {
	const pitch, count = 24, 26
	chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 16, Shapes: 4, Slants: slants})
	bit := chip.Cells[0]
	bit.Shapes[0].Rects = append(bit.Shapes[0].Rects, layout.Box{MaxX: 9, MaxY: 9}, layout.Box{MinX: 4, MaxX: 12, MaxY: 7}, layout.Box{MaxX: pitch, MaxY: 5})
	skew := float64(rng.IntN(2))
	bank := &layout.Cell{Name: "bank", Placements: []layout.Placement{
		{Cell: bit, Array: &layout.Array{Columns: count, Rows: count, ColumnStep: [2]float64{pitch, skew}, RowStep: [2]float64{0, pitch}}},
	}}
	top := &layout.Cell{Name: "top", Shapes: []layout.Shapes{{Layer: 0}}}
	for i := range int32(10) {
		origin := layout.Point{X: 3 * pitch * count * min(i, 8), Y: rng.Int32N(2 * pitch)}
		top.Placements = append(top.Placements, layout.Placement{Cell: bank, Origin: origin, Mirror: i&4 != 0, Quarters: uint8(i & 3)})
	}
	for range 3 {
		x, y := rng.Int32N(pitch*count), rng.Int32N(pitch*count)
		top.Shapes[0].Rects = append(top.Shapes[0].Rects, layout.Box{MinX: x, MinY: y, MaxX: x + 200, MaxY: y + 2})
	}
	chip.Cells = append(chip.Cells, bank, top)
	return chip
}

func TestReuseChangesNothing(t *testing.T) {
	for seed := range uint64(*seeds / 18) {
		rng := rand.New(rand.NewPCG(seed, 7))
		chip, rules := memory(rng, chiptest.Slants(seed%2)), everyTest(rng)
		job := Job{Sources: []Source{sourceOf(t, chip)}, NoCells: true}
		for _, i := range rng.Perm(len(rules))[:3] {
			job.Rules = append(job.Rules, rules[i])
		}
		flat := job
		flat.Sources, flat.NoReuse = []Source{sourceOf(t, chiptest.Flatten(chip))}, true
		job.Shards = int(seed % 3)
		requireEqual(t, fmt.Sprint("seed ", seed), report(t, job), report(t, flat))
	}
}

func TestTurnedAndMirroredPlacementsAreWorkedOutOnce(t *testing.T) {
	chip := memory(rand.New(rand.NewPCG(1, 1)), chiptest.None)
	top := chiptest.Top(chip)
	top.Shapes = nil
	top.Placements = top.Placements[:8]
	evaluated := func(noReuse bool) int64 {
		job := Job{Sources: []Source{sourceOf(t, chip)}, Rules: []Rule{{Test: Space, Layer: input(0), Limit: 1}}, NoReuse: noReuse}
		e, err := job.start(t.Context(), Cutting{})
		if err == nil {
			_, err = e.run(t.Context(), func(int, *Finding) {})
		}
		if err != nil {
			t.Fatal(err)
		}
		return e.evaluated.Load()
	}
	without, with := evaluated(true), evaluated(false)
	if with*5 > without {
		t.Errorf("of %d shapes, %d were worked on", without, with)
	}
}

func TestComparingFindsTheDifferenceOfPixels(t *testing.T) {
	for seed := range uint64(*seeds) {
		style := chiptest.Style{Layers: 1, Extent: 16, Shapes: 6, Levels: 2}
		before, after := chiptest.Random(rand.New(rand.NewPCG(seed, 8)), style), chiptest.Random(rand.New(rand.NewPCG(seed, 8)), style)
		edited := &after.Cells[seed%3].Shapes[0]
		edited.Rects = append(edited.Rects, layout.Box{MinX: 3, MinY: 3, MaxX: 20, MaxY: 4})
		if seed%2 == 0 {
			after = chiptest.Flatten(after)
		}
		paint := func(chip *layout.Chip) chiptest.Pixels {
			return chiptest.Paint(chiptest.Flatten(chip).Cells[0].Shapes[0].Polygons)
		}
		added := &Layer{Op: deck.Not, A: &Layer{Source: 1, Slots: []int{0}}, B: input(0)}
		var got []string
		for _, f := range findings(t, Job{Sources: []Source{sourceOf(t, before), sourceOf(t, after)}, Rules: []Rule{{Test: Present, Layer: added}}, Side: 25}) {
			got = append(got, describe(f.Box.Narrow(), f.Measured))
		}
		requireEqual(t, fmt.Sprint("seed ", seed), got, pixelPieces(paint(after).Not(paint(before)).Pieces(true), smallerThan(1e9)))
	}
}

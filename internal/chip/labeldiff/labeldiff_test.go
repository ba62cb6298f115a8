package labeldiff

import (
	"errors"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

func addLabel(rng *rand.Rand, cell *layout.Cell) {
	at := layout.Point{X: rng.Int32N(9), Y: rng.Int32N(9)}
	cell.Labels = append(cell.Labels, layout.Label{Layer: rng.IntN(2), At: at, Text: "abc"[rng.IntN(3):]})
}

func labelled(seed uint64) *layout.Chip {
	rng := rand.New(rand.NewPCG(seed, 1))
	chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 12, Shapes: 1, Levels: 3})
	for _, cell := range chip.Cells {
		for range rng.IntN(3) {
			addLabel(rng, cell)
		}
	}
	return chip
}

func flatLabels(cell *layout.Cell) (all []layout.Label) {
	for _, p := range cell.Placements {
		array := layout.Array{Columns: 1, Rows: 1}
		if p.Array != nil {
			array = *p.Array
		}
		for _, label := range flatLabels(p.Cell) {
			x, y := label.At.X, label.At.Y
			if p.Mirror {
				y = -y
			}
			for range p.Quarters {
				x, y = -y, x
			}
			for member := range array.Columns * array.Rows {
				dx, dy := array.Offset(member%array.Columns, member/array.Columns)
				label.At = layout.Point{X: x + p.Origin.X + int32(dx), Y: y + p.Origin.Y + int32(dy)}
				all = append(all, label)
			}
		}
	}
	return append(all, cell.Labels...)
}

func TestEqualsFlattening(t *testing.T) {
	differing := 0
	for seed := range uint64(300) {
		rng, edited := rand.New(rand.NewPCG(seed, 2)), labelled(seed)
		for range rng.IntN(3) {
			if cell := edited.Cells[rng.IntN(len(edited.Cells))]; len(cell.Placements) > 0 && rng.IntN(2) == 0 {
				cell.Placements[0].Mirror = !cell.Placements[0].Mirror
			} else {
				addLabel(rng, cell)
			}
		}
		layers := map[int]int{1: 7}
		sides := [2]Side{{chiptest.Top(labelled(seed)), 1, layers}, {chiptest.Top(edited), 1 + int64(seed%10/9), layers}}
		if seed%4 == 0 {
			sides[0].Top = &layout.Cell{Labels: flatLabels(sides[0].Top)}
		}
		want := map[Label]int64{}
		for i, side := range sides {
			for _, l := range flatLabels(side.Top) {
				if l.Layer == 1 {
					want[Label{7, int64(l.At.X) * side.Scale, int64(l.At.Y) * side.Scale, l.Text}] += int64(2*i - 1)
				}
			}
		}
		maps.DeleteFunc(want, func(_ Label, gain int64) bool { return gain == 0 })
		if got, err := Compare(t.Context(), sides); err != nil || !maps.Equal(got, want) {
			t.Fatalf("seed %d: got %v, %v, want %v", seed, got, err, want)
		}
		differing += min(len(want), 1)
	}
	if differing < 50 || differing > 250 {
		t.Errorf("%d of 300 pairs differ", differing)
	}
}

func TestSharedArraysAreNotFlattened(t *testing.T) {
	memory := func(bit, pin string) Side {
		cell := &layout.Cell{Labels: []layout.Label{{Text: bit}}}
		array := &layout.Array{Columns: 30000, Rows: 30000, ColumnStep: [2]float64{1, 0}, RowStep: [2]float64{0, 1}}
		top := &layout.Cell{Labels: []layout.Label{{Text: pin}}, Placements: []layout.Placement{{Cell: cell, Array: array}}}
		return Side{top, 1, map[int]int{0: 0}}
	}
	want := map[Label]int64{{Text: "VDD"}: -1, {Text: "VSS"}: 1}
	if got, err := Compare(t.Context(), [2]Side{memory("q", "VDD"), memory("q", "VSS")}); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := Compare(t.Context(), [2]Side{memory("q", "VDD"), memory("z", "VDD")}); !errors.Is(err, ErrTooMany) {
		t.Errorf("900 million changed labels gave %v", err)
	}
}

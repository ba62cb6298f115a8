package extent_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

func randomChip(random *rand.Rand) *layout.Chip {
	chip := &layout.Chip{Layers: make([]layout.Layer, 2)}
	point := func() layout.Point { return layout.Point{X: random.Int32N(2000) - 1000, Y: random.Int32N(2000) - 1000} }
	step := func() [2]float64 { return [2]float64{float64(point().X) / 2, float64(point().Y)} }
	for range 4 {
		cell, p := &layout.Cell{}, point()
		cell.Shapes = []layout.Shapes{{
			Layer:    random.IntN(2),
			Rects:    []layout.Box{{MinX: p.X, MinY: p.Y, MaxX: p.X + 5, MaxY: p.Y + 300}},
			Polygons: []layout.Polygon{{Points: []layout.Point{point(), point(), point()}}},
			Paths:    []layout.Path{{Points: []layout.Point{point(), point()}, Width: 40, End: 20, Round: true}},
		}}
		for range min(len(chip.Cells), 2) {
			placement := layout.Placement{Cell: chip.Cells[random.IntN(len(chip.Cells))], Origin: point(), Mirror: random.IntN(2) == 0}
			if random.IntN(2) == 0 {
				placement.Free = &layout.Free{Degrees: 360 * random.Float64(), Scale: 0.5 + random.Float64()}
			} else {
				placement.Quarters = uint8(random.IntN(4))
			}
			if random.IntN(2) == 0 {
				placement.Array = &layout.Array{Columns: 1 + random.Int32N(3), Rows: 1 + random.Int32N(3), ColumnStep: step(), RowStep: step()}
			}
			cell.Placements = append(cell.Placements, placement)
		}
		chip.Cells = append(chip.Cells, cell)
	}
	return chip
}

// flatten visits each placed ring.
func flatten(cell *layout.Cell, t hierarchy.Transform, visit func(layer int, ring []layout.Point, t hierarchy.Transform)) {
	s := cell.Shapes[0]
	corners := s.Rects[0].Corners()
	for _, ring := range [][]layout.Point{corners[:], s.Polygons[0].Points, s.Paths[0].Outline()} {
		visit(s.Layer, ring, t)
	}
	for _, p := range cell.Placements {
		child, array := hierarchy.Child{Placement: &p}, layout.Array{Columns: 1, Rows: 1}
		if p.Array != nil {
			array = *p.Array
		}
		for member := range array.Columns * array.Rows {
			flatten(p.Cell, t.After(child.Member(member%array.Columns, member/array.Columns)), visit)
		}
	}
}

func TestEqualsFlattening(t *testing.T) {
	for seed := range uint64(200) {
		chip := randomChip(rand.New(rand.NewPCG(seed, 1)))
		counts, boxes := [2]int64{}, [2]hierarchy.Box{hierarchy.Nowhere(), hierarchy.Nowhere()}
		flatten(chip.Cells[3], hierarchy.Transform{}, func(layer int, ring []layout.Point, t hierarchy.Transform) {
			counts[layer]++
			for _, p := range ring {
				x, y := t.Point(int64(p.X), int64(p.Y))
				boxes[layer] = boxes[layer].Union(hierarchy.Box{MinX: x, MinY: y, MaxX: x, MaxY: y})
			}
		})
		layers, err := extent.New(chip).Layers(t.Context(), chip.Cells[3])
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range layers {
			if counts[l.Layer] -= l.Shapes; l.Bounds() != boxes[l.Layer] {
				t.Errorf("seed %d: got %v, want %v", seed, l.Bounds(), boxes[l.Layer])
			}
		}
		if counts != [2]int64{} {
			t.Errorf("seed %d: the counts are off by %v", seed, counts)
		}
	}
}

func TestNothingWraps(t *testing.T) {
	survey := func(p layout.Placement) error {
		cell := &layout.Cell{Name: "leaf", Shapes: []layout.Shapes{{Rects: []layout.Box{{MaxX: 10, MaxY: 10}}}}}
		for _, name := range []string{"low", "middle", "top"} {
			p.Cell = cell
			cell = &layout.Cell{Name: name, Placements: []layout.Placement{p}}
		}
		_, err := extent.New(&layout.Chip{Layers: make([]layout.Layer, 1)}).Layers(t.Context(), cell)
		return err
	}
	if err := survey(layout.Placement{Origin: layout.Point{X: 1 << 30}}); !errors.Is(err, hierarchy.ErrRange) || !strings.Contains(err.Error(), `"top/middle#0/low#0"`) {
		t.Errorf("far placements gave %v", err)
	}
	if err := survey(layout.Placement{Free: &layout.Free{Degrees: 45, Scale: math.MaxFloat64}}); !errors.Is(err, hierarchy.ErrRange) {
		t.Errorf("a huge scale gave %v", err)
	}
	if err := survey(layout.Placement{Array: &layout.Array{Columns: 1 << 15, Rows: 1 << 15}}); err == nil {
		t.Error("2^90 shapes were counted")
	}
}

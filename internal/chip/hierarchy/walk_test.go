package hierarchy

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

func build(t *testing.T, chip *layout.Chip, options Options) *Tree {
	t.Helper()
	tree, err := Build(t.Context(), chip, chiptest.Top(chip), options)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func boxesIn(tree *Tree, window Box) []Box {
	var boxes []Box
	walker := Walker{Boxes: true, Visit: func(in *Instance, s *Shape) bool {
		if box := in.Node.BoxOf(s, in.Transform); box.Touches(window) {
			boxes = append(boxes, box)
		}
		return true
	}}
	walker.Walk(&tree.Top, window)
	return inOrder(boxes)
}

func inOrder(boxes []Box) []Box {
	slices.SortFunc(boxes, func(a, b Box) int {
		return slices.Compare([]int64{a.MinX, a.MinY, a.MaxX, a.MaxY}, []int64{b.MinX, b.MinY, b.MaxX, b.MaxY})
	})
	return boxes
}

func TestWalkEqualsFlattening(t *testing.T) {
	for seed := range uint64(90) {
		rng := rand.New(rand.NewPCG(seed, 1))
		style := chiptest.Style{Layers: 2, Extent: 30, Shapes: 50, Levels: 2, Slants: chiptest.Slants(seed % 3)}
		chip := chiptest.Random(rng, style)
		tree := build(t, chip, Options{Layers: []int{1}, Index: boxindex.Kind(1 + seed%2)})
		all := boxesIn(tree, Everywhere())
		if style.Slants != chiptest.Any {
			var flat []Box
			for _, polygon := range chiptest.Flatten(chip).Cells[0].Shapes[1].Polygons {
				flat = append(flat, Widen(layout.BoxAround(polygon.Points)))
			}
			if !slices.Equal(all, inOrder(flat)) {
				t.Fatalf("seed %d: the walk gives other shapes than flattening", seed)
			}
		}
		if tree.Shapes[0] != 0 || tree.Shapes[1] != int64(len(all)) {
			t.Fatalf("seed %d: flat counts %v, want 0 and %d", seed, tree.Shapes, len(all))
		}
		for range 20 {
			window := Box{MaxX: rng.Int64N(30), MaxY: rng.Int64N(30)}.Moved(rng.Int64N(400)-150, rng.Int64N(400)-200)
			want := slices.DeleteFunc(slices.Clone(all), func(b Box) bool { return !b.Touches(window) })
			if got := boxesIn(tree, window); !slices.Equal(got, want) {
				t.Fatalf("seed %d: window %v has %d shapes, want %d", seed, window, len(got), len(want))
			}
			if len(want) > 0 && new(Walker).Weigh(&tree.Top, window) == 0 {
				t.Fatalf("seed %d: window %v holds shapes but weighs nothing", seed, window)
			}
		}
	}
}

func TestInverseUndoesEachOrientation(t *testing.T) {
	for o := range Orientation(8) {
		forth := Transform{X: 7, Y: -3, Orientation: o}
		if both := forth.Inverse().After(forth); both != (Transform{}) {
			t.Errorf("orientation %d and its inverse give %+v", o, both)
		}
		if a := forth.Affine(); o.Mirrors() != (a.XX*a.YY-a.XY*a.YX < 0) {
			t.Errorf("orientation %d: Mirrors is %v", o, o.Mirrors())
		}
	}
}

func TestOutOfRangeNamesThePlacement(t *testing.T) {
	leaf := &layout.Cell{Name: "leaf", Shapes: []layout.Shapes{{Rects: []layout.Box{{MaxX: 10, MaxY: 10}}}}}
	row := &layout.Cell{Name: "row", Placements: []layout.Placement{{Cell: leaf, Origin: layout.Point{X: math.MaxInt32 - 5}}}}
	top := &layout.Cell{Name: "top", Placements: []layout.Placement{{Cell: leaf}, {Cell: row}}}
	_, err := Build(t.Context(), &layout.Chip{Layers: make([]layout.Layer, 1)}, top, Options{})
	if !errors.Is(err, ErrRange) || !strings.Contains(err.Error(), "top/row#1/leaf#0") {
		t.Errorf("got %v", err)
	}
}

func TestCycleIsRefused(t *testing.T) {
	loop := &layout.Cell{Name: "loop"}
	loop.Placements = []layout.Placement{{Cell: loop}}
	if _, err := Build(t.Context(), &layout.Chip{}, loop, Options{}); err == nil || !strings.Contains(err.Error(), `"loop" places itself`) {
		t.Errorf("got %v", err)
	}
}

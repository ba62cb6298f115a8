package scene

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

func randomChip(random *rand.Rand) *layout.Chip {
	chip := &layout.Chip{DBU: 1, Layers: make([]layout.Layer, 3)}
	some := func(n int32) int32 { return random.Int32N(n) }
	for level, reach := range []int32{20, 200, 2000} {
		cell := &layout.Cell{Name: fmt.Sprint("cell", level)}
		for _, layer := range random.Perm(3) {
			shapes := layout.Shapes{Layer: layer}
			for range 1 + some(30*int32(level)+2) {
				x, y := some(reach), some(reach)
				shapes.Rects = append(shapes.Rects, layout.Box{MinX: x, MinY: y, MaxX: x + 1 + some(9), MaxY: y + 1 + some(9)})
				shapes.Polygons = append(shapes.Polygons, layout.Polygon{Points: []layout.Point{{X: y, Y: x}, {X: y, Y: x + 5}, {X: y + 3, Y: x}}})
			}
			cell.Shapes = append(cell.Shapes, shapes)
		}
		for range 4 * level {
			p := layout.Placement{Cell: chip.Cells[random.IntN(level)], Origin: layout.Point{X: some(reach), Y: some(reach)}, Mirror: some(2) == 0, Quarters: uint8(some(4))}
			if some(3) == 0 {
				p.Array = &layout.Array{Columns: 2, Rows: 3, ColumnStep: [2]float64{30, 7}, RowStep: [2]float64{-4, 25}}
			}
			cell.Placements = append(cell.Placements, p)
		}
		chip.Cells = append(chip.Cells, cell)
	}
	return chip
}

type flatShape struct {
	layer int
	box   result.Box
}

func flatShapes(t *testing.T, s *Scene) map[flatShape]int {
	t.Helper()
	shapes := map[flatShape]int{}
	s.Flatten(s.Roots[0], 0, func(layer int, figure *Figure) bool {
		if !isAnticlockwise(figure.Rings[0]) {
			t.Fatalf("%v runs clockwise", figure.Rings)
		}
		shapes[flatShape{layer, figure.bounds()}]++
		return true
	})
	return shapes
}

func TestASceneHasEveryShapeOrAtLeastThoseNearAWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		chip := randomChip(random)
		stage, err := NewStage(t.Context(), []*layout.File{nil, {Chip: chip}}, []string{"cell2"})
		if err != nil {
			t.Fatal(err)
		}
		tree, window := stage.sources[0].(*chipSource).tree, hierarchy.Box{MinX: 900, MinY: 900, MaxX: 1100, MaxY: 1100}
		whole := stage.Scene(nil, math.MaxInt32)
		cut := stage.Scene([]Window{{"cell2", result.Box{900, 900, 1100, 1100}}}, 0)
		half := stage.Scene(nil, whole.Cost/2)
		if whole.Omitted != 0 || cut.Omitted == 0 || cut.Surrounded != 1 || half.Cost > whole.Cost/2 || half.Cost < whole.Cost/2-20 {
			t.Fatalf("costs %d, %d and %d", whole.Cost, cut.Cost, half.Cost)
		}
		inWhole, inCut := flatShapes(t, whole), flatShapes(t, cut)
		walker := hierarchy.Walker{Visit: func(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
			b := in.Node.BoxOf(shape, in.Transform)
			key := flatShape{int(shape.Layer), result.Box{float64(b.MinX), float64(b.MinY), float64(b.MaxX), float64(b.MaxY)}}
			if inWhole[key]--; b.Touches(window) && inCut[key] == 0 {
				t.Fatalf("%v is near the window but left out", key)
			}
			return true
		}}
		walker.Walk(&tree.Top, hierarchy.Everywhere())
		for key, surplus := range inWhole {
			if surplus != 0 {
				t.Fatalf("%v is drawn %d times too often", key, surplus)
			}
		}
	}
}

func TestAMapKeepsTheNearAndTheLarge(t *testing.T) {
	var boxes []float64
	for i := range 100 {
		boxes = append(boxes, 10*float64(i), 0, 10*float64(i)+1, 1)
	}
	table := &layout.Table{Boxes: append(boxes, 0, 500, 50, 550)}
	stage, err := NewStage(t.Context(), []*layout.File{{Map: &layout.Map{Tables: []*layout.Table{table, {}}}}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := stage.Scene([]Window{{Box: result.Box{420, 0, 421, 1}}}, 24)
	var rows []int
	for _, figure := range s.Cells[0].Shapes[0].Figures {
		rows = append(rows, figure.Feature)
	}
	if !slices.Equal(rows, []int{42, 100}) || s.Omitted != 99 {
		t.Errorf("kept %v and left out %d", rows, s.Omitted)
	}
	want := `[[0, 0, 99100000, 55000000],[[0,[],[42,0,1,4,42000000,0,100000,0,0,100000,-100000,0,` +
		`58,0,1,4,-42000000,49900000,5000000,0,0,5000000,-5000000,0]]],[]]`
	if text := s.Cells[0].AppendJSON(nil); !json.Valid(text) || string(text) != want {
		t.Errorf("got %s", text)
	}
}

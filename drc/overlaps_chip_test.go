package drc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// flatShape is a shape of a chip that has been flattened the plain way.
type flatShape struct {
	name  string
	shape overlay.Shape
}

func flatShapes(cell *layout.Cell, layer int, path string, place func(layout.XY) layout.XY) (all []flatShape) {
	for _, drawn := range cell.Shapes {
		var rings [][]layout.Point
		for _, b := range drawn.Rects {
			rings = append(rings, []layout.Point{{X: b.MinX, Y: b.MinY}, {X: b.MaxX, Y: b.MinY}, {X: b.MaxX, Y: b.MaxY}, {X: b.MinX, Y: b.MaxY}})
		}
		for _, polygon := range drawn.Polygons {
			rings = append(rings, polygon.Points)
		}
		for _, wire := range drawn.Paths {
			rings = append(rings, wire.Outline())
		}
		for i := 0; i < len(rings) && drawn.Layer == layer; i++ {
			var ring layout.Ring
			for _, p := range rings[i] {
				ring = append(ring, place(layout.XY{X: float64(p.X), Y: float64(p.Y)}))
			}
			all = append(all, flatShape{fmt.Sprint(path, " ", i), overlay.NewShape([][]layout.Ring{{ring}})})
		}
	}
	for i, p := range cell.Placements {
		array := cmp.Or(p.Array, &layout.Array{Columns: 1, Rows: 1})
		for member := range array.Columns * array.Rows {
			column, row := member%array.Columns, member/array.Columns
			name := fmt.Sprintf("%s/%s#%d", path, p.Cell.Name, i)
			if p.Array != nil {
				name += fmt.Sprintf("[%d,%d]", column, row)
			}
			dx, dy := array.Offset(column, row)
			all = append(all, flatShapes(p.Cell, layer, name, func(v layout.XY) layout.XY {
				if p.Mirror {
					v.Y = -v.Y
				}
				for range p.Quarters {
					v.X, v.Y = -v.Y, v.X
				}
				return place(layout.XY{X: v.X + float64(p.Origin.X) + float64(dx), Y: v.Y + float64(p.Origin.Y) + float64(dy)})
			})...)
		}
	}
	return all
}

// bruteOverlaps compares every shape of one layer with every shape of another.
func bruteOverlaps(chip *layout.Chip, top *layout.Cell, first, second int, least overlay.Kind, large func(overlay.Region) bool) (pairs []string) {
	same := func(v layout.XY) layout.XY { return v }
	as, bs := flatShapes(top, first, top.Name, same), flatShapes(top, second, top.Name, same)
	boxes := make([]overlay.Box, len(bs))
	for j := range bs {
		boxes[j] = bs[j].shape.Bounds()
	}
	for i := range as {
		a, from := as[i].shape.Bounds(), 0
		if first == second {
			from = i + 1
		}
		for j := from; j < len(boxes); j++ {
			if b := &boxes[j]; a.MaxX < b.MinX || b.MaxX < a.MinX || a.MaxY < b.MinY || b.MaxY < a.MinY {
				continue
			}
			kind, region := overlay.Relate(&as[i].shape, &bs[j].shape)
			if kind >= overlay.Partial && !large(region) {
				kind, region = overlay.Touching, overlay.Region{}
			}
			if kind >= least {
				box := Box{}
				if b := region.Bounds(); kind != overlay.Touching {
					box = Box{chip.Microns(b.MinX), chip.Microns(b.MinY), chip.Microns(b.MaxX), chip.Microns(b.MaxY)}
				}
				pairs = append(pairs, fmt.Sprint(as[i].name, " ", bs[j].name, " ", kind, " ", chip.SquareMicrons(region.Area()), box))
			}
		}
	}
	slices.Sort(pairs)
	return pairs
}

func pairsOf(findings []Finding) (pairs []string) {
	for _, f := range findings {
		if f.Kind == "touching" {
			f.Box = Box{}
		}
		pairs = append(pairs, fmt.Sprint(f.A.Path, " ", f.A.Index, " ", f.B.Path, " ", f.B.Index, " ", f.Kind, " ", f.Area, f.Box))
	}
	slices.Sort(pairs)
	return pairs
}

func overlapsIn(t rapid.TB, file *layout.File, o OverlapOptions) []Finding {
	t.Helper()
	result, err := Overlaps(context.Background(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	defer result.Close()
	return listOf(t, result)
}

func crowdedShapes(t *rapid.T, layer int) layout.Shapes {
	point := rapid.Custom(func(t *rapid.T) layout.Point {
		return layout.Point{X: rapid.Int32Range(-6, 6).Draw(t, "x"), Y: rapid.Int32Range(-6, 6).Draw(t, "y")}
	})
	shapes := layout.Shapes{Layer: layer}
	for range rapid.IntRange(0, 3).Draw(t, "shapes") {
		p := rapid.SliceOfN(point, 3, 4).Draw(t, "points")
		switch rapid.IntRange(0, 2).Draw(t, "form") {
		case 0:
			shapes.Rects = append(shapes.Rects, layout.Box{
				MinX: min(p[0].X, p[1].X), MinY: min(p[0].Y, p[1].Y), MaxX: max(p[0].X, p[1].X), MaxY: max(p[0].Y, p[1].Y),
			})
		case 1:
			var stairs []layout.Point
			for i := range p {
				stairs = append(stairs, p[i], layout.Point{X: p[(i+1)%len(p)].X, Y: p[i].Y})
			}
			p = stairs
			fallthrough
		default:
			shapes.Polygons = append(shapes.Polygons, layout.Polygon{Points: p})
		}
	}
	return shapes
}

// crowdedChip has three levels of cells in all orientations, in skewed arrays, on top of each other.
func crowdedChip(t *rapid.T) *layout.Chip {
	chip := &layout.Chip{DBU: 1, Layers: []layout.Layer{{Number: 1}, {Number: 2}}}
	near := func() int32 { return rapid.Int32Range(-9, 9).Draw(t, "offset") }
	for level := range 3 {
		cell := &layout.Cell{Name: fmt.Sprint("c", level), Shapes: []layout.Shapes{crowdedShapes(t, 0), crowdedShapes(t, 1)}}
		for range rapid.IntRange(0, min(2*level, 2)).Draw(t, "placements") {
			p := layout.Placement{
				Cell: rapid.SampledFrom(chip.Cells).Draw(t, "cell"), Origin: layout.Point{X: near(), Y: near()},
				Mirror: rapid.Bool().Draw(t, "mirror"), Quarters: rapid.Uint8Max(3).Draw(t, "turn"),
			}
			if rapid.Bool().Draw(t, "array") {
				p.Array = &layout.Array{Columns: 2, Rows: rapid.Int32Range(1, 2).Draw(t, "rows"),
					ColumnStep: [2]float64{float64(near()), float64(near())}, RowStep: [2]float64{float64(near()), float64(near())}}
			}
			cell.Placements = append(cell.Placements, p)
		}
		chip.Cells = append(chip.Cells, cell)
	}
	// With no shape at all a search would be refused.
	top := &chip.Cells[2].Shapes[0]
	top.Rects = append(top.Rects, layout.Box{MaxX: 1, MaxY: 1})
	return chip
}

func TestChipOverlapsEqualBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file := &layout.File{Chip: crowdedChip(t)}
		o := OverlapOptions{Options: Options{Top: "c2", AllowEmpty: true}, Layers: []string{"1/0"}, Touching: rapid.Bool().Draw(t, "touching")}
		second := rapid.IntRange(0, 1).Draw(t, "against")
		minArea, tolerance := rapid.SampledFrom([]float64{0, 4}).Draw(t, "area"), rapid.SampledFrom([]float64{0, 2}).Draw(t, "tolerance")
		o.Against, o.MinArea, o.Tolerance = fmt.Sprint(second+1), fmt.Sprint(minArea), fmt.Sprint(tolerance)
		least := overlay.Partial
		if o.Touching {
			least = overlay.Touching
		}
		want := bruteOverlaps(file.Chip, file.Chip.Cells[2], 0, second, least, func(region overlay.Region) bool {
			return region.Area() >= minArea && !region.ThinnerThan(tolerance)
		})
		whole := overlapsIn(t, file, o)
		if got := pairsOf(whole); !slices.Equal(got, want) {
			t.Fatalf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
		o.Tile, o.Jobs, o.Index = float64(rapid.IntRange(2, 20).Draw(t, "tile")), 3, "mdinterval"
		if !reflect.DeepEqual(overlapsIn(t, file, o), whole) {
			t.Fatal("the findings change with the tile")
		}
		var counted int64
		for o.CountOnly, o.Shard.Count = true, 3; o.Shard.Index < 3; o.Shard.Index++ {
			result, err := Overlaps(context.Background(), file, o)
			if err != nil {
				t.Fatal(err)
			}
			counted += result.Count
		}
		if counted != int64(len(want)) {
			t.Fatalf("the shards count %d, want %d", counted, len(want))
		}
	})
}

func TestTurnedShapesAreFoundWhateverTheTile(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file := &layout.File{Chip: crowdedChip(t)}
		for _, cell := range file.Chip.Cells {
			for i := range cell.Placements {
				free := layout.Free{Degrees: rapid.SampledFrom([]float64{45, 90, 200}).Draw(t, "turn"), Scale: rapid.Float64Range(0.5, 2).Draw(t, "scale")}
				cell.Placements[i].Quarters, cell.Placements[i].Free = 0, &free
			}
		}
		o := OverlapOptions{Options: Options{Top: "c2", Tile: 1000}, Boxes: rapid.Bool().Draw(t, "boxes"), Touching: true}
		whole := overlapsIn(t, file, o)
		if o.Tile = 5; !reflect.DeepEqual(overlapsIn(t, file, o), whole) {
			t.Fatal("the findings change with the tile")
		}
	})
}

func layText(t *testing.T, text string) *layout.File {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(text), "test.lay", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestChipOverlapCases(t *testing.T) {
	const inCorner = "poly 1/0 0 0 4 0 4 1 1 1 1 4 0 4\nrect 1/0 2 2 3 3"
	comb := "rect 1/0 0 2 200 3\npoly 1/0 100 0 0 0"
	for x := 0; x < 100; x += 2 {
		comb += fmt.Sprintf(" %d 5 %d 5 %d 1 %d 1", x, x+1, x+1, x+2)
	}
	for name, c := range map[string]struct {
		text    string
		options OverlapOptions
		want    string
	}{
		"the true shape decides":     {inCorner, OverlapOptions{}, ""},
		"boxes on request":           {inCorner, OverlapOptions{Boxes: true}, "within 1 [2 2 3 3]"},
		"many rectangles":            {comb, OverlapOptions{}, "partial 50 [0 2 99 3]"},
		"layers stay apart":          {"rect 1/0 0 0 2 2\nrect 2/0 1 1 3 3", OverlapOptions{}, ""},
		"all against one":            {"rect 1/0 0 0 2 2\nrect 2/0 1 1 3 3\nrect 2/0 2 2 3 3", OverlapOptions{Against: "2/0"}, "partial 1 [1 1 2 2]"},
		"touching at the rim":        {"rect 1/0 0 0 1 1\nrect 1/0 1 1 2 2", OverlapOptions{Touching: true}, "touching 0 [1 1 1 1]"},
		"an area equal to the limit": {"rect 1/0 0 0 1 1\nrect 1/0 0.93 0 2 1", OverlapOptions{MinArea: "0.07", Tolerance: "70nm"}, "partial 0.07 [0.93 0 1 1]"},
		"a step under the tolerance": {"rect 1/0 0 0 1 1\nrect 1/0 0.931 0 2 1", OverlapOptions{Tolerance: "0.07"}, ""},
		"where":                      {"rect 1/0 0 0 4 1\nrect 1/0 3 0 7 1\nrect 1/0 0 0 1 1", OverlapOptions{Where: []string{"width=2.."}}, "partial 1 [3 0 4 1]"},
		"turned off the grid":        {"cell c\nrect 1/0 0 0 10 10\nend\nref c 0 0 rotate 45\nrect 1/0 4 0 6 2", OverlapOptions{}, ""},
		"the whole range": {"dbu 1\nrect 1/0 -2e9 -2e9 2e9 2e9\nrect 1/0 -2e9 -2e9 2e9 2e9", OverlapOptions{},
			"duplicate 1.6e+19 [-2e+09 -2e+09 2e+09 2e+09]"},
	} {
		var got []string
		for _, f := range overlapsIn(t, layText(t, c.text), c.options) {
			got = append(got, fmt.Sprint(f.Kind, " ", f.Area, f.Box))
		}
		if strings.Join(got, "\n") != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAnOverlapNamesTheCellThatHoldsIt(t *testing.T) {
	file := layText(t, "cell a\nrect m 0 0 2 2\nend\ncell b\nref a 0 0\nref a 1 0\nend\ncell top\nref b 10 0 rotate 90\nend")
	want := Finding{
		Rule: "m", Kind: "partial", Box: Box{8, 1, 10, 2}, Measured: 2, Area: 2, Share: 0.5,
		Cell: "b", Parents: []string{"top"}, CellBox: Box{1, 0, 2, 2}, Line: 6,
		A: &Shape{Layer: "m", Path: "top/b#0/a#0", Line: 2, Box: Box{8, 0, 10, 2}},
		B: &Shape{Layer: "m", Path: "top/b#0/a#1", Line: 2, Box: Box{8, 1, 10, 3}},
	}
	if got := overlapsIn(t, file, OverlapOptions{}); !reflect.DeepEqual(got, []Finding{want}) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOverlapsBetweenChipsOfDifferentGrids(t *testing.T) {
	a := layText(t, "dbu 0.005\nrect 1/0 0 0 1.005 1\nrect 1/0 0 0 0.5 0.5")
	b := layText(t, "dbu 0.002\nrect 2/0 0 0 9 9\nrect 1/0 1.004 0 2 1")
	result, err := OverlapsBetween(t.Context(), a, b, OverlapOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got := listOf(t, result); len(got) != 1 || got[0].Box != (Box{1.004, 0, 1.005, 1}) || math.Abs(got[0].Area-0.001) > 1e-15 {
		t.Errorf("got %+v", got)
	}
	if _, err := OverlapsBetween(t.Context(), a, layText(t, "rect 3/0 0 0 1 1"), OverlapOptions{}); !errors.Is(err, ErrLayer) {
		t.Errorf("no layer in common gave %v", err)
	}
}

func TestOverlapsOfARealChip(t *testing.T) {
	file, err := formats.Open(t.Context(), "../../shared/layouts/sky130_tt_simon.gds", formats.Options{})
	if errors.Is(err, os.ErrNotExist) {
		t.Skip("../shared is absent")
	} else if err != nil {
		t.Fatal(err)
	}
	top, met1 := file.Chip.Tops()[0], file.Chip.FindLayers("68/20")[0]
	want := bruteOverlaps(file.Chip, top, met1, met1, overlay.Partial, func(overlay.Region) bool { return true })
	if got := pairsOf(overlapsIn(t, file, OverlapOptions{Layers: []string{"68/20"}})); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("met1 has %d pairs, and %d by brute force", len(got), len(want))
	}

	outlines := OverlapOptions{Layers: []string{"236/0"}}
	if got := overlapsIn(t, file, outlines); len(got) > 0 {
		t.Fatalf("the placement is not clean: %+v", got[0])
	}
	moved := slices.IndexFunc(top.Placements, func(p layout.Placement) bool { return strings.Contains(p.Cell.Name, "dfxtp") })
	top.Placements[moved].Origin.X += 10
	top.Placements[moved].Origin.Y += 10
	got := overlapsIn(t, file, outlines)
	for _, f := range got {
		if name := fmt.Sprint("#", moved); !strings.HasSuffix(f.A.Path, name) && !strings.HasSuffix(f.B.Path, name) {
			t.Errorf("%s and %s were not moved", f.A.Path, f.B.Path)
		}
	}
	if len(got) == 0 {
		t.Error("the moved cell is not found")
	}
}

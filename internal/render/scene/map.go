package scene

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// tableSource has an item for each feature with geometry.
type tableSource struct {
	table   *layout.Table
	layer   int
	rows    []int
	boxes   []float64
	bounds  result.Box
	typical float64 // the median size of a feature
	grid    float64
	index   *boxindex.Index[float64] // made when first needed
}

func (st *Stage) addMap(input int, m *layout.Map) {
	for _, table := range m.Tables {
		if src := newTableSource(table, len(st.layers)); len(src.rows) > 0 {
			st.sources = append(st.sources, src)
		}
		st.layers = append(st.layers, Layer{layout.Layer{Number: -1, Datatype: -1, Name: table.Name}, input})
	}
}

// newTableSource picks a power of ten as the grid: a hundred thousand steps or more across
// a typical feature, but no more in all than a float64 counts exactly.
func newTableSource(table *layout.Table, layer int) *tableSource {
	t := &tableSource{table: table, layer: layer, bounds: Nowhere()}
	var sizes []float64
	for row := range table.Len() {
		if box, ok := table.Bounds(row); ok {
			t.rows, t.boxes, t.bounds = append(t.rows, row), append(t.boxes, box[:]...), Union(t.bounds, box)
			if Size(box) > 0 {
				sizes = append(sizes, Size(box))
			}
		}
	}
	reach := max(-t.bounds[0], -t.bounds[1], t.bounds[2], t.bounds[3], 1e-200)
	t.typical = min(Size(t.bounds), reach) / 1000
	if slices.Sort(sizes); len(sizes) > 0 {
		t.typical = min(sizes[len(sizes)/2], reach)
	}
	t.grid = math.Pow10(int(math.Floor(math.Log10(max(t.typical/1e5, reach/1e14)))))
	return t
}

func (t *tableSource) items(visit func(cost int, area float64)) {
	for item, row := range t.rows {
		feature, cost := t.table.Feature(row), 3
		for _, polygon := range feature.Polygons {
			for _, ring := range polygon {
				cost += 1 + 2*len(ring)
			}
		}
		for _, line := range feature.Lines {
			cost += 1 + 2*len(line)
		}
		size := Size(result.Box(t.boxes[4*item:]))
		visit(cost, size*size)
	}
}

func (t *tableSource) near(window Window, visit func(item int)) {
	if t.index == nil {
		t.index = new(boxindex.Build(boxindex.Default, 2, t.boxes, 1))
	}
	left, box := mostNear, surroundings(window.Box, t.typical)
	t.index.Search(box[:], true, func(item int32) bool {
		visit(int(item))
		left--
		return left > 0
	})
}

func (t *tableSource) draw(s *Scene, kept []bool) {
	shapes := Shapes{Layer: t.layer}
	for item, row := range t.rows {
		if kept[item] {
			shapes.Figures = t.appendFigures(shapes.Figures, row)
		}
	}
	cell := Cell{Shapes: []Shapes{shapes}}
	for i, v := range t.bounds {
		cell.Bounds[i] = math.Round(v / t.grid)
	}
	s.Cells = append(s.Cells, cell)
	s.LeastView = max(s.LeastView, t.typical/2)
	s.Roots = append(s.Roots, Root{Cell: len(s.Cells) - 1, Scale: t.grid})
}

func (t *tableSource) appendFigures(figures []Figure, row int) []Figure {
	feature := t.table.Feature(row)
	area, lines := Figure{Feature: row}, Figure{Feature: row, Lines: true}
	for _, polygon := range feature.Polygons {
		for i, ring := range polygon {
			points := t.snap(ring)
			if isAnticlockwise(points) != (i == 0) {
				slices.Reverse(points)
			}
			area.Rings = append(area.Rings, points)
		}
	}
	for _, line := range feature.Lines {
		lines.Rings = append(lines.Rings, t.snap(line))
	}
	for _, figure := range []Figure{area, lines} {
		if figure.Rings = slices.DeleteFunc(figure.Rings, func(ring []layout.XY) bool { return len(ring) == 0 }); len(figure.Rings) > 0 {
			figures = append(figures, figure)
		}
	}
	return figures
}

func (t *tableSource) snap(points []layout.XY) []layout.XY {
	snapped := make([]layout.XY, len(points))
	for i, p := range points {
		snapped[i] = layout.XY{X: math.Round(p.X / t.grid), Y: math.Round(p.Y / t.grid)}
	}
	return slices.Compact(snapped)
}

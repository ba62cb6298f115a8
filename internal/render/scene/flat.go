package scene

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Flatten visits, in the unit of the findings, each shape under a root that is at least as
// large as smallest, until visit returns false. The figure is only valid during the call.
// It reports whether it passed over any shape for being small.
func (s *Scene) Flatten(root Root, smallest float64, visit func(layer int, figure *Figure) bool) (skipped bool) {
	f := flattener{scene: s, smallest: smallest, visit: visit, largest: make([]float64, len(s.Cells))}
	for i := range s.Cells[:root.Cell+1] {
		f.largest[i] = f.largestIn(&s.Cells[i])
	}
	f.cell(&s.Cells[root.Cell], hierarchy.Affine{XX: root.Scale, YY: root.Scale})
	return f.skipped
}

type flattener struct {
	scene    *Scene
	smallest float64
	largest  []float64 // the size of the largest shape at or below each cell; -1 if there is none
	visit    func(layer int, figure *Figure) bool
	placed   Figure
	points   []layout.XY
	skipped  bool
}

func (f *flattener) largestIn(cell *Cell) float64 {
	largest := -1.0
	cell.eachFigure(func(_ int, figure *Figure) bool {
		largest = max(largest, Size(figure.bounds()))
		return true
	})
	for _, group := range cell.Groups {
		if inner := f.largest[group.Cell]; inner >= 0 {
			largest = max(largest, inner*scaleOf(group.Turn))
		}
	}
	return largest
}

func (f *flattener) cell(cell *Cell, to hierarchy.Affine) bool {
	scale := scaleOf(to)
	going := cell.eachFigure(func(layer int, figure *Figure) bool {
		return f.tooSmall(Size(figure.bounds())*scale) || f.visit(layer, f.place(figure, to))
	})
	for i := 0; going && i < len(cell.Groups); i++ {
		group := &cell.Groups[i]
		if largest := f.largest[group.Cell]; largest >= 0 && !f.tooSmall(largest*scaleOf(group.Turn)*scale) {
			going = f.group(group, to)
		}
	}
	return going
}

func (f *flattener) tooSmall(size float64) bool {
	f.skipped = f.skipped || size < f.smallest
	return size < f.smallest
}

func (f *flattener) group(g *Group, to hierarchy.Affine) bool {
	var member hierarchy.Affine
	turn := hierarchy.Affine{XX: to.XX, XY: to.XY, YX: to.YX, YY: to.YY}
	member.XX, member.YX = turn.Point(g.Turn.XX, g.Turn.YX)
	member.XY, member.YY = turn.Point(g.Turn.XY, g.Turn.YY)
	for _, origin := range g.Origins {
		for row := range g.Array.Rows {
			for column := range g.Array.Columns {
				x, y := g.Array.Offset(column, row)
				member.X, member.Y = to.Point(float64(x+int64(origin.X)), float64(y+int64(origin.Y)))
				if !f.cell(&f.scene.Cells[g.Cell], member) {
					return false
				}
			}
		}
	}
	return true
}

// place maps a figure, and keeps its winding under a mirror.
func (f *flattener) place(figure *Figure, to hierarchy.Affine) *Figure {
	f.placed, f.points = Figure{figure.Feature, figure.Lines, f.placed.Rings[:0]}, f.points[:0]
	mirrors := to.XX*to.YY < to.XY*to.YX
	for _, ring := range figure.Rings {
		for i, p := range ring {
			if mirrors {
				p = ring[len(ring)-1-i]
			}
			p.X, p.Y = to.Point(p.X, p.Y)
			f.points = append(f.points, p)
		}
		f.placed.Rings = append(f.placed.Rings, f.points[len(f.points)-len(ring):])
	}
	return &f.placed
}

// eachFigure visits the cell's own shapes, rectangles too, until visit returns false.
func (c *Cell) eachFigure(visit func(layer int, figure *Figure) bool) bool {
	rect := Figure{Rings: [][]layout.XY{make([]layout.XY, 4)}}
	for _, shapes := range c.Shapes {
		for _, r := range shapes.Rects {
			x1, y1, x2, y2 := float64(r.MinX), float64(r.MinY), float64(r.MaxX), float64(r.MaxY)
			copy(rect.Rings[0], []layout.XY{{X: x1, Y: y1}, {X: x2, Y: y1}, {X: x2, Y: y2}, {X: x1, Y: y2}})
			if !visit(shapes.Layer, &rect) {
				return false
			}
		}
		for i := range shapes.Figures {
			if !visit(shapes.Layer, &shapes.Figures[i]) {
				return false
			}
		}
	}
	return true
}

func (figure *Figure) bounds() result.Box {
	box := Nowhere()
	for _, ring := range figure.Rings {
		for _, p := range ring {
			box = Union(box, result.Box{p.X, p.Y, p.X, p.Y})
		}
	}
	return box
}

func scaleOf(a hierarchy.Affine) float64 { return math.Hypot(a.XX, a.YX) }

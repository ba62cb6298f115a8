package overlaps

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/result"
)

func (w *overlapWorker) describe(layer *tileLayer, s *placedShape) result.Shape {
	if s.in.path == "" {
		s.in.path = s.in.Path()
	}
	return result.Shape{
		Index: int(s.shape.Index), Layer: layer.name, Path: s.in.path,
		Line: s.in.Node.Line(s.shape), Box: units.InMicrons(w.grid, hierarchy.Widen(s.box)),
	}
}

// finding describes what the two shapes in w.shapes share.
func (w *overlapWorker) finding(shared *sharedPart, a, b *member) result.Finding {
	f := result.Finding{
		Kind: shared.kind.String(), Top: w.name, A: &w.shapes[0], B: &w.shapes[1],
		Area: w.grid.SquareMicrons(shared.area), Share: shared.share, Outline: shared.outline,
	}
	f.Measured = f.Area
	for i, v := range shared.box {
		f.Box[i] = w.grid.Microns(v)
	}
	for _, ring := range slices.Concat(f.Outline...) {
		for i, p := range ring {
			ring[i] = [2]float64{w.grid.Microns(p[0]), w.grid.Microns(p[1])}
		}
	}
	holder := commonCell(a, b)
	if holder == nil {
		f.Cell, f.CellBox, f.Line = f.Top, f.Box, f.A.Line
		return f
	}
	cells := holder.namedCells()
	f.Cell, f.Parents, f.CellBox = cells[len(cells)-1], cells[:len(cells)-1], f.Box
	if holder.parent != nil {
		box := hierarchy.Box{
			MinX: int64(math.Floor(shared.box[0])), MinY: int64(math.Floor(shared.box[1])),
			MaxX: int64(math.Ceil(shared.box[2])), MaxY: int64(math.Ceil(shared.box[3])),
		}
		f.CellBox = units.InMicrons(w.grid, holder.Transform.Inverse().Box(box))
	}
	f.Line = max(lineIn(holder, a, f.A.Line), lineIn(holder, b, f.B.Line))
	return f
}

// commonCell returns the deepest named cell on the grid that holds both, or nil for two files.
func commonCell(a, b *member) *member {
	for a != b && a != nil && b != nil {
		if a.depth > b.depth {
			a = a.parent
		} else {
			b = b.parent
		}
	}
	if a != b {
		return nil
	}
	for a.parent != nil && (a.Node.Cell.Name == "" || !a.Transform.OnGrid()) {
		a = a.parent
	}
	return a
}

// lineIn returns the line of holder that brings in a shape: its own, or that of a placement.
func lineIn(holder, in *member, line int) int {
	for ; in != holder; in = in.parent {
		line = int(in.Child.Placement.Line)
	}
	return line
}

func (m *member) namedCells() []string {
	if m.cells == nil {
		if m.parent != nil {
			m.cells = slices.Clip(m.parent.namedCells())
		}
		if m.parent == nil || m.Node.Cell.Name != "" {
			m.cells = append(m.cells, m.Node.Cell.Name)
		}
	}
	return m.cells
}

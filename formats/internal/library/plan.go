package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// Plan is what a writer is to write of a chip, and what it has had to change.
type Plan struct {
	*layout.Chip
	Defined []*layout.Cell // the cells to write, in order

	notes counter

	wanted []bool // for each layer
	sorted bool
	names  map[*layout.Cell]string // made up for nameless cells
}

// NewPlan chooses the cells at and under top, or all if it is nil, and the wanted layers.
// If sorted, the order of all that is written does not depend on the order in the source.
func NewPlan(chip *layout.Chip, top *layout.Cell, wanted []bool, sorted bool) *Plan {
	p := &Plan{Chip: chip, notes: counter{}, wanted: wanted, sorted: sorted, names: map[*layout.Cell]string{}}
	under := map[*layout.Cell]bool{}
	if top != nil {
		mark(top, under)
	}
	taken := map[string]bool{}
	for _, cell := range chip.Cells {
		taken[cell.Name] = true
		if !cell.Undefined && (top == nil || under[cell]) {
			p.Defined = append(p.Defined, cell)
		}
	}
	number := 0
	for _, cell := range p.Defined {
		for taken[p.Name(cell)] && cell.Name == "" {
			number++
			p.names[cell] = fmt.Sprintf("REPEAT$%d", number)
		}
	}
	if sorted {
		slices.SortFunc(p.Defined, func(a, b *layout.Cell) int { return cmp.Compare(p.Name(a), p.Name(b)) })
	}
	return p
}

func mark(cell *layout.Cell, under map[*layout.Cell]bool) {
	if !under[cell] {
		under[cell] = true
		for i := range cell.Placements {
			mark(cell.Placements[i].Cell, under)
		}
	}
}

// Name returns a cell's name, which is made up if it has none.
func (p *Plan) Name(cell *layout.Cell) string { return cmp.Or(cell.Name, p.names[cell]) }

// Wants reports whether a layer is written.
func (p *Plan) Wants(layer int) bool { return p.wanted[layer] }

// Note says what could not be kept as it was. Equal notes are counted.
func (p *Plan) Note(format string, args ...any) { p.notes[fmt.Sprintf(format, args...)]++ }

// Changes lists the notes, after what the chip's reader left out.
func (p *Plan) Changes() []string {
	var changes []string
	for _, thing := range p.Omitted {
		changes = append(changes, "dropped "+thing)
	}
	return append(changes, p.notes.list(len(p.notes))...)
}

// Content returns what is to be written of a cell, in order.
func (p *Plan) Content(cell *layout.Cell) layout.Cell {
	c := *cell
	c.Shapes = slices.DeleteFunc(slices.Clone(c.Shapes), func(s layout.Shapes) bool { return !p.wanted[s.Layer] })
	c.Labels = slices.DeleteFunc(slices.Clone(c.Labels), func(l layout.Label) bool { return !p.wanted[l.Layer] })
	if !p.sorted {
		return c
	}
	byLayer := func(a, b int) int { return p.Layers[a].Compare(p.Layers[b]) }
	slices.SortFunc(c.Shapes, func(a, b layout.Shapes) int { return byLayer(a.Layer, b.Layer) })
	for i := range c.Shapes {
		sortShapes(&c.Shapes[i])
	}
	slices.SortFunc(c.Labels, func(a, b layout.Label) int {
		return cmp.Or(byLayer(a.Layer, b.Layer), comparePoints(a.At, b.At), cmp.Compare(a.Text, b.Text))
	})
	c.Placements = slices.SortedFunc(slices.Values(c.Placements), func(a, b layout.Placement) int {
		if order := cmp.Or(cmp.Compare(p.Name(a.Cell), p.Name(b.Cell)), comparePoints(a.Origin, b.Origin)); order != 0 {
			return order
		}
		return cmp.Compare(fmt.Sprint(a.Mirror, a.Quarters, a.Free, a.Array), fmt.Sprint(b.Mirror, b.Quarters, b.Free, b.Array))
	})
	return c
}

func comparePoints(a, b layout.Point) int {
	return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
}

// sortShapes gives s sorted copies of its lists.
func sortShapes(s *layout.Shapes) {
	s.RectLines = nil
	s.Rects = slices.SortedFunc(slices.Values(s.Rects), func(a, b layout.Box) int {
		return slices.Compare([]int32{a.MinX, a.MinY, a.MaxX, a.MaxY}, []int32{b.MinX, b.MinY, b.MaxX, b.MaxY})
	})
	s.Polygons = slices.Clone(s.Polygons)
	for i := range s.Polygons {
		s.Polygons[i].Points = canonical(s.Polygons[i].Points)
	}
	slices.SortFunc(s.Polygons, func(a, b layout.Polygon) int { return slices.CompareFunc(a.Points, b.Points, comparePoints) })
	s.Paths = slices.SortedFunc(slices.Values(s.Paths), func(a, b layout.Path) int {
		if order := slices.CompareFunc(a.Points, b.Points, comparePoints); order != 0 {
			return order
		}
		return cmp.Compare(fmt.Sprint(a.Width, a.Begin, a.End, a.Round), fmt.Sprint(b.Width, b.Begin, b.End, b.Round))
	})
}

// canonical returns a copy of a ring that starts at its least point, and goes on to the lesser neighbour.
func canonical(ring []layout.Point) []layout.Point {
	start := slices.Index(ring, slices.MinFunc(ring, comparePoints))
	ring = slices.Concat(ring[start:], ring[:start])
	if len(ring) > 2 && comparePoints(ring[1], ring[len(ring)-1]) > 0 {
		slices.Reverse(ring[1:])
	}
	return ring
}

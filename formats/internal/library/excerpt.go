package library

import (
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Excerpt is some elements from the middle of a cell, which another goroutine has read.
type Excerpt struct {
	cell     *layout.Cell
	layers   []layout.Layer
	oddPaths []int
	omitted  counter
}

// NewExcerpt returns a builder with an open cell, of which only Excerpt can make use.
func NewExcerpt(limits input.Limits) *Builder {
	b := New(Options{Limits: limits})
	b.cell = new(layout.Cell)
	return b
}

// Excerpt returns what the open cell holds, or nil if anything about it depends on which cell it is.
func (b *Builder) Excerpt() *Excerpt {
	if len(b.warnings)+len(b.absolute) > 0 {
		return nil
	}
	e := &Excerpt{cell: b.cell, layers: b.chip.Layers, omitted: b.omitted}
	for _, key := range e.layers {
		e.oddPaths = append(e.oddPaths, b.layers[key].oddPaths)
	}
	b.End()
	return e
}

// Take adds an excerpt to the open cell, as if its elements were added one by one. It refuses one that
// might pass a limit, so that the reader can find the place.
func (b *Builder) Take(e *Excerpt) bool {
	if len(b.layers)+len(e.layers) > maxLayers {
		return false
	}
	layers := make([]*Layer, len(e.layers))
	for i, key := range e.layers {
		layers[i], _ = b.Layer(key) // there is room
	}
	for _, shapes := range e.cell.Shapes {
		if layer := layers[shapes.Layer]; b.use(layer) {
			layer.rects.take(shapes.Rects)
			layer.polygons.take(shapes.Polygons)
			layer.paths.take(shapes.Paths)
			layer.oddPaths += e.oddPaths[shapes.Layer]
		}
	}
	for _, label := range e.cell.Labels {
		b.Label(layers[label.Layer], label.At, label.Text)
	}
	var placed *layout.Cell
	for i := range e.cell.Placements {
		p := &e.cell.Placements[i]
		if placed == nil || placed.Name != p.Cell.Name {
			placed = b.Cell(p.Cell.Name)
		}
		p.Cell = placed
	}
	b.placements.take(e.cell.Placements)
	for thing, times := range e.omitted {
		b.Omit(thing, times)
	}
	return true
}

package library

import (
	"fmt"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/layout"
)

// maxLayers keeps a file that gives each shape a layer of its own from exhausting memory.
const maxLayers = 1 << 16

// Layer is a layer of the chip, with the shapes that the open cell has on it.
type Layer struct {
	Key    layout.Layer
	Index  int
	Wanted bool // by Options.Layers; the shapes of other layers are dropped

	used      bool
	oddPaths  int // in all cells
	rects     pile[layout.Box]
	rectLines pile[int32]
	polygons  pile[layout.Polygon]
	paths     pile[layout.Path]
}

// Layer returns the chip's layer that equals key, adding it if it is new.
func (b *Builder) Layer(key layout.Layer) (*Layer, error) {
	slot := &b.recent[uint8(key.Number*31+key.Datatype)]
	if *slot != nil && (*slot).Key == key {
		return *slot, nil
	}
	layer := b.layers[key]
	if layer == nil {
		if len(b.layers) == maxLayers {
			return nil, input.Errorf(input.ErrLimit, "the file has more than %d layers", maxLayers)
		}
		layer = &Layer{Index: len(b.chip.Layers), Wanted: b.Layers == nil || b.Layers(key), Key: key}
		b.layers[key] = layer
		b.chip.Layers = append(b.chip.Layers, key)
	}
	*slot = layer
	return layer, nil
}

func (l *Layer) drain(into *layout.Shapes) {
	l.used = false
	l.rects.drain(&into.Rects)
	l.rectLines.drain(&into.RectLines)
	l.polygons.drain(&into.Polygons)
	l.paths.drain(&into.Paths)
}

// use reports whether shapes on the layer are kept, and if so lists it for the open cell.
func (b *Builder) use(layer *Layer) bool {
	if layer.Wanted && !layer.used {
		layer.used = true
		b.used = append(b.used, layer)
	}
	return layer.Wanted
}

// Rect adds a rectangle to the open cell.
func (b *Builder) Rect(layer *Layer, box layout.Box) {
	if !b.use(layer) {
		return
	}
	layer.rects.add(box)
	if b.Line != 0 {
		layer.rectLines.add(b.Line)
	}
}

// Polygon adds a copy of a ring to the open cell, as a rectangle if it is one.
// The first point may be repeated at the end.
func (b *Builder) Polygon(layer *Layer, ring []layout.Point) {
	for len(ring) > 3 && ring[0] == ring[len(ring)-1] {
		ring = ring[:len(ring)-1]
	}
	switch {
	case len(ring) < 3:
		b.Warn("a polygon with fewer than three points is ignored, in cell %q", b.cell.Name)
	case rings.IsRect(ring):
		p, q := ring[0], ring[2]
		b.Rect(layer, layout.Box{MinX: min(p.X, q.X), MinY: min(p.Y, q.Y), MaxX: max(p.X, q.X), MaxY: max(p.Y, q.Y)})
	case b.use(layer):
		layer.polygons.add(layout.Polygon{Points: b.points.copy(ring), Line: b.Line})
	}
}

// Path adds a copy of a path, which has at least one point, to the open cell.
func (b *Builder) Path(layer *Layer, path layout.Path) error {
	if !b.use(layer) {
		return nil
	}
	if leavesGrid(path) {
		return input.Malformed("a path reaches past the 32-bit range of coordinates")
	}
	layer.oddPaths += int(path.Width & 1)
	path.Points, path.Line = b.points.copy(path.Points), b.Line
	layer.paths.add(path)
	return nil
}

// NoteAbsoluteWidth records that the open cell has a path whose width is not meant to be scaled.
func (b *Builder) NoteAbsoluteWidth() { b.absolute[b.cell] = true }

// warnOfOddPaths tells of a rounding that can take a wire from just under a limit to just on it.
func (b *Builder) warnOfOddPaths() {
	for _, key := range b.chip.Layers {
		if n := b.layers[key].oddPaths; n > 0 {
			b.warnings[fmt.Sprintf("on layer %s, a path whose width is an odd number of database units is drawn "+
				"%g µm wider, as KLayout does", key, b.chip.DBU)] += n
		}
	}
}

func leavesGrid(path layout.Path) bool {
	abs := func(v int32) int64 { return max(int64(v), -int64(v)) }
	farthest := func(points []layout.Point) (far int64) {
		for _, p := range points {
			far = max(far, abs(p.X), abs(p.Y))
		}
		return far
	}
	reach := 2 * (abs(path.Width) + max(abs(path.Begin), abs(path.End)) + 1)
	return farthest(path.Points)+reach >= math.MaxInt32 && farthest(path.Outline()) >= math.MaxInt32
}

package hierarchy

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// drafter turns a cell's rects, polygons and paths into shapes. It is one worker's scratch space.
type drafter struct {
	outline []layout.Point
	rects   []layout.Box
}

func (d *drafter) draw(node *Node, chosen func(layer int) bool) {
	count := 0
	for _, drawn := range node.Cell.Shapes {
		if chosen(drawn.Layer) {
			count += len(drawn.Rects) + len(drawn.Polygons) + len(drawn.Paths)
		}
	}
	node.Shapes = make([]Shape, 0, count)
	for i := range node.Cell.Shapes {
		if drawn := &node.Cell.Shapes[i]; chosen(drawn.Layer) {
			d.drawLayer(node, drawn)
		}
	}
	bounds, weight := layout.EmptyBox(), 0
	for i := range node.Shapes {
		bounds = bounds.Union(node.Shapes[i].Box)
		weight += max(1, node.weightOf(&node.Shapes[i]))
	}
	if !bounds.Empty() {
		node.Bounds = Widen(bounds)
	}
	node.ownWeight, node.Weight = float64(weight), float64(weight)
}

func (d *drafter) drawLayer(node *Node, drawn *layout.Shapes) {
	next := Shape{Layer: int32(drawn.Layer)}
	for _, next.Box = range drawn.Rects {
		node.Shapes = append(node.Shapes, next)
		next.Index++
	}
	for i := range drawn.Polygons {
		d.drawRing(node, next, drawn.Polygons[i].Points, false)
		next.Index++
	}
	for i := range drawn.Paths {
		d.outline = drawn.Paths[i].AppendOutline(d.outline[:0])
		d.drawRing(node, next, d.outline, true)
		next.Index++
	}
}

// drawRing adds the shape that a ring outlines. A borrowed ring is copied if it must be kept.
func (d *drafter) drawRing(node *Node, drawn Shape, ring []layout.Point, borrowed bool) {
	if len(ring) == 0 {
		return
	}
	drawn.Box = layout.BoxAround(ring)
	if !rings.IsRect(ring) {
		f := figure{outline: ring, slanted: !rings.Rectilinear(ring)}
		if borrowed {
			f.outline = slices.Clone(ring)
		}
		if !f.slanted {
			d.rects = shape.AppendRects(d.rects[:0], ring)
			f.rects = slices.Clone(d.rects)
		}
		if len(f.rects) != 1 || f.rects[0] != drawn.Box {
			node.figures = append(node.figures, f)
			drawn.figure = int32(len(node.figures))
		}
	}
	node.Shapes = append(node.Shapes, drawn)
}

// Package hierarchy prepares a chip for searching. Each cell is indexed once, however often it
// is placed, and a window is walked down the placements, so that nothing is ever flattened.
package hierarchy

import (
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Tree is a top cell and all below it, on the chosen layers. Every coordinate in it fits in
// 32 bits, in the frame of each cell and of the top. Any number of goroutines may read it.
type Tree struct {
	Top   Instance
	Nodes []*Node // each after all that it places, so the top comes last
	// Shapes is the flat count of each chosen layer that has any, unless placements were dissolved.
	Shapes map[int]int64
	// Slanted tells whether there may be an edge that is not horizontal or vertical.
	Slanted bool
}

// Node is a prepared cell.
type Node struct {
	Cell     *layout.Cell
	Number   int // position in Tree.Nodes
	Bounds   Box // of all in it and below it; a little too large above placements off the grid
	Shapes   []Shape
	Children []Child // the placements that hold anything

	Weight  float64 // the flat count of rectangles and slanted vertices: the work of merging it
	Uses    float64 // how often the top holds it
	OffGrid bool    // a placement in it or below it is scaled, or turned by other than right angles

	ownWeight   float64
	childWeight float64
	heavyChild  bool // a child is an array, or over detailedWeight
	figures     []figure
	shapeIndex  *boxindex.Index[int32] // nil where a scan is faster
	childIndex  *boxindex.Index[int32]
}

// Shape is a shape as drawn, in its cell's frame.
type Shape struct {
	Box    layout.Box
	Layer  int32 // index into Chip.Layers
	Index  int32 // among the cell's shapes on that layer: rects, then polygons, then paths
	figure int32 // one past its position in Node.figures; 0 for a rectangle
}

// figure is a shape that is not a rectangle.
type figure struct {
	outline []layout.Point
	rects   []layout.Box
	slanted bool
}

// Child is a placement, or an array of them.
type Child struct {
	Node      *Node
	Placement *layout.Placement
	Index     int32      // in Cell.Placements
	Bounds    layout.Box // of all members, in the parent's frame
}

// IsRect reports whether the shape is all of its box, which may have no area.
func (s *Shape) IsRect() bool { return s.figure == 0 }

// Bounds is the box around the tree in the top's frame. It is empty if the tree is.
func (t *Tree) Bounds() Box {
	if t.Top.Node.Bounds.Empty() {
		return Nowhere()
	}
	return t.Top.Transform.Box(t.Top.Node.Bounds)
}

// Slanted reports whether a shape of n has an edge that is neither horizontal nor vertical.
func (n *Node) Slanted(s *Shape) bool { return s.figure != 0 && n.figures[s.figure-1].slanted }

// Rects returns rectangles that cover a shape and do not overlap, or nil if the shape is a
// rectangle or slanted. Callers must not change them.
func (n *Node) Rects(s *Shape) []layout.Box {
	if s.figure == 0 {
		return nil
	}
	return n.figures[s.figure-1].rects
}

// Outline returns a shape's ring, or nil if it is a rectangle. Callers must not change it.
func (n *Node) Outline(s *Shape) []layout.Point {
	if s.figure == 0 {
		return nil
	}
	return n.figures[s.figure-1].outline
}

// AppendRects appends rectangles that cover a shape which is not slanted, and do not overlap.
func (n *Node) AppendRects(dst []layout.Box, s *Shape) []layout.Box {
	if s.figure == 0 {
		return append(dst, s.Box)
	}
	return append(dst, n.Rects(s)...)
}

// AppendOutline appends a shape's ring as t maps it. The ring has either winding and is filled
// by the non-zero rule. The image must lie within 32 bits, as it does in the top's frame.
func (n *Node) AppendOutline(dst []layout.Point, s *Shape, t Transform) []layout.Point {
	b := s.Box
	ring := []layout.Point{{X: b.MinX, Y: b.MinY}, {X: b.MaxX, Y: b.MinY}, {X: b.MaxX, Y: b.MaxY}, {X: b.MinX, Y: b.MaxY}}
	if s.figure != 0 {
		ring = n.figures[s.figure-1].outline
	}
	for _, p := range ring {
		x, y := t.Point(int64(p.X), int64(p.Y))
		dst = append(dst, layout.Point{X: int32(x), Y: int32(y)})
	}
	return dst
}

// BoxOf returns the exact box of a shape as t maps it.
func (n *Node) BoxOf(s *Shape, t Transform) Box {
	if t.OnGrid() {
		return t.Box(Widen(s.Box))
	}
	var buffer [16]layout.Point
	return Widen(layout.BoxAround(n.AppendOutline(buffer[:0], s, t)))
}

// Line returns where a shape of n stands in a text file, or 0.
func (n *Node) Line(s *Shape) int {
	for i := range n.Cell.Shapes {
		drawn, at := &n.Cell.Shapes[i], int(s.Index)
		switch {
		case drawn.Layer != int(s.Layer):
		case at >= len(drawn.Rects)+len(drawn.Polygons):
			return int(drawn.Paths[at-len(drawn.Rects)-len(drawn.Polygons)].Line)
		case at >= len(drawn.Rects):
			return int(drawn.Polygons[at-len(drawn.Rects)].Line)
		case drawn.RectLines != nil:
			return int(drawn.RectLines[at])
		}
	}
	return 0
}

// weightOf is a shape's share of Node.Weight.
func (n *Node) weightOf(s *Shape) int {
	switch {
	case s.figure == 0:
		return 1
	case n.Slanted(s):
		return len(n.figures[s.figure-1].outline)
	}
	return len(n.figures[s.figure-1].rects)
}

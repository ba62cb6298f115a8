package hierarchy

import (
	"fmt"
	"math"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

// Instance is one placement of a node under the top.
type Instance struct {
	Node        *Node
	Transform   Transform // from the node's frame to the top's
	Parent      *Instance // nil for the top
	Child       *Child    // the placement in Parent; nil for the top
	Column, Row int32     // of a member of an array
}

// Member returns the instance of one member of a child of in.
func (in *Instance) Member(child *Child, column, row int32) Instance {
	return Instance{child.Node, in.Transform.After(child.Member(column, row)), in, child, column, row}
}

// Inward returns a box in the node's frame around all that can touch a window in the top's.
func (in *Instance) Inward(window Box) Box {
	if !in.Transform.OnGrid() {
		window = window.Grown(1 + int64(in.Transform.coarse/2)) // vertices are rounded
	}
	return in.Transform.Inverse().Box(window)
}

// Path names the placements from the top down, as in "chip/ram#2/bit#0[3,7]". The number is the
// placement's position in its parent, and the brackets hold an array's column and row.
func (in *Instance) Path() string {
	if in.Parent == nil {
		return in.Node.Cell.Name
	}
	var path strings.Builder
	fmt.Fprintf(&path, "%s/%s#%d", in.Parent.Path(), in.Node.Cell.Name, in.Child.Index)
	if in.Child.Placement.Array != nil {
		fmt.Fprintf(&path, "[%d,%d]", in.Column, in.Row)
	}
	return path.String()
}

// Walker walks windows down a tree without allocating. The zero value is ready, for one
// goroutine. A walk must not be started from within another walk of the same Walker.
type Walker struct {
	// Enter, if set, is asked before each placement below the start; false leaves it out.
	Enter func(in *Instance) bool
	// Visit gets each shape whose box touches the window, in no set order; false ends the walk.
	// Off the grid it gets each shape that touches the window itself, and some that come near.
	Visit func(in *Instance, shape *Shape) bool
	// Boxes makes Visit get each shape whose box in the top's frame touches the window, also off
	// the grid, where no index can then help.
	Boxes bool

	levels []*level
}

// level is the scratch space of one depth of a walk. Its instance is reused, so those that
// the callbacks get hold only during the call.
type level struct {
	member Instance
	found  []int32
}

// Walk visits what touches a window, given in the top's frame, at and below an instance.
// It reports whether it reached the end.
func (w *Walker) Walk(from *Instance, window Box) bool { return w.walk(from, window, 0) }

func (w *Walker) level(depth int) *level {
	if depth == len(w.levels) {
		w.levels = append(w.levels, new(level))
	}
	return w.levels[depth]
}

func (w *Walker) walk(in *Instance, window Box, depth int) bool {
	node, local, at := in.Node, in.Inward(window), w.level(depth)
	if w.Boxes && !in.Transform.OnGrid() {
		if local = Everywhere(); !in.Transform.Box(node.Bounds).Touches(window) {
			return true
		}
	}
	at.found = node.AppendShapes(at.found[:0], local)
	for _, i := range at.found {
		if !w.Visit(in, &node.Shapes[i]) {
			return false
		}
	}
	at.found = node.AppendChildren(at.found[:0], local)
	for _, i := range at.found {
		child := &node.Children[i]
		whole := child.EachRun(local, func(row, first, last int32) bool {
			for column := first; column <= last; column++ {
				at.member = in.Member(child, column, row)
				if (w.Enter == nil || w.Enter(&at.member)) && !w.walk(&at.member, window, depth+1) {
					return false
				}
			}
			return true
		})
		if !whole {
			return false
		}
	}
	return true
}

// AppendShapes appends the positions of the shapes whose box touches a window in n's frame.
func (n *Node) AppendShapes(dst []int32, window Box) []int32 {
	if !window.Touches(n.Bounds) {
		return dst
	}
	if n.shapeIndex != nil {
		corners := cornersOf(window.Narrow())
		return n.shapeIndex.Append(dst, corners[:], true)
	}
	for i := range n.Shapes {
		if window.Touches(Widen(n.Shapes[i].Box)) {
			dst = append(dst, int32(i))
		}
	}
	return dst
}

// AppendChildren appends the positions of the children whose bounds touch a window in n's frame.
func (n *Node) AppendChildren(dst []int32, window Box) []int32 {
	if !window.Touches(n.Bounds) {
		return dst
	}
	if n.childIndex != nil {
		corners := cornersOf(window.Narrow())
		return n.childIndex.Append(dst, corners[:], true)
	}
	for i := range n.Children {
		if window.Touches(Widen(n.Children[i].Bounds)) {
			dst = append(dst, int32(i))
		}
	}
	return dst
}

func cornersOf(b layout.Box) [4]int32 { return [4]int32{b.MinX, b.MinY, b.MaxX, b.MaxY} }

// Member returns the transform from a member's frame to its parent's.
func (c *Child) Member(column, row int32) Transform {
	t := placed(c.Placement)
	if c.Placement.Array == nil {
		return t
	}
	x, y := c.Placement.Array.Offset(column, row)
	return Transform{X: x, Y: y}.After(t)
}

// Members is 1 for a single placement.
func (c *Child) Members() float64 { return members(c.Placement) }

func members(p *layout.Placement) float64 {
	if a := p.Array; a != nil {
		return float64(a.Columns) * float64(a.Rows)
	}
	return 1
}

// EachRun visits the members whose bounds touch a window in the parent's frame, as a run of
// columns for each row, until visit returns false. It reports whether it reached the end.
func (c *Child) EachRun(window Box, visit func(row, first, last int32) bool) bool {
	array := c.Placement.Array
	if array == nil {
		return !window.Touches(Widen(c.Bounds)) || visit(0, 0, 0)
	}
	origin := placed(c.Placement).Box(c.Node.Bounds)
	offsets := Box{window.MinX - origin.MaxX, window.MinY - origin.MaxY, window.MaxX - origin.MinX, window.MaxY - origin.MinY}
	x, y := array.Offset(array.Columns-1, 0)
	rowStarts := offsets.Union(offsets.Moved(-x, -y))
	firstRow, lastRow := stepsWithin(rowStarts, array.RowStep, array.Rows)
	for row := firstRow; row <= lastRow; row++ {
		x, y := array.Offset(0, row)
		first, last := stepsWithin(offsets.Moved(-x, -y), array.ColumnStep, array.Columns)
		if first <= last && !visit(row, first, last) {
			return false
		}
	}
	return true
}

// stepsWithin returns the range of i below count for which i·step, rounded, lies in the box.
func stepsWithin(b Box, step [2]float64, count int32) (first, last int32) {
	low, high := 0.0, float64(count-1)
	for axis, side := range [2][2]int64{{b.MinX, b.MaxX}, {b.MinY, b.MaxY}} {
		if step[axis] == 0 {
			if side[0] > 0 || side[1] < 0 {
				return 0, -1
			}
			continue
		}
		from, to := (float64(side[0])-0.51)/step[axis], (float64(side[1])+0.51)/step[axis]
		low, high = max(low, math.Ceil(min(from, to))), min(high, math.Floor(max(from, to)))
	}
	if low > high {
		return 0, -1
	}
	return int32(low), int32(high)
}

package engine

import (
	"context"
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// apply does a node's operation. It reports false if the view shows too little to decide.
// Origin is where the top's origin lies in the frame of the operands.
func apply(ctx context.Context, n *graph.Node, operands []*shape.Layer, view shape.View, origin [2]int64,
) (l *shape.Layer, decided bool, err error) {
	if n.Op == graph.Literal {
		return shape.New(n.Kind, *n.Objects), true, nil
	}
	var a, b *shape.Layer
	if len(operands) > 0 {
		a = operands[0]
	}
	if len(operands) > 1 {
		b = operands[1]
	}
	switch n.Op {
	case graph.Check:
		l, decided = n.Check.Run(a, b, n.Apart, view, nil)
	case graph.Select:
		l, decided = selectionOf(n).Run(a, b, view)
	case graph.Filter:
		l, decided = filterOf(n).Run(a, view)
	case graph.SmallVoids:
		l, decided = shape.SmallVoids(a, *n.Range.Max, view)
	case graph.ShortOfMargin:
		l, decided = shape.ShortOfMargin(a, b, *n.Range.Max, n.Both, view)
	default:
		if l, decided = applyPlain(n, a, b, origin), true; l == nil {
			return applyExtra(ctx, n, operands, view, origin)
		}
	}
	return l, decided, err
}

func selectionOf(n *graph.Node) shape.Selection {
	s := shape.Selection{Test: n.Test, Count: n.Range, Invert: n.Invert, Apart: n.Apart}
	s.OthersApart = n.Apart != n.Unlike
	return s
}

func filterOf(n *graph.Node) shape.Filter {
	return shape.Filter{Measure: n.Measure, Range: n.Range, Invert: n.Invert, Both: n.Both, Apart: n.Apart}
}

// takesView reports whether an operation can be undecided.
func takesView(op graph.Op) bool {
	switch op {
	case graph.Check, graph.Select, graph.Filter, graph.SmallVoids, graph.ShortOfMargin, graph.BySides, graph.Where,
		graph.Segments:
		return true
	}
	return false
}

// applyPlain returns nil for an operation that it does not know.
func applyPlain(n *graph.Node, a, b *shape.Layer, origin [2]int64) *shape.Layer {
	switch n.Op {
	case graph.And:
		return shape.And(a, b)
	case graph.Or:
		return shape.Or(a, b)
	case graph.Not:
		return shape.Not(a, b)
	case graph.Xor:
		return shape.Xor(a, b)
	case graph.Join:
		return shape.Join(a, b)
	case graph.InsidePart:
		return shape.InsidePart(a, b)
	case graph.OutsidePart:
		return shape.OutsidePart(a, b)
	case graph.Intersections:
		return shape.Intersections(a, b)
	case graph.Merge:
		return shape.Merge(a, n.Count)
	case graph.Split:
		return shape.Split(a, n.Apart)
	case graph.Size:
		return shape.Size(a, n.X, n.Y, n.Mode)
	case graph.Snap:
		return shape.Snap(a, gridOf(n, origin))
	case graph.OffGrid:
		return shape.OffGrid(a, gridOf(n, origin))
	case graph.EdgesOf:
		if a.Kind == shape.Region && !a.Rectilinear() && !n.Whole {
			// A corner that touches an edge splits it, and tiles cannot keep such halves apart.
			return shape.Assemble(shape.Edges, []*shape.Layer{shape.EdgesOf(a)}).WithRough([]*shape.Layer{a})
		}
		return shape.EdgesOf(a)
	case graph.FirstEdges:
		if !n.Both {
			return shape.OnlyFirstEdges(a)
		}
		return shape.FirstEdges(a)
	case graph.SecondEdges:
		if n.Both {
			return shape.OnlySecondEdges(a)
		}
		return shape.SecondEdges(a)
	case graph.PairPolygons:
		return shape.PairPolygons(a, n.X, n.Kind)
	case graph.Extended:
		return shape.Extension{Begin: n.Begin, End: n.End, Out: n.Out, In: n.In}.Run(a, n.Kind)
	case graph.Holes:
		return shape.Holes(a, n.Apart)
	case graph.Hulls:
		return shape.Hulls(a, n.Apart)
	case graph.Extents:
		return shape.Extents(a, n.X, n.Y, n.Apart, n.Kind)
	}
	return nil
}

func gridOf(n *graph.Node, origin [2]int64) shape.Grid {
	x, y := origin[0]%int64(max(n.X, 1)), origin[1]%int64(max(n.Y, 1))
	return shape.Grid{X: n.X, Y: n.Y, Origin: shape.Point{X: int32(x), Y: int32(y)}}
}

// isLocal reports whether tiles can work a node out. Raw polygons have no meaning once they are cut.
func isLocal(n *graph.Node) bool {
	for _, input := range n.Inputs {
		if input.Kind == shape.Raw {
			return false
		}
	}
	_, local := reachOf(n, true)
	return local && !n.Whole && n.Kind != shape.Raw
}

// reachOf is how far from a point the operands must be known, to tell the result there. For
// an operation that takes a view it is the least that is worth a try.
func reachOf(n *graph.Node, slanted bool) (reach int64, local bool) {
	magnitude := func(v int32) int64 { return max(int64(v), -int64(v)) }
	switch n.Op {
	case graph.Input:
		return 0, n.Kind == shape.Region
	case graph.Literal, graph.Split, graph.Holes, graph.Hulls, graph.Extents:
		return 0, false
	case graph.And, graph.Or, graph.Not, graph.Xor, graph.Join, graph.EdgesOf, graph.FirstEdges, graph.SecondEdges,
		graph.InsidePart, graph.OutsidePart, graph.Intersections, graph.Merge:
		return 0, true
	case graph.OffGrid, graph.Select, graph.Filter, largeParts, keptParts, netPatches:
		return 2, true
	case graph.SmallVoids:
		return 2 + int64(min(math.Sqrt(*n.Range.Max), graph.MaxReach)), true
	case graph.ShortOfMargin:
		return int64(*n.Range.Max) + 4, true
	case graph.Check:
		return n.Check.Reach(slanted), true
	case graph.Size:
		return shape.SizeReach(n.X, n.Y, n.Mode, slanted), true
	case graph.Snap:
		return int64(max(n.X, n.Y)) + 1, true
	case graph.PairPolygons:
		return 2*magnitude(n.X) + 1, true
	case graph.Extended:
		return max(magnitude(n.Begin), magnitude(n.End)) + max(magnitude(n.Out), magnitude(n.In)) + 2, true
	}
	return extraReach(n)
}

// growthOf is how far a result can lie outside the box around the operands, unless that is unknown.
func growthOf(n *graph.Node) (growth int64, known bool) {
	switch n.Op {
	case graph.Check, graph.Select, graph.Filter, graph.SmallVoids, graph.ShortOfMargin, graph.OffGrid,
		graph.Split, graph.Holes, graph.Hulls, largeParts, netPatches:
		return 0, true
	case graph.Extents:
		return int64(max(n.X, n.Y, 0)), true
	}
	return reachOf(n, true)
}

// makesSlants reports whether an operation can give slanted edges from operands that have none.
func makesSlants(n *graph.Node) bool {
	switch n.Op {
	case graph.Size:
		return n.Mode < shape.SquareCorners || int64(n.X)*int64(n.Y) < 0
	case graph.And, graph.Or, graph.Not, graph.Xor, graph.Join, graph.EdgesOf, graph.FirstEdges, graph.SecondEdges,
		graph.InsidePart, graph.OutsidePart, graph.Intersections, graph.Merge, graph.Split, graph.Holes, graph.Hulls,
		graph.Extents, graph.Snap, graph.OffGrid, graph.Extended, graph.Input, graph.Corners, netPatches:
		return false
	}
	return !takesView(n.Op)
}

// rounding tells which slanted edges an operation must see whole, because its result lands on the grid
// in a way that depends on their ends and on all their crossings.
type rounding uint8

const (
	roundsNothing   rounding = iota
	roundsCrossings          // an edge at 45° crosses only another slanted one between grid points
	roundsAll
)

func roundingOf(n *graph.Node) rounding {
	switch n.Op {
	case graph.EdgesOf, graph.FirstEdges, graph.SecondEdges, graph.OffGrid, graph.Join, graph.Merge:
		return roundsNothing
	case graph.And, graph.Or, graph.Not, graph.Xor, graph.InsidePart, graph.OutsidePart, graph.Intersections:
		return roundsCrossings
	}
	return roundsAll
}

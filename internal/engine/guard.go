package engine

import (
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// guardOf returns a node that tiles can work out, and without which the given one is empty; or nil.
// On a clean chip that spares the work on whole layers, and on polygons that leave their tile.
func guardOf(g *graph.Graph, node *graph.Node) *graph.Node {
	switch {
	case node.Op == graph.Filter && node.Measure == shape.Area && !node.Invert && node.Range.Max != nil:
		return smallHolesGuard(g, node.Inputs[0], *node.Range.Max)
	case node.Op == graph.Check && node.Check.WholeEdges && isLocal(node):
		params := node.Params
		params.Check.WholeEdges, params.Check.Transparent = false, true
		return g.Must(graph.Check, params, node.Inputs...)
	case node.Op == graph.Size && node.Kind == shape.Region && max(node.X, node.Y) < -farShrinking &&
		node.Mode >= shape.SquareCorners:
		return shrinkingGuard(g, node.Inputs[0])
	case shrinksFar(node) && shrinksFar(node.Inputs[0]) && (node.X == 0) != (node.Inputs[0].X == 0):
		return shrinkingGuard(g, node.Inputs[0].Inputs[0])
	case node.Op == graph.Select && node.Kind == shape.Region || !isLocal(node):
		for i, input := range node.Inputs {
			mayBe := isUsuallyEmpty(input) || input.Op == graph.Check && isLocal(input) && !isLocal(node)
			if mayBe && (i > 0 || node.Op != graph.Select) && needs(node, i) {
				return input
			}
		}
	}
	return nil
}

// farShrinking is a distance in database units that leaves nothing of most layers, and is within the usual halo.
const farShrinking = 2600

func shrinkingGuard(g *graph.Graph, layer *graph.Node) *graph.Node {
	return g.Must(graph.Size, graph.Params{X: -farShrinking, Y: -farShrinking, Mode: shape.SquareCorners}, layer)
}

// shrinksFar reports whether a node shrinks a region along one axis, by more than farShrinking does at any corner.
func shrinksFar(n *graph.Node) bool {
	return n.Op == graph.Size && n.Kind == shape.Region && max(n.X, n.Y) == 0 && min(n.X, n.Y) < -farShrinking*3/2
}

// smallHolesGuard goes by this: a small hole holds a small empty space.
func smallHolesGuard(g *graph.Graph, layer *graph.Node, limit float64) *graph.Node {
	if layer.Op == graph.Not && layer.Inputs[0].Op == graph.Holes && layer.Inputs[0].Inputs[0] == layer.Inputs[1] {
		layer = layer.Inputs[0] // without their islands
	}
	if layer.Op != graph.Holes || layer.Inputs[0].Kind != shape.Region && layer.Inputs[0].Op != graph.Split {
		return nil
	}
	region := g.Must(graph.Merge, graph.Params{}, layer.Inputs[0])
	return g.Must(graph.SmallVoids, graph.Params{Range: shape.Below(limit + 1)}, region)
}

// needs reports whether a node is empty if one of its inputs is.
func needs(node *graph.Node, input int) bool {
	return node.Shortcut(func(i int) bool { return i == input }) == graph.GivesNothing
}

// isUsuallyEmpty reports whether a node holds violations, or what is made of them.
// Checks that only take in what faces each other serve scripts to find sides, and are seldom empty.
func isUsuallyEmpty(node *graph.Node) bool {
	switch node.Op {
	case graph.Check:
		return isLocal(node) && (node.Check.Metric != shape.Projection || len(node.Inputs) == 1)
	case graph.SmallVoids, graph.OffGrid:
		return isLocal(node)
	case graph.Corners:
		return isLocal(node) && !node.Invert && !node.Range.Holds(90) && !node.Range.Holds(-90)
	case graph.PairPolygons,
		graph.EdgesOf,
		graph.FirstEdges,
		graph.SecondEdges,
		graph.Extended,
		graph.Merge,
		graph.Filter:
		return isLocal(node) && isUsuallyEmpty(node.Inputs[0])
	}
	return false
}

package engine

import (
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// guardOf returns a node that tiles can work out, and that is empty only if the given one is; or nil.
// On a clean chip that spares the work on whole layers.
func guardOf(g *graph.Graph, node *graph.Node) *graph.Node {
	switch {
	case node.Op == graph.Filter && node.Measure == shape.Area && !node.Invert && node.Range.Max != nil:
		// A small hole holds a small empty space.
		if holes := node.Inputs[0]; holes.Op == graph.Holes {
			region := g.Must(graph.Merge, graph.Params{}, holes.Inputs[0])
			if holes.Inputs[0].Kind == shape.Region || holes.Inputs[0].Op == graph.Split {
				return g.Must(graph.SmallVoids, graph.Params{Range: shape.Below(*node.Range.Max + 1)}, region)
			}
		}
	case !isLocal(node) && len(node.Inputs) > 0 && isUsuallyEmpty(node.Inputs[0]):
		if node.Shortcut(func(i int) bool { return i == 0 }) == graph.GivesNothing {
			return node.Inputs[0]
		}
	case node.Op == graph.Check && node.Check.WholeEdges:
		params := node.Params
		params.Check.WholeEdges, params.Check.Transparent = false, true
		if isLocal(node) {
			return g.Must(graph.Check, params, node.Inputs...)
		}
	}
	return nil
}

// isUsuallyEmpty reports whether a node holds violations, or what is made of them.
func isUsuallyEmpty(node *graph.Node) bool {
	return isLocal(node) && (node.Kind == shape.Pairs || node.Op == graph.SmallVoids || node.Op == graph.PairPolygons)
}

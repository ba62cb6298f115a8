package graph

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Which edge of a width or notch pair is the first depends in KLayout on the whole polygon. That is costly for
// tiles, so a check keeps that order only where a rule tells the two apart, and for as few polygons as will do.

// orderedInputs returns the inputs that a new node needs in place of its own.
func (g *Graph) orderedInputs(n *Node) []*Node {
	switch {
	case takesOneSide(n):
		return []*Node{g.inOrder(n.Inputs[0], nil)}
	case n.Op == Check && len(n.Inputs) == 2 && n.Inputs[0].Kind == shape.Edges && !n.Whole:
		for i, edges := range n.Inputs {
			if all := chosenFrom(edges); all != edges && !dependsOnOrder(n.Inputs[1-i]) {
				inputs := slices.Clone(n.Inputs)
				inputs[i] = g.narrowed(edges, g.suspects(n, i, all))
				return inputs
			}
		}
	}
	return n.Inputs
}

func takesOneSide(n *Node) bool { return n.Op == SecondEdges || n.Op == FirstEdges && !n.Both }

// inOrder returns pairs with their edges in KLayout's order, if that is known for their check. Unless near is nil,
// it leaves out the polygons that touch none of those edges.
func (g *Graph) inOrder(pairs, near *Node) *Node {
	switch {
	case pairs.Op == Filter || pairs.Op == Select || pairs.Op == Join:
		inputs := slices.Clone(pairs.Inputs)
		for i, input := range inputs {
			if input.Kind == shape.Pairs {
				inputs[i] = g.inOrder(input, near)
			}
		}
		return g.Must(pairs.Op, pairs.Params, inputs...)
	case pairs.Op == Check && pairs.withinPolygons():
		params, polygons := pairs.Params, pairs.Inputs[0]
		if params.Check.InOrder = true; near != nil {
			polygons = g.Must(Select, Params{Test: shape.Interacting, Apart: pairs.Apart}, polygons, near)
		}
		return g.Must(Check, params, polygons)
	}
	return pairs
}

// withinPolygons reports whether a check pairs only the edges of one polygon of a region.
func (n *Node) withinPolygons() bool {
	return len(n.Inputs) == 1 && n.Inputs[0].Kind == shape.Region &&
		(n.Check.Relation == shape.Width || n.Check.Among == shape.SamePolygon)
}

func dependsOnOrder(n *Node) (depends bool) {
	Each(func(under *Node) { depends = depends || under.Check.InOrder }, n)
	return depends
}

// chosenFrom returns the merged edges of which some were chosen by what they touch of one side of pairs.
// For any other layer it returns that layer.
func chosenFrom(edges *Node) *Node {
	all := edges
	for isChoice(all) && dependsOnOrder(all) {
		all = all.Inputs[0]
	}
	if dependsOnOrder(all) || !isMerged(all) {
		return edges
	}
	return all
}

// isChoice reports whether a node keeps edges, or their parts, by what touches them.
func isChoice(n *Node) bool {
	return n.Kind == shape.Edges && !n.Whole &&
		(n.Op == Merge || n.Op == Not || n.Op == Select && n.Test == shape.Interacting && n.Range.Open())
}

func isMerged(edges *Node) bool {
	switch edges.Op {
	case Filter, Select:
		return isMerged(edges.Inputs[0])
	case EdgesOf:
		return edges.Inputs[0].Kind == shape.Region
	default:
		return edges.Op == Merge
	}
}

// suspects returns those of all edges of which a part may break a check, as its input i.
// A part of a slanted edge is rounded otherwise than the whole, so those all may.
func (g *Graph) suspects(check *Node, i int, all *Node) *Node {
	params, inputs := check.Params, slices.Clone(check.Inputs)
	params.Check.Projecting, params.Check.WholeEdges, inputs[i] = shape.Range{}, false, all
	broken := g.Must([]Op{FirstEdges, SecondEdges}[i], Params{}, g.Must(Check, params, inputs...))
	slanted := g.Must(Filter, Params{Measure: shape.IsOrthogonal, Range: shape.Below(1)}, all)
	return g.Must(Join, Params{}, g.Must(Select, Params{Test: shape.Interacting}, all, broken), slanted)
}

// narrowed returns a choice of edges that is right for the suspects, and may be wrong for the others.
func (g *Graph) narrowed(edges, suspects *Node) *Node {
	switch {
	case !dependsOnOrder(edges):
		return edges
	case edges.Op == Merge:
		return g.Must(Merge, edges.Params, g.narrowed(edges.Inputs[0], suspects))
	case isChoice(edges):
		subjects, side := g.narrowed(edges.Inputs[0], suspects), g.narrowedSide(edges.Inputs[1], suspects)
		return g.Must(edges.Op, edges.Params, subjects, side)
	}
	return edges
}

// narrowedSide returns one side of pairs, with at least the edges that touch the suspects.
func (g *Graph) narrowedSide(side, suspects *Node) *Node {
	switch {
	case side.Op == Merge && side.Kind == shape.Edges:
		return g.Must(Merge, side.Params, g.narrowedSide(side.Inputs[0], suspects))
	case takesOneSide(side):
		return g.Must(side.Op, side.Params, g.inOrder(side.Inputs[0], suspects))
	}
	return side
}

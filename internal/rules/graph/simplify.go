package graph

import "github.com/rectcheck/rectcheck/internal/geom/shape"

// simplified returns a node that means the same as n with less work, or nil. Most layers of a
// foundry's script are empty in any one chip, so this removes most of its rules.
func (g *Graph) simplified(n *Node) *Node {
	if n.Op == Input && len(n.Layers) == 0 {
		return g.Nothing(n.Kind)
	}
	if len(n.Inputs) == 0 {
		return nil
	}
	switch keep := n.Shortcut(func(i int) bool { return n.Inputs[i].IsNothing() }); keep {
	case GivesNothing:
		return g.Nothing(n.Kind)
	case NoShortcut:
	default:
		return n.Inputs[keep]
	}
	a, b := n.Inputs[0], n.Inputs[len(n.Inputs)-1]
	switch {
	case n.Op == Merge && n.Kind == shape.Region && a.Kind == shape.Region && n.Count > 1:
		return g.Nothing(n.Kind)
	case n.Op == Merge && (a.Kind == shape.Region || a.Op == Merge || a.Op == EdgesOf && a.Inputs[0].Kind == shape.Region):
		return a
	case n.Op == Merge && n.Count <= 1 && a.Op == Split:
		return a.Inputs[0]
	case n.Op == Merge && n.Count <= 1 && a.Op == Input && a.Kind == shape.Raw:
		return g.Must(Input, Params{Source: a.Source, Layers: a.Layers})
	case (n.Op == Filter || n.Op == Select && b.Kind != shape.Raw && (n.Range.Open() || n.Apart == a.Apart)) &&
		a.Op == Split && !n.Whole && n.Test != shape.Covering && n.Test != shape.Equal:
		// Choosing among the pieces of a region needs no polygons.
		params, inputs := n.Params, append([]*Node{a.Inputs[0]}, n.Inputs[1:]...)
		params.Apart = a.Apart
		return g.Must(Split, a.Params, g.Must(n.Op, params, inputs...))
	case n.Op == Select && n.Kind == shape.Region && b.Op == Split && !n.Whole &&
		(n.Test == shape.Interacting || n.Test == shape.Overlapping):
		params := n.Params // nor does counting them
		params.Unlike = n.Apart != b.Apart
		return g.Must(Select, params, a, b.Inputs[0])
	case n.Kind != shape.Region:
		return nil
	case n.Op == Select && n.Test == shape.Covering && n.Range.Open() && b.Kind == shape.Region && !n.Apart && !n.Unlike:
		// Tiles can decide these by parts, however large the polygons are.
		straddling := g.Must(Select, Params{Test: shape.Inside, Invert: true}, b, a)
		covering := g.Must(Select, Params{Test: shape.Overlapping, Invert: true},
			g.Must(Select, Params{Test: shape.Overlapping}, a, b), straddling)
		if n.Invert {
			return g.Must(Not, Params{}, a, covering)
		}
		return covering
	case n.Op == Join:
		return g.Must(Or, Params{}, a, b)
	case n.Op == Size && n.X == 0 && n.Y == 0, a == b && (n.Op == And || n.Op == Or):
		return a
	case a == b && (n.Op == Not || n.Op == Xor):
		return g.Nothing(n.Kind)
	}
	return nil
}

// What Shortcut returns, if not the position of an input.
const (
	NoShortcut   = -1
	GivesNothing = -2
)

// Shortcut tells what n gives if some of its inputs are empty: nothing, or one input unchanged.
// It asks about as few inputs as it can. An input may turn out to be empty between two questions.
func (n *Node) Shortcut(empty func(input int) bool) int {
	if n.neverShort() {
		return NoShortcut
	}
	switch n.Op {
	case Input, Literal:
		return NoShortcut
	case Or, Xor, Join:
		switch merges := n.Kind == shape.Edges && n.Op != Join; {
		case merges && empty(0) && empty(1):
			return GivesNothing
		case merges:
		case empty(0):
			return 1
		case empty(1):
			return 0
		}
		return NoShortcut
	}
	switch last, needsAll := len(n.Inputs)-1, n.needsAll(); {
	case needsAll && empty(last), empty(0):
		return GivesNothing
	case !needsAll && (n.Op == Not || n.Op == OutsidePart || n.Op == Select) && empty(last):
		return 0
	}
	return NoShortcut
}

// needsAll reports whether n is empty as soon as one input is.
func (n *Node) needsAll() bool {
	switch n.Op {
	case And, InsidePart, Intersections, Check, ShortOfMargin:
		return true
	case Select:
		return n.Invert == (!n.Range.Open() && n.Range.Holds(0))
	}
	return false
}

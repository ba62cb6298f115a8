package engine

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// Place is where in the hierarchy a marker lies.
type Place struct {
	// Cells goes from below the top down to the deepest placement that holds all shapes near the marker.
	Cells  []string
	Inward hierarchy.Affine // from the top's frame to that of the last of Cells
	Line   int              // the last line of a text file that draws one of those shapes; otherwise 0
}

// Locator finds places, on one goroutine.
type Locator struct {
	trees  []*hierarchy.Tree
	margin int64 // how far a marker can lie from the shapes that cause it

	walker      hierarchy.Walker
	path, chain []placement
}

type placement struct {
	cell      string
	transform hierarchy.Affine
}

// Locator returns one for markers that the shapes under some nodes cause.
func (s *Session) Locator(causes ...*graph.Node) *Locator {
	l := new(Locator)
	margins := map[*graph.Node]int64{}
	graph.Each(func(n *graph.Node) {
		for _, input := range n.Inputs {
			margins[n] = max(margins[n], margins[input])
		}
		if growth, known := growthOf(n); known {
			margins[n] += growth
		}
		l.margin = max(l.margin, margins[n])
		for _, sheet := range s.stepOf(n).sheets {
			if tree := sheet.asDrawn(s.options.Index); tree != nil && !slices.Contains(l.trees, tree) {
				l.trees = append(l.trees, tree)
			}
		}
	}, causes...)
	return l
}

// Locate takes the shapes that touch some boxes and, unless it is nil, the region in them.
func (l *Locator) Locate(boxes []shape.Box, region *shape.Layer) (place Place) {
	found := false
	var top hierarchy.Transform
	l.walker.Visit = func(in *hierarchy.Instance, drawn *hierarchy.Shape) bool {
		if region != nil && region.Clip(in.Node.BoxOf(drawn, in.Transform).Grown(l.margin+1).Narrow()).Empty() {
			return true
		}
		line := in.Node.Line(drawn)
		place.Line = max(place.Line, line)
		l.chain = l.chain[:0]
		for ; in.Parent != nil; in = in.Parent {
			if name := in.Node.Cell.Name; name != "" {
				l.chain = append(l.chain, placement{name, in.Transform.Affine()})
			}
		}
		slices.Reverse(l.chain)
		if !found {
			found, top, l.path = true, in.Transform, append(l.path[:0], l.chain...)
		}
		shared := 0
		for shared < min(len(l.path), len(l.chain)) && l.path[shared] == l.chain[shared] {
			shared++
		}
		l.path = l.path[:shared]
		return shared > 0 || line > 0
	}
	for _, tree := range l.trees {
		for _, b := range boxes {
			if !l.walker.Walk(&tree.Top, hierarchy.Widen(b).Grown(l.margin)) {
				return place
			}
		}
	}
	if found && len(l.path) > 0 {
		for _, p := range l.path {
			place.Cells = append(place.Cells, p.cell)
		}
		place.Inward = top.Affine().After(l.path[len(l.path)-1].transform.Inverse())
	}
	return place
}

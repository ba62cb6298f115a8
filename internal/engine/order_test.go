package engine

import (
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// The graph orders the pairs of only some polygons for such a rule. The twin orders them all.
func TestARuleOnLineEndsGetsTheOrderThatItNeeds(t *testing.T) {
	found := 0
	for seed := range uint64(*seeds) {
		rng := rand.New(rand.NewPCG(seed, 6))
		style := chiptest.Style{Layers: 2, Extent: 24, Shapes: 6, Levels: 1, Slants: chiptest.Slants(seed % 2)}
		chip := chiptest.Random(rng, style)
		for i := range chiptest.Top(chip).Placements {
			chiptest.Top(chip).Placements[i].Free = nil
		}
		var g graph.Graph
		plain := func(op graph.Op, inputs ...*graph.Node) *graph.Node { return g.Must(op, graph.Params{}, inputs...) }
		metal := g.Must(graph.Input, graph.Params{Layers: []int{0}})
		cuts := plain(graph.EdgesOf, g.Must(graph.Input, graph.Params{Layers: []int{1}}))
		narrow := g.Must(graph.Check, graph.Params{Check: shape.Check{Relation: shape.Width, Distance: 6}}, metal)
		first := plain(graph.Merge, plain(graph.FirstEdges, narrow))
		second := plain(graph.Merge, plain(graph.SecondEdges, narrow))
		ends := g.Must(graph.Filter, graph.Params{Measure: shape.Length, Range: shape.Below(9)}, plain(graph.EdgesOf, metal))
		for _, side := range []*graph.Node{first, second} {
			ends = g.Must(graph.Select, graph.Params{Test: shape.Interacting, Invert: rng.IntN(4) == 0}, ends, side)
		}
		ends = plain(graph.Not, ends, pick(rng, first, second))
		params := graph.Params{Kind: shape.Pairs, Check: shape.Check{Relation: shape.Enclosed, Distance: 3}}
		rule := g.Must(graph.Check, params, cuts, ends)
		if rule.Inputs[1] == ends {
			t.Fatal("the rule orders all polygons")
		}
		want := plainly(t, []*graph.Node{{Op: graph.Check, Params: params, Inputs: []*graph.Node{cuts, ends}}}, chip)
		options := Options{Side: 9 + rng.Int64N(40), patient: rng.IntN(2) == 0}
		requireSame(t, []*graph.Node{rule}, inShards(t, options, 0, []*graph.Node{rule}, chip), want)
		found += len(want[0])
	}
	if found == 0 {
		t.Error("no chip breaks the rule")
	}
}

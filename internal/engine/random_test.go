package engine

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/rectcheck/rectcheck/internal/geom/reshape"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

// randomNodes grows a graph on two drawn layers, by operations that a script could ask for.
func randomNodes(rng *rand.Rand, count int) []*graph.Node {
	var g graph.Graph
	byKind := map[shape.Kind][]*graph.Node{}
	var nodes []*graph.Node
	add := func(op graph.Op, params graph.Params, inputs ...*graph.Node) {
		if n := g.Must(op, params, inputs...); !n.IsNothing() {
			byKind[n.Kind], nodes = append(byKind[n.Kind], n), append(nodes, n)
		}
	}
	add(graph.Input, graph.Params{Layers: []int{0}})
	add(graph.Input, graph.Params{Layers: []int{1}})
	add(graph.EdgesOf, graph.Params{}, nodes[0])
	add(graph.Check, graph.Params{Check: shape.Check{Relation: shape.Space, Distance: 3}}, nodes[1])
	region := func() *graph.Node { return pick(rng, byKind[shape.Region]...) }
	pairs := func() *graph.Node { return pick(rng, byKind[shape.Pairs]...) }
	edges := func() *graph.Node { return g.Must(graph.Merge, graph.Params{}, pick(rng, byKind[shape.Edges]...)) }
	small := func() int32 { return rng.Int32N(4) }
	flip := func() bool { return rng.IntN(2) == 0 }
	within := func(most int) shape.Range {
		low := float64(rng.IntN(most))
		return pick(rng, shape.AtLeast(low), shape.Below(low), shape.Between(low, low+float64(1+rng.IntN(most))))
	}
	check := func(relations ...shape.Relation) graph.Params {
		return graph.Params{Check: shape.Check{
			Relation: pick(rng, relations...), Distance: float64(2+rng.IntN(9)) / 2, Transparent: rng.IntN(4) == 0,
			Metric: pick(rng, shape.Euclidean, shape.Square, shape.Projection), WholeEdges: rng.IntN(8) == 0,
			Projecting: pick(rng, shape.Range{}, shape.Range{}, within(12)),
		}}
	}
	between := []shape.Relation{shape.Width, shape.Space, shape.Enclosing, shape.Enclosed}
	makers := []func(){
		func() { add(pick(rng, graph.And, graph.Or, graph.Not, graph.Xor), graph.Params{}, region(), region()) },
		func() { add(pick(rng, graph.And, graph.Or, graph.Not, graph.Xor), graph.Params{}, edges(), edges()) },
		func() {
			add(pick(rng, graph.And, graph.Not, graph.InsidePart, graph.OutsidePart), graph.Params{}, edges(), region())
		},
		func() {
			by := pick(rng, int32(-2), -1, 1, 2, 7)
			add(graph.Size, graph.Params{X: by, Y: pick(rng, by, by, 0), Mode: pick(rng, 2, 2, 2, 1, 3)}, region())
		},
		func() {
			add(pick(rng, graph.Snap, graph.OffGrid), graph.Params{X: 1 + small(), Y: 1 + small()}, region())
		},
		func() {
			params := check(shape.Width, shape.Space)
			params.Check.Among = pick(rng, shape.AnyPolygons, shape.SamePolygon, shape.OtherPolygons)
			add(graph.Check, params, region())
		},
		func() { add(graph.Check, check(between...), region(), region()) },
		func() { add(graph.Check, check(between...), edges(), edges()) },
		func() {
			test := pick(rng, shape.Interacting, shape.Overlapping, shape.Inside, shape.Covering, shape.Equal)
			params := graph.Params{Test: test, Invert: flip(), Apart: rng.IntN(4) == 0, Unlike: rng.IntN(4) == 0}
			if test != shape.Inside && test != shape.Equal && rng.IntN(4) == 0 {
				params.Range = within(3)
			}
			add(graph.Select, params, region(), region())
		},
		func() {
			subject, other := pick(rng, region, edges)(), pick(rng, region, edges)()
			add(graph.Select, graph.Params{Test: shape.Interacting, Invert: flip()}, subject, other)
		},
		func() {
			add(graph.Select, graph.Params{Test: shape.Outlined, Invert: true}, pick(rng, region, edges, pairs)(), region())
		},
		func() {
			measure := pick(rng, shape.Area, shape.Perimeter, shape.BoxMin, shape.BoxMax)
			add(graph.Filter, graph.Params{Measure: measure, Range: within(30), Invert: flip()}, region())
		},
		func() {
			measure := pick(rng, shape.IsRectangle, shape.IsSquare, shape.IsRectilinear, shape.HoleCount)
			add(graph.Filter, graph.Params{Measure: measure, Range: shape.AtLeast(1), Invert: flip()}, region())
		},
		func() {
			params := graph.Params{
				Measure: pick(rng, shape.Length, shape.Angle),
				Range:   within(20),
				Invert:  flip(),
				Both:    flip(),
			}
			add(graph.Filter, params, pick(rng, edges, pairs)())
		},
		func() { add(graph.EdgesOf, graph.Params{}, pick(rng, region, pairs)()) },
		func() { add(pick(rng, graph.FirstEdges, graph.SecondEdges), graph.Params{}, pairs()) },
		func() { add(graph.PairPolygons, graph.Params{X: small()}, pairs()) },
		func() {
			add(graph.Extended, graph.Params{Begin: small(), End: small(), Out: small(), In: small()}, edges())
		},
		func() { add(pick(rng, graph.Holes, graph.Hulls, graph.Extents), graph.Params{}, region()) },
		func() {
			add(
				graph.Filter,
				graph.Params{Measure: shape.Area, Range: shape.Below(9)},
				g.Must(graph.Holes, graph.Params{}, region()),
			)
		},
		func() {
			segment := &reshape.Segment{Anchor: pick(rng, 0, 0.5, 1), Fraction: pick(rng, 0.3, 0.5, 0.99)}
			add(graph.Segments, graph.Params{Further: graph.Further{Segment: segment}}, edges())
		},
		func() { add(graph.SmallVoids, graph.Params{Range: shape.Below(20)}, region()) },
		func() {
			add(graph.ShortOfMargin, graph.Params{Range: shape.Below(2.5), Both: flip()}, region(), region())
		},
		func() {
			test := pick(rng, shape.Interacting, shape.Overlapping, shape.Inside)
			add(graph.Select, graph.Params{Test: test, Invert: flip()}, edges(), pick(rng, region, edges)())
		},
		func() {
			params := graph.Params{Test: shape.Interacting, Invert: flip(), Range: within(3)}
			add(graph.Select, params, pick(rng, region, edges)(), pick(rng, region, edges)())
		},
		func() {
			test := pick(rng, shape.Interacting, shape.Overlapping, shape.Inside)
			add(graph.Select, graph.Params{Test: test, Invert: flip()}, pairs(), region())
		},
		func() { add(graph.Select, graph.Params{Test: shape.Equal, Invert: flip()}, edges(), edges()) },
		func() { add(graph.Intersections, graph.Params{}, edges(), edges()) },
		func() {
			turn := pick(rng, shape.Between(-90, -89), shape.Between(90, 91), shape.AtLeast(0))
			add(graph.Corners, graph.Params{Kind: shape.Edges, Measure: shape.Angle, Range: turn, Invert: flip()}, region())
		},
		func() {
			measure := pick(rng, shape.Gap, shape.InternalAngle, shape.Area)
			add(graph.Filter, graph.Params{Measure: measure, Range: within(5), Invert: flip()}, pairs())
		},
		func() {
			measure := pick(rng, shape.BoxWidth, shape.AreaRatio, shape.AspectRatio, shape.RelativeHeight, shape.PointCount)
			add(graph.Filter, graph.Params{Measure: measure, Range: within(6), Invert: flip(), Apart: flip()}, region())
		},
		func() {
			polygons := region()
			sides := &shape.Sides{Opposite: pick(rng, shape.AnyOpposite, shape.NotOpposite, shape.OnlyOpposite)}
			sides.Allowed = pick(rng, nil, []int{1}, []int{1, 3, 5})
			found := g.Must(graph.Check, check(shape.Space, shape.Enclosed), polygons, region())
			add(graph.BySides, graph.Params{Further: graph.Further{Sides: sides}}, found, polygons)
		},
		func() {
			loop := &graph.Loop{Reach: 1 + small()}
			primary, other := loop.Add(graph.Operand, graph.Params{}), loop.Add(graph.Operand, graph.Params{Source: 1})
			loop.Add(pick(rng, graph.And, graph.Not), graph.Params{}, primary, other)
			add(graph.Where, graph.Params{Further: graph.Further{Loop: loop}}, region(), region())
		},
	}
	for len(nodes) < count {
		pick(rng, makers...)()
	}
	return nodes
}

func spelled(n *graph.Node) string {
	params, _ := json.Marshal(n.Params)
	var inputs []string
	for _, input := range n.Inputs {
		inputs = append(inputs, spelled(input))
	}
	return fmt.Sprintf("%s%s(%s)", n.Op, params, strings.Join(inputs, ", "))
}

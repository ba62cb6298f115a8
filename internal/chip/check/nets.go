package check

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// conductor is the position of a layer among the inputs of a node that onNets makes.
func (t *translation) conductor(layer *deck.Expr) int { return 1 + t.rule.Nets.Position(layer) }

// onNets makes a node that asks about the rule's nets, and gives nothing if a layer is empty.
func (t *translation) onNets(op graph.Op, params graph.Params, needed *deck.Expr) *graph.Node {
	inputs := []*graph.Node{t.layer(needed)}
	for _, layer := range t.rule.Nets.Conductors() {
		inputs = append(inputs, t.layer(layer))
	}
	params.Wiring = &nets.Wiring{}
	for _, c := range t.rule.Nets.Connections {
		params.Wiring.Connections = append(params.Wiring.Connections, [2]int{t.conductor(c[0]), t.conductor(c[1])})
	}
	return t.add(op, params, inputs...)
}

// checkByNets returns the pairs of a space or separation rule that are on one net, or on two. Only
// the pieces that have a pair on any nets are looked at, and without those no net is.
func (t *translation) checkByNets(c shape.Check) *graph.Node {
	rule := t.rule
	plain, numbered := []*graph.Node{}, []*graph.Node{}
	for _, layer := range []*deck.Expr{rule.Layer, rule.Other} {
		if layer != nil {
			params := graph.Params{Layers: []int{t.conductor(layer)}, Further: graph.Further{Name: "net"}}
			plain, numbered = append(plain, t.layer(layer)), append(numbered, t.onNets(graph.Nets, params, layer))
		}
	}
	open := c
	open.Transparent = true
	near := t.add(graph.PairPolygons, graph.Params{X: 1}, t.add(graph.Check, graph.Params{Check: open}, plain...))

	loop := &graph.Loop{Reach: int32(min(c.Distance, graph.MaxReach)) + 1, Neighbours: graph.OtherProperties}
	if rule.Nets.Same {
		loop.Neighbours = graph.SameProperties
	} else if rule.Other == nil {
		c.Among = shape.OtherPolygons
	}
	piece := loop.Add(graph.Operand, graph.Params{Source: 1})
	if rule.Other != nil {
		loop.Add(graph.Check, graph.Params{Check: c}, piece, loop.Add(graph.Operand, graph.Params{Source: 2}))
	} else {
		others := loop.Add(graph.Operand, graph.Params{Source: 1, Invert: true})
		pairs := loop.Add(graph.Check, graph.Params{Check: c}, loop.Add(graph.Or, graph.Params{}, piece, others))
		loop.Add(graph.BySides, graph.Params{Further: graph.Further{Sides: &shape.Sides{}}}, pairs, piece)
	}
	params := graph.Params{Kind: shape.Pairs, Further: graph.Further{Loop: loop}}
	return t.add(graph.ForEach, params, append([]*graph.Node{near}, numbered...)...)
}

// antenna marks the gates of the nets that break an antenna rule, each with its net's ratio.
func (t *translation) antenna() Marking {
	rule := t.rule
	a := &nets.Antenna{
		Gate:  nets.Surface{Layer: t.conductor(rule.Nets.Gate), Area: 1},
		Metal: nets.Surface{Layer: t.conductor(rule.Layer), Area: 1}, Ratio: rule.Max,
	}
	if rule.Nets.Thickness > 0 {
		a.Metal.Area, a.Metal.Perimeter = 0, rule.Nets.Thickness
	}
	if rule.Nets.Diode != nil {
		a.Diodes = []nets.Diode{{Layer: t.conductor(rule.Nets.Diode), Raise: rule.Nets.DiodeRaise}}
	}
	params := graph.Params{Layers: []int{a.Gate.Layer}, Further: graph.Further{Antenna: a, Unit: t.file.Chip.DBU}}
	gates := t.onNets(graph.Antenna, params, rule.Nets.Gate)
	return Marking{Node: gates, Measurer: func(ctx context.Context, found *shape.Layer) (measure, error) {
		of, err := t.session.Properties(ctx, gates, found)
		return func(m *marker) (_, _ float64) {
			ratio, _ := of[m.position].Value("ratio")
			limit, _ := of[m.position].Value("limit")
			return roundedUp(ratio.(float64)), roundedDown(limit.(float64))
		}, err
	}}
}

// roundedUp keeps two decimal places, and so keeps a value above the limit that it breaks.
func roundedUp(v float64) float64 { return -roundedDown(-v) }

package judge

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/formula"
	"github.com/rectcheck/rectcheck/layout"
)

// ForNets reads the formula as one on nets.
func (p *Program) ForNets() (*formula.Formula, error) {
	return p.parse([]string{"net", "area", "perimeter", "put", "skip", "copy"}, []string{"name", "cluster_id"}, false)
}

// Copies reports whether the formula may ask for other layers than the primary one.
func (p *Program) Copies() bool {
	f, err := p.ForNets()
	if err != nil {
		return false
	}
	_, copies := f.Names["copy"]
	return copies
}

// verdict is what a formula asks for of one net.
type verdict struct {
	layers     []int // whose pieces are copied
	limit      float64
	properties tagged.Properties
}

// netRun is a formula's view of the net at hand. To it the primary layer is 0, and the others follow.
type netRun struct {
	verdict
	netlist *nets.Netlist
	layers  []int
	net     int32
}

// OnNets returns the pieces that the formula asks for, by default those on the primary layer.
// A division by zero only leaves a net out if it has nothing on that layer.
func (p *Program) OnNets(ctx context.Context, n *nets.Netlist, primary int, unit float64) (*tagged.Layer, error) {
	f, err := p.ForNets()
	if err != nil {
		return nil, err
	}
	r := &netRun{netlist: n, layers: []int{primary}}
	scope := p.scope(&r.properties, map[string]any{
		"area": r.measure(n.Areas, unit*unit), "perimeter": r.measure(n.Perimeters, unit),
		"copy": formula.Function(r.copy), "skip": formula.Taking(0, 1, r.skip),
		"net": formula.Taking(0, 0, func([]any) (any, error) {
			return record{"name": n.Name(r.net), "cluster_id": float64(r.net + 1)}, nil
		}),
	})
	for _, name := range slices.Sorted(maps.Keys(p.Layers)) {
		scope.Names[name], r.layers = float64(len(r.layers)), append(r.layers, p.Layers[name])
	}
	hasPrimary := make([]bool, n.Count)
	for _, net := range n.Of(primary) {
		hasPrimary[net] = true
	}
	copies := p.Copies()
	verdicts := map[int32]verdict{}
	for r.net = range int32(n.Count) {
		if !hasPrimary[r.net] && !copies {
			continue
		}
		r.verdict = verdict{layers: r.layers[:1], limit: math.Inf(1)}
		switch _, err := f.Run(scope); {
		case errors.Is(err, formula.ErrDivision) && !hasPrimary[r.net]:
		case err != nil:
			return nil, fmt.Errorf("the expression %q: %w", p.Text, err)
		case r.net%4096 == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		case len(r.verdict.layers) > 0:
			verdicts[r.net] = r.verdict
		}
	}
	if copies {
		return copied(n, r.layers, verdicts), nil
	}
	return n.Tagged(primary, func(net int32) (tagged.Properties, bool) {
		v, kept := verdicts[net]
		return v.properties, kept
	}), nil
}

func (r *netRun) layer(symbol any) (int, error) {
	if i, is := symbol.(float64); is && i >= 0 && i < float64(len(r.layers)) {
		return r.layers[int(i)], nil
	}
	return 0, fmt.Errorf("%s is not a layer", formula.Text(symbol))
}

func (r *netRun) measure(ofNets func(layer int) []float64, unit float64) formula.Function {
	known := map[int][]float64{}
	return formula.Taking(0, 1, func(a []any) (any, error) {
		layer, err := r.layer(append(a, 0.0)[0])
		if err != nil {
			return nil, err
		}
		if known[layer] == nil {
			known[layer] = ofNets(layer)
		}
		return known[layer][r.net] * unit, nil
	})
}

func (r *netRun) skip(a []any) (any, error) {
	if r.verdict.layers = r.layers[:1]; flag(a) {
		r.verdict.layers = nil
	}
	return nil, nil
}

func (r *netRun) copy(a formula.Arguments) (_ any, err error) {
	r.verdict.layers, r.limit = r.layers, math.Inf(1)
	for name, value := range a.Named {
		switch list, isList := value.([]any); {
		case name == "merged": // the result is merged in any case
		case name == "limit":
			r.limit, err = formula.Number(value)
		case name == "layer" && a.Named["layers"] == nil:
			r.verdict.layers, err = r.layersOf([]any{value})
		case name == "layers" && isList:
			r.verdict.layers, err = r.layersOf(list)
		default:
			err = fmt.Errorf("copy cannot take this %q", name)
		}
		if err != nil {
			return nil, err
		}
	}
	if !flag(a.Listed) {
		r.verdict.layers = nil
	}
	return nil, nil
}

func (r *netRun) layersOf(symbols []any) (layers []int, err error) {
	layers = make([]int, len(symbols))
	for i := 0; i < len(symbols) && err == nil; i++ {
		layers[i], err = r.layer(symbols[i])
	}
	return layers, err
}

// copied gathers each net's pieces on the layers that it asks for, or the box around them if they are too many.
func copied(n *nets.Netlist, layers []int, verdicts map[int32]verdict) *tagged.Layer {
	pieces := map[int32][]*shape.Layer{}
	for _, layer := range slices.Compact(slices.Sorted(slices.Values(layers))) {
		for i, piece := range n.Layers[layer].Separate(false) {
			if net := n.Of(layer)[i]; slices.Contains(verdicts[net].layers, layer) {
				pieces[net] = append(pieces[net], piece)
			}
		}
	}
	var parts []*shape.Layer
	var of []tagged.Properties
	for _, net := range slices.Sorted(maps.Keys(pieces)) {
		some := pieces[net]
		if float64(len(some)) > verdicts[net].limit {
			around := layout.EmptyBox()
			for _, piece := range some {
				around = around.Union(piece.Bounds())
			}
			some = []*shape.Layer{shape.Rect(around)}
		}
		parts, of = append(parts, shape.JoinAll(shape.Region, some)), append(of, verdicts[net].properties)
	}
	return tagged.Gather(shape.Region, parts, of)
}

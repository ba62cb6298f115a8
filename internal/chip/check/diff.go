package check

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// Diff finds what two chips cover differently.
func Diff(ctx context.Context, files [2]*layout.File, r *result.Result, options *request.DiffOptions) (*result.Result, error) {
	scales, err := units.CommonGrid(files)
	if err != nil {
		return nil, err
	}
	tops, err := choose.PairTops(files, &options.Options)
	if err != nil {
		return nil, err
	}
	layers, err := pairLayers(files, options.Layers, options.AllowEmpty)
	if err != nil {
		return nil, err
	}
	r.DBU, r.Tops = units.Denoised(r.DBU/float64(scales[0])), slices.Sorted(maps.Keys(tops))
	for _, layer := range layers {
		r.Rules = append(r.Rules, result.RuleSummary{ID: layer.name, Kind: "diff", Unit: "µm²", Layers: []string{layer.name}})
	}
	c := collect.New(r, &options.Options)
	defer c.Discard()
	var shapes, labels int64
	for _, name := range r.Tops {
		session, err := NewSession(&options.Options, r.DBU)
		if err != nil {
			return nil, err
		}
		for side, file := range files {
			source := engine.Source{Chip: file.Chip, Top: cmp.Or(tops[name][side], &layout.Cell{Name: name}), Scale: scales[side]}
			if _, err = session.AddSource(ctx, source); err != nil {
				return nil, fmt.Errorf("%s: %w", file.Path, err)
			}
			for _, layer := range layersOfSide(layers, side) {
				shapes, labels = shapes+session.Drawn(side, layer), labels+session.Labels(side, layer)
			}
		}
		var changed []layerPair
		err = pool.Run(ctx, options.Jobs, 2, func(_, job int) (err error) {
			if job == 0 {
				return compareLabels(ctx, c, name, tops[name], scales, layers, options.Labels)
			}
			changed, err = changedLayers(ctx, session, files, layers)
			return err
		})
		if err != nil {
			return nil, err
		}
		if err := Mark(ctx, c, session, differences(name, changed)); err != nil {
			return nil, fmt.Errorf("%s: %w", files[1].Path, err)
		}
	}
	if shapes == 0 && labels > 0 && !options.Labels {
		r.WarnOnce("there is no shape to compare, only labels; --labels compares those")
	} else if shapes+labels == 0 {
		err := fault.Errorf(fault.ErrLayer, "nothing was compared: neither %s nor %s has a shape on %s",
			files[0].Path, files[1].Path, cmp.Or(fault.List(options.Layers), "any layer"))
		if err := options.RefuseEmpty(r, err); err != nil {
			return nil, err
		}
	}
	return c.Finish(ctx)
}

func layersOfSide(layers []layerPair, side int) []int {
	read := []int{}
	for _, layer := range layers {
		read = append(read, layer.in[side]...)
	}
	return read
}

// changedLayers empties the pairs that draw the same shapes.
func changedLayers(ctx context.Context, session *engine.Session, files [2]*layout.File, layers []layerPair) ([]layerPair, error) {
	pairs := make([][2][]int, len(layers))
	for i, layer := range layers {
		pairs[i] = layer.in
	}
	alike, err := session.Alike(ctx, pairs)
	if err != nil {
		return nil, err
	}
	changed := slices.Clone(layers)
	for i := range changed {
		if alike[i] {
			changed[i].in = [2][]int{}
		}
	}
	for side, file := range files {
		if _, err := session.Bounds(ctx, side, layersOfSide(changed, side)); err != nil { // so that an error names its file
			return nil, fmt.Errorf("%s: %w", file.Path, err)
		}
	}
	return changed, nil
}

// differences marks what source 1 adds to source 0, and what it removes.
func differences(top string, layers []layerPair) (markings []Marking) {
	var g graph.Graph
	for position, layer := range layers {
		var sides [2]*graph.Node
		for side := range sides {
			sides[side] = g.Must(graph.Input, graph.Params{Source: side, Layers: layer.in[side]})
		}
		for side, kind := range [2]string{"removed", "added"} {
			m := byArea(g.Must(graph.Not, graph.Params{}, sides[side], sides[1-side]), 0)
			m.Rule, m.Top, m.Kind, m.Causes = position, top, kind, []*graph.Node{sides[side]}
			markings = append(markings, m)
		}
	}
	return markings
}

// layerPair is one layer, by its positions in the Layers of the old and the new chip.
type layerPair struct {
	name string
	in   [2][]int
}

// pairLayers lists the wanted layers of either chip, or all. A layer that has only a name pairs
// with the one numbered layer of that name, if there is one.
func pairLayers(files [2]*layout.File, wanted []string, allowAbsent bool) ([]layerPair, error) {
	all := slices.Concat(files[0].Chip.Layers, files[1].Chip.Layers)
	slices.SortStableFunc(all, choose.LayerOrder)
	byName := map[string][]layout.Layer{}
	for _, layer := range all {
		byName[strings.ToLower(layer.Name)] = append(byName[strings.ToLower(layer.Name)], layer)
	}
	nameOf := func(layer layout.Layer) string {
		if layer.Number >= 0 {
			return layer.String()
		}
		same := byName[strings.ToLower(layer.Name)]
		numbered := slices.DeleteFunc(slices.Clone(same), func(other layout.Layer) bool { return other.Number < 0 })
		if len(numbered) > 0 && numbered[0].String() == numbered[len(numbered)-1].String() {
			return numbered[0].String()
		}
		return same[len(numbered)].String()
	}
	names := map[layout.Layer]string{}
	for _, layer := range all {
		names[layer] = nameOf(layer)
	}
	for _, text := range wanted {
		if !allowAbsent && !slices.ContainsFunc(all, func(layer layout.Layer) bool { return layer.Matches(text) }) {
			return nil, fault.Errorf(fault.ErrLayer, "neither %s nor %s has a layer %q", files[0].Path, files[1].Path, text)
		}
	}
	var pairs []layerPair
	positions := map[string]int{}
	for _, layer := range all {
		if _, seen := positions[names[layer]]; !seen && (len(wanted) == 0 || slices.ContainsFunc(wanted, layer.Matches)) {
			positions[names[layer]] = len(pairs)
			pairs = append(pairs, layerPair{name: names[layer]})
		}
	}
	for side, file := range files {
		for i, layer := range file.Chip.Layers {
			if at, chosen := positions[names[layer]]; chosen {
				pairs[at].in[side] = append(pairs[at].in[side], i)
			}
		}
	}
	return pairs, nil
}

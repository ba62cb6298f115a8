package check

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

func Diff(ctx context.Context, files [2]*layout.File, r *result.Result, options *request.DiffOptions) (*result.Result, error) {
	scales, err := units.CommonGrid(files)
	if err != nil {
		return nil, err
	}
	tops, err := choose.PairTops(files, &options.Options)
	if err != nil {
		return nil, err
	}
	layers, err := pairLayers(files, options.Layers)
	if err != nil {
		return nil, err
	}
	r.DBU, r.Tops = units.Denoised(r.DBU/float64(scales[0])), slices.Sorted(maps.Keys(tops))
	var rules []tile.Rule
	for slot, layer := range layers {
		r.Rules = append(r.Rules, result.RuleSummary{ID: layer.name, Kind: "diff", Unit: "µm²", Layers: []string{layer.name}})
		before, after := &tile.Layer{Source: 0, Slots: []int{slot}}, &tile.Layer{Source: 1, Slots: []int{slot}}
		rules = append(rules,
			tile.Rule{Test: tile.Present, Layer: &tile.Layer{Op: deck.Not, A: after, B: before}, Report: slot, Label: "added"},
			tile.Rule{Test: tile.Present, Layer: &tile.Layer{Op: deck.Not, A: before, B: after}, Report: slot, Label: "removed"})
	}
	c := collect.New(r, &options.Options)
	defer c.Discard()
	run := &tiledRun{collector: c, path: files[1].Path}
	for _, name := range r.Tops {
		var sources [2]tile.Source
		for side, file := range files {
			top := cmp.Or(tops[name][side], &layout.Cell{Name: name})
			if sources[side], err = prepareSide(ctx, run, file, top, layers, side, scales[side]); err != nil {
				return nil, err
			}
		}
		if err := run.find(ctx, name, rules, sources[:]...); err != nil {
			return nil, err
		}
	}
	return run.finish(ctx)
}

func prepareSide(ctx context.Context, run *tiledRun, file *layout.File, top *layout.Cell, layers []layerPair, side int, scale int64) (tile.Source, error) {
	read := []int{}
	for _, layer := range layers {
		read = append(read, layer.in[side]...)
	}
	source, err := run.prepare(ctx, file, top, read, scale)
	if err != nil {
		return source, err
	}
	for slot, layer := range layers {
		for _, chipLayer := range layer.in[side] {
			source.Slots[chipLayer] = slot
		}
	}
	return source, nil
}

// layerPair is one layer, by its positions in the Layers of the old and the new chip.
type layerPair struct {
	name string
	in   [2][]int
}

// pairLayers lists the wanted layers of either chip, or all. A layer that has only a name pairs
// with the one numbered layer of that name, if there is one.
func pairLayers(files [2]*layout.File, wanted []string) ([]layerPair, error) {
	all := slices.Concat(files[0].Chip.Layers, files[1].Chip.Layers)
	slices.SortStableFunc(all, choose.LayerOrder)
	nameOf := func(layer layout.Layer) string {
		same := slices.DeleteFunc(slices.Clone(all), func(other layout.Layer) bool { return !choose.SameLayer(layer, other) })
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
		if !slices.ContainsFunc(all, func(layer layout.Layer) bool { return layer.Matches(text) }) {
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

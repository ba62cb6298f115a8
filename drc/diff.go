package drc

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

// DiffOptions says what to compare.
type DiffOptions struct {
	Options

	Layers  []string // the layers or tables to compare; none means all
	IDField string   // the attribute by which a map's features are paired
}

// Diff compares two chips or two maps. For chips it finds the pieces of each merged layer that
// were added and removed, whatever the formats and hierarchies; labels are not compared. For maps
// it finds the features that were added, removed and changed.
func Diff(ctx context.Context, before, after *layout.File, options DiffOptions) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	r := newResult("diff", before, after)
	r.Partial, r.part.run.Settings = len(options.Layers) > 0, digest.Values(options.Layers, options.IDField)
	switch {
	case (before.Chip == nil) != (after.Chip == nil):
		return nil, errorOf(ErrMismatch, "%s and %s cannot be compared: one is a chip and the other a map", before.Path, after.Path)
	case before.Chip == nil:
		return diffMaps(ctx, before, after, r, &options)
	}
	return diffChips(ctx, [2]*layout.File{before, after}, r, &options)
}

func diffChips(ctx context.Context, files [2]*layout.File, r *Result, options *DiffOptions) (*Result, error) {
	scales, err := commonGrid(files)
	if err != nil {
		return nil, err
	}
	tops, err := pairTops(files, &options.Options)
	if err != nil {
		return nil, err
	}
	layers, err := pairLayers(files, options.Layers)
	if err != nil {
		return nil, err
	}
	r.DBU, r.Tops = denoised(r.DBU/float64(scales[0])), slices.Sorted(maps.Keys(tops))
	var rules []tile.Rule
	for slot, layer := range layers {
		r.Rules = append(r.Rules, RuleSummary{ID: layer.name, Kind: "diff", Unit: "µm²", Layers: []string{layer.name}})
		before, after := &tile.Layer{Source: 0, Slots: []int{slot}}, &tile.Layer{Source: 1, Slots: []int{slot}}
		rules = append(rules,
			tile.Rule{Test: tile.Present, Layer: &tile.Layer{Op: deck.Not, A: after, B: before}, Report: slot, Label: "added"},
			tile.Rule{Test: tile.Present, Layer: &tile.Layer{Op: deck.Not, A: before, B: after}, Report: slot, Label: "removed"})
	}
	c := newCollector(r, &options.Options)
	defer c.discard()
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

// commonGrid returns how much finer than each chip's grid the coarsest one is that holds both.
func commonGrid(files [2]*layout.File) ([2]int64, error) {
	const finest = 1000
	for second := 1.0; second <= finest; second++ {
		if first := inUnits(second*files[0].Chip.DBU, files[1].Chip.DBU); first == float64(int64(first)) && first >= 1 {
			return [2]int64{int64(first), int64(second)}, nil
		}
	}
	return [2]int64{}, errorOf(ErrMismatch, "%s and %s cannot be compared exactly: their database units, %g µm and %g µm, have no common grid",
		files[0].Path, files[1].Path, files[0].Chip.DBU, files[1].Chip.DBU)
}

// pairTops pairs top cells by name, where one may be nil. Two lone tops pair whatever their names.
func pairTops(files [2]*layout.File, o *Options) (map[string][2]*layout.Cell, error) {
	var tops [2][]*layout.Cell
	pairs := map[string][2]*layout.Cell{}
	for side, file := range files {
		var err error
		if tops[side], err = o.tops(file); err != nil {
			return nil, err
		}
		for _, top := range tops[side] {
			pair := pairs[top.Name]
			pair[side] = top
			pairs[top.Name] = pair
		}
	}
	if len(tops[0]) == 1 && len(tops[1]) == 1 {
		return map[string][2]*layout.Cell{tops[1][0].Name: {tops[0][0], tops[1][0]}}, nil
	}
	return pairs, nil
}

// layerPair is one layer, by its positions in the Layers of the old and the new chip.
type layerPair struct {
	name string
	in   [2][]int
}

// layerOrder sorts by number, with the layers that have only a name last.
func layerOrder(a, b layout.Layer) int {
	return cmp.Or(cmp.Compare(uint(a.Number), uint(b.Number)), cmp.Compare(a.Datatype, b.Datatype), cmp.Compare(a.Name, b.Name))
}

// pairLayers lists the wanted layers of either chip, or all. A layer that has only a name pairs
// with the one numbered layer of that name, if there is one.
func pairLayers(files [2]*layout.File, wanted []string) ([]layerPair, error) {
	all := slices.Concat(files[0].Chip.Layers, files[1].Chip.Layers)
	slices.SortStableFunc(all, layerOrder)
	nameOf := func(layer layout.Layer) string {
		same := slices.DeleteFunc(slices.Clone(all), func(other layout.Layer) bool { return !sameLayer(layer, other) })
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
			return nil, errorOf(ErrLayer, "neither %s nor %s has a layer %q", files[0].Path, files[1].Path, text)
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

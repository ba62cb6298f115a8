package choose

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// Layers returns the chip's layers that have one of the names, in order; all for no name.
func Layers(file *layout.File, names []string) ([]int, error) {
	chip := file.Chip
	for _, name := range names {
		if len(chip.FindLayers(name)) > 0 {
			continue
		}
		var known []string
		for _, layer := range chip.Layers {
			known = append(known, layer.String())
		}
		return nil, fault.Errorf(fault.ErrLayer, "%s has no layer %q; its layers are %s", file.Path, name, fault.List(known))
	}
	chosen := []int{}
	for i, layer := range chip.Layers {
		if len(names) == 0 || slices.ContainsFunc(names, layer.Matches) {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}

// LayerOrder sorts by number, with the layers that have only a name last.
func LayerOrder(a, b layout.Layer) int {
	return cmp.Or(cmp.Compare(uint(a.Number), uint(b.Number)), cmp.Compare(a.Datatype, b.Datatype), cmp.Compare(a.Name, b.Name))
}

// SameLayer reports whether two chips mean the same layer: by its numbers, or by its name where
// one has no numbers.
func SameLayer(a, b layout.Layer) bool { return a.Matches(b.String()) || b.Matches(a.String()) }

// LayersOf returns the chip's layers that an input stands for. A layer without numbers also
// answers to the name that the deck gives the input.
func LayersOf(chip *layout.Chip, input *deck.Expr) []int {
	layers := chip.FindLayers(input.Layer)
	for i, layer := range chip.Layers {
		if input.Alias != "" && layer.Number < 0 && layer.Matches(input.Alias) && !slices.Contains(layers, i) {
			layers = append(layers, i)
		}
	}
	return layers
}

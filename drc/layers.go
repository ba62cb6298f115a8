package drc

import (
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// layersNamed returns the chip's layers that have one of the names, in order; all for no name.
func layersNamed(file *layout.File, names []string) ([]int, error) {
	chip := file.Chip
	for _, name := range names {
		if len(chip.FindLayers(name)) > 0 {
			continue
		}
		var known []string
		for _, layer := range chip.Layers {
			known = append(known, layer.String())
		}
		return nil, errorOf(ErrLayer, "%s has no layer %q; its layers are %s", file.Path, name, listed(known))
	}
	chosen := []int{}
	for i, layer := range chip.Layers {
		if len(names) == 0 || slices.ContainsFunc(names, layer.Matches) {
			chosen = append(chosen, i)
		}
	}
	return chosen, nil
}

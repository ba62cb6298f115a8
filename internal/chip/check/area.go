package check

import (
	"context"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

// MergedAreas returns the area of each of the chip's layers under a top cell, merged, in µm².
func MergedAreas(ctx context.Context, file *layout.File, top *layout.Cell, o *request.Options) ([]float64, error) {
	chip := file.Chip
	all, layers := make([]int, len(chip.Layers)), make([]*tile.Layer, len(chip.Layers))
	for i := range all {
		all[i], layers[i] = i, &tile.Layer{Slots: []int{i}}
	}
	source, err := prepareSource(ctx, file, top, o, hierarchy.Options{Layers: all})
	if err != nil {
		return nil, err
	}
	// The tiles ignore Options.Tile, so that the last digits of a slanted area do not vary.
	areas := make([]float64, len(layers))
	err = newJob(o, chip.DBU, source).Cover(ctx, layers, tile.Cutting{}, func(layer int, _ hierarchy.Box, area float64) {
		areas[layer] += area
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	for i, area := range areas {
		areas[i] = chip.SquareMicrons(area)
	}
	return areas, nil
}

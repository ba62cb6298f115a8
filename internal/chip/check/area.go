package check

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// MergedAreas returns the area of each of the chip's layers under a top cell, merged, in µm².
func MergedAreas(ctx context.Context, file *layout.File, top *layout.Cell, o *request.Options) ([]float64, error) {
	chip := file.Chip
	fixed := *o
	fixed.Tile = 0 // so that the last digits of a slanted area do not vary
	session, err := NewSession(&fixed, chip.DBU)
	if err != nil {
		return nil, err
	}
	if _, err := session.AddSource(ctx, engine.Source{Chip: chip, Top: top}); err != nil {
		return nil, err
	}
	var g graph.Graph
	areas, layers := make([]float64, len(chip.Layers)), make([]*graph.Node, len(chip.Layers))
	for i := range layers {
		layers[i] = g.Must(graph.Input, graph.Params{Layers: []int{i}})
	}
	add := func(layer int, _ hierarchy.Box, area float64) { areas[layer] += area }
	if err := session.Cover(ctx, layers, tiling.Cutting{}, add); err != nil {
		return nil, err
	}
	for i, area := range areas {
		areas[i] = chip.SquareMicrons(area)
	}
	return areas, nil
}

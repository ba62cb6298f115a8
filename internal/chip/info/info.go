// Package info counts and measures the cells and layers of a chip.
package info

import (
	"context"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Describe fills in the cells and the layers of a summary.
func Describe(ctx context.Context, s *result.Summary, file *layout.File, o *request.InfoOptions) error {
	chip, survey := file.Chip, extent.New(file.Chip)
	for _, cell := range chip.Cells {
		if cell.Name != "" && !cell.Undefined {
			s.Cells++
		}
	}
	chosen := chip.Tops()
	for _, top := range chosen {
		layers, err := survey.Layers(ctx, top)
		if err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
		s.Tops = append(s.Tops, summarizeCell(chip, top, layers))
	}
	if o.Top != "" {
		var err error
		if chosen, err = choose.Tops(file, &o.Options); err != nil {
			return err
		}
	}
	if len(chosen) == 1 {
		s.Top = chosen[0].Name
	} else if !o.AllTops {
		return nil
	}
	for _, top := range chosen {
		if err := describeLayers(ctx, s, file, survey, top, o); err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
	}
	return nil
}

func summarizeCell(chip *layout.Chip, cell *layout.Cell, layers []extent.Layer) result.CellSummary {
	summary, bounds := result.CellSummary{Name: cell.Name}, hierarchy.Nowhere()
	for _, layer := range layers {
		summary.Shapes += layer.Shapes
		bounds = bounds.Union(layer.Bounds())
	}
	summary.Box = boxOrNil(chip, bounds)
	return summary
}

func describeLayers(ctx context.Context, s *result.Summary, file *layout.File, survey *extent.Survey, top *layout.Cell, o *request.InfoOptions) error {
	layers, err := survey.Layers(ctx, top)
	if err != nil {
		return err
	}
	chip := file.Chip
	areas := make([]float64, len(chip.Layers))
	if o.Area {
		if areas, err = check.MergedAreas(ctx, file, top, &o.Options); err != nil {
			return err
		}
	}
	byKey := func(a, b extent.Layer) int { return chip.Layers[a.Layer].Compare(chip.Layers[b.Layer]) }
	for _, found := range slices.SortedFunc(slices.Values(layers), byKey) {
		layer := chip.Layers[found.Layer]
		summary := result.LayerSummary{
			Layer: layer.String(), Top: top.Name, Shapes: found.Shapes, Labels: found.Labels,
			Box: boxOrNil(chip, found.Bounds()), Area: areas[found.Layer],
		}
		if layer.Number >= 0 {
			summary.Name = layer.Name
		}
		s.Layers = append(s.Layers, summary)
	}
	return nil
}

func boxOrNil(chip *layout.Chip, b hierarchy.Box) *result.Box {
	if b.Empty() {
		return nil
	}
	return new(units.InMicrons(chip, b))
}

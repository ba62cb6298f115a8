package drc

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

// InfoOptions is what Info takes. Of Options it heeds Top and AllTops, and for Area also
// Jobs, Index, Tile and Progress.
type InfoOptions struct {
	Options
	Area bool // also measure the area of each merged layer
}

// Summary is what a file holds.
type Summary struct {
	Input Input
	Unit  string  // of boxes: "µm" for a chip; "°", "m" or empty (unknown) for a map
	DBU   float64 // a chip's grid, in µm; 0 for a map
	Cells int     // how many a chip defines

	Tops []CellSummary // a chip's top cells, by name
	// Top is the one cell that Layers describes. It is empty for a map, under AllTops, and for
	// a chip with several top cells of which none was chosen; that has no Layers either.
	Top     string
	Layers  []LayerSummary // those of a chip that hold shapes or labels, or the tables of a map
	HasArea bool           // Area was asked for

	Warnings []string
	Seconds  Seconds
}

// CellSummary is a cell with all that it places.
type CellSummary struct {
	Name   string
	Shapes int64
	Box    *Box // nil if no shape has both width and height
}

// LayerSummary is a layer of a chip, or a table of a map.
type LayerSummary struct {
	Layer  string  // "68/20", or the name of a table or of a layer without numbers
	Name   string  // of a layer that has both numbers and a name
	Top    string  // the cell that is described; empty for a map
	Shapes int64   // the flat count without labels, or the features of a table
	Labels int64   // the flat count
	Box    *Box    // nil without geometry; on a chip, shapes without width or height are left out
	Area   float64 // of the merged layer, in the square of Unit

	CRS        layout.CRS
	Fields     []string // a table's attributes
	Dimensions int      // of a table's boxes; 2 for other geometry, and 0 for a chip
}

// Info counts and measures what a file holds. It never flattens a chip.
// Unlike a check it accepts a chip with several top cells, and lists them.
func Info(ctx context.Context, file *layout.File, o InfoOptions) (*Summary, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	start, r := time.Now(), newResult("info", file)
	s := &Summary{Input: r.Inputs[0], Unit: r.Unit, DBU: r.DBU, HasArea: o.Area, Warnings: r.Warnings}
	describe := s.describeMap
	if file.Chip != nil {
		describe = s.describeChip
	}
	if err := describe(ctx, file, &o); err != nil {
		return nil, err
	}
	s.Seconds.Search = time.Since(start).Seconds()
	return s, nil
}

func (s *Summary) describeChip(ctx context.Context, file *layout.File, o *InfoOptions) error {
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
		if chosen, err = o.tops(file); err != nil {
			return err
		}
	}
	if len(chosen) == 1 {
		s.Top = chosen[0].Name
	} else if !o.AllTops {
		return nil
	}
	for _, top := range chosen {
		if err := s.describeLayers(ctx, file, survey, top, o); err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
	}
	return nil
}

func summarizeCell(chip *layout.Chip, cell *layout.Cell, layers []extent.Layer) CellSummary {
	summary, bounds := CellSummary{Name: cell.Name}, hierarchy.Nowhere()
	for _, layer := range layers {
		summary.Shapes += layer.Shapes
		bounds = bounds.Union(layer.Bounds())
	}
	summary.Box = boxOrNil(chip, bounds)
	return summary
}

func (s *Summary) describeLayers(ctx context.Context, file *layout.File, survey *extent.Survey, top *layout.Cell, o *InfoOptions) error {
	layers, err := survey.Layers(ctx, top)
	if err != nil {
		return err
	}
	chip := file.Chip
	areas := make([]float64, len(chip.Layers))
	if o.Area {
		if areas, err = mergedAreas(ctx, file, top, &o.Options); err != nil {
			return err
		}
	}
	byKey := func(a, b extent.Layer) int { return chip.Layers[a.Layer].Compare(chip.Layers[b.Layer]) }
	for _, found := range slices.SortedFunc(slices.Values(layers), byKey) {
		layer := chip.Layers[found.Layer]
		summary := LayerSummary{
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

func boxOrNil(chip *layout.Chip, b hierarchy.Box) *Box {
	if b.Empty() {
		return nil
	}
	return new(boxInMicrons(chip, b))
}

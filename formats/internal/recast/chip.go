package recast

import (
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// Chip draws tables in one cell, taking their unit as µm. A feature's layer is its "layer"
// attribute, or else its table's name. The file's warnings say what changed.
func Chip(tables []*layout.Table) (*layout.File, error) {
	for _, table := range tables {
		if system := table.CRS; system.Degrees || system.Code != "" || system.Metres != 0 && system.Metres != 1e-6 {
			return nil, input.Errorf(input.ErrUnsupported,
				"a map of the Earth (%s) cannot become a chip; only features in µm, or of no known unit, can", crs.Describe(system))
		}
	}
	d := drawer{library.New(library.Options{Limits: input.WithDefaults(input.Limits{})})}
	if err := d.chooseGrid(tables); err != nil {
		return nil, err
	}
	if err := d.Begin(d.Cell("TOP")); err != nil {
		return nil, err
	}
	for _, table := range tables {
		if err := d.table(table); err != nil {
			return nil, err
		}
	}
	return d.Finish("")
}

type drawer struct{ *library.Builder }

// chooseGrid prefers 1 nm, then a grid that holds each point exactly, then any that holds the extent.
func (d drawer) chooseGrid(tables []*layout.Table) error {
	grids := []float64{1e-3, 1e-4, 1e-5, 1e-6, 1e-2, 1e-1, 1}
	inexact, farthest := make([]bool, len(grids)), 0.0
	for _, table := range tables {
		for row := range table.Len() {
			eachPoint(table.Feature(row), func(p *layout.XY) {
				farthest = max(farthest, math.Abs(p.X), math.Abs(p.Y))
				for i, grid := range grids {
					inexact[i] = inexact[i] || max(math.Abs(math.Remainder(p.X, grid)), math.Abs(math.Remainder(p.Y, grid))) > grid*1e-4
				}
			})
		}
	}
	for _, round := range []bool{false, true} {
		for i, grid := range grids {
			if farthest/grid < math.MaxInt32-1 && inexact[i] == round {
				if round {
					d.Warn("rounded coordinates to a grid of %g µm", grid)
				}
				return d.SetUnit(grid)
			}
		}
	}
	return input.Errorf(input.ErrUnsupported, "a coordinate of %g µm is too large for a chip", farthest)
}

func (d drawer) table(table *layout.Table) error {
	var layers, texts []string
	for _, column := range table.Columns {
		switch strings.ToLower(column.Name) {
		case layerField:
			layers = column.Values
		case textField:
			texts = column.Values
		default:
			d.Warn("dropped the attribute %q", column.Name)
		}
	}
	valueOf := func(values []string, row int, otherwise string) string {
		if row < len(values) && values[row] != "" {
			return values[row]
		}
		return otherwise
	}
	for row := range table.Len() {
		key := layout.ParseLayer(valueOf(layers, row, table.Name))
		if key.Number < 0 && key.Name == "" {
			key.Name = "features"
		}
		layer, err := d.Layer(key)
		if err == nil {
			err = d.feature(layer, table.Feature(row), valueOf(texts, row, ""))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d drawer) feature(layer *library.Layer, feature layout.Feature, text string) error {
	if len(feature.Polygons)+len(feature.Lines) == 0 {
		d.Warn("dropped a feature without geometry")
	}
	for _, polygon := range feature.Polygons {
		d.Polygon(layer, d.keyhole(polygon))
	}
	for _, line := range feature.Lines {
		if points := d.onGrid(line); len(points) == 1 {
			d.Label(layer, points[0], text)
		} else if err := d.Path(layer, layout.Path{Points: points}); err != nil {
			return err
		}
	}
	return nil
}

func (d drawer) onGrid(line []layout.XY) []layout.Point {
	points := make([]layout.Point, len(line))
	for i, p := range line {
		points[i] = layout.Point{X: int32(math.Round(p.X / d.Unit())), Y: int32(math.Round(p.Y / d.Unit()))}
	}
	return points
}

// keyhole joins each hole to the outline by a slit of no width, and winds it the other way.
func (d drawer) keyhole(polygon []layout.Ring) []layout.Point {
	var joined []layout.Point
	for i, ring := range polygon {
		points := d.onGrid(ring)
		if len(points) == 0 {
			continue
		}
		if anticlockwise(points) != (i == 0) {
			slices.Reverse(points[1:])
		}
		if len(joined) == 0 {
			joined = points
			continue
		}
		// The slit turns a corner, so that a rectilinear shape stays rectilinear.
		corner := layout.Point{X: points[0].X, Y: joined[0].Y}
		joined = append(append(append(joined, joined[0], corner), points...), points[0], corner)
	}
	return joined
}

func anticlockwise(ring []layout.Point) bool {
	area := 0.0
	for i, p := range ring {
		next := ring[(i+1)%len(ring)]
		area += (float64(p.X) - float64(next.X)) * (float64(p.Y) + float64(next.Y) - 2*float64(ring[0].Y))
	}
	return area > 0
}

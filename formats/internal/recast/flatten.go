// Package recast turns chips into features, and features into chips.
package recast

import (
	"context"
	"io"
	"slices"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// The properties of a flattened shape.
const (
	layerField = "layer"
	cellField  = "cell"
	textField  = "text"
	topField   = "top"
)

// Flatten writes each placed shape under the tops as a GeoJSON polygon in µm, and each label as a point.
func Flatten(ctx context.Context, w io.Writer, plan *library.Plan, tops []*layout.Cell) error {
	f := flattener{Plan: plan, survey: extent.New(plan.Chip), contents: map[*layout.Cell]layout.Cell{}}
	name := ""
	if len(tops) == 1 {
		name = tops[0].Name
	}
	f.out = geojsonout.NewWriter(w, name, layout.CRS{Planar: true, Metres: 1e-6})
	for _, top := range tops {
		if len(tops) > 1 {
			f.common = []geojsonout.Property{geojsonout.Text(topField, top.Name)}
		}
		if err := f.cell(ctx, top, top.Name, hierarchy.Transform{}); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(plan.Defined, func(c *layout.Cell) bool { return len(c.Placements) > 0 }) {
		plan.Note("dropped the hierarchy: each shape is written wherever it is placed")
	}
	if f.paths {
		plan.Note("wrote paths as their outlines")
	}
	return f.out.Close()
}

type flattener struct {
	*library.Plan
	out      *geojsonout.Writer
	survey   *extent.Survey
	contents map[*layout.Cell]layout.Cell
	common   []geojsonout.Property
	paths    bool
	ring     layout.Ring
	err      error
}

// cell writes what a cell holds. That of a nameless cell counts as its owner's.
func (f *flattener) cell(ctx context.Context, cell *layout.Cell, owner string, t hierarchy.Transform) error {
	content, ok := f.contents[cell]
	if !ok {
		if _, err := f.survey.Layers(ctx, cell); err != nil {
			return err
		}
		content = f.Content(cell)
		content.Placements = slices.DeleteFunc(slices.Clone(content.Placements), func(p layout.Placement) bool {
			layers, _ := f.survey.Layers(ctx, p.Cell) // known by now
			return !slices.ContainsFunc(layers, func(l extent.Layer) bool { return f.Wants(l.Layer) })
		})
		f.contents[cell] = content
	}
	if cell.Name != "" {
		owner = cell.Name
	}
	f.own(&content, owner, t)
	for i := 0; i < len(content.Placements) && f.err == nil; i++ {
		child := hierarchy.Child{Placement: &content.Placements[i]}
		columns := int64(1)
		if a := child.Placement.Array; a != nil {
			columns = int64(a.Columns)
		}
		for member := range int64(child.Members()) {
			inner := child.Member(int32(member%columns), int32(member/columns))
			if err := f.cell(ctx, child.Placement.Cell, owner, t.After(inner)); err != nil {
				return err
			}
		}
	}
	return f.err
}

func (f *flattener) own(cell *layout.Cell, owner string, t hierarchy.Transform) {
	properties := func(layer int, more ...geojsonout.Property) []geojsonout.Property {
		own := []geojsonout.Property{geojsonout.Text(layerField, f.Layers[layer].String()), geojsonout.Text(cellField, owner)}
		return slices.Concat(own, more, f.common)
	}
	for _, s := range cell.Shapes {
		shared := properties(s.Layer)
		for _, r := range s.Rects {
			corners := r.Corners()
			f.write(f.polygon(corners[:], t, r.MinX < r.MaxX && r.MinY < r.MaxY && t.OnGrid()), shared)
		}
		for _, polygon := range s.Polygons {
			f.write(f.polygon(polygon.Points, t, false), shared)
		}
		for _, path := range s.Paths {
			f.paths = true
			f.write(f.polygon(path.Outline(), t, false), shared)
		}
	}
	for _, label := range cell.Labels {
		f.place([]layout.Point{label.At}, t)
		f.write(layout.Feature{Lines: [][]layout.XY{f.ring}}, properties(label.Layer, geojsonout.Text(textField, label.Text)))
	}
}

func (f *flattener) place(points []layout.Point, t hierarchy.Transform) {
	f.ring = f.ring[:0]
	for _, p := range points {
		x, y := t.Point(int64(p.X), int64(p.Y))
		f.ring = append(f.ring, layout.XY{X: float64(x), Y: float64(y)})
	}
}

// polygon returns what a ring fills as a valid polygon, or as a line if it has no area.
// A plain ring is known to be valid, and anticlockwise.
func (f *flattener) polygon(ring []layout.Point, t hierarchy.Transform, plain bool) layout.Feature {
	f.place(ring, t)
	if plain {
		if t.Orientation.Mirrors() {
			slices.Reverse(f.ring)
		}
		return layout.Feature{Polygons: [][]layout.Ring{{f.ring}}}
	}
	shape := overlay.NewShape([][]layout.Ring{{f.ring}})
	var feature layout.Feature
	for _, rings := range shape.Region().Polygons() {
		polygon := make([]layout.Ring, len(rings))
		for i, closed := range rings {
			for _, p := range closed[:len(closed)-1] {
				polygon[i] = append(polygon[i], layout.XY{X: p[0], Y: p[1]})
			}
		}
		feature.Polygons = append(feature.Polygons, polygon)
	}
	if feature.Polygons == nil {
		f.Note("wrote a shape without area as a line")
		feature.Lines = [][]layout.XY{slices.Compact(f.ring)}
	}
	return feature
}

// write converts a feature from database units, in place.
func (f *flattener) write(feature layout.Feature, properties []geojsonout.Property) {
	eachPoint(feature, func(p *layout.XY) { *p = layout.XY{X: f.Microns(p.X), Y: f.Microns(p.Y)} })
	if f.err == nil {
		f.err = f.out.Write(feature, properties...)
	}
}

func eachPoint(feature layout.Feature, visit func(*layout.XY)) {
	for _, polygon := range feature.Polygons {
		for _, ring := range polygon {
			for i := range ring {
				visit(&ring[i])
			}
		}
	}
	for _, line := range feature.Lines {
		for i := range line {
			visit(&line[i])
		}
	}
}

package script

import (
	"os"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// mostAnnotated is how many shapes of a layer are held flat with their properties; more would exhaust memory.
const mostAnnotated = 1e7

// reopenWithProperties reads a layout's file again, since few scripts want its properties. It returns the
// number of that second layout, whose cells and layers have the same positions, or nil if the file has none.
func (r *run) reopenWithProperties(f struct{ Layout int }) (*int, error) {
	b, err := numbered(r.books, f.Layout, "layout")
	if err != nil {
		return nil, err
	}
	isProperty := func(thing string) bool { return strings.HasPrefix(thing, "a property") }
	if !slices.ContainsFunc(b.file.Chip.Omitted, isProperty) {
		return nil, nil
	}
	if status, err := os.Stat(b.file.Path); b.file.Path == "-" || err != nil || !status.Mode().IsRegular() {
		return nil, mistake("rectcheck does not support reading properties from a stream: save it as a file")
	}
	second := &book{properties: input.Properties{}}
	if second.file, err = r.Open(second.properties.Into(r.ctx), b.file.Path); err != nil {
		return nil, err
	}
	r.books = append(r.books, second)
	return new(len(r.books) - 1), nil
}

// annotate gives the params of a graph.Annotated the objects of an input, each with its properties.
func (r *run) annotate(p *graph.Params, drawn handle) error {
	v, n := drawn.view, drawn.node
	if v == nil {
		return mistake("only a layer of a layout has its properties")
	}
	if n.IsNothing() {
		return nil
	}
	if count := v.count(n.Kind, false, n.Layers...); count > mostAnnotated {
		return mistake("a rule needs the properties of all %d shapes of a layer at once, which is too many", count)
	}
	p.Objects = &shape.Objects{}
	note := func(element int32) {
		var properties tagged.Properties
		for _, one := range v.properties[element] {
			properties = properties.With(one.Name, one.Value)
		}
		p.Properties = append(p.Properties, properties)
	}
	skeleton, err := hierarchy.NewSkeleton(v.chip, v.top)
	if err != nil {
		return err
	}
	if n.Kind == shape.Texts {
		skeleton.EachLabel(n.Layers, func(label *layout.Label, x, y int64) {
			at := shape.Point{X: int32(x), Y: int32(y)} // the input reports one that is out of range
			p.Objects.Texts = append(p.Objects.Texts, shape.Text{At: at, Text: label.Text})
			note(label.Line)
		})
		return nil
	}
	tree, err := skeleton.Build(r.ctx, hierarchy.Options{Layers: n.Layers})
	if err != nil {
		return err
	}
	walker := hierarchy.Walker{Visit: func(in *hierarchy.Instance, s *hierarchy.Shape) bool {
		if polygon := shape.PolygonIn(in.Node.AppendOutline(nil, s, in.Transform)); len(polygon.Hull) > 0 {
			p.Objects.Polygons = append(p.Objects.Polygons, polygon)
			note(int32(in.Node.Line(s)))
		}
		return r.ctx.Err() == nil
	}}
	walker.Walk(&tree.Top, hierarchy.Everywhere())
	return r.ctx.Err()
}

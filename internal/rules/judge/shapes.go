package judge

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/formula"
)

// ForShapes reads the formula as one on the objects of a layer.
func (p *Program) ForShapes() (*formula.Formula, error) {
	functions := []string{"shape", "value", "put", "skip"}
	if p.Selects {
		functions = functions[:2]
	}
	return p.parse(functions, []string{
		"bbox", "area", "perimeter", "holes", "num_points", "is_box", "length", "dx", "dy", "p1", "p2", "first",
		"second", "distance", "string", "x", "y", "width", "height", "left", "right", "bottom", "top", "center",
	}, true)
}

// OnShapes returns the objects that the formula keeps, or with invert the others. A database unit is
// so many micrometres.
func (p *Program) OnShapes(ctx context.Context, l *tagged.Layer, unit float64, invert bool) (*tagged.Layer, error) {
	f, err := p.ForShapes()
	if err != nil {
		return nil, err
	}
	objects, had := l.Objects()
	marked, made := make([]bool, len(had)), make([]tagged.Properties, len(had))
	separate := sync.OnceValue(func() []*shape.Layer { return objects.Separate(false) })
	var i int
	var properties tagged.Properties
	scope := p.scope(&properties, map[string]any{
		"shape": formula.Taking(0, 0, func([]any) (any, error) { return microns(unit).object(separate()[i]), nil }),
		"value": formula.Taking(1, 1, func(a []any) (any, error) {
			value, _ := had[i].Value(formula.Text(a[0]))
			return value, nil
		}),
		"skip": formula.Taking(0, 1, func(a []any) (any, error) {
			marked[i] = !flag(a)
			return nil, nil
		}),
	})
	scope.Else = func(name string) (any, bool) { return had[i].Value(name) }
	for i = range had {
		if marked[i], properties = true, nil; p.Keep || p.Selects {
			properties = had[i]
		}
		value, err := f.Run(scope)
		if err != nil {
			return nil, fmt.Errorf("the expression %q: %w", p.Text, err)
		} else if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if made[i] = properties; p.Selects {
			marked[i] = formula.True(value) != invert
		}
	}
	return l.Only(marked, made), nil
}

// microns is the length of a database unit.
type microns float64

func (m microns) of(units float64) float64 { return units * float64(m) }

func (m microns) point(x, y float64) record { return record{"x": m.of(x), "y": m.of(y)} }

func (m microns) box(b shape.Box) record {
	left, right, bottom, top := float64(b.MinX), float64(b.MaxX), float64(b.MinY), float64(b.MaxY)
	return record{
		"left": m.of(left), "right": m.of(right), "bottom": m.of(bottom), "top": m.of(top),
		"width": m.of(right - left), "height": m.of(top - bottom), "center": m.point((left+right)/2, (bottom+top)/2),
		"area": m.of(right-left) * m.of(top-bottom), "perimeter": m.of(2 * (right - left + top - bottom)),
		"p1": m.point(left, bottom), "p2": m.point(right, top),
	}
}

func (m microns) edge(e shape.Edge) record {
	x1, y1, x2, y2 := float64(e.From.X), float64(e.From.Y), float64(e.To.X), float64(e.To.Y)
	return record{
		"bbox": m.box(e.Bounds()), "length": m.of(e.Length()), "dx": m.of(x2 - x1), "dy": m.of(y2 - y1),
		"p1": m.point(x1, y1), "p2": m.point(x2, y2),
	}
}

// object describes the one object of a layer.
func (m microns) object(l *shape.Layer) record {
	r := record{"bbox": m.box(l.Bounds())}
	switch o := l.Objects(false); l.Kind {
	case shape.Edges:
		return m.edge(o.Edges[0])
	case shape.Pairs:
		p := o.Pairs[0]
		r["first"], r["second"], r["distance"] = m.edge(p.First), m.edge(p.Second), m.of(p.First.Gap(p.Second))
		r["area"] = m.of(m.of(math.Abs(shape.PairPolygons(l, 0, shape.Region).Area())))
	case shape.Texts:
		r["string"], r["x"], r["y"] = o.Texts[0].Text, m.of(float64(o.Texts[0].At.X)), m.of(float64(o.Texts[0].At.Y))
	default:
		holes := 0
		for _, p := range o.Polygons {
			holes += len(p.Holes)
		}
		r["area"], r["perimeter"] = m.of(m.of(l.Area())), m.of(l.Length())
		r["holes"], r["num_points"], r["is_box"] = float64(holes), float64(l.Len()), l.Len() == 4 && l.Rectilinear()
	}
	return r
}

package reshape

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Transformation mirrors at the x axis if asked, turns anticlockwise, scales, and then shifts.
type Transformation struct {
	Mirror  bool    `json:"mirror,omitempty"`
	Degrees float64 `json:"degrees,omitempty"`
	Scale   float64 `json:"scale,omitempty"`
	X       float64 `json:"x,omitempty"`
	Y       float64 `json:"y,omitempty"`
}

// Run returns the layer transformed. Material stays on the right of its edges.
func (t Transformation) Run(l *shape.Layer) (*shape.Layer, error) {
	sin, cos := math.Sincos(t.Degrees * math.Pi / 180)
	if math.Mod(t.Degrees, 90) == 0 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	xAxis := vector{cos, sin}.times(t.Scale)
	yAxis := xAxis.left()
	if t.Mirror {
		yAxis = yAxis.times(-1)
	}
	var err error
	point := func(p shape.Point) shape.Point {
		v := xAxis.times(float64(p.X)).plus(yAxis.times(float64(p.Y))).plus(vector{t.X, t.Y})
		if !(max(math.Abs(v.x), math.Abs(v.y)) < math.MaxInt32) {
			err = ErrRange
		}
		return v.point()
	}
	made := t.objects(l.Objects(false), point)
	if err != nil {
		return nil, err
	}
	return shape.New(l.Kind, made), nil
}

func (t Transformation) objects(o shape.Objects, point func(shape.Point) shape.Point) (made shape.Objects) {
	edge := func(e shape.Edge) shape.Edge {
		if t.Mirror {
			e = e.Reversed()
		}
		return shape.Edge{From: point(e.From), To: point(e.To)}
	}
	ring := func(r []shape.Point) []shape.Point {
		if r = slices.Clone(r); t.Mirror {
			slices.Reverse(r)
		}
		for i, p := range r {
			r[i] = point(p)
		}
		return r
	}
	for _, p := range o.Polygons {
		polygon := shape.Polygon{Hull: ring(p.Hull)}
		for _, hole := range p.Holes {
			polygon.Holes = append(polygon.Holes, ring(hole))
		}
		made.Polygons = append(made.Polygons, polygon)
	}
	for _, e := range o.Edges {
		made.Edges = append(made.Edges, edge(e))
	}
	for _, p := range o.Pairs {
		p.First, p.Second, p.Limit = edge(p.First), edge(p.Second), p.Limit*t.Scale
		made.Pairs = append(made.Pairs, p)
	}
	for _, text := range o.Texts {
		made.Texts = append(made.Texts, shape.Text{At: point(text.At), Text: text.Text})
	}
	return made
}

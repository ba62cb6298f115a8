package reshape

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// Segment is a stretch on the line of an edge, as long as Length or as a Fraction of the edge,
// whichever is more.
type Segment struct {
	Anchor   float64 `json:"anchor,omitempty"` // 0 at the edge's start, ½ at its middle, 1 at its end
	Length   int32   `json:"length,omitempty"`
	Fraction float64 `json:"fraction,omitempty"`
}

// Run returns the segment of each edge.
func (s Segment) Run(l *shape.Layer) *shape.Layer {
	edges := make([]shape.Edge, l.Len())
	for i := range edges {
		e := l.Edge(i)
		if edges[i] = e; e.IsDot() {
			continue
		}
		way := at(e.To).minus(at(e.From))
		part := way.times(max(e.Length()*s.Fraction, float64(s.Length)) / e.Length())
		anchor := at(e.From).plus(way.times(s.Anchor))
		edges[i] = shape.Edge{From: anchor.minus(part.times(s.Anchor)).point(),
			To: anchor.plus(part.times(1 - s.Anchor)).point()}
	}
	return shape.New(shape.Edges, shape.Objects{Edges: edges})
}

// Reference is two points of a box: x and y of each, from 0 at its lower left to 1 at its upper right.
type Reference [4]float64

// Run returns for the box around each object the edge between the two points, or the box around
// them, grown by a margin.
func (r Reference) Run(l *shape.Layer, margin int32, apart bool, kind shape.Kind) *shape.Layer {
	var made shape.Objects
	for _, b := range l.Boxes(apart) {
		point := func(x, y float64) shape.Point {
			return vector{
				float64(b.MinX) + math.Round(x*(float64(b.MaxX)-float64(b.MinX))),
				float64(b.MinY) + math.Round(y*(float64(b.MaxY)-float64(b.MinY))),
			}.point()
		}
		e := shape.Edge{From: point(r[0], r[1]), To: point(r[2], r[3])}
		if kind == shape.Edges {
			made.Edges = append(made.Edges, e)
		} else if b := shape.Grown(e.Bounds(), margin); b.MinX < b.MaxX && b.MinY < b.MaxY {
			made.Polygons = append(made.Polygons, Rectangle(b))
		}
	}
	return shape.New(kind, made)
}

// Rectangle returns a box as a polygon.
func Rectangle(b layout.Box) shape.Polygon {
	return shape.Polygon{Hull: []shape.Point{
		{X: b.MinX, Y: b.MinY}, {X: b.MinX, Y: b.MaxY}, {X: b.MaxX, Y: b.MaxY}, {X: b.MaxX, Y: b.MinY},
	}}
}

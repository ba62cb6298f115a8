// Package reshape makes new objects of each object of a layer by itself: parts of edges, marks on
// boxes, and polygons that are turned, rounded or smoothed. It rounds as KLayout does.
package reshape

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// ErrRange is the error for a result that does not fit in 32-bit coordinates.
var ErrRange = errors.New("the result lies outside the range of coordinates")

// vector is a position or a step that need not be on the grid.
type vector struct{ x, y float64 }

func at(p shape.Point) vector { return vector{float64(p.X), float64(p.Y)} }

func (v vector) plus(o vector) vector  { return vector{v.x + o.x, v.y + o.y} }
func (v vector) minus(o vector) vector { return vector{v.x - o.x, v.y - o.y} }
func (v vector) length() float64       { return math.Sqrt(v.dot(v)) }
func (v vector) unit() vector          { return vector{v.x / v.length(), v.y / v.length()} }
func (v vector) left() vector          { return vector{-v.y, v.x} }

// The conversions keep processors from fusing products and sums differently.
func (v vector) times(f float64) vector { return vector{float64(v.x * f), float64(v.y * f)} }
func (v vector) dot(o vector) float64   { return float64(v.x*o.x) + float64(v.y*o.y) }
func (v vector) cross(o vector) float64 { return float64(v.x*o.y) - float64(v.y*o.x) }

// point rounds halves away from zero.
func (v vector) point() shape.Point {
	return shape.Point{X: int32(math.Round(v.x)), Y: int32(math.Round(v.y))}
}

// eachRing changes each ring of each polygon, and drops those that are left without area.
func eachRing(l *shape.Layer, apart bool, change func(ring []shape.Point) []shape.Point) *shape.Layer {
	if l.Kind == shape.Raw { // whose rings may run either way, and repeat points
		var tidy []shape.Polygon
		for _, piece := range l.Separate(false) {
			tidy = append(tidy, piece.Objects(false).Polygons...)
		}
		l = shape.New(shape.Raw, shape.Objects{Polygons: tidy})
	}
	var changed []shape.Polygon
	for _, p := range l.Objects(apart).Polygons {
		made := shape.Polygon{Hull: slices.Compact(change(p.Hull))}
		for _, hole := range p.Holes {
			if ring := slices.Compact(change(hole)); len(ring) > 2 {
				made.Holes = append(made.Holes, ring)
			}
		}
		if len(made.Hull) > 2 {
			changed = append(changed, made)
		}
	}
	return shape.New(l.Kind, shape.Objects{Polygons: changed})
}

// lowest returns the position of the vertex at which KLayout starts a ring.
func lowest(ring []shape.Point) int {
	return slices.Index(ring, slices.MinFunc(ring, func(a, b shape.Point) int {
		return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X))
	}))
}

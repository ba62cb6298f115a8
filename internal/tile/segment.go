package tile

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// Distances are worked out in float64, which is exact for horizontal and vertical edges.

type xy = region.XY

// segment is part of an edge. Its direction comes from the edge's carrier, so it is right even
// when the segment is a point.
type segment struct {
	from, to xy
	unit     xy
}

func segmentOf(e region.Edge) segment {
	d := minus(e.Carrier.B, e.Carrier.A)
	length := math.Sqrt(dot(d, d))
	return segment{e.From, e.To, xy{X: d.X / length, Y: d.Y / length}}
}

// segmentBetween has an arbitrary direction if the points are the same.
func segmentBetween(p, q xy) segment {
	d := minus(q, p)
	if length := math.Sqrt(dot(d, d)); length > slack {
		return segment{p, q, xy{X: d.X / length, Y: d.Y / length}}
	}
	return segment{p, q, xy{X: 1}}
}

func minus(p, q xy) xy      { return xy{X: p.X - q.X, Y: p.Y - q.Y} }
func dot(p, q xy) float64   { return p.X*q.X + p.Y*q.Y }
func cross(p, q xy) float64 { return p.X*q.Y - p.Y*q.X }

func samePoint(p, q xy) bool { return math.Abs(p.X-q.X) <= slack && math.Abs(p.Y-q.Y) <= slack }

func (s segment) length() float64 { return dot(minus(s.to, s.from), s.unit) }

func (s segment) box() region.Box { return region.Between(s.from, s.to) }

func (s segment) straight() bool { return s.unit.X == 0 || s.unit.Y == 0 }

// along is how far past the start a point lies, and left is how far to the left of the line.
func (s segment) along(p xy) float64 { return dot(minus(p, s.from), s.unit) }
func (s segment) left(p xy) float64  { return cross(s.unit, minus(p, s.from)) }

func (s segment) at(t float64) xy { return xy{X: s.from.X + t*s.unit.X, Y: s.from.Y + t*s.unit.Y} }

// part returns the segment between two distances from its start.
func (s segment) part(t interval) segment {
	part := s
	if t.low > 0 {
		part.from = s.at(t.low)
	}
	if t.high < s.length() {
		part.to = s.at(t.high)
	}
	return part
}

func (s segment) whole() interval { return interval{0, max(s.length(), 0)} }

func (t interval) empty() bool { return t.low > t.high }

func nothing() interval { return interval{math.Inf(1), math.Inf(-1)} }

// where returns the part of t in which start + slope·t lies from low to high.
func (t interval) where(start, slope, low, high float64) interval {
	if math.Abs(slope) < 1e-15 {
		if start < low || start > high {
			return nothing()
		}
		return t
	}
	a, b := (low-start)/slope, (high-start)/slope
	return interval{max(t.low, min(a, b)), min(t.high, max(a, b))}
}

// inBox returns the part of s in a closed box.
func (s segment) inBox(b region.Box) interval {
	return s.whole().where(s.from.X, s.unit.X, b.MinX, b.MaxX).where(s.from.Y, s.unit.Y, b.MinY, b.MaxY)
}

// leftOf returns the part of s that lies on the left of another's line. It is empty if s only
// touches that side.
func (s segment) leftOf(other segment) interval {
	if max(other.left(s.from), other.left(s.to)) <= slack {
		return nothing()
	}
	return s.whole().where(other.left(s.from), cross(other.unit, s.unit), 0, math.Inf(1))
}

// beside returns the part of s in the rectangle that another sweeps when it moves from one
// distance on its left to another.
func (s segment) beside(other segment, from, to float64) interval {
	return s.whole().where(other.along(s.from), dot(other.unit, s.unit), 0, other.length()).
		where(other.left(s.from), cross(other.unit, s.unit), from, to)
}

// within returns the part of s that lies within a distance of another.
func (s segment) within(other segment, distance float64) interval {
	t := s.beside(other, -distance, distance)
	if t.empty() {
		t = nothing()
	}
	for _, end := range [2]xy{other.from, other.to} {
		if left := s.left(end); math.Abs(left) < distance {
			middle, half := s.along(end), math.Sqrt(distance*distance-left*left)
			if near := (interval{max(middle-half, 0), min(middle+half, s.length())}); !near.empty() {
				t = interval{min(t.low, near.low), max(t.high, near.high)}
			}
		}
	}
	return t
}

// nearest returns the point of s nearest to p.
func (s segment) nearest(p xy) xy { return s.at(min(max(s.along(p), 0), s.length())) }

func (s segment) squaredDistance(p xy) float64 {
	d := minus(p, s.nearest(p))
	return dot(d, d)
}

// squaredGap is the square of the distance between two segments.
func (s segment) squaredGap(other segment) float64 {
	if s.crosses(other) {
		return 0
	}
	return min(s.squaredDistance(other.from), s.squaredDistance(other.to), other.squaredDistance(s.from), other.squaredDistance(s.to))
}

// crosses reports whether the segments pass through each other.
func (s segment) crosses(other segment) bool {
	apart := func(a, b float64) bool { return min(a, b) < -slack && max(a, b) > slack }
	return apart(s.left(other.from), s.left(other.to)) && apart(other.left(s.from), other.left(s.to))
}

func (s segment) meets(other segment) bool { return s.squaredGap(other) <= slack*slack }

func inBox(p xy, b region.Box) bool {
	return region.Touch(region.Between(p, p), region.Grown(b, slack))
}

// wellInside reports whether inner lies in outer without touching its border.
func wellInside(outer, inner region.Box) bool {
	return region.Holds(region.Grown(outer, -4*slack), inner)
}

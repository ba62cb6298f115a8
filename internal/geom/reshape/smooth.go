package reshape

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Smoothing drops vertices of polygons, as long as no vertex ends up further than Tolerance from the outline.
type Smoothing struct {
	Tolerance    float64
	KeepsUpright bool // no horizontal or vertical edge changes
}

// Run returns the simpler polygons.
func (s Smoothing) Run(l *shape.Layer, apart bool) *shape.Layer { return eachRing(l, apart, s.ring) }

// ring goes round until nothing changes. In one round it never drops two vertices in a row.
func (s Smoothing) ring(ring []shape.Point) []shape.Point {
	left := make([]int, len(ring))
	for i, first := 0, lowest(ring); i < len(ring); i++ {
		left[i] = (first + i) % len(ring)
	}
	for dropped := true; dropped; {
		dropped = false
		for i := 1; i <= len(left) && len(left) > 3; i++ {
			vertex := func(step int) int { return left[(i+step+len(left))%len(left)] }
			if s.expendable(ring[vertex(-2)], ring[vertex(-1)], ring[vertex(0)], ring[vertex(1)]) &&
				s.spans(ring, vertex(-1), vertex(1)) {
				left, dropped = slices.Delete(left, i%len(left), i%len(left)+1), true
			}
		}
	}
	simpler := make([]shape.Point, len(left))
	for i, vertex := range left {
		simpler[i] = ring[vertex]
	}
	return simpler
}

// expendable reports whether p is a corner that may go: one that is concave or blunt, or the start of a small step.
func (s Smoothing) expendable(earlier, before, p, after shape.Point) bool {
	if s.KeepsUpright && (before.X == p.X || before.Y == p.Y || after.X == p.X || after.Y == p.Y) {
		return false
	}
	lead, in, out := at(before).minus(at(earlier)), at(p).minus(at(before)), at(after).minus(at(p))
	return in.cross(out) > 0 || in.dot(out) > 0 || in.length() <= s.Tolerance && lead.unit().dot(out.unit()) > 0.6
}

// spans reports whether the vertices between two are all near the edge that joins those.
func (s Smoothing) spans(ring []shape.Point, from, to int) bool {
	edge := shape.Edge{From: ring[from], To: ring[to]}
	for i := (from + 1) % len(ring); i != to; i = (i + 1) % len(ring) {
		if math.Round(edge.Gap(shape.Edge{From: ring[i], To: ring[i]})) > s.Tolerance {
			return false
		}
	}
	return true
}

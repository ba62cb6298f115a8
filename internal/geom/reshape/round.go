package reshape

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Rounding replaces corners by arcs. Where two arcs do not fit on an edge, both radii shrink.
type Rounding struct {
	Inner, Outer float64 // the radii at concave and at convex corners
	Points       int     // of a whole circle
}

// Run returns the polygons with round corners. The edges of an arc touch its circle from outside.
func (r Rounding) Run(l *shape.Layer, apart bool) *shape.Layer { return eachRing(l, apart, r.ring) }

func (r Rounding) ring(ring []shape.Point) []shape.Point {
	type corner struct {
		out                  vector // the edge that leaves it
		turn, radius, length float64
	}
	n := len(ring)
	corners := make([]corner, n)
	for i, p := range ring {
		in, out := at(p).minus(at(ring[(i+n-1)%n])), at(ring[(i+1)%n]).minus(at(p))
		c := corner{out: out, turn: math.Atan2(in.cross(out), in.dot(out)), radius: r.Outer}
		if c.turn > 0 {
			c.radius = r.Inner
		}
		c.length = c.radius * math.Tan(math.Abs(c.turn)/2)
		corners[i] = c
	}
	var rounded []shape.Point
	for i, c := range corners {
		before, after := corners[(i+n-1)%n], corners[(i+1)%n]
		steps := math.Floor(math.Abs(c.turn)/(2*math.Pi)*float64(r.Points) + 0.5 + 1e-9)
		if steps < 2 || c.length == 0 {
			rounded = append(rounded, ring[i])
			continue
		}
		fit := min(1, before.out.length()/(before.length+c.length), c.out.length()/(c.length+after.length))
		in, step := before.out.unit(), c.turn/steps
		spoke := in.left().times(-math.Copysign(c.radius*fit, c.turn))
		center := at(ring[i]).minus(in.times(c.length * fit)).minus(spoke)
		spoke = spoke.times(1 / math.Cos(step/2))
		for k := range int(steps) {
			sin, cos := math.Sincos((float64(k) + 0.5) * step)
			rounded = append(rounded, center.plus(spoke.times(cos)).plus(spoke.left().times(sin)).point())
		}
	}
	return rounded
}

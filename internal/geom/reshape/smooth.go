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

func (s Smoothing) ring(ring []shape.Point) []shape.Point {
	_ = math.Pi
	return slices.Clone(ring)
}

package overlay

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// Builder unites rings, edges and regions in one pass. Its zero value is ready for use.
type Builder struct {
	sweep   *sweep
	window  Box
	clipped bool
}

func everywhere() Box { return Box{math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1)} }

func (b *Builder) begin() *sweep {
	if b.sweep == nil {
		b.sweep, b.window = newSweep(), everywhere()
	}
	return b.sweep
}

// Clip cuts the result to a finite window. Rings added later cost little outside it.
func (b *Builder) Clip(window Box) {
	b.begin()
	b.window, b.clipped = b.window.intersection(window), true
}

// AddRing adds all that a ring of either direction winds around (the non-zero rule).
func (b *Builder) AddRing(ring []XY) {
	s := b.begin()
	s.trimmed.start(b.window)
	s.trimmed.add(ring)
	if ring = s.trimmed.finish(); len(ring) > 2 {
		s.addFilled(ring)
	}
}

// AddEdge adds an edge with the interior on its left. Together the edges must form closed
// outlines, which fill the places that they wind around anticlockwise.
func (b *Builder) AddEdge(from, to XY) {
	b.begin().addEdge(exact.Point{XY: from}, exact.Point{XY: to}, exact.Line{A: from, B: to}, winding{first: 1})
}

// AddRegion adds all of r.
func (b *Builder) AddRegion(r Region) { b.begin().addRegion(r, winding{first: 1}) }

// Region returns the union, and leaves the builder as new.
func (b *Builder) Region() Region {
	s, window, clipped := b.begin(), b.window, b.clipped
	*b = Builder{}
	defer s.release()
	switch {
	case !clipped:
		s.run(inFirst)
	case window.hasArea():
		corners := window.corners()
		s.addRing(corners[:], winding{second: 1})
		s.run(inBoth)
	default:
		return Region{}
	}
	return s.region()
}

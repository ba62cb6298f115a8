package queries

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Window is a query's extent in x and y, and whether its border counts.
type Window struct {
	Box      result.Box
	Touching bool
}

// MeetsBox is the test of the box indexes.
func (w Window) MeetsBox(b result.Box) bool {
	return SpansMeet(b[0], b[2], w.Box[0], w.Box[2], w.Touching) && SpansMeet(b[1], b[3], w.Box[1], w.Box[3], w.Touching)
}

func SpansMeet(low, high, otherLow, otherHigh float64, touching bool) bool {
	if touching {
		return low <= otherHigh && otherLow <= high
	}
	return low < otherHigh && otherLow < high
}

// Surrounds reports whether whatever lies in b is a hit.
func (w Window) Surrounds(b result.Box) bool {
	return w.Box[0] < b[0] && w.Box[1] < b[1] && b[2] < w.Box[2] && b[3] < w.Box[3]
}

// near cuts the window down to a little more than b, so that the exact tests get finite numbers.
func (w Window) near(b result.Box) overlay.Box {
	before := func(x float64) float64 { return max(x-1-math.Abs(x), -math.MaxFloat64) }
	return overlay.Box{
		MinX: max(w.Box[0], before(b[0])), MinY: max(w.Box[1], before(b[1])),
		MaxX: min(w.Box[2], -before(-b[2])), MaxY: min(w.Box[3], -before(-b[3])),
	}
}

func (w Window) accepts(contact overlay.Contact) bool {
	return contact == overlay.Interior || w.Touching && contact == overlay.Border
}

// MeetsLines tests lines and points that lie within bounds.
func (w Window) MeetsLines(lines [][]layout.XY, bounds result.Box) bool {
	near := w.near(bounds)
	return slices.ContainsFunc(lines, func(line []layout.XY) bool { return w.accepts(overlay.LineMeets(line, near)) })
}

// MeetsPolygons tests the shape of polygons that lie within bounds. One that has collapsed to
// no area counts as the lines of its rings.
func (w Window) MeetsPolygons(shape *overlay.Shape, polygons [][]layout.Ring, bounds result.Box) bool {
	if w.accepts(shape.Meets(w.near(bounds))) {
		return true
	}
	if shape.Fault() == "" || shape.Area() > 0 {
		return false
	}
	var lines [][]layout.XY
	for _, ring := range slices.Concat(polygons...) {
		lines = append(lines, slices.Concat(ring, ring[:min(1, len(ring))]))
	}
	return w.MeetsLines(lines, bounds)
}

package drc

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// window is a query's extent in x and y, and whether its rim counts.
type window struct {
	box      Box
	touching bool
}

// meetsBox is the test of the box indexes.
func (w window) meetsBox(b Box) bool {
	return spansMeet(b[0], b[2], w.box[0], w.box[2], w.touching) && spansMeet(b[1], b[3], w.box[1], w.box[3], w.touching)
}

func spansMeet(low, high, otherLow, otherHigh float64, touching bool) bool {
	if touching {
		return low <= otherHigh && otherLow <= high
	}
	return low < otherHigh && otherLow < high
}

// surrounds reports whether whatever lies in b is a hit.
func (w window) surrounds(b Box) bool {
	return w.box[0] < b[0] && w.box[1] < b[1] && b[2] < w.box[2] && b[3] < w.box[3]
}

// near cuts the window down to a little more than b, so that the exact tests get finite numbers.
func (w window) near(b Box) overlay.Box {
	before := func(x float64) float64 { return max(x-1-math.Abs(x), -math.MaxFloat64) }
	return overlay.Box{
		MinX: max(w.box[0], before(b[0])), MinY: max(w.box[1], before(b[1])),
		MaxX: min(w.box[2], -before(-b[2])), MaxY: min(w.box[3], -before(-b[3])),
	}
}

func (w window) accepts(contact overlay.Contact) bool {
	return contact == overlay.Interior || w.touching && contact == overlay.Border
}

// meetsLines tests lines and points that lie within bounds.
func (w window) meetsLines(lines [][]layout.XY, bounds Box) bool {
	near := w.near(bounds)
	return slices.ContainsFunc(lines, func(line []layout.XY) bool { return w.accepts(overlay.LineMeets(line, near)) })
}

// meetsPolygons tests the shape of polygons that lie within bounds. One that has collapsed to
// no area counts as the lines of its rings.
func (w window) meetsPolygons(shape *overlay.Shape, polygons [][]layout.Ring, bounds Box) bool {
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
	return w.meetsLines(lines, bounds)
}

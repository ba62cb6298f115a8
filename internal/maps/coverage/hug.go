package coverage

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// hugs reports whether all of an uncovered line or point of a is within the tolerance of B's edges.
func (s Search) hugs(w *worker, a int32, piece []layout.XY) bool {
	if s.Tolerance.Value == 0 {
		return false
	}
	for i := range max(1, len(piece)-1) {
		from, to := piece[i], piece[min(i+1, len(piece)-1)]
		bounds := boxOf(from, to)
		scale := s.Tolerance.scale(bounds)
		place := func(p layout.XY) layout.XY {
			return layout.XY{X: (p.X - from.X) * scale.X, Y: (p.Y - from.Y) * scale.Y}
		}
		var near []interval
		for _, b := range s.covers(w, a, bounds, s.Tolerance) {
			s.B.figure(b, &w.second).near(s.Tolerance.around(bounds), func(e *edge) {
				near = append(near, within(place(to), place(e.A), place(e.B), s.Tolerance.Value)...)
			})
		}
		if !fill(near) {
			return false
		}
	}
	return true
}

// interval is a part of a segment, which itself runs from 0 to 1.
type interval struct{ low, high float64 }

// fill reports whether intervals leave nothing of the segment.
func fill(intervals []interval) bool {
	slices.SortFunc(intervals, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	reached := 0.0
	for _, i := range intervals {
		if i.low <= reached && i.high > reached {
			reached = i.high
		}
	}
	return reached >= 1
}

// within returns where the segment from the origin to end is within reach of a, of b, and of the
// edge between them. Any of the three may be empty.
func within(end, a, b layout.XY, reach float64) []interval {
	var found []interval
	length := math.Hypot(end.X, end.Y)
	for _, p := range [2]layout.XY{a, b} {
		along, across := 0.0, math.Hypot(p.X, p.Y)
		if length > 0 {
			along, across = (p.X*end.X+p.Y*end.Y)/length, (p.X*end.Y-p.Y*end.X)/length
		}
		if math.Abs(across) <= reach {
			half := math.Sqrt(reach*reach - across*across)
			found = append(found, solve(0, length, along-half, along+half))
		}
	}
	if span := math.Hypot(b.X-a.X, b.Y-a.Y); span > 0 {
		x, y := (b.X-a.X)/span, (b.Y-a.Y)/span
		along := solve(-a.X*x-a.Y*y, end.X*x+end.Y*y, 0, span)
		across := solve(a.X*y-a.Y*x, end.Y*x-end.X*y, -reach, reach)
		found = append(found, interval{max(along.low, across.low), min(along.high, across.high)})
	}
	return found
}

// solve returns the t for which start + t·slope is from low to high.
func solve(start, slope, low, high float64) interval {
	switch {
	case slope != 0:
		a, b := (low-start)/slope, (high-start)/slope
		return interval{min(a, b), max(a, b)}
	case low <= start && start <= high:
		return interval{0, 1}
	}
	return interval{1, 0}
}

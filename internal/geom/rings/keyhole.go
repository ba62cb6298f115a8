package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// Keyhole joins a hull and its holes, which wind the other way, into one ring. A slit of no width
// runs left from each hole to the nearest edge, or to an end of that edge if it would miss the grid.
func Keyhole(hull []layout.Point, holes [][]layout.Point) []layout.Point {
	byX := func(a, b layout.Point) int { return cmp.Compare(a.X, b.X) }
	var turned [][]layout.Point
	for _, hole := range holes {
		first := slices.Index(hole, slices.MinFunc(hole, byX))
		turned = append(turned, slices.Concat(hole[first:], hole[:first+1]))
	}
	slices.SortFunc(turned, func(a, b []layout.Point) int { return byX(a[0], b[0]) })
	ring := slices.Clone(hull)
	for _, hole := range turned {
		edge, at := leftOf(ring, hole[0])
		ring = slices.Insert(ring, edge+1, slices.Concat([]layout.Point{at}, hole, []layout.Point{at})...)
	}
	return slices.Compact(ring)
}

// leftOf finds the nearest edge of a ring to the left of a point, and a grid point on it.
func leftOf(ring []layout.Point, p layout.Point) (edge int, at layout.Point) {
	nearest, at := math.Inf(-1), ring[0]
	for i, from := range ring {
		to := ring[(i+1)%len(ring)]
		if from.Y == to.Y || p.Y < min(from.Y, to.Y) || p.Y > max(from.Y, to.Y) {
			continue
		}
		rise, run := float64(to.Y)-float64(from.Y), float64(to.X)-float64(from.X)
		if x := float64(from.X) + (float64(p.Y)-float64(from.Y))*run/rise; x <= float64(p.X) && x > nearest {
			nearest, edge, at = x, i, from
			if x == math.Round(x) {
				at = layout.Point{X: int32(x), Y: p.Y}
			}
		}
	}
	return edge, at
}

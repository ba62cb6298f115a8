package overlay

import (
	"math"
	"slices"
)

const (
	// TieMargin lets a strip of exactly the width count as wide enough, whatever rounding does.
	TieMargin = 1e-6
	// arcStep keeps a chord within 0.1% of the radius from its arc.
	arcStep = math.Pi / 36
)

// ThinnerThan reports whether no circle of diameter d fits in r. Unlike the rest of the package
// it measures in floating point. Close calls, within 0.1% where the circle would rest on
// corners and one part in a million elsewhere, count as a fit.
func (r Region) ThinnerThan(d float64) bool { return r.StretchedThinnerThan(XY{X: 1, Y: 1}, d) }

// StretchedThinnerThan is ThinnerThan after each axis is multiplied by its positive scale.
func (r Region) StretchedThinnerThan(scale XY, d float64) bool {
	if r.Empty() || d <= 0 {
		return r.Empty()
	}
	radius, area := d/2*(1-TieMargin), r.Area()*scale.X*scale.Y
	if area < math.Pi*radius*radius {
		return true
	}
	var corners []corner
	origin := r.points[0].XY
	place := func(vertex int32) XY {
		p := r.points[vertex]
		v := plus(minus(p.XY, origin), p.Rest())
		return XY{X: v.X * scale.X, Y: v.Y * scale.Y}
	}
	next, perimeter := r.successors(true), 0.0
	for _, loop := range cycles(next) {
		for _, edge := range loop {
			from, to := r.edges[edge].ends()
			c := corner{place(from), place(to), r.heading(edge, scale), r.heading(next[edge], scale)}
			corners, perimeter = append(corners, c), perimeter+norm(minus(c.to, c.from))
		}
	}
	switch {
	case math.IsInf(perimeter, 0) || slices.ContainsFunc(corners, corner.overflows):
		return false
	case area > radius*perimeter+math.Pi*radius*radius*float64(len(corners)):
		return false // more than all that is near the boundary
	case breadth(corners) < 2*radius:
		return true
	}
	var b Builder
	for _, c := range corners {
		b.AddEdge(c.from, c.to)
	}
	return b.Region().Not(margin(corners, radius)).Empty()
}

// corner is an edge, its direction, and the direction of the next.
type corner struct{ from, to, heading, next XY }

func (c corner) overflows() bool { return !(math.Abs(dot(c.from, c.heading)) <= math.MaxFloat64) }

func (r Region) heading(edge int32, scale XY) XY {
	line := r.edges[edge].carrier()
	v := minus(line.B, line.A)
	size := max(math.Abs(v.X), math.Abs(v.Y))
	v = XY{X: v.X / size * scale.X, Y: v.Y / size * scale.Y}
	return times(v, 1/norm(v))
}

// breadth is the extent across the longest edge.
func breadth(corners []corner) float64 {
	var across XY
	longest := -1.0
	for _, c := range corners {
		if length := norm(minus(c.to, c.from)); length > longest {
			longest, across = length, leftOf(c.heading)
		}
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, c := range corners {
		low, high = min(low, dot(c.from, across)), max(high, dot(c.from, across))
	}
	return high - low
}

// margin returns the places within radius of the edges. Uniting by halves hides most
// crossings before they are met.
func margin(corners []corner, radius float64) Region {
	if half := len(corners) / 2; half > 4 {
		return margin(corners[:half], radius).Or(margin(corners[half:], radius))
	}
	var b Builder
	for _, c := range corners {
		// The strips reach a little past their ends, so that rounding leaves no cracks.
		side, reach := times(leftOf(c.heading), radius), times(c.heading, radius*TieMargin)
		from, to := minus(c.from, reach), plus(c.to, reach)
		b.AddRing([]XY{minus(from, side), minus(to, side), plus(to, side), plus(from, side)})
		if turn := math.Atan2(dot(leftOf(c.heading), c.next), dot(c.heading, c.next)); turn < 0 || turn > math.Pi-arcStep {
			b.AddRing(fan(c.to, side, math.Abs(turn)))
		}
	}
	return b.Region()
}

// fan returns the sector that a spoke sweeps as it turns clockwise.
func fan(centre, spoke XY, angle float64) []XY {
	ring, steps := []XY{centre}, max(1, math.Ceil(angle/arcStep))
	for i := 0.0; i <= steps; i++ {
		sin, cos := math.Sincos(-angle * i / steps)
		ring = append(ring, plus(centre, plus(times(spoke, cos), times(leftOf(spoke), sin))))
	}
	return ring
}

func times(v XY, factor float64) XY { return XY{X: v.X * factor, Y: v.Y * factor} }

func plus(a, b XY) XY     { return XY{X: a.X + b.X, Y: a.Y + b.Y} }
func minus(a, b XY) XY    { return XY{X: a.X - b.X, Y: a.Y - b.Y} }
func leftOf(v XY) XY      { return XY{X: -v.Y, Y: v.X} }
func dot(a, b XY) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) }
func norm(v XY) float64   { return math.Sqrt(dot(v, v)) }

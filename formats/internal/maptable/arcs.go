package maptable

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// arcStep is the widest angle of one straight edge. A chord of half a degree strays from its
// arc by 1 - cos(0.25°), or under 0.001%, of the radius.
const arcStep = math.Pi / 360

// Section reads one section of a compound curve, which starts where the last one ended.
func (r *Rows) Section(read func() error) error {
	start := len(r.points.run())
	err := read()
	if run := r.points.run(); 0 < start && start < len(run) && run[start-1] == run[start] {
		r.points.items = slices.Delete(r.points.items, r.points.start+start, r.points.start+start+1)
	}
	return err
}

// Arcs reads the points of a circular string, in which each arc has a start, a middle and an end,
// and replaces them by straight edges.
func (r *Rows) Arcs(read func() error) error {
	start := len(r.points.run())
	if err := read(); err != nil {
		return err
	}
	given := slices.Clone(r.points.run()[start:])
	if len(given) == 0 {
		return nil
	}
	if len(given) < 3 || len(given)%2 == 0 {
		return input.Malformed("a CIRCULARSTRING needs an odd number of points from 3 up, and has %d", len(given))
	}
	r.Note("arcs were cut into straight edges, which stray by under 0.001% of the radius")
	r.points.items = r.points.items[:r.points.start+start+1]
	for r.vertices -= len(given) - 1; len(given) > 1; given = given[2:] {
		points := straighten(given[0], given[1], given[2])
		const vertexSize = 16
		r.arcBytes += vertexSize * int64(len(points))
		if limit := memoryLimit(r.options.Limits, r.options.Size); r.arcBytes > limit {
			return input.TooLarge(limit)
		}
		for _, p := range points[1:] {
			if err := r.AddPoint(p.X, p.Y); err != nil {
				return err
			}
		}
	}
	return nil
}

// straighten returns points along the arc from a through b to c, with those three among them.
// Both directions of an arc give the same points, so neighbours that share it still fit.
func straighten(a, b, c layout.XY) []layout.XY {
	if exact.Less(c, a) {
		points := straighten(c, b, a)
		slices.Reverse(points)
		return points
	}
	u, v := layout.XY{X: a.X - b.X, Y: a.Y - b.Y}, layout.XY{X: c.X - b.X, Y: c.Y - b.Y}
	if a == c && a != b { // a whole circle, across which b lies
		return append(along(a, b, math.Pi), append(along(b, a, math.Pi), a)...)
	}
	side := float64(exact.Orient(a, b, c))
	if side == 0 {
		return []layout.XY{a, b, c}
	}
	// An arc spans twice the angle at which the third point sees its chord.
	cross := math.Abs(u.X*v.Y - u.Y*v.X)
	atC := math.Atan2(cross, v.X*(v.X-u.X)+v.Y*(v.Y-u.Y))
	atA := math.Atan2(cross, u.X*(u.X-v.X)+u.Y*(u.Y-v.Y))
	return slices.Concat(along(a, b, 2*side*atC), along(b, c, 2*side*atA), []layout.XY{c})
}

// along returns the points of an arc that turns left by an angle, without its end. It needs no
// centre, which for a nearly straight arc is too far off to be precise.
func along(from, to layout.XY, angle float64) []layout.XY {
	points, steps := []layout.XY{from}, math.Ceil(math.Abs(angle)/arcStep)
	x, y := to.X-from.X, to.Y-from.Y
	for step := 1.0; step < steps; step++ {
		part := angle * step / steps
		length := math.Sin(part/2) / math.Sin(angle/2)
		sin, cos := math.Sincos((part - angle) / 2)
		points = append(points, layout.XY{X: from.X + length*(x*cos-y*sin), Y: from.Y + length*(x*sin+y*cos)})
	}
	return points
}

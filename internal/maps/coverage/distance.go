package coverage

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// TooClose reports the pairs that are less than a distance apart, with the shortest line between
// them. For those that touch or overlap, that is a point which both have.
func (s Search) TooClose(ctx context.Context, least Limit, report Report) error {
	return s.eachMember(ctx, func(w *worker, a int32) {
		var first *figure
		for _, b := range w.near(s.B, box(s.A.box(a)), least) {
			if !s.pairs(s.A.row(a), s.B.row(b)) || ctx.Err() != nil {
				continue
			}
			if first == nil {
				first = s.A.figure(a, &w.first)
			}
			sides := [2]side{{s.A, a, first}, {s.B, b, s.B.figure(b, &w.second)}}
			if line, distance := shortestLine(sides, least); line != nil {
				report(w.number, (&Breach{A: s.A.row(a), B: s.B.row(b), Measured: distance}).show(line))
			}
		}
	})
}

// shortestLine returns nil if that is not shorter than the limit.
func shortestLine(sides [2]side, limit Limit) (line []layout.XY, distance float64) {
	a, b := sides[0].box(), sides[1].box()
	if meet(&a, &b) {
		if p, found := commonPoint(sides); found {
			return []layout.XY{p}, 0
		}
	}
	c := closest{Limit: limit}
	if !limit.OnGlobe { // keep what equals the limit but for rounding, such as 0.3 - 0.1 at 0.2
		c.Value = max(limit.Value/2, limit.Value-1e-15*max(-a[0], -a[1], a[2], a[3], limit.Value))
	}
	for _, turn := range limit.turns() {
		c.approach(sides[0], sides[1], turn)
		c.approach(sides[1], sides[0], -turn)
	}
	if !c.found {
		return nil, 0
	}
	return slices.Compact([]layout.XY{c.from, c.to}), c.Value
}

// commonPoint returns the least point in which the edges meet, or if they never do, the least
// vertex of a line or a ring that lies inside the other side.
func commonPoint(sides [2]side) (least layout.XY, found bool) {
	take := func(p layout.XY) {
		if !found || exact.Less(p, least) {
			least, found = p, true
		}
	}
	meetings(sides[0], sides[1], func(_ *edge, from, _ exact.Point) { take(from.XY) })
	if found {
		return least, true
	}
	for i, inner := range sides {
		outer, feature := sides[1-i], inner.layer.feature(inner.member)
		around := outer.box()
		try := func(path []layout.XY) {
			if len(path) == 0 || len(outer.layer.feature(outer.member).Polygons) == 0 {
				return
			}
			if at := boxOf(path[0], path[0]); meet(&at, &around) && outer.layer.holds(outer.member, path[0]) {
				take(slices.MinFunc(path, comparePoints))
			}
		}
		for _, rings := range feature.Polygons {
			for _, ring := range rings {
				try(ring)
			}
		}
		for _, line := range feature.Lines {
			try(line)
		}
	}
	return least, found
}

// holds reports whether a point is in a member's polygons or on their border.
func (l *Layer) holds(member int32, p layout.XY) bool {
	return l.shape(member).Meets(overlay.Box{MinX: p.X, MinY: p.Y, MaxX: p.X, MaxY: p.Y}) != overlay.Apart
}

// closest is the shortest line so far. Its Limit shrinks to that length, and with it each search.
type closest struct {
	Limit
	from, to layout.XY
	found    bool
}

// approach measures from the vertices of one side, moved east by turn, to the edges of the other.
func (c *closest) approach(from, to side, turn float64) {
	reach, own := shifted(c.around(to.box()), -turn), from.box()
	if !meet(&reach, &own) {
		return
	}
	from.near(reach, func(e *edge) {
		for _, p := range [2]layout.XY{e.A, e.B} {
			if at := boxOf(p, p); meet(&at, &reach) {
				c.measure(layout.XY{X: p.X + turn, Y: p.Y}, to.figure)
			}
		}
	})
}

// measure takes the first in order of lines that are as long, so that the order of edges never shows.
func (c *closest) measure(p layout.XY, to *figure) {
	to.near(c.around(boxOf(p, p)), func(e *edge) {
		from := p
		at, distance := c.nearest(p, e)
		if exact.Less(at, from) {
			from, at = at, from
		}
		tie := c.found && distance == c.Value && cmp.Or(comparePoints(from, c.from), comparePoints(at, c.to)) < 0
		if tie || distance < c.Value {
			c.Value, c.from, c.to, c.found = distance, from, at, true
		}
	})
}

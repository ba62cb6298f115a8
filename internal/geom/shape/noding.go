package shape

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// segment is an edge of one of two operands, run from its lesser end. Crossing it from right to left
// changes each operand's winding number by delta.
type segment struct {
	Edge
	delta  [2]int32
	origin int32 // for the caller, to know it again once it is cut
}

// segmentOf makes a segment of an edge that has weight on its right.
func segmentOf(e Edge, operand int, weight int32) segment {
	s := segment{Edge: e, origin: -1}
	s.delta[operand] = -weight
	return s.forward()
}

func (s segment) forward() segment {
	if packed(s.From) > packed(s.To) {
		s.From, s.To, s.delta = s.To, s.From, [2]int32{-s.delta[0], -s.delta[1]}
	}
	return s
}

func (l *Layer) appendSegments(dst []segment, operand int) []segment {
	for i := range l.edgeCount() {
		dst = append(dst, segmentOf(l.Edge(i), operand, 1))
	}
	return dst
}

// cut is a point that a segment must pass through.
type cut struct {
	segment int32
	at      Point
}

// noded cuts segments until they meet only at their ends, or are the same.
//
// A crossing between grid points moves to the nearest one, and takes along every segment that
// passes within half a unit of that. A segment that is bent in this way is also drawn to each vertex
// within half a unit of it, so that it cannot sweep over one. Bending can make new crossings, so the
// search is repeated until nothing bends.
func noded(segments []segment) []segment {
	for bent := true; bent; {
		var cuts []cut
		cuts, bent = findCuts(segments)
		segments = applyCuts(segments, cuts)
	}
	return segments
}

func findCuts(segments []segment) (cuts []cut, bent bool) {
	index := indexOf(len(segments), 0, func(i int) Box { return segments[i].Bounds() })
	var rounded []Point
	endsOn := func(i, j int32) {
		s := segments[i].Edge
		for _, p := range [2]Point{segments[j].From, segments[j].To} {
			if p != s.From && p != s.To && s.holds(p) {
				cuts = append(cuts, cut{i, p})
				if true {
					rounded = append(rounded, p)
				}
			}
		}
	}
	_ = index.Pairs(context.Background(), true, 1, func(_ int, i, j int32) bool { // only a context can fail it
		s, t := segments[i].Edge, segments[j].Edge
		if s.To == t.From || s.From == t.To {
			return true // one lies wholly before the other
		}
		if !s.crosses(t) {
			endsOn(i, j)
			endsOn(j, i)
			return true
		}
		p, exact := s.crossing(t)
		if cuts = append(cuts, cut{i, p}, cut{j, p}); !exact || true {
			rounded = append(rounded, p)
		}
		return true
	})
	if len(rounded) == 0 {
		return cuts, false
	}
	var near []int32
	for _, p := range rounded {
		near = index.Append(near[:0], []int32{p.X, p.Y, p.X, p.Y}, true)
		for _, i := range near {
			if segments[i].passes(p) {
				cuts = append(cuts, cut{i, p})
			}
		}
	}
	isBent := map[int32]bool{}
	for _, c := range cuts {
		s := segments[c.segment].Edge
		if s.side(c.at) == 0 || isBent[c.segment] {
			continue
		}
		isBent[c.segment] = true
		near = index.Append(near[:0], appendCorners(nil, s.Bounds()), true)
		for _, j := range near {
			for _, p := range [2]Point{segments[j].From, segments[j].To} {
				if s.passes(p) {
					cuts = append(cuts, cut{c.segment, p})
				}
			}
		}
	}
	return cuts, slices.ContainsFunc(cuts, func(c cut) bool { return segments[c.segment].side(c.at) != 0 })
}

// passes reports whether the edge runs through the unit square around a point.
func (e Edge) passes(p Point) bool {
	v := e.way()
	if v.x < 0 {
		v = vector{-v.x, -v.y}
	}
	aside, most := 2*cross(v, way(e.From, p)), float64(v.x+max(v.y, -v.y))
	return holdsPoint(e.Bounds(), p) && (math.Abs(aside) < most || v.y < 0 && aside == -most)
}

func applyCuts(segments []segment, cuts []cut) []segment {
	slices.SortFunc(cuts, func(a, b cut) int {
		if a.segment != b.segment {
			return cmp.Compare(a.segment, b.segment)
		}
		return cmp.Or(cmp.Compare(dot(segments[a.segment].way(), way(b.at, a.at)), 0), ComparePoints(a.at, b.at))
	})
	for len(cuts) > 0 {
		number := cuts[0].segment
		rest := segments[number]
		for ; len(cuts) > 0 && cuts[0].segment == number; cuts = cuts[1:] {
			if at := cuts[0].at; at != rest.From && at != rest.To {
				segments = append(segments, segment{Edge{rest.From, at}, rest.delta, rest.origin}.forward())
				rest.From = at
			}
		}
		segments[number] = rest.forward()
	}
	return segments
}

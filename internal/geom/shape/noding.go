package shape

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// segment is an edge run from its lesser end. Crossing it from right to left changes the winding number by delta.
type segment struct {
	Edge
	delta  int32
	origin int32 // for the caller, to know it again once it is cut
}

// segmentOf makes a segment of an edge that has weight on its right.
func segmentOf(e Edge, weight int32) segment { return segment{e, -weight, -1}.forward() }

func (s segment) forward() segment {
	if packed(s.From) > packed(s.To) {
		s.From, s.To, s.delta = s.To, s.From, -s.delta
	}
	return s
}

// cut is a point that a segment must pass through.
type cut struct {
	segment int32
	at      Point
}

// noded cuts segments until they meet only at their ends, or are the same.
//
// A crossing between grid points moves to the nearest one. Each point at which a segment is cut takes along
// every other that passes within half a unit of it. A segment that is bent in this way is also drawn to each
// vertex within half a unit of it, so that it cannot sweep over one. Bending can make new crossings, so the
// search is repeated around what was bent.
func noded(segments []segment) []segment {
	for settled := 0; ; {
		cuts, bent := findCuts(segments[settled:])
		segments = append(segments[:settled], applyCuts(segments[settled:], cuts)...)
		if len(bent) == 0 {
			return segments
		}
		if settled = 0; 4*len(bent) < len(segments) {
			settled = moveBack(segments, bent)
		}
	}
}

// moveBack puts the segments that touch any of some boxes last, and returns the number of the others.
func moveBack(segments []segment, boxes []Box) (others int) {
	index := indexOf(len(boxes), 0, func(i int) Box { return boxes[i] })
	corners, stop := make([]int32, 4), func(int32) bool { return false }
	for i, s := range segments {
		if index.Search(appendCorners(corners[:0], s.Bounds()), true, stop) {
			segments[others], segments[i] = s, segments[others]
			others++
		}
	}
	return others
}

// findCuts also returns the box of each segment that the cuts bend.
func findCuts(segments []segment) (cuts []cut, bent []Box) {
	index := indexOf(len(segments), 0, func(i int) Box { return segments[i].Bounds() })
	cuts, exact, rounded := findMeetings(segments, index)
	if !slices.ContainsFunc(segments, func(s segment) bool { return s.slants() && !s.diagonal() }) {
		exact = nil
	}
	var near []int32
	corners := make([]int32, 4)
	for kind, points := range [2][]uint64{exact, rounded} {
		slices.Sort(points)
		for _, key := range slices.Compact(points) {
			p := unpacked(key)
			near = index.Append(near[:0], append(corners[:0], p.X, p.Y, p.X, p.Y), true)
			for _, i := range near {
				// KLayout bends a diagonal for an exact point too, but then tiles would have to see it whole.
				if s := segments[i]; s.slants() && (kind == 1 || !s.diagonal()) && s.passes(p) {
					cuts = append(cuts, cut{i, p})
				}
			}
		}
	}
	isBent := make([]bool, len(segments))
	for _, c := range cuts {
		s := segments[c.segment].Edge
		if isBent[c.segment] || s.side(c.at) == 0 {
			continue
		}
		isBent[c.segment], bent = true, append(bent, s.Bounds())
		near = index.Append(near[:0], appendCorners(corners[:0], s.Bounds()), true)
		for _, j := range near {
			for _, p := range [2]Point{segments[j].From, segments[j].To} {
				if p != s.From && p != s.To && s.passes(p) {
					cuts = append(cuts, cut{c.segment, p})
				}
			}
		}
	}
	return cuts, bent
}

// findMeetings returns the cuts where segments cross or end on others, and those points, packed.
func findMeetings(segments []segment, index boxindex.Index[int32]) (cuts []cut, exact, rounded []uint64) {
	diamonds := mapped(segments, segment.diamond)
	endsOn := func(i, j int32) {
		s := segments[i].Edge
		for _, p := range [2]Point{segments[j].From, segments[j].To} {
			if p != s.From && p != s.To && s.holds(p) {
				cuts, exact = append(cuts, cut{i, p}), append(exact, packed(p))
			}
		}
	}
	_ = index.Pairs(context.Background(), true, 1, func(_ int, i, j int32) bool { // only a context can fail it
		s, t := segments[i].Edge, segments[j].Edge
		if s.To == t.From || s.From == t.To || diamonds[i].clearOf(diamonds[j], 0) {
			return true // one lies wholly before the other, or beside it
		}
		switch sides := s.side(t.From) * s.side(t.To); {
		case sides > 0:
		case sides == 0 || t.side(s.From)*t.side(s.To) >= 0:
			endsOn(i, j)
			endsOn(j, i)
		default:
			p, isExact := s.crossing(t)
			if cuts = append(cuts, cut{i, p}, cut{j, p}); isExact {
				exact = append(exact, packed(p))
			} else {
				rounded = append(rounded, packed(p))
			}
		}
		return true
	})
	return cuts, exact, rounded
}

// passes reports whether a segment runs through the unit square around a point. Since halves are rounded
// downward, the square has its upper right corner and no other.
func (e Edge) passes(p Point) bool {
	if !holdsPoint(e.Bounds(), p) {
		return false
	}
	v := e.way()
	aside, most := 2*cross(v, way(e.From, p)), float64(v.x+max(v.y, -v.y))
	return math.Abs(aside) < most || v.y < 0 && aside == -most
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

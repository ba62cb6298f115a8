package shape

import (
	"slices"
	"sort"

	"github.com/rectcheck/rectcheck/internal/base/radix"
)

// arrangement is noded segments in the order of a sweep, with the winding numbers beside each.
// Segments that are the same follow each other, and all have the winding numbers of the bundle.
type arrangement struct {
	segments    []segment
	right, left []int32
}

// vertex is a stop of the sweep. Its lists hold positions in the arrangement, from the bottom up.
type vertex struct {
	ending, starting []int32 // the segments that have a length
	dots             []int32
	below, above     int32 // the segments that pass by, or -1
	winding          int32 // just above below
}

// arrange sweeps noded segments in the order of their points, and calls visit, if it is set, at each.
func arrange(segments []segment, visit func(a *arrangement, v *vertex)) *arrangement {
	sortSegments(segments)
	a := &arrangement{segments, make([]int32, len(segments)), make([]int32, len(segments))}
	stops := make([]uint64, 4*len(segments))
	stops, spare := stops[:2*len(segments)], stops[2*len(segments):]
	for i, s := range segments {
		stops[2*i], stops[2*i+1] = packed(s.From), packed(s.To)
	}
	radix.Sort(stops, spare, 0, 64)
	var active []int32
	var v vertex
	next := 0
	for _, stop := range slices.Compact(stops) {
		p := unpacked(stop)
		first := sort.Search(len(active), func(i int) bool { return segments[active[i]].side(p) <= 0 })
		end := first
		for end < len(active) && segments[active[end]].To == p {
			end++
		}
		v = vertex{ending: active[first:end], starting: v.starting[:0], dots: v.dots[:0], below: -1, above: -1}
		if first > 0 {
			v.below = active[first-1]
			v.winding = a.left[v.below]
		}
		if end < len(active) {
			v.above = active[end]
		}
		next = a.start(next, p, &v)
		if visit != nil {
			visit(a, &v)
		}
		active = slices.Replace(active, first, end, v.starting...)
	}
	return a
}

// sortSegments sorts by the first point, and there from the bottom up, with dots first.
func sortSegments(segments []segment) {
	w := borrow()
	defer w.release()
	w.events = resized(w.events, len(segments))
	for i, s := range segments {
		w.events[i] = span{s.From.X, s.From.Y, s.From.Y, int32(i)}
	}
	w.sortSpans(w.events)
	copy(segments, mapped(w.events, func(s span) segment { return segments[s.side] }))
	for len(segments) > 0 {
		count := 1
		for count < len(segments) && segments[count].From == segments[0].From {
			count++
		}
		slices.SortFunc(segments[:count], func(s, t segment) int {
			if s.IsDot() || t.IsDot() {
				return ComparePoints(s.To, t.To)
			}
			return turn(t.way(), s.way())
		})
		segments = segments[count:]
	}
}

// start takes in the segments that start at p, and returns the position of the next.
func (a *arrangement) start(next int, p Point, v *vertex) int {
	segments, winding := a.segments, v.winding
	for next < len(segments) && segments[next].From == p {
		first, right := next, winding
		for ; next < len(segments) && segments[next].Edge == segments[first].Edge; next++ {
			winding += segments[next].delta
		}
		for i := first; i < next; i++ {
			if a.right[i], a.left[i] = right, winding; segments[i].IsDot() {
				v.dots = append(v.dots, int32(i))
			} else {
				v.starting = append(v.starting, int32(i))
			}
		}
	}
	return next
}

// outline returns the region where the winding number of closed outlines is inside.
func outline(segments []segment, rule threshold) *Layer {
	segments = noded(segments)
	var edges []Edge
	var reversed []bool
	edgeOf := make([]int32, len(segments)) // one more than its position, for a segment that gives an edge
	arrange(segments, func(a *arrangement, v *vertex) {
		for k, i := range v.starting {
			s, onLeft := segments[i], rule.inside(a.left[i])
			if onLeft == rule.inside(a.right[i]) || k > 0 && s.Edge == segments[v.starting[k-1]].Edge {
				continue
			}
			before := slices.IndexFunc(v.ending, func(j int32) bool {
				return edgeOf[j] > 0 && reversed[edgeOf[j]-1] == onLeft && turn(segments[j].way(), s.way()) == 0
			})
			if before >= 0 && !a.parted(v, s.Edge, onLeft, rule) {
				edgeOf[i] = edgeOf[v.ending[before]]
				edges[edgeOf[i]-1].To = s.To
			} else {
				edges, reversed = append(edges, s.Edge), append(reversed, onLeft)
				edgeOf[i] = int32(len(edges))
			}
		}
	})
	l := &Layer{Kind: Region}
	for i, e := range edges {
		if reversed[i] {
			e = e.Reversed()
		}
		l.add(e)
	}
	return l.sorted()
}

// parted reports whether the outline has another edge at a vertex, to one side of a segment that starts there.
func (a *arrangement) parted(v *vertex, s Edge, onLeft bool, rule threshold) bool {
	side := 2*int(number(onLeft)) - 1
	parts := func(i int32) bool {
		other := a.segments[i]
		return rule.inside(a.left[i]) != rule.inside(a.right[i]) && s.side(other.From)+s.side(other.To) == side
	}
	return slices.ContainsFunc(v.ending, parts) || slices.ContainsFunc(v.starting, parts)
}

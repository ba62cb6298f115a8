package shape

import (
	"cmp"
	"slices"
)

// A corner can touch an edge between its ends only if one of them slants. The edge is cut there if the outline
// turns there. A region is stored as if corners that touch were apart: cut for a gap, and not for other material.

// asChecked returns a layer with the edges that a check sees. Unless apart, a region's are cut the other way round.
func (l *Layer) asChecked(apart bool) *Layer {
	if l.Kind != Region || apart || rectilinear(l) {
		return l
	}
	cuts, crowded := l.touches()
	next, follows := l.straightOn(crowded)
	if len(cuts)+len(next) == 0 {
		return l
	}
	joined := &Layer{Kind: Region}
	for first := range l.Len() {
		from, to := l.Edge(first).From, Point{}
		if follows[first] {
			continue
		}
		for i, more := first, true; more; i, more = next[i] {
			e := l.Edge(i)
			slices.SortFunc(cuts[i], func(a, b Point) int { return cmp.Compare(dot(e.way(), way(b, a)), 0) })
			for _, p := range slices.Compact(cuts[i]) {
				joined.add(Edge{from, p})
				from = p
			}
			to = e.To
		}
		joined.add(Edge{from, to})
	}
	return joined.sorted()
}

// touches returns the corners that lie on each edge, and the ends of slanted edges where more than two edges meet.
func (l *Layer) touches() (on map[int][]Point, crowded []Point) {
	on = map[int][]Point{}
	note := func(i int, e Edge, p Point) {
		if p != e.From && p != e.To && e.holds(p) {
			on[i] = append(on[i], p)
		}
	}
	var near []int32
	first := l.Len() - len(l.slanted)
	for i, e := range l.slanted {
		near = l.appendNear(near[:0], e.Bounds())
		for _, j := range near {
			o := l.Edge(int(j))
			switch {
			case o == e:
			case o.From == e.From:
				crowded = append(crowded, e.From)
			case o.To == e.To:
				crowded = append(crowded, e.To)
			case int(j) < first:
				note(int(j), o, e.From)
				note(int(j), o, e.To)
				fallthrough
			default:
				note(first+i, e, o.From)
			}
		}
	}
	return on, crowded
}

// straightOn returns the edges that go straight on from others at some points, with no other material beside them.
func (l *Layer) straightOn(points []Point) (next map[int]int, follows map[int]bool) {
	next, follows = map[int]int{}, map[int]bool{}
	var near []int32
	for _, p := range points {
		near = l.appendNear(near[:0], Edge{p, p}.Bounds())
		for _, i := range near {
			in := l.Edge(int(i))
			outside := func(j int32) bool {
				o := l.Edge(int(j))
				return (o.From == p || o.To == p) && in.side(o.From)+in.side(o.To) > 0
			}
			if in.To != p || slices.ContainsFunc(near, outside) {
				continue
			}
			for _, j := range near {
				if out := l.Edge(int(j)); out.From == p && in.side(out.To) == 0 && dot(in.way(), out.way()) > 0 {
					next[int(i)], follows[int(j)] = int(j), true
				}
			}
		}
	}
	return next, follows
}

package shape

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// linked is the outline of a region as contours. An edge on which a corner lies is cut there.
type linked struct {
	edges  []Edge  // at first as the region numbers them, and then the further parts of those that were cut
	origin []int32 // for each further part, its edge
	next   []int32
	starts []span // each edge's first point in at and low, and its number in side; sorted
}

// link finds the edge that follows each. Where corners meet, a contour turns so as to keep the
// material together, unless apart.
func (l *Layer) link(apart bool) *linked {
	w := borrow()
	defer w.release()
	k := &linked{edges: l.appendEdges(nil)}
	sortedBy := func(end func(Edge) Point) []span {
		points := make([]span, len(k.edges))
		for i, e := range k.edges {
			p := end(e)
			points[i] = span{p.X, p.Y, p.Y, int32(i)}
		}
		w.sortSpans(points)
		return points
	}
	k.starts = sortedBy(func(e Edge) Point { return e.From })
	if k.cutAtCorners(l); len(k.origin) > 0 {
		k.starts = sortedBy(func(e Edge) Point { return e.From })
	}
	k.next = make([]int32, len(k.edges))
	first := 0 // of the starts at the current point
	for _, end := range sortedBy(func(e Edge) Point { return e.To }) {
		for first+1 < len(k.starts) && cmp.Or(cmp.Compare(k.starts[first].at, end.at),
			cmp.Compare(k.starts[first].low, end.low)) < 0 {
			first++
		}
		best := k.starts[first].side
		for j := first + 1; j < len(k.starts) && samePoint(k.starts[j], end); j++ {
			other := k.starts[j].side
			if turnsFurtherLeft(k.edges[end.side].way(), k.edges[other].way(), k.edges[best].way()) != apart {
				best = other
			}
		}
		k.next[end.side] = best
	}
	return k
}

func samePoint(a, b span) bool { return a.at == b.at && a.low == b.low }

// turnsFurtherLeft compares two ways to go on from a direction.
func turnsFurtherLeft(from, a, b vector) bool {
	if first, second := turn(from, a), turn(from, b); first != second {
		return first > second
	}
	return turn(b, a) > 0
}

// firstFrom returns the position of the first of sorted spans that does not come before a point.
func firstFrom(spans []span, at, low int32) int {
	return sort.Search(len(spans), func(i int) bool {
		return spans[i].at > at || spans[i].at == at && spans[i].low >= low
	})
}

// cutAtCorners cuts the edges on which a corner lies. Either the edge slants, or one of the corner's does.
func (k *linked) cutAtCorners(l *Layer) {
	var cuts []cut
	onSpan := func(spans []span, firstNumber int, at, along int32, p Point) {
		if i := firstFrom(spans, at, along) - 1; i >= 0 && spans[i].at == at && along < spans[i].high {
			cuts = append(cuts, cut{int32(firstNumber + i), p})
		}
	}
	for i, e := range l.slanted {
		for _, p := range [2]Point{e.From, e.To} {
			onSpan(l.vertical, 0, p.X, p.Y, p)
			onSpan(l.horizontal, len(l.vertical), p.Y, p.X, p)
		}
		line, bounds, rest := lineOf(e), e.Bounds(), k.starts
		for x := int64(bounds.MinX) + line.step.x; x < int64(bounds.MaxX); {
			p := line.at(int32(x))
			if rest = rest[firstFrom(rest, p.X, p.Y):]; len(rest) == 0 {
				break
			}
			if rest[0].at == p.X && rest[0].low == p.Y {
				cuts = append(cuts, cut{int32(len(l.vertical) + len(l.horizontal) + i), p})
			}
			x += max((int64(rest[0].at)-x)/line.step.x, 1) * line.step.x
		}
	}
	slices.SortFunc(cuts, func(a, b cut) int { // from the far end of each edge
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(dot(k.edges[a.segment].way(), way(a.at, b.at)), 0))
	})
	for _, c := range slices.Compact(cuts) {
		k.edges, k.origin = append(k.edges, Edge{c.at, k.edges[c.segment].To}), append(k.origin, c.segment)
		k.edges[c.segment].To = c.at
	}
}

// original returns the region's number for an edge.
func (k *linked) original(i int32) int {
	if further := int(i) - (len(k.edges) - len(k.origin)); further >= 0 {
		return int(k.origin[further])
	}
	return int(i)
}

// wallLeftOf returns the nearest edge that passes to the left of a point, a hair above it, and has material
// on that side of it. It returns -1 if there is none.
func (l *Layer) wallLeftOf(p Point, near *[]int32) int {
	for reach := int64(256); ; reach *= 8 {
		ray := Box{MinX: int32(max(int64(p.X)-reach, math.MinInt32)), MinY: p.Y, MaxX: p.X, MaxY: p.Y}
		best, wall := -1, Edge{}
		*near = l.appendNear((*near)[:0], ray)
		for _, i := range *near {
			if e := l.Edge(int(i)); e.From.Y <= p.Y && p.Y < e.To.Y && e.side(p) < 0 && (best < 0 || e.rightOf(wall)) {
				best, wall = int(i), e
			}
		}
		if best >= 0 && wall.side(Point{X: ray.MinX, Y: p.Y}) >= 0 || ray.MinX == math.MinInt32 {
			return best
		}
	}
}

// rightOf compares two upward edges that share a height and do not cross.
func (e Edge) rightOf(o Edge) bool {
	if e.From.Y < o.From.Y {
		return !o.rightOf(e)
	}
	return cmp.Or(o.side(e.From), turn(o.way(), e.way())) < 0
}

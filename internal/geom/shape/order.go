package shape

import (
	"cmp"
	"slices"
)

// outlineOrder is where each edge of a region comes in its polygon as KLayout stores it: first the hull, and
// then the holes by their number of edges. Each starts at the leftmost of its lowest points.
type outlineOrder []edgePlace

type edgePlace struct {
	holeSize int32 // 0 in a hull
	start    Point
	step     int32
}

func (l *Layer) outlineOrder(apart bool) outlineOrder {
	k := l.link(apart)
	order, seen := make(outlineOrder, l.Len()), make([]bool, len(k.edges))
	var contour []int32
	for _, s := range k.starts {
		contour = contour[:0]
		var twiceArea uint64
		first, corners := 0, int32(0)
		for i := s.side; !seen[i]; i = k.next[i] {
			seen[i], contour, twiceArea = true, append(contour, i), twiceArea+k.edges[i].twiceArea()
			if compareByHeight(k.edges[i].From, k.edges[contour[first]].From) < 0 {
				first = len(contour) - 1
			}
			if turn(k.edges[i].way(), k.edges[k.next[i]].way()) != 0 {
				corners++
			}
		}
		if int64(twiceArea) > 0 {
			corners = 0
		}
		for step, i := range slices.Concat(contour[first:], contour[:first]) {
			if int(i) < len(order) {
				order[i] = edgePlace{corners, k.edges[contour[first]].From, int32(step)}
			}
		}
	}
	return order
}

func compareByHeight(a, b Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) }

// after compares two edges of one polygon.
func (o outlineOrder) after(i, j int) bool {
	a, b := o[i], o[j]
	return cmp.Or(cmp.Compare(a.holeSize, b.holeSize), compareByHeight(a.start, b.start), cmp.Compare(a.step, b.step)) > 0
}

// SortAsOutlined puts pairs clockwise by the direction of the first edge, and then of the second. KLayout often
// lists those of a convex polygon so, though its order changes as shapes move. Some scripts keep the last at a point.
func SortAsOutlined(pairs []Pair) {
	compare := func(a, b Edge) int {
		if a.IsDot() || b.IsDot() {
			return cmp.Compare(number(a.IsDot()), number(b.IsDot()))
		}
		return compareClockwise(a.way(), b.way())
	}
	slices.SortStableFunc(pairs, func(p, q Pair) int {
		return cmp.Or(compare(p.First, q.First), compare(p.Second, q.Second))
	})
}

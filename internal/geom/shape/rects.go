package shape

import (
	"cmp"
	"slices"
	"sort"
)

// AppendRects appends rectangles that do not overlap and together fill a rectilinear ring by
// the non-zero rule.
func AppendRects(dst []Box, ring []Point) []Box {
	w := borrow()
	defer w.release()
	for _, sign := range [2]int32{1, -1} {
		w.events = appendEvents(w.events[:0], ring, -sign)
		w.moved = w.sweep(w.moved[:0], w.events, fillUnion)
		dst = w.slice(dst, w.moved)
	}
	return dst
}

// slice cuts an area into rectangles, given its vertical edges. Each left edge opens a
// rectangle; a right edge closes those that it meets, and reopens what it leaves of them.
func (w *workspace) slice(dst []Box, edges []span) []Box {
	slices.SortFunc(edges, func(a, b span) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.side, a.side)) })
	open := w.events[:0]
	for _, e := range edges {
		first := sort.Search(len(open), func(i int) bool { return open[i].high > e.low })
		if e.side > 0 {
			open = slices.Insert(open, first, e)
			continue
		}
		end := first
		for ; end < len(open) && open[end].low < e.high; end++ {
			if o := open[end]; o.at < e.at {
				dst = append(dst, Box{MinX: o.at, MinY: o.low, MaxX: e.at, MaxY: o.high})
			}
		}
		rest := make([]span, 0, 2)
		if low := open[first].low; low < e.low {
			rest = append(rest, span{at: e.at, low: low, high: e.low})
		}
		if high := open[end-1].high; high > e.high {
			rest = append(rest, span{at: e.at, low: e.high, high: high})
		}
		open = slices.Replace(open, first, end, rest...)
	}
	w.events = open
	return dst
}

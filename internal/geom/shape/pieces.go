package shape

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/layout"
)

// pieces is the connected parts of a region.
type pieces struct {
	of    []int32 // for each edge
	list  []piece
	apart bool
}

type piece struct {
	bounds    Box
	twiceArea uint64
	edges     int32
	slanted   bool
}

func (p *piece) area() float64 { return float64(p.twiceArea) / 2 }

// piecesOf finds the pieces of a region. Corners that touch join them, unless apart.
func (l *Layer) piecesOf(apart bool) *pieces {
	mode := 0
	if apart {
		mode = 1
	}
	return l.pieces[mode].get(func() *pieces {
		if rectilinear(l) {
			return l.rectilinearPieces(apart)
		}
		sets := l.uniteBySweep(apart)
		return l.describe(sets, sets.Number(), apart)
	})
}

// rectilinearPieces unites the vertical edges that a horizontal one joins, which gives the contours.
// The first edge of a hole has material on its left, and is united with the edge across that.
func (l *Layer) rectilinearPieces(apart bool) *pieces {
	v := l.vertical
	if len(v) == 0 {
		return &pieces{}
	}
	w := borrow()
	defer w.release()
	sets := disjoint.New(2 * len(v))
	keys := w.sortEnds(v, l.bounds.MinY)
	for i := 0; i < len(keys); i += 2 {
		second := uint32(keys[i+1]) >> 1
		if i+2 < len(keys) && keys[i+2]>>32 == keys[i]>>32 && v[uint32(keys[i+2])>>1].at == v[second].at {
			// Two corners meet. The edge with material on its left goes with the horizontal one there.
			if !apart {
				sets.Unite(int(second), int(uint32(keys[i+2])>>1))
			} else if v[second].side > 0 {
				keys[i+1], keys[i+2] = keys[i+2], keys[i+1]
			}
		}
		first := int(uint32(keys[i]) >> 1)
		sets.Unite(first, int(uint32(keys[i+1])>>1))
		sets[len(v)+i/2] = int32(first)
	}
	isHole := func(i int) bool { return v[i].side < 0 && int(sets[i]) == i }
	lastHole := len(v) - 1
	for lastHole >= 0 && !isHole(lastHole) {
		lastHole--
	}
	if lastHole >= 0 {
		s := w.scaleFor(v, nil)
		for i, e := range v[:lastHole+1] {
			if e.side > 0 {
				w.paint.set(s.position(e.low), s.position(e.high), int32(i))
			} else if isHole(i) {
				sets.Unite(i, int(w.paint.at(s.position(e.low))))
			}
		}
	}
	return l.describe(sets, sets.Number(), apart)
}

// uniteBySweep unites edges that are neighbours on a sweep line with material between them.
func (l *Layer) uniteBySweep(apart bool) disjoint.Sets {
	segments := l.appendSegments(make([]segment, 0, l.Len()), 0)
	for i := range segments {
		segments[i].origin = int32(i)
	}
	sets := disjoint.New(len(segments))
	unite := func(i, j int32) { sets.Unite(int(segments[i].origin), int(segments[j].origin)) }
	arrange(segments, func(a *arrangement, v *vertex) {
		below := v.below
		for k := 0; k <= len(v.starting); k++ {
			above := v.above
			if k < len(v.starting) {
				above = v.starting[k]
			}
			if below >= 0 && above >= 0 && a.left[below][0] > 0 {
				unite(below, above)
			}
			below = above
		}
		if !apart && len(v.ending)+len(v.starting) > 2 {
			all := slices.Concat(v.ending, v.starting)
			for _, i := range all[1:] {
				unite(all[0], i)
			}
		}
	})
	return sets
}

// describe measures the pieces. Areas wrap on the way, but end up right.
func (l *Layer) describe(of []int32, count int, apart bool) *pieces {
	p := &pieces{of: of, apart: apart, list: make([]piece, count)}
	for i := range p.list {
		p.list[i].bounds = layout.EmptyBox()
	}
	for i, s := range l.vertical {
		c := &p.list[of[i]]
		c.bounds = c.bounds.Union(Box{MinX: s.at, MinY: s.low, MaxX: s.at, MaxY: s.high})
		c.twiceArea -= uint64(2 * int64(s.side) * int64(s.at) * (int64(s.high) - int64(s.low)))
		c.edges++
	}
	of = of[len(l.vertical):]
	for i := range l.horizontal {
		p.list[of[i]].edges++
	}
	for i, e := range l.slanted {
		c := &p.list[of[len(l.horizontal)+i]]
		c.bounds, c.slanted = c.bounds.Union(e.Bounds()), true
		c.twiceArea += e.twiceArea()
		c.edges++
	}
	return p
}

// twiceArea is the edge's share of twice the area on its right.
func (e Edge) twiceArea() uint64 {
	return uint64((int64(e.From.X) + int64(e.To.X)) * (int64(e.From.Y) - int64(e.To.Y)))
}

// keepPieces returns the region of the marked pieces.
func (l *Layer) keepPieces(p *pieces, marked []bool) *Layer {
	if !slices.Contains(marked, false) {
		return l
	}
	if !slices.Contains(marked, true) && len(l.rough) == 0 {
		return nothing[Region]
	}
	some := l.keep(mapped(p.of, func(piece int32) bool { return marked[piece] }))
	if p.apart && !rectilinear(l) {
		return some.mended()
	}
	return some
}

// mended joins the edges of a region that a slanted piece, now gone, touched in between.
func (l *Layer) mended() *Layer {
	return outline(l.appendSegments(nil, 0), positive).WithRough([]*Layer{l})
}

// Pieces returns each piece of a region as a region of its own.
func (l *Layer) Pieces(apart bool) []*Layer {
	p := l.piecesOf(apart)
	if len(p.list) == 1 {
		return []*Layer{l}
	}
	all := make([]*Layer, len(p.list))
	for i, c := range p.list {
		spans := make([]span, c.edges)
		half := c.edges / 2
		all[i] = &Layer{Kind: Region, bounds: c.bounds, vertical: spans[:0:half], horizontal: spans[half:half]}
	}
	for i, piece := range p.of {
		all[piece].add(l.Edge(i))
	}
	if apart && !rectilinear(l) {
		return mapped(all, (*Layer).mended)
	}
	return all
}

// Area is that of a region, or the sum over raw polygons.
func (l *Layer) Area() float64 {
	var twice uint64
	for _, s := range l.vertical {
		twice += s.upright().twiceArea()
	}
	for _, e := range l.slanted {
		twice += e.twiceArea()
	}
	area := float64(twice) / 2
	for _, p := range l.raw {
		area += p.area()
	}
	return area
}

// Length is the sum over all edges: for polygons, their perimeter.
func (l *Layer) Length() float64 {
	if l.Kind == Raw {
		l = EdgesOf(l)
	}
	length := 0.0
	for i := range l.edgeCount() {
		length += l.Edge(i).Length()
	}
	return length
}

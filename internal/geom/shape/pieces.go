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
	return l.pieces[int(number(apart))].get(func() (p *pieces) {
		if rectilinear(l) {
			p = l.rectilinearPieces(apart)
		} else {
			sets := l.uniteByLinks(apart)
			p = l.describe(sets, sets.Number())
		}
		p.apart = apart
		return p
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
	ends := w.paintFor(v)
	keys := w.along.sorted()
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
	for i, e := range v[:lastHole+1] {
		if e.side > 0 {
			w.paint.set(ends[2*i], ends[2*i+1], int32(i))
		} else if isHole(i) {
			sets.Unite(i, int(w.paint.at(ends[2*i])))
		}
	}
	return l.describe(sets, sets.Number())
}

// uniteByLinks unites the edges of each contour, and then each hole with the edge to its left.
func (l *Layer) uniteByLinks(apart bool) disjoint.Sets {
	k := l.link(apart)
	sets := disjoint.New(l.Len())
	for i, s := range k.starts {
		sets.Unite(k.original(s.side), k.original(k.next[s.side]))
		if !apart && i > 0 && samePoint(k.starts[i-1], s) {
			sets.Unite(k.original(s.side), k.original(k.starts[i-1].side))
		}
	}
	twiceAreas := make([]uint64, l.Len())
	for i, e := range k.edges {
		twiceAreas[sets.Find(k.original(int32(i)))] += e.twiceArea()
	}
	var holes [][2]int
	var near []int32
	for _, s := range k.starts {
		if contour := sets.Find(k.original(s.side)); int64(twiceAreas[contour]) < 0 {
			twiceAreas[contour] = 0
			holes = append(holes, [2]int{contour, l.wallLeftOf(Point{X: s.at, Y: s.low}, &near)})
		}
	}
	for _, hole := range holes {
		if hole[1] >= 0 {
			sets.Unite(hole[0], hole[1])
		}
	}
	return sets
}

// describe measures the pieces. Areas wrap on the way, but end up right.
func (l *Layer) describe(of []int32, count int) *pieces {
	p := &pieces{of: of, list: make([]piece, count)}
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
	ofEdges := mapped(p.of, func(piece int32) bool { return marked[piece] })
	some := l.keep(ofEdges)
	some.pieces[int(number(p.apart))].get(func() *pieces { return p.only(marked, ofEdges) })
	return some
}

// only returns the pieces of a region from which those that are not marked were taken.
func (p *pieces) only(marked, ofEdges []bool) *pieces {
	numbers := mapped(marked, func(is bool) int32 { return int32(number(is)) })
	accumulate(numbers)
	some := &pieces{of: kept(p.of, ofEdges), list: kept(p.list, marked), apart: p.apart}
	for i, piece := range some.of {
		some.of[i] = numbers[piece]
	}
	return some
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

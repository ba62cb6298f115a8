package region

import (
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// Piece is a connected part of a region. Corners connect.
type Piece struct {
	Area    float64
	Bounds  Box
	contour int32 // the first of its contours
}

// Contour is the outline of a piece or of a hole. Holes that touch at a corner are separate.
type Contour struct {
	Area   float64 // all that it encloses, so a hole's islands count
	Bounds Box
	Hole   bool
	Edges  []int32

	piece, next int32 // next is another contour of the piece, or -1
}

// outlines is how a region's edges connect. It is worked out when first needed.
type outlines struct {
	pieces    []Piece
	contours  []Contour
	contourOf []int32 // for each edge
	order     []int32 // backs Contour.Edges
	across    []int32 // for each end of a vertical edge, the horizontal edge there
}

func (o *outlines) cleared() outlines {
	return outlines{o.pieces[:0], o.contours[:0], o.contourOf[:0], o.order[:0], o.across[:0]}
}

// Pieces returns the connected pieces.
func (r *Region) Pieces() []Piece { return r.traced().pieces }

// Contours returns the outlines of all pieces and holes.
func (r *Region) Contours() []Contour { return r.traced().contours }

// PieceOf returns the position in Pieces of the piece that an edge bounds.
func (r *Region) PieceOf(edge int32) int32 {
	o := r.traced()
	return o.contours[o.contourOf[edge]].piece
}

// AppendEdges appends the edges of a piece, those of its holes included.
func (r *Region) AppendEdges(dst []Edge, piece *Piece) []Edge {
	for c := piece.contour; c >= 0; c = r.outlines.contours[c].next {
		for _, edge := range r.outlines.contours[c].Edges {
			dst = append(dst, r.Edge(edge))
		}
	}
	return dst
}

func (r *Region) traced() *outlines {
	o := &r.outlines
	if len(o.contourOf) == r.Len() {
		return o
	}
	o.contourOf = slices.Grow(o.contourOf, r.Len())[:r.Len()]
	if r.slanted() {
		r.traceGeneral()
	} else {
		r.traceRectilinear()
	}
	for i := range o.contours {
		c := &o.contours[i]
		piece := &o.pieces[c.piece]
		c.next, piece.contour = piece.contour, int32(i)
		if c.Hole {
			piece.Area -= c.Area
		} else {
			piece.Area, piece.Bounds = piece.Area+c.Area, c.Bounds
		}
	}
	return o
}

func (r *Region) traceGeneral() {
	o := &r.outlines
	labels, count := r.general.Pieces()
	for range count {
		o.pieces = append(o.pieces, Piece{contour: -1})
	}
	for i, c := range r.general.Contours() {
		bounds := NoBox()
		for _, edge := range c.Edges {
			o.contourOf[edge] = int32(i)
			bounds = Union(bounds, Between(r.edges[edge].From, r.edges[edge].To))
		}
		o.contours = append(o.contours, Contour{Area: c.Area, Bounds: bounds, Hole: c.Hole, Edges: c.Edges, piece: labels[c.Edges[0]]})
	}
}

// traceRectilinear follows each contour from its leftmost edge. That edge has the material on
// its left if the contour is a hole, and the next edge further left then bounds the same piece.
func (r *Region) traceRectilinear() {
	o := &r.outlines
	o.order = slices.Grow(o.order, r.Len())
	o.across = slices.Grow(o.across, 2*len(r.vertical))[:2*len(r.vertical)]
	for i, ends := range r.ends {
		o.across[ends[0]], o.across[ends[1]] = int32(i), int32(i)
		o.contourOf[i] = -1 // there are as many vertical edges as horizontal ones
	}
	for first, e := range r.vertical {
		if o.contourOf[first] >= 0 {
			continue
		}
		c := r.follow(int32(first))
		if c.Hole = e.side < 0; c.Hole {
			c.Area, c.piece = -c.Area, o.contours[o.contourOf[r.leftOf(first)]].piece
		} else {
			c.piece = int32(len(o.pieces))
			o.pieces = append(o.pieces, Piece{contour: -1})
		}
		o.contours = append(o.contours, c)
	}
}

func (r *Region) follow(first int32) Contour {
	o := &r.outlines
	start, number := len(o.order), int32(len(o.contours))
	var area int64
	bounds := layout.EmptyBox()
	for end := 2 * first; ; {
		edge, across := end>>1, o.across[end]
		e := r.vertical[edge]
		area += e.moment()
		bounds = bounds.Union(layout.Box{MinX: e.at, MinY: e.low, MaxX: e.at, MaxY: e.high})
		horizontal := int32(len(r.vertical)) + across
		o.contourOf[edge], o.contourOf[horizontal] = number, number
		o.order = append(o.order, edge, horizontal)
		if end = r.ends[across][0] ^ r.ends[across][1] ^ end ^ 1; end == 2*first {
			return Contour{Area: float64(area), Bounds: BoxOf(bounds), Edges: o.order[start:]}
		}
	}
}

// leftOf returns the nearest vertical edge to the left of the low end of one that has material there.
func (r *Region) leftOf(edge int) int {
	for e := r.vertical[edge]; ; {
		if edge--; r.vertical[edge].low <= e.low && e.low < r.vertical[edge].high {
			return edge
		}
	}
}

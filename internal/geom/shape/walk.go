package shape

import "slices"

// sides tells on which sides of an edge a region lies.
type sides int32

const (
	onRight sides = 1 << iota
	onLeft
	onBoth = onRight | onLeft
)

func (s sides) swapped() sides { return s>>1 | s&1<<1 }

// along turns the greater and the lesser side of a span into its right and left.
func (s sides) along(part span) sides {
	if part.side < 0 {
		return s.swapped()
	}
	return s
}

// stretch is a part of an edge along which a region lies the same way. It runs as the edge does.
// A stretch that is a dot tells only that the edge touches the piece there.
type stretch struct {
	edge  int
	part  Edge
	sides sides
	piece int32 // unless sides is 0
}

// walk visits the stretches of a layer's edges against a region, whose edges belong to the given
// pieces, or all to piece 0 if that is nil. With onlyVertical it may leave out horizontal edges.
func walk(edges, region *Layer, pieceOf []int32, onlyVertical bool, visit func(s stretch)) {
	w := borrow()
	defer w.release()
	if !rectilinear(region) || slices.ContainsFunc(edges.slanted, Edge.slants) {
		w.walkSlanted(edges, region, pieceOf, visit)
		return
	}
	w.walkSpans(edges.vertical, region.vertical, pieceOf, func(i int, part span, s sides, piece int32) {
		visit(stretch{i, part.upright(), s.along(part), piece})
	})
	w.walkSpans(dotSpans(edges.slanted), region.vertical, pieceOf, func(i int, part span, s sides, piece int32) {
		visit(stretch{edges.Len() - len(edges.slanted) + i, part.upright(), s, piece})
	})
	if onlyVertical && rectilinear(edges) {
		return
	}
	if pieceOf != nil {
		pieceOf = pieceOf[len(region.vertical):]
	}
	w.walkSpans(edges.horizontal, region.horizontal, pieceOf, func(i int, part span, s sides, piece int32) {
		visit(stretch{len(edges.vertical) + i, part.level(), s.along(part), piece})
	})
}

func dotSpans(dots []Edge) []span {
	return mapped(dots, func(e Edge) span { return span{e.From.X, e.From.Y, e.From.Y, 1} })
}

// walkSpans sweeps over the parallel edges of a region. To visit, onRight is the greater side.
func (w *workspace) walkSpans(spans, region []span, pieceOf []int32,
	visit func(i int, part span, s sides, piece int32),
) {
	if len(spans) == 0 {
		return
	}
	ends, p := w.paintFor(spans, region), &w.paint
	regionEnds, coordinates := ends[2*len(spans):], w.along.coordinates
	paintEdge := func(i int, entering, leaving sides) {
		e, value := region[i], int32(entering)
		if e.side < 0 {
			value = int32(leaving)
		}
		if pieceOf != nil && value != 0 {
			value |= pieceOf[i] << 2
		}
		p.set(regionEnds[2*i], regionEnds[2*i+1], value)
	}
	passed, onLine := 0, 0
	for i, s := range spans {
		for ; passed < len(region) && region[passed].at < s.at; passed++ {
			paintEdge(passed, onBoth, 0)
		}
		for onLine = max(onLine, passed); onLine < len(region) && region[onLine].at == s.at; onLine++ {
			paintEdge(onLine, onRight, onLeft)
		}
		low, high := ends[2*i], ends[2*i+1]
		before := p.values[p.breaks.before(uint32(low))]
		value := before
		if p.breaks.has(uint32(low)) {
			value = p.values[low]
		}
		if low == high && before != value { // a dot on the border
			before, value = max(before, value)&^int32(onBoth)|int32(onRight), 0
		}
		if before != 0 && (before != value || low == high) {
			visit(i, span{s.at, s.low, s.low, s.side}, sides(before)&onBoth, before>>2)
		}
		for from := low; from < high; {
			to := int32(p.breaks.after(uint32(from)))
			visit(i, span{s.at, coordinates[from], coordinates[min(to, high)], s.side},
				sides(value)&onBoth, value>>2)
			if before, from = value, to; to <= high {
				value = p.values[to]
			}
		}
		if value != 0 && value != before {
			visit(i, span{s.at, s.high, s.high, s.side}, sides(value)&onBoth, value>>2)
		}
	}
}

// parts returns the parts of edges beside which a region lies in a way that is wanted.
func parts(edges, region *Layer, wanted func(sides) bool) *Layer {
	l := &Layer{Kind: Edges}
	dots := map[int]sides{}
	for i, e := range edges.slanted {
		if e.IsDot() {
			dots[len(edges.vertical)+len(edges.horizontal)+i] = 0
		}
	}
	walk(edges, region, nil, false, func(s stretch) {
		if !s.part.IsDot() && wanted(s.sides) {
			l.add(s.part)
		} else if known, isDot := dots[s.edge]; isDot {
			dots[s.edge] = max(known, s.sides)
		}
	})
	for i, s := range dots {
		if wanted(s) {
			l.add(edges.Edge(i))
		}
	}
	return united(l.sorted()).orOperand(edges)
}

// InsidePart returns the parts of edges that lie in a region, and not on its border.
func InsidePart(edges, region *Layer) *Layer {
	return parts(edges, region, func(s sides) bool { return s == onBoth })
}

// OutsidePart returns the parts of edges that InsidePart leaves.
func OutsidePart(edges, region *Layer) *Layer {
	return parts(edges, region, func(s sides) bool { return s != onBoth })
}

// united joins edges that overlap or continue each other in the same sense. Unlike Merge it never
// lets edges cancel.
func united(l *Layer) *Layer {
	var table lineTable
	slanted, dots := table.spans(l.slanted)
	all := &Layer{Kind: l.Kind, vertical: unitedSpans(l.vertical), horizontal: unitedSpans(l.horizontal)}
	all.slanted = table.appendEdges(dots, unitedSpans(slanted))
	return all.withSortedSlants()
}

func unitedSpans(spans []span) []span {
	out := make([]span, 0, len(spans))
	last := [2]int{-1, -1} // of each sense
	for _, s := range spans {
		if at := &last[(s.side+1)/2]; *at >= 0 && out[*at].at == s.at && out[*at].high >= s.low {
			out[*at].high = max(out[*at].high, s.high)
		} else {
			*at, out = len(out), append(out, s)
		}
	}
	for i := 1; i < len(out); i++ {
		if out[i-1].low == out[i].low && compareSpans(out[i-1], out[i]) > 0 {
			out[i-1], out[i] = out[i], out[i-1]
		}
	}
	return out
}

package shape

import "slices"

// walkSlanted is walk where edges slant. It gives each piece a winding number of one more than its own number.
func (w *workspace) walkSlanted(edges, region *Layer, pieceOf []int32, visit func(s stretch)) {
	weight := func(edge int) int32 {
		if pieceOf == nil {
			return 1
		}
		return 1 + pieceOf[edge]
	}
	var s sketch
	for i := range region.Len() {
		s.addEdge(region.Edge(i), weight(i))
	}
	zone := zoneAround(slices.Concat(edges.slanted, region.slanted), len(edges.vertical)+len(region.vertical))
	_, segments := w.split(&s, zone, atLeast(zoneWeight))
	inZone := func(edge int, part Edge) {
		s := segment{part, 0, int32(edge)}.forward()
		if last := len(segments) - 1; last >= 0 && segments[last].origin == s.origin && segments[last].To == s.From {
			segments[last].To = s.To
		} else {
			segments = append(segments, s)
		}
	}
	first := 0
	if zone != nil {
		walkAxis := func(spans, walls, border []span, asEdge func(span) Edge) {
			w.walkBesideZone(spans, walls, border, func(i int, part span, value int32) {
				if sides(value)&onBoth != onBoth {
					visit(stretch{first + i, asEdge(part), (sides(value>>2) & onBoth).along(part), value>>4 - 1})
				} else { // also an end that only touches the zone
					inZone(first+i, asEdge(part))
				}
			})
			first += len(spans)
		}
		vertical, horizontal := region.withStairs(weight)
		walkAxis(edges.vertical, vertical, zone.vertical, span.upright)
		walkAxis(edges.horizontal, horizontal, zone.horizontal, span.level)
	}
	for i := first; i < edges.Len(); i++ {
		inZone(i, edges.Edge(i))
	}
	walkByOverlay(edges, segments, visit)
}

// withStairs returns the weighted outline of a region, unsorted, with a staircase for each slanted edge.
func (l *Layer) withStairs(weight func(edge int) int32) (vertical, horizontal []span) {
	var all Layer
	for i := range l.Len() {
		v, h := len(all.vertical), len(all.horizontal)
		if e := l.Edge(i); e.slants() {
			eachStair(e, func(step Edge) {
				corner := Point{X: step.From.X, Y: step.To.Y}
				all.add(Edge{step.From, corner})
				all.add(Edge{corner, step.To})
			})
		} else {
			all.add(e)
		}
		for _, added := range [2][]span{all.vertical[v:], all.horizontal[h:]} {
			for k := range added {
				added[k].side *= weight(i)
			}
		}
	}
	return all.vertical, all.horizontal
}

// walkBesideZone visits the stretches of spans, and a dot for each end beyond which things change. Their value has
// the sides on which the zone lies in two bits, then those of the region, and then its winding number.
// Within the zone only the first two are right.
func (w *workspace) walkBesideZone(spans, walls, zone []span, visit func(i int, part span, value int32)) {
	if len(spans) == 0 {
		return
	}
	// A change has the value that it adds in side. Each wall makes one on its line, and one just past it.
	var onLine, past []span
	note := func(s span, greater, lesser, winding int32) {
		first, second := greater+winding, lesser
		if s.side < 0 {
			first, second = -greater, -lesser-winding
		}
		onLine, past = append(onLine, span{s.at, s.low, s.high, first}), append(past, span{s.at, s.low, s.high, second})
	}
	for _, s := range walls {
		note(s, int32(onRight)<<2, int32(onLeft)<<2, max(s.side, -s.side)<<4)
	}
	for _, s := range zone {
		note(s, int32(onRight), int32(onLeft), 0)
	}
	w.sortSpans(onLine)
	w.sortSpans(past)
	ends, p := w.paintFor(spans, onLine, past), &w.paint
	ofOnLine, ofPast, coordinates := ends[2*len(spans):], ends[2*len(spans)+2*len(onLine):], w.along.coordinates
	mayHold := func(value int32) bool { return value>>2 != 0 || sides(value)&onBoth == onBoth }
	for i, s := range spans {
		for ; len(onLine) > 0 && onLine[0].at <= s.at; onLine, ofOnLine = onLine[1:], ofOnLine[2:] {
			p.add(ofOnLine[0], ofOnLine[1], onLine[0].side, nil)
		}
		for ; len(past) > 0 && past[0].at < s.at; past, ofPast = past[1:], ofPast[2:] {
			p.add(ofPast[0], ofPast[1], past[0].side, nil)
		}
		low, high := ends[2*i], ends[2*i+1]
		if before := p.at(low - 1); mayHold(before) && before != p.at(low) {
			visit(i, span{s.at, s.low, s.low, s.side}, before)
		}
		for from := low; from < high; {
			to := min(int32(p.breaks.after(uint32(from))), high)
			visit(i, span{s.at, coordinates[from], coordinates[to], s.side}, p.at(from))
			from = to
		}
		if beyond := p.at(high); mayHold(beyond) && beyond != p.at(high-1) {
			visit(i, span{s.at, s.high, s.high, s.side}, beyond)
		}
	}
}

// walkByOverlay walks the segments that have one of the edges as their origin.
func walkByOverlay(edges *Layer, segments []segment, visit func(s stretch)) {
	segments = noded(segments)
	var around []int32
	arrange(segments, func(a *arrangement, v *vertex) {
		around = append(around[:0], v.winding)
		for _, list := range [2][]int32{v.ending, v.starting} {
			for _, i := range list {
				if w := a.left[i]; w != around[len(around)-1] {
					around = append(around, w)
				}
			}
		}
		touches := func(numbers []int32, end func(Edge) Point) {
			for _, i := range numbers {
				for _, w := range around {
					if s := segments[i]; s.origin >= 0 && w > 0 && (s.IsDot() || w != a.left[i] && w != a.right[i]) {
						touch := stretch{int(s.origin), Edge{end(s.Edge), end(s.Edge)}, onRight, w - 1}
						if len(around) == 1 {
							touch.sides = onBoth
						}
						visit(touch)
					}
				}
			}
		}
		touches(v.ending, func(e Edge) Point { return e.To })
		touches(v.starting, func(e Edge) Point { return e.From })
		touches(v.dots, func(e Edge) Point { return e.From })
		for _, i := range v.starting {
			if segments[i].origin >= 0 {
				visit(a.stretch(i, edges.Edge(int(segments[i].origin))))
			}
		}
	})
}

func (a *arrangement) stretch(i int32, whole Edge) stretch {
	right, left := a.right[i], a.left[i]
	s := stretch{edge: int(a.segments[i].origin), part: a.segments[i].Edge, piece: max(right, left) - 1}
	if right > 0 {
		s.sides |= onRight
	}
	if left > 0 {
		s.sides |= onLeft
	}
	if dot(s.part.way(), whole.way()) < 0 {
		s.part, s.sides = s.part.Reversed(), s.sides.swapped()
	}
	return s
}

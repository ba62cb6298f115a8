package shape

// eachMeeting visits, once each and in any order, the pairs of an edge of a and an edge of b that share a point.
func eachMeeting(a, b *Layer, visit func(ofA, ofB int)) {
	if !rectilinear(a, b) {
		eachTouching(a.indexed(), b.indexed(), func(i, j int) {
			if a.Edge(i).meets(b.Edge(j)) {
				visit(i, j)
			}
		})
		return
	}
	w := borrow()
	defer w.release()
	levelA, levelB := len(a.vertical), len(b.vertical)
	eachInLine(a.vertical, b.vertical, visit)
	eachInLine(a.horizontal, b.horizontal, func(i, j int) { visit(levelA+i, levelB+j) })
	w.eachCrossing(a.vertical, b.horizontal, func(i, j int) { visit(i, levelB+j) })
	w.eachCrossing(b.vertical, a.horizontal, func(j, i int) { visit(levelA+i, j) })
}

// eachInLine pairs sorted spans that touch. Whichever of two starts first finds the other.
func eachInLine(a, b []span, visit func(ofA, ofB int)) {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		if s, t := a[i], b[j]; s.at < t.at || s.at == t.at && s.low <= t.low {
			for k := j; k < len(b) && b[k].at == s.at && b[k].low <= s.high; k++ {
				visit(i, k)
			}
			i++
		} else {
			for k := i; k < len(a) && a[k].at == t.at && a[k].low <= t.high; k++ {
				visit(k, j)
			}
			j++
		}
	}
}

// eachCrossing pairs sorted spans with those that run across them and touch them.
//
// The sweep line has a break where some of those have begun, and lists them there. One that has
// ended is dropped when a span next passes over it.
func (w *workspace) eachCrossing(spans, across []span, visit func(ofSpans, ofAcross int)) {
	if len(spans) == 0 || len(across) == 0 {
		return
	}
	// On the sweep line each of them is a point, and it enters at its low.
	w.events = resized(w.events, len(across))
	for i, s := range across {
		w.events[i] = span{s.low, s.at, s.at, s.side}
	}
	ends, begun := w.paintFor(spans, w.events), &w.paint.breaks
	w.lines.fitLines(w.events)
	entering, places := w.lines.sorted(), ends[2*len(spans):]
	// The lists hold numbers from 1 on.
	latest, earlier := w.along.counters(w.along.size()), w.lines.counters(len(across)+1)
	for i, s := range spans {
		for ; len(entering) > 0 && w.lines.coordinates[entering[0]>>32] <= s.at; entering = entering[1:] {
			if j := uint32(entering[0]); across[j].high >= s.at {
				place := places[2*j]
				earlier[j+1], latest[place] = latest[place], int32(j+1)
				begun.add(uint32(place))
			}
		}
		for place := begun.after(uint32(ends[2*i] - 1)); place <= uint32(ends[2*i+1]); place = begun.after(place) {
			for link := &latest[place]; *link != 0; {
				if across[*link-1].high < s.at {
					*link = earlier[*link]
				} else {
					visit(i, int(*link-1))
					link = &earlier[*link]
				}
			}
			if latest[place] == 0 {
				begun.remove(place)
			}
		}
	}
}

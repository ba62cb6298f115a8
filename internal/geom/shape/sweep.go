package shape

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// span is a horizontal or vertical edge: it lies at one coordinate and runs from low to high in
// the other. Crossing it toward greater coordinates changes the winding number by side, so +1
// means that the material is on the greater side.
type span struct{ at, low, high, side int32 }

// fill says which winding numbers are inside, and which side goes first where edges coincide.
// The order is what keeps abutting shapes from leaving an edge, and touching ones from sharing
// an area.
type fill struct {
	least        int32
	leavingFirst bool
}

var (
	fillUnion        = fill{least: 1}
	fillIntersection = fill{least: 2, leavingFirst: true}
	fillRemainder    = fill{least: 1, leavingFirst: true}
)

// sweeper finds the edges of the area where the winding number reaches a threshold. Its sweep
// line is a step function: a set of break points, and the winding number above each.
type sweeper struct {
	along, lines   scale // of the events' ends, and of their at
	rough, inOrder []span
	breaks         bitset
	stops          []stop // for each position
}

// stop is a position on the sweep line. It is a break unless its step is 0.
type stop struct{ winding, step int32 }

// sweep appends the boundary to dst as maximal spans, sorted by at and then low. The events must
// be the parallel edges of closed outlines, each of positive length.
func (s *sweeper) sweep(dst, events []span, rule fill) []span {
	start := len(dst)
	if len(events) > 0 {
		dst = s.run(dst, s.order(events, rule), rule.least)
	}
	found := dst[start:]
	s.along.positions = resized(s.along.positions, 2*len(found))
	ends, along, lines := s.along.positions, s.along.coordinates, s.lines.coordinates
	for i, e := range found {
		ends[2*i], ends[2*i+1] = e.low, e.high
		found[i] = span{lines[e.at], along[e.low], along[e.high], e.side}
	}
	return dst
}

// extent returns the least at, the least low, the greatest high, and in side the greatest at.
func extent(spans []span) span {
	all := span{math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32}
	for _, e := range spans {
		all = span{min(all.at, e.at), min(all.low, e.low), max(all.high, e.high), max(all.side, e.at)}
	}
	return all
}

// order returns the events with positions for coordinates. They are sorted by at, then side, then
// roughly by low, so that the edges that come out at one place are nearly sorted.
func (s *sweeper) order(events []span, rule fill) []span {
	const roughBits = 6
	ends, lines := s.along.fitEnds(events), s.lines.fitLines(events)
	shift := max(bits.Len(uint(s.along.size()))-roughBits, 0) & 31
	flip := int32(number(rule.leavingFirst))
	group := func(line, side int32) int32 { return 2*line + (side>>31&1 ^ flip) }
	byLow, byLine := s.along.counters(s.along.size()>>shift+1), s.lines.counters(2*s.lines.size())
	for i, e := range events {
		byLow[ends[2*i]>>shift]++
		byLine[group(lines[i], e.side)]++
	}
	accumulate(byLow)
	accumulate(byLine)
	s.rough, s.inOrder = resized(s.rough, len(events)), resized(s.inOrder, len(events))
	rough, inOrder := s.rough, s.inOrder
	for i, e := range events {
		next := &byLow[ends[2*i]>>shift]
		rough[*next] = span{lines[i], ends[2*i], ends[2*i+1], e.side}
		*next++
	}
	for _, e := range rough {
		next := &byLine[group(e.at, e.side)]
		inOrder[*next] = e
		*next++
	}
	return inOrder
}

// run applies the events in order. Position 0 is a break below all others, with winding 0.
// Since the outlines are closed, it leaves no other.
func (s *sweeper) run(dst, events []span, least int32) []span {
	breaks := &s.breaks
	breaks.reserve(s.along.size())
	if len(s.stops) < s.along.size() {
		s.stops = make([]stop, 2*s.along.size())
	}
	stops := s.stops
	breaks.add(0)
	group, at := len(dst), events[0].at
	for _, e := range events {
		if e.at != at {
			dst = tidy(dst, group)
			group, at = len(dst), e.at
		}
		low, high := uint32(e.low), uint32(e.high)
		first, last := &stops[low], &stops[high]
		was := first.winding
		switch first.step {
		case 0:
			was = stops[breaks.before(low)].winding
			breaks.add(low)
		case -e.side:
			breaks.remove(low)
		}
		first.step += e.side
		breaks.add(high)
		crossing := least - max(e.side, 0) // the winding that this side carries over the threshold
		for from := low; ; was = stops[from].winding {
			to := breaks.after(from)
			stops[from].winding = was + e.side
			if was == crossing {
				dst = append(dst, span{at, int32(from), int32(to), e.side})
			}
			if from = to; from == high {
				break
			}
		}
		switch last.step {
		case 0:
			last.winding = was
		case e.side:
			breaks.remove(high)
		}
		last.step -= e.side
	}
	breaks.remove(0)
	return tidy(dst, group)
}

// tidy sorts the spans from start on, which lie on one line, and joins those that continue
// each other. The two sides of a shape without width cancel.
func tidy(spans []span, start int) []span {
	group := spans[start:]
	if len(group) < 2 {
		return spans
	}
	sortByLow(group)
	last := 0
	for i, e := range group[1:] {
		if e.low < group[last].high {
			return append(spans[:start], mergedSpans(slices.Concat(group[:last+1], group[i+1:]))...)
		}
		if e.low == group[last].high && e.side == group[last].side {
			group[last].high = e.high
		} else {
			last++
			group[last] = e
		}
	}
	return spans[:start+last+1]
}

// sortByLow is quickest for spans that are nearly in order.
func sortByLow(spans []span) {
	budget := 16 * len(spans)
	for i := 1; i < len(spans); i++ {
		e, j := spans[i], i
		for ; j > 0 && spans[j-1].low > e.low; j-- {
			spans[j] = spans[j-1]
		}
		spans[j] = e
		if budget -= i - j; budget < 0 {
			slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.low, b.low) })
			return
		}
	}
}

// connect appends the spans that run across the given ones and close their outlines, sorted alike.
func (s *sweeper) connect(dst, spans []span) []span {
	s.along.fitEnds(spans)
	return s.connectSwept(dst, spans)
}

// connectSwept is connect for what the last sweep found, whose ends have their positions already.
func (s *sweeper) connectSwept(dst, spans []span) []span {
	keys, start := s.along.sorted(), len(dst)
	dst = slices.Grow(dst, len(spans))[:start+len(spans)]
	for i := range dst[start:] {
		from, to := uint32(keys[2*i]), uint32(keys[2*i+1])
		first := spans[from>>1]
		side := first.side * (1 - 2*int32(from&1))
		dst[start+i] = span{s.along.coordinates[keys[2*i]>>32], first.at, spans[to>>1].at, side}
	}
	return dst
}

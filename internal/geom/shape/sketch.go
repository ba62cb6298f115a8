package shape

import (
	"cmp"
	"math"
	"slices"
)

// sketch is closed outlines that add up to a winding number at each point. It leaves out their
// horizontal edges, which follow from the rest.
//
// Only what lies in a zone around its slanted edges needs the general overlay. For the rest a sweep
// will do, in which a staircase within the zone stands in for each slanted edge.
type sketch struct {
	events []span // of any weight
	slants []segment
}

// threshold says which winding numbers are inside: those below one value, and those from another on.
type threshold struct{ below, from int32 }

var (
	positive = atLeast(1)
	nonZero  = threshold{0, 1}
)

func atLeast(count int32) threshold { return threshold{math.MinInt32, count} }

func (t threshold) inside(winding int32) bool { return winding < t.below || winding >= t.from }

// addEdge adds an edge that has weight on its right.
func (s *sketch) addEdge(e Edge, weight int32) {
	switch from, to := e.From, e.To; {
	case from.Y == to.Y:
	case from.X != to.X:
		s.slants = append(s.slants, segmentOf(e, weight))
	case from.Y < to.Y:
		s.events = append(s.events, span{from.X, from.Y, to.Y, weight})
	default:
		s.events = append(s.events, span{from.X, to.Y, from.Y, -weight})
	}
}

func (s *sketch) addRing(ring []Point, weight int32) *sketch {
	for i, p := range ring {
		s.addEdge(Edge{ring[(i+len(ring)-1)%len(ring)], p}, weight)
	}
	return s
}

func (s *sketch) add(l *Layer, weight int32) *sketch {
	first := len(s.events)
	s.events = append(s.events, l.vertical...)
	for i := first; weight != 1 && i < len(s.events); i++ {
		s.events[i].side *= weight
	}
	for _, e := range l.slanted {
		s.addEdge(e, weight)
	}
	return s
}

// region returns where the winding number is inside. It uses the sketch up.
func (s *sketch) region(rule threshold) *Layer {
	if len(s.events)+len(s.slants) == 0 {
		return nothing[Region]
	}
	w := borrow()
	defer w.release()
	zone := zoneAround(mapped(s.slants, func(s segment) Edge { return s.Edge }), len(s.events))
	outer, inner := w.split(s, zone, rule)
	l := outline(inner, rule)
	if len(outer) == 0 {
		return l
	}
	return (&Layer{
		Kind: Region, slanted: l.slanted, vertical: summed(interleaved(outer, l.vertical)),
		horizontal: summed(interleaved(w.connect(nil, outer), l.horizontal)),
	}).cutAtWedges().finished()
}

// cutAtWedges cuts the horizontal and vertical edges of a new region where a gap in the material ends on them.
func (l *Layer) cutAtWedges() *Layer {
	cutAt := func(spans []span, at, along, toward int32) []span {
		i := firstFrom(spans, at, along) - 1
		if i >= 0 && spans[i].at == at && along < spans[i].high && (toward > at) == (spans[i].side > 0) {
			spans = slices.Insert(spans, i, spans[i])
			spans[i].high, spans[i+1].low = along, along
		}
		return spans
	}
	for _, e := range l.slanted {
		for _, e := range [2]Edge{e, e.Reversed()} {
			l.vertical = cutAt(l.vertical, e.From.X, e.From.Y, e.To.X)
			l.horizontal = cutAt(l.horizontal, e.From.Y, e.From.X, e.To.Y)
		}
	}
	return l
}

const (
	zoneMargin = 4       // more than rounding bends an edge
	stairSize  = 2048    // about the least step of a staircase
	mostStairs = 16      // for one edge
	zoneWeight = 1 << 29 // more than twice any winding number
)

// eachStair visits the steps of the staircase for an edge. The box of each is the way to the next.
func eachStair(e Edge, visit func(step Edge)) {
	v := e.way()
	count := min(min(max(v.x, -v.x), max(v.y, -v.y))/stairSize+1, mostStairs)
	for i, from := int64(1), e.From; i <= count; i++ {
		to := Point{X: int32(int64(e.From.X) + v.x*i/count), Y: int32(int64(e.From.Y) + v.y*i/count)}
		visit(Edge{from, to})
		from = to
	}
}

// zoneAround returns a rectilinear region around edges. It returns nil, for the whole plane, if there
// are too few other edges to be worth it.
func zoneAround(edges []Edge, others int) *Layer {
	if others <= othersPerSlant*len(edges) {
		return nil
	}
	var c Canvas
	for _, e := range edges {
		eachStair(e, func(step Edge) { c.AddBox(Grown(step.Bounds(), zoneMargin)) })
	}
	return c.Region()
}

// othersPerSlant is a variable so that tests can take either way.
var othersPerSlant = 3

// split returns the vertical edges of the region outside a zone, and the outlines cut to the zone.
func (w *workspace) split(s *sketch, zone *Layer, rule threshold) (outer []span, inner []segment) {
	if zone == nil {
		w.sortSpans(s.events)
		return nil, w.closed(summed(s.events), s.slants)
	}
	var stairs sketch
	for _, slant := range s.slants {
		eachStair(slant.Edge, func(step Edge) {
			stairs.addEdge(Edge{step.From, Point{X: step.From.X, Y: step.To.Y}}, -slant.delta)
		})
	}
	s.events = append(s.events, stairs.events...)
	events := s.add(zone, zoneWeight).events
	w.sortSpans(events)
	ends, within := w.paintFor(events), mapped(stairs.events, span.flipped)
	coordinates := w.along.coordinates
	parts := func(winding int32) (outer, inner int32) {
		if winding > zoneWeight/2 {
			return 0, winding - zoneWeight
		}
		return int32(number(rule.inside(winding))), 0
	}
	for i, e := range events {
		w.paint.add(ends[2*i], ends[2*i+1], e.side, func(from, to, was int32) {
			outerWas, innerWas := parts(was)
			outerIs, innerIs := parts(was + e.side)
			if outerIs != outerWas {
				outer = append(outer, span{e.at, coordinates[from], coordinates[to], outerIs - outerWas})
			}
			if innerIs != innerWas {
				within = append(within, span{e.at, coordinates[from], coordinates[to], innerIs - innerWas})
			}
		})
	}
	w.sortSpans(within)
	return summed(outer), w.closed(summed(within), s.slants)
}

func (s span) flipped() span { return span{s.at, s.low, s.high, -s.side} }

// closed returns vertical and slanted edges as segments, with the horizontal ones that join their ends.
func (w *workspace) closed(vertical []span, slants []segment) []segment {
	segments := append(make([]segment, 0, 3*len(vertical)+2*len(slants)), slants...)
	for _, s := range vertical {
		segments = append(segments, segmentOf(Edge{Point{X: s.at, Y: s.low}, Point{X: s.at, Y: s.high}}, s.side))
	}
	ends := make([]span, 0, 2*len(segments))
	for _, s := range segments {
		ends = append(ends, span{s.From.Y, s.From.X, s.From.X, -s.delta}, span{s.To.Y, s.To.X, s.To.X, s.delta})
	}
	w.sortSpans(ends)
	addUp(ends, func(s span) {
		segments = append(segments, segmentOf(Edge{Point{X: s.low, Y: s.at}, Point{X: s.high, Y: s.at}}, -s.side))
	})
	return segments
}

// addUp takes sorted changes of weight along lines, each at its low, and visits the longest stretches
// that have one weight other than 0.
func addUp(changes []span, visit func(stretch span)) {
	var sum int32
	var open span
	for i, c := range changes {
		if sum += c.side; sum == open.side || i+1 < len(changes) && changes[i+1].at == c.at &&
			changes[i+1].low == c.low {
			continue
		}
		if open.high = c.low; open.side != 0 {
			visit(open)
		}
		open = span{c.at, c.low, c.low, sum}
	}
}

// summed adds up the weights of spans that are sorted by at. It overwrites them.
func summed(spans []span) []span {
	sums := make([]span, 0, len(spans))
	var changes []span
	emit := func(s span) {
		if last := len(sums) - 1; last >= 0 && sums[last] == (span{s.at, sums[last].low, s.low, s.side}) {
			sums[last].high = s.high
		} else {
			sums = append(sums, s)
		}
	}
	for len(spans) > 0 {
		count := 1
		for count < len(spans) && spans[count].at == spans[0].at {
			count++
		}
		line := spans[:count]
		spans = spans[count:]
		for sortByLow(line); len(line) > 0; line = line[count:] {
			high := line[0].high
			for count = 1; count < len(line) && line[count].low < high; count++ {
				high = max(high, line[count].high)
			}
			if count == 1 {
				emit(line[0])
				continue
			}
			changes = changes[:0]
			for _, s := range line[:count] {
				changes = append(changes, s, span{s.at, s.high, s.high, -s.side})
			}
			slices.SortFunc(changes, func(a, b span) int { return cmp.Compare(a.low, b.low) })
			addUp(changes, emit)
		}
	}
	return sums
}

// interleaved merges two lists that are sorted by at and then low.
func interleaved(a, b []span) []span {
	all := make([]span, 0, len(a)+len(b))
	for _, s := range b {
		for ; len(a) > 0 && (a[0].at < s.at || a[0].at == s.at && a[0].low < s.low); a = a[1:] {
			all = append(all, a[0])
		}
		all = append(all, s)
	}
	return append(all, a...)
}

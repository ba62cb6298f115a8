package shape

import (
	"cmp"
	"slices"
)

// line is a slanted line through grid points: its least step to the right, and its first grid point
// at or right of x = 0, which may lie far outside 32 bits or even wrap.
type line struct {
	step vector
	x, y int64
}

func lineOf(e Edge) line {
	step := e.way()
	if step.x < 0 {
		step = vector{-step.x, -step.y}
	}
	divisor, rest := step.x, max(step.y, -step.y)
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	step = vector{step.x / divisor, step.y / divisor}
	x := (int64(e.From.X)%step.x + step.x) % step.x
	return line{step, x, int64(e.From.Y) - (int64(e.From.X)-x)/step.x*step.y}
}

func (l line) at(x int32) Point { return Point{X: x, Y: int32(l.y + (int64(x)-l.x)/l.step.x*l.step.y)} }

// lineTable numbers slanted lines, so that their edges can be treated as spans.
type lineTable struct {
	numbers map[line]int32
	lines   []line
}

// spans returns the slanted edges as spans in x, sorted, and the dots.
func (t *lineTable) spans(edges []Edge) (spans []span, dots []Edge) {
	for _, e := range edges {
		if e.IsDot() {
			dots = append(dots, e)
			continue
		}
		l := lineOf(e)
		if _, known := t.numbers[l]; !known {
			if t.numbers == nil {
				t.numbers = map[line]int32{}
			}
			t.numbers[l], t.lines = int32(len(t.lines)), append(t.lines, l)
		}
		spans = append(spans, span{t.numbers[l], min(e.From.X, e.To.X), max(e.From.X, e.To.X),
			int32(cmp.Compare(e.To.X, e.From.X))})
	}
	slices.SortFunc(spans, compareSpans)
	return spans, dots
}

func (t *lineTable) appendEdges(dst []Edge, spans []span) []Edge {
	for _, s := range spans {
		e := Edge{t.lines[s.at].at(s.low), t.lines[s.at].at(s.high)}
		if s.side < 0 {
			e = e.Reversed()
		}
		dst = append(dst, e)
	}
	return dst
}

// combineEdges works along each line. The rule gets the sense in which each operand runs at a place
// (1, -1, or 0 if it is not there), and gives that of the result.
func combineEdges(a, b *Layer, rule func(inA, inB int32) int32) *Layer {
	var table lineTable
	ofA, dotsOfA := table.spans(a.slanted)
	ofB, dotsOfB := table.spans(b.slanted)
	l := &Layer{
		Kind:       Edges,
		vertical:   combineSpans(a.vertical, b.vertical, rule),
		horizontal: combineSpans(a.horizontal, b.horizontal, rule),
		slanted:    table.appendEdges(nil, combineSpans(ofA, ofB, rule)),
	}
	if len(dotsOfA)+len(dotsOfB) > 0 {
		l.slanted = appendDots(l.slanted, a, b, slices.Concat(dotsOfA, dotsOfB), rule)
	}
	slices.SortFunc(l.slanted, CompareEdges)
	return l.finished().orOperand(a)
}

// appendDots appends the dots that the rule keeps. A dot on a longer edge of its own layer is part of that.
func appendDots(dst []Edge, a, b *Layer, dots []Edge, rule func(inA, inB int32) int32) []Edge {
	slices.SortFunc(dots, CompareEdges)
	if len(dots) == a.Len() && b.Empty() && rule(1, 0) != 0 {
		return append(dst, slices.Compact(dots)...)
	}
	var near []int32
	at := func(l *Layer, dot Edge) (present int32, onEdge bool) {
		near = l.appendNear(near[:0], dot.Bounds())
		for _, i := range near {
			if e := l.Edge(int(i)); e.holds(dot.From) {
				present, onEdge = 1, onEdge || !e.IsDot()
			}
		}
		return present, onEdge
	}
	for _, dot := range slices.Compact(dots) {
		inA, onA := at(a, dot)
		inB, onB := at(b, dot)
		if rule(inA, inB) != 0 && (inA != 0 && !onA || inB != 0 && !onB) {
			dst = append(dst, dot)
		}
	}
	return dst
}

func combineSpans(a, b []span, rule func(inA, inB int32) int32) []span {
	a, b = mergedSpans(a), mergedSpans(b)
	if len(b) == 0 && rule(1, 0) == 1 {
		return a
	}
	var out []span
	emit := func(at, low, high, sense int32) {
		if last := len(out) - 1; sense == 0 {
		} else if last >= 0 && out[last].at == at && out[last].high == low && out[last].side == sense {
			out[last].high = high
		} else {
			out = append(out, span{at, low, high, sense})
		}
	}
	var s, t span // what is left of the current span of each; its side is 0 once it is used up
	for {
		if s.side == 0 && len(a) > 0 {
			s, a = a[0], a[1:]
		}
		if t.side == 0 && len(b) > 0 {
			t, b = b[0], b[1:]
		}
		switch {
		case s.side == 0 && t.side == 0:
			return out
		case t.side == 0 || s.side != 0 && (s.at < t.at || s.at == t.at && s.high <= t.low):
			emit(s.at, s.low, s.high, rule(s.side, 0))
			s.side = 0
		case s.side == 0 || t.at < s.at || t.high <= s.low:
			emit(t.at, t.low, t.high, rule(0, t.side))
			t.side = 0
		case s.low < t.low:
			emit(s.at, s.low, t.low, rule(s.side, 0))
			s.low = t.low
		case t.low < s.low:
			emit(t.at, t.low, s.low, rule(0, t.side))
			t.low = s.low
		default:
			end := min(s.high, t.high)
			emit(s.at, s.low, end, rule(s.side, t.side))
			if s.low = end; end == s.high {
				s.side = 0
			}
			if t.low = end; end == t.high {
				t.side = 0
			}
		}
	}
}

// mergedSpans joins sorted spans that overlap or continue each other. Where some run against others
// they cancel, however many there are: how often an edge repeats can depend on the tiles.
func mergedSpans(spans []span) []span {
	clash := func(a, b span) bool { return a.at == b.at && (b.low < a.high || b.low == a.high && a.side == b.side) }
	first := 0
	for first+1 < len(spans) && !clash(spans[first], spans[first+1]) {
		first++
	}
	if first+1 >= len(spans) {
		return spans
	}
	out := append(make([]span, 0, len(spans)), spans[:first]...)
	var changes [][2]int32
	for spans = spans[first:]; len(spans) > 0; {
		all, count, mixed := spans[0], 1, false
		for ; count < len(spans) && spans[count].at == all.at && spans[count].low <= all.high; count++ {
			all.high, mixed = max(all.high, spans[count].high), mixed || spans[count].side != all.side
		}
		if mixed {
			changes = changes[:0]
			for _, s := range unitedSpans(spans[:count]) {
				changes = append(changes, [2]int32{s.low, s.side}, [2]int32{s.high, -s.side})
			}
			out = appendUncancelled(out, all.at, changes)
		} else {
			out = append(out, all)
		}
		spans = spans[count:]
	}
	return out
}

func appendUncancelled(dst []span, at int32, changes [][2]int32) []span {
	slices.SortFunc(changes, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	var sum, sense, from int32
	for i, c := range changes {
		if sum += c[1]; i+1 < len(changes) && changes[i+1][0] == c[0] {
			continue
		}
		if now := int32(cmp.Compare(sum, 0)); now != sense {
			if sense != 0 {
				dst = append(dst, span{at, from, c[0], sense})
			}
			sense, from = now, c[0]
		}
	}
	return dst
}

// Intersections returns the stretches that two layers of edges share, and a dot wherever else they meet.
func Intersections(a, b *Layer) *Layer {
	shared := And(a, b)
	var dots []Edge
	eachMeeting(a, b, func(i, j int) {
		e, o := a.Edge(i), b.Edge(j)
		if turn(e.way(), o.way()) == 0 {
			return
		}
		p, _ := e.crossing(o)
		dots = append(dots, Edge{p, p})
	})
	return Merge(Join(shared, fromEdges(Edges, dots)), 1)
}

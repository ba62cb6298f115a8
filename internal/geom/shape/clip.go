package shape

import (
	"cmp"
	"math"
	"slices"
)

// Clip returns what lies in a window. Regions and edges are cut there; other objects stay whole if
// they touch it.
//
// A slanted edge that has no grid point on the border is bent. Rough tells where.
func (l *Layer) Clip(window Box) *Layer {
	if l.Empty() || window.Union(l.bounds) == window {
		return l
	}
	near := l.near(window)
	if l.Kind != Region && l.Kind != Edges {
		return near.touching(window)
	}
	cut := &Layer{Kind: l.Kind}
	closed := l.Kind == Edges // a region gets its own edges along the border
	cut.vertical = clipSpans(near.vertical, span{window.MinX, window.MinY, window.MaxY, window.MaxX}, closed)
	cut.horizontal = clipSpans(near.horizontal, span{window.MinY, window.MinX, window.MaxX, window.MaxY}, closed)
	for _, e := range near.slanted {
		part, exact, found := e.clipped(window)
		if found && !exact {
			cut.rough = append(cut.rough, Grown(part.Bounds(), 1))
		}
		if found && (!part.IsDot() || e.IsDot()) {
			cut.add(part)
		}
	}
	if bent := len(cut.rough) > 0; l.Kind == Region {
		if cut.close(window, func(p Point) int { return l.windingAt(p, l.worthIndexing(window)) }); bent {
			rough := cut.rough
			cut = new(sketch).add(cut, 1).region(positive)
			cut = &Layer{Kind: Region, vertical: cut.vertical, horizontal: cut.horizontal, slanted: cut.slanted, rough: rough}
		}
	} else if bent {
		slices.SortFunc(cut.vertical, compareSpans)
		slices.SortFunc(cut.horizontal, compareSpans)
	}
	slices.SortFunc(cut.slanted, CompareEdges)
	for _, b := range l.rough {
		if Touch(b, window) {
			cut.rough = append(cut.rough, b)
		}
	}
	return cut.finished()
}

// Rough reports whether an edge that Clip bent comes near a box.
func (l *Layer) Rough(b Box) bool {
	return slices.ContainsFunc(l.rough, func(rough Box) bool { return Touch(rough, b) })
}

// WithRough returns the layer, marked as rough wherever the others are.
func (l *Layer) WithRough(others []*Layer) *Layer {
	var rough []Box
	for _, o := range others {
		rough = append(rough, o.rough...)
	}
	if len(rough) == 0 {
		return l
	}
	return &Layer{Kind: l.Kind, vertical: l.vertical, horizontal: l.horizontal, slanted: l.slanted, bounds: l.bounds, rough: rough}
}

// SlantReach returns a box with all slanted edges that touch it.
func (l *Layer) SlantReach(b Box) Box {
	all := b
	for _, e := range l.slanted {
		if bounds := e.Bounds(); Touch(bounds, b) {
			all = all.Union(bounds)
		}
	}
	return all
}

// worthIndexing reports whether a window is such a small part of the layer that more will follow.
func (l *Layer) worthIndexing(window Box) bool {
	part := Cut(window, l.bounds)
	return l.Len() > 8*scanLimit &&
		(part.Empty() || 8*float64(width(part))*float64(height(part)) < float64(width(l.bounds))*float64(height(l.bounds)))
}

// near returns lists that hold at least the things that touch a window. They are no valid layer.
func (l *Layer) near(window Box) *Layer {
	if !Touch(window, l.bounds) {
		return nothing[l.Kind]
	}
	if !l.worthIndexing(window) {
		return l
	}
	numbers := l.appendNear(nil, window)
	slices.Sort(numbers)
	near := &Layer{Kind: l.Kind}
	for _, i := range numbers {
		switch l.Kind {
		case Pairs:
			near.pairs = append(near.pairs, l.pairs[i])
		case Texts:
			near.texts = append(near.texts, l.texts[i])
		case Raw:
			near.raw = append(near.raw, l.raw[i])
		default:
			near.add(l.Edge(int(i)))
		}
	}
	return near.finished()
}

func (l *Layer) touching(window Box) *Layer {
	marked := make([]bool, l.Len())
	for i := range marked {
		marked[i] = Touch(l.boundsOf(i), window)
	}
	return l.keep(marked)
}

// clipSpans cuts spans to a window, given as extent gives it.
func clipSpans(spans []span, window span, closed bool) []span {
	cut := make([]span, 0, len(spans)+len(spans)/16+2)
	for _, s := range spans {
		s.low, s.high = max(s.low, window.low), min(s.high, window.high)
		if s.low < s.high && (window.at < s.at && s.at < window.side || closed && (s.at == window.at || s.at == window.side)) {
			cut = append(cut, s)
		}
	}
	return cut
}

// clipped returns the part of a slanted edge or a dot in a window, whether its ends are exact, and
// whether there is any.
func (e Edge) clipped(window Box) (part Edge, exact, found bool) {
	bounds := e.Bounds()
	if window.Union(bounds) == window {
		return e, true, true
	}
	v := e.way()
	entersX, leavesX := stepsAcross(e.From.X, v.x, window.MinX, window.MaxX)
	entersY, leavesY := stepsAcross(e.From.Y, v.y, window.MinY, window.MaxY)
	// A place on the edge is a fraction {x, y} with a positive y, and turn compares two of them.
	first, last := vector{0, 1}, vector{1, 1}
	for _, t := range [2]vector{entersX, entersY} {
		if turn(t, first) > 0 {
			first = t
		}
	}
	for _, t := range [2]vector{leavesX, leavesY} {
		if turn(t, last) < 0 {
			last = t
		}
	}
	if !Touch(bounds, window) || turn(last, first) <= 0 {
		return part, false, false
	}
	exact = true
	at := func(t vector) Point {
		x, exactX := share(v.x, t.x, t.y)
		y, exactY := share(v.y, t.x, t.y)
		exact = exact && exactX && exactY
		return Point{X: e.From.X + int32(x), Y: e.From.Y + int32(y)}
	}
	part = Edge{at(first), at(last)}
	return part, exact && e.diagonal(), true // other lines are cut exactly only by chance, which would show
}

// stepsAcross returns the fractions of a step at which it enters and leaves a range.
func stepsAcross(from int32, step int64, low, high int32) (enters, leaves vector) {
	if step < 0 {
		return vector{int64(from) - int64(high), -step}, vector{int64(from) - int64(low), -step}
	}
	return vector{int64(low) - int64(from), step}, vector{int64(high) - int64(from), step}
}

// close adds edges along the border of a window to the edges that were cut there. Going
// round it clockwise, such an edge starts where an edge arrives, and ends where one leaves.
func (l *Layer) close(window Box, windingAt func(Point) int) {
	type stop struct {
		position int64
		at       Point
		change   int
	}
	w, h := width(window), height(window)
	var stops []stop
	note := func(p Point, change int) {
		x, y := int64(p.X)-int64(window.MinX), int64(p.Y)-int64(window.MinY)
		if x == 0 || y == h {
			stops = append(stops, stop{x + y, p, change})
		} else if x == w || y == 0 {
			stops = append(stops, stop{2*(w+h) - x - y, p, change})
		}
	}
	for _, corner := range window.Corners() {
		note(corner, 0)
	}
	noteEdge := func(e Edge) {
		note(e.From, -1)
		note(e.To, 1)
	}
	for _, s := range l.vertical {
		if s.low == window.MinY || s.high == window.MaxY || s.at == window.MinX || s.at == window.MaxX {
			noteEdge(s.upright())
		}
	}
	for _, s := range l.horizontal {
		if s.low == window.MinX || s.high == window.MaxX || s.at == window.MinY || s.at == window.MaxY {
			noteEdge(s.level())
		}
	}
	for _, e := range l.slanted {
		noteEdge(e)
	}
	slices.SortFunc(stops, func(a, b stop) int { return cmp.Compare(a.position, b.position) })
	var stretches []Edge
	var levels []int
	level := 0
	for i, s := range stops {
		if level += s.change; stops[(i+1)%len(stops)].at != s.at {
			stretches, levels = append(stretches, Edge{s.at, stops[(i+1)%len(stops)].at}), append(levels, level)
		}
	}
	if len(levels) == 0 {
		return
	}
	outside := slices.Min(levels)
	var border Layer
	if outside == slices.Max(levels) {
		// No edge tells, so ask what is missing at the middle of the window.
		middle := Point{X: window.MinX + int32(w/2), Y: window.MinY + int32(h/2)}
		outside = levels[0] - (windingAt(middle) - l.windingAt(middle, false))
	}
	for i, e := range stretches {
		if levels[i] > outside {
			border.add(e)
		}
	}
	l.vertical, l.horizontal = withBorder(l.vertical, border.vertical, window.MinX), withBorder(l.horizontal, border.horizontal, window.MinY)
}

// withBorder puts spans on the two sides of a window before and after those within it.
func withBorder(spans, border []span, first int32) []span {
	slices.SortFunc(border, compareSpans)
	before := 0
	for before < len(border) && border[before].at == first {
		before++
	}
	return append(slices.Insert(spans, 0, border[:before]...), border[before:]...)
}

// windingAt counts the edges to the left of the point half a unit above and right of p, by their sense.
func (l *Layer) windingAt(p Point, byIndex bool) int {
	winding := 0
	count := func(e Edge) {
		sense := 1
		if e.From.Y > e.To.Y {
			e, sense = e.Reversed(), -1
		}
		toP := way(e.From, p)
		if e.From.Y <= p.Y && p.Y < e.To.Y && turn(e.way(), vector{2*toP.x + 1, 2*toP.y + 1}) < 0 {
			winding += sense
		}
	}
	if byIndex {
		for _, i := range l.appendNear(nil, Box{MinX: math.MinInt32, MinY: p.Y, MaxX: p.X, MaxY: p.Y}) {
			count(l.Edge(int(i)))
		}
		return winding
	}
	for _, s := range l.vertical {
		if s.at <= p.X && s.low <= p.Y && p.Y < s.high {
			winding += int(s.side)
		}
	}
	for _, e := range l.slanted {
		count(e)
	}
	return winding
}

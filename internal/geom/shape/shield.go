package shape

import "math"

// shielded reports whether another edge lies between those of a pair from end to end. Between two
// layers that may be any edge of the second, but of the first only one of the same polygon.
func (k *checker) shielded(p Pair, i, j int) bool {
	first, second := k.a.turned(p.First), k.b.turned(p.Second)
	anyOfA := k.a == k.b && k.among() != SamePolygon
	if k.a != k.b {
		k.near = k.b.appendBetween(k.near[:0], p)
		for _, other := range k.near {
			if int(other) != j && shields(k.b.Edge(int(other)), first, second) {
				return true
			}
		}
		j = i
	}
	unsure := false
	k.near = k.a.appendBetween(k.near[:0], p)
	for _, other := range k.near {
		if o := int(other); o != i && o != j && shields(k.a.Edge(o), first, second) {
			if anyOfA {
				return true
			}
			same, sure := k.samePiece(i, o)
			if unsure = unsure || !sure; same {
				return true
			}
		}
	}
	k.undecided = k.undecided || unsure
	return false
}

// appendBetween appends at least the edges that can shield a pair. If its edges are horizontal or vertical and
// overlap in projection, those run the same way or slant. A short scan then finds them, and spares an index.
func (b *boundary) appendBetween(dst []int32, p Pair) []int32 {
	const longestScan = 600
	bounds, first, second := p.Bounds(), p.First.Bounds(), p.Second.Bounds()
	spans, number, window := b.vertical, 0, span{bounds.MinX, bounds.MinY, bounds.MaxY, bounds.MaxX}
	switch shared := Cut(first, second); {
	case b.Kind != Region || len(b.slanted) > scanLimit:
		return b.appendNear(dst, bounds)
	case first.MinY == first.MaxY && second.MinY == second.MaxY && shared.MinX < shared.MaxX:
		spans, number, window = b.horizontal, len(b.vertical), span{bounds.MinY, bounds.MinX, bounds.MaxX, bounds.MaxY}
	case first.MinX != first.MaxX || second.MinX != second.MaxX || shared.MinY >= shared.MaxY:
		return b.appendNear(dst, bounds)
	}
	start := firstFrom(spans, window.at, math.MinInt32)
	if start+longestScan < len(spans) && spans[start+longestScan].at <= window.side {
		return b.appendNear(dst, bounds)
	}
	for i := start; i < len(spans) && spans[i].at <= window.side; i++ {
		if spans[i].low <= window.high && spans[i].high >= window.low {
			dst = append(dst, int32(number+i))
		}
	}
	for i, e := range b.slanted {
		if Touch(e.Bounds(), bounds) {
			dst = append(dst, int32(b.Len()-len(b.slanted)+i))
		}
	}
	return dst
}

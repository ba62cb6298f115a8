package shape

import "math"

// Clearance returns how far a core can grow before it touches a slanted edge that does not lie within
// a window. Such an edge may be cut off, or bent by a crossing that the window does not show.
// Edges at 45° count only if diagonals is set.
func (l *Layer) Clearance(core, window Box, diagonals bool) int64 {
	least := int64(math.MaxInt64)
	for _, e := range l.slanted {
		if b := e.Bounds(); !Within(b, window) && !e.IsDot() && (diagonals || !e.diagonal()) {
			least = min(least, gap(core, b)-1)
		}
	}
	for _, b := range l.rough {
		least = min(least, gap(core, b)-1)
	}
	return least
}

// RingClearance is Clearance for all slanted edges of a ring.
func RingClearance(ring []Point, core, window Box) int64 {
	least := int64(math.MaxInt64)
	for i, p := range ring {
		if e := (Edge{p, ring[(i+1)%len(ring)]}); e.slants() && !Within(e.Bounds(), window) {
			least = min(least, gap(core, e.Bounds())-1)
		}
	}
	return least
}

// gap is how far a box must grow to touch another.
func gap(a, b Box) int64 {
	return max(int64(b.MinX)-int64(a.MaxX), int64(a.MinX)-int64(b.MaxX),
		int64(b.MinY)-int64(a.MaxY), int64(a.MinY)-int64(b.MaxY), 0)
}

// AreaIn is the area of the part of a region in a box. Unlike Clip it bends no edge.
func (l *Layer) AreaIn(b Box) float64 {
	area := 0.0
	for _, s := range l.vertical {
		if length := int64(min(s.high, b.MaxY)) - int64(max(s.low, b.MinY)); length > 0 {
			area -= float64(s.side) * float64(length) * float64(int64(min(max(s.at, b.MinX), b.MaxX))-int64(b.MinX))
		}
	}
	for _, e := range l.slanted {
		low, high := max(min(e.From.Y, e.To.Y), b.MinY), min(max(e.From.Y, e.To.Y), b.MaxY)
		if low >= high {
			continue
		}
		v := e.way()
		pastLeft := func(y int32) float64 {
			return float64(int64(e.From.X)-int64(b.MinX)) + float64(v.x)*float64(int64(y)-int64(e.From.Y))/float64(v.y)
		}
		first, last, inside := pastLeft(low), pastLeft(high), float64(width(b))
		mean := meanAboveZero(first, last) - meanAboveZero(first-inside, last-inside)
		area -= math.Copysign(mean*float64(int64(high)-int64(low)), float64(v.y))
	}
	return area
}

// meanAboveZero is the mean of a value that changes evenly, where what is below zero counts as zero.
func meanAboveZero(first, last float64) float64 {
	switch low, high := min(first, last), max(first, last); {
	case high <= 0:
		return 0
	case low >= 0:
		return (low + high) / 2
	default:
		return high * high / (high - low) / 2
	}
}

// BendsAcross reports whether a slanted edge of one layer that reaches the border of a core crosses one
// of the other between grid points. How the two lie in the core then depends on what is outside it.
func BendsAcross(a, b *Layer, core Box) bool {
	for _, layers := range [2][2]*Layer{{a, b}, {b, a}} {
		for _, e := range layers[0].slanted {
			if bounds := e.Bounds(); !Touch(bounds, core) || Within(bounds, core) {
				continue
			}
			for _, o := range layers[1].slanted {
				if Touch(e.Bounds(), o.Bounds()) && e.crosses(o) {
					if _, exact := e.crossing(o); !exact {
						return true
					}
				}
			}
		}
	}
	return false
}

// Closed reports whether the fragments of a region fit together: as many edges arrive at each point as leave it.
func Closed(fragments []*Layer) bool {
	mixed := func(p Point) uint64 {
		v := packed(p) * 0x9e3779b97f4a7c15
		return (v ^ v>>29) * 0xbf58476d1ce4e5b9 >> 3
	}
	var sum uint64
	for _, l := range fragments {
		for i := range l.edgeCount() {
			e := l.Edge(i)
			sum += mixed(e.To) - mixed(e.From)
		}
	}
	return sum == 0
}

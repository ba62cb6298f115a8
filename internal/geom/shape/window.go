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

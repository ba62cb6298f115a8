package shape

import "math"

// dotTooClose is tooClose where at least one edge is a dot, which faces any edge that looks at it.
func (c *Check) dotTooClose(a, b Edge) (ofA, ofB Edge, broken bool) {
	switch {
	case !c.Projecting.Holds(0):
		return a, b, false
	case a.IsDot() && b.IsDot():
		return a, b, way(a.From, b.From).length() < c.Distance && (a != b || c.Touching == TouchingCounts)
	case a.IsDot():
		ofB, broken = c.nearDot(b, a.From)
		return a, ofB, broken
	}
	ofA, broken = c.nearDot(a, b.From)
	return ofA, b, broken
}

// nearDot returns the part of an edge that is too close to a point on its right.
func (c *Check) nearDot(e Edge, p Point) (Edge, bool) {
	along, depth := frameOf(e).measure(way(e.From, p))
	if depth < 0 || depth >= c.Distance || depth == 0 && (c.Touching != TouchingCounts || !e.holds(p)) {
		return e, false
	}
	aside := c.overhang()
	if c.Metric == Euclidean {
		aside = math.Sqrt(float64(c.Distance*c.Distance) - float64(depth*depth))
	}
	low, high := max(along-aside, 0), min(along+aside, e.Length())
	x, y := e.unit()
	at := func(t float64) Point { return shifted(e.From, steady(x*t), steady(y*t)) }
	return Edge{at(low), at(high)}, low < high || low == high && aside == 0
}

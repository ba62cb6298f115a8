package exact

import (
	"cmp"
	"math"
)

// Point is a position that float64 holds, or the exact crossing of two lines.
// XY is the nearest float64 on each axis.
type Point struct {
	XY
	crossing *crossing // nil if XY is exact
}

type crossing struct {
	l, m Line
	// rest is what rounding took away. Its signs are exact, and each axis is within slack of the truth.
	rest  XY
	slack float64
}

// Rest returns what XY lacks of the exact position. Its signs are exact.
func (p Point) Rest() XY {
	if p.crossing == nil {
		return XY{}
	}
	return p.crossing.rest
}

func (p Point) slack() float64 {
	if p.crossing == nil {
		return 0
	}
	return p.crossing.slack
}

// Cross returns the point that two lines share. They must not be parallel, and must cross
// within the range of float64.
func Cross(l, m Line) Point {
	x, y, slack := estimateCrossing(l, m)
	near := XY{X: x.high, Y: y.high}
	knownX, knownY := settled(x, slack), settled(y, slack)
	for _, line := range [2]Line{l, m} {
		if line.A.X == line.B.X {
			x, knownX = wide{high: line.A.X}, true
		}
		if line.A.Y == line.B.Y {
			y, knownY = wide{high: line.A.Y}, true
		}
	}
	if !knownX || !knownY {
		if math.Abs(near.X)+math.Abs(near.Y) < huge && Orient(l.A, l.B, near) == 0 && Orient(m.A, m.B, near) == 0 {
			return Point{XY: near}
		}
		f := bigCrossing(l, m)
		x, y = rounded(f.x, f.w), rounded(f.y, f.w)
		slack = filterError*(math.Abs(x.low)+math.Abs(y.low)) + tiny
	}
	p := Point{XY: XY{X: x.high, Y: y.high}}
	if x.low != 0 || y.low != 0 {
		p.crossing = &crossing{l, m, XY{X: x.low, Y: y.low}, slack}
	}
	return p
}

// estimateCrossing returns the crossing and a bound on each axis's error, which is not
// finite if the estimate is worthless.
func estimateCrossing(l, m Line) (x, y wide, slack float64) {
	u, v := between(l.A, l.B), between(m.A, m.B)
	above, aboveError := between(l.A, m.A).cross(v)
	below, belowError := u.cross(v)
	t := above.over(below)
	x, y = u.x.times(t).plus(wide{high: l.A.X}), u.y.times(t).plus(wide{high: l.A.Y})
	if math.Abs(below.high) < 4*belowError {
		return x, y, math.Inf(1)
	}
	size := math.Abs(t.high)
	tError := 2*(aboveError+size*belowError)/math.Abs(below.high) + 2*wideError*size + tiny
	length := math.Abs(u.x.high) + math.Abs(u.y.high)
	return x, y, length*tError + wideError*(math.Abs(l.A.X)+math.Abs(l.A.Y)) + tiny
}

// settled reports whether every number within slack of x rounds to x.high from the same side.
func settled(x wide, slack float64) bool {
	return math.Abs(x.low) > slack && x.high+(x.low+math.Copysign(2*slack, x.low)) == x.high
}

// Compare orders points by x, then by y.
func Compare(p, q Point) int {
	switch {
	case p.X < q.X: // rounding keeps order
		return -1
	case p.X > q.X:
		return 1
	case p.crossing != q.crossing:
		return closeCompare(p, q)
	case p.Y < q.Y:
		return -1
	case p.Y > q.Y:
		return 1
	}
	return 0
}

func closeCompare(p, q Point) int {
	order, sure := compareRests(p, q, p.Rest().X, q.Rest().X)
	if order = cmp.Or(order, cmp.Compare(p.Y, q.Y)); sure && order == 0 {
		order, sure = compareRests(p, q, p.Rest().Y, q.Rest().Y)
	}
	if sure {
		return order
	}
	// Only two crossings get this far.
	if q.crossing.madeBy(p.crossing.l) && q.crossing.madeBy(p.crossing.m) {
		return 0
	}
	f, g := p.fraction(), q.fraction()
	return cmp.Or(mul(f.x, g.w).Cmp(mul(g.x, f.w)), mul(f.y, g.w).Cmp(mul(g.y, f.w)))
}

// compareRests compares two points on an axis where they round alike and leave a and b.
func compareRests(p, q Point, a, b float64) (order int, sure bool) {
	slack := 2 * (p.slack() + q.slack())
	if a == 0 || b == 0 || math.Abs(a-b) > slack {
		return cmp.Compare(a, b), true
	}
	// Two fractions that differ do so by at least one over the product of their denominators.
	// That settles the many ties in a chip's symmetric shapes.
	return 0, 4*slack*p.crossing.denominator()*q.crossing.denominator() < 1
}

// denominator bounds that of both coordinates, if the lines run through whole or half
// positions. Otherwise it is infinite.
func (c *crossing) denominator() float64 {
	for _, p := range [4]XY{c.l.A, c.l.B, c.m.A, c.m.B} {
		if 2*p.X != math.Floor(2*p.X) || 2*p.Y != math.Floor(2*p.Y) {
			return math.Inf(1)
		}
	}
	value, bound := between(c.l.A, c.l.B).cross(between(c.m.A, c.m.B))
	return 8 * (math.Abs(value.high) + bound)
}

func (c *crossing) madeBy(l Line) bool { return l == c.m || sameLine(l, c.l) || sameLine(l, c.m) }

// Side returns 1 if p lies left of l, -1 if right of it, and 0 if on it.
func Side(l *Line, p *Point) int {
	if p.crossing == nil {
		return turn(l.A, l.B, l.A, p.XY)
	}
	return p.crossing.side(*l, p.XY)
}

func (c *crossing) side(l Line, near XY) int {
	ux, uy := l.B.X-l.A.X, l.B.Y-l.A.Y
	p, q := float64(ux*(near.Y-l.A.Y)), float64(uy*(near.X-l.A.X))
	moved := math.Abs(ux)*(math.Abs(c.rest.Y)+c.slack) + math.Abs(uy)*(math.Abs(c.rest.X)+c.slack)
	if math.Abs(p-q) > filterError*(math.Abs(p)+math.Abs(q))+2*moved+tiny {
		return cmp.Compare(p, q)
	}
	if c.madeBy(l) {
		return 0
	}
	f := bigCrossing(c.l, c.m)
	return mul(bigSpan(l.A.X, l.B.X), offset(f.y, f.w, l.A.Y)).Cmp(mul(bigSpan(l.A.Y, l.B.Y), offset(f.x, f.w, l.A.X)))
}

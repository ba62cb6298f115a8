package exact

import "math"

// wide is a number held as the sum of two float64, of which high is the rounded whole.
type wide struct{ high, low float64 }

// wideError bounds the error of a few operations on wide numbers, relative to their operands.
const wideError = 0x1p-100

// sum returns a + b exactly (Knuth's two-sum).
func sum(a, b float64) wide {
	high := a + b
	fromB := high - a
	return wide{high, (a - (high - fromB)) + (b - fromB)}
}

// product returns a × b, exactly if it lies between tiny and huge.
func product(a, b float64) wide {
	high := float64(a * b)
	return wide{high, math.FMA(a, b, -high)}
}

func (a wide) plus(b wide) wide {
	s := sum(a.high, b.high)
	return sum(s.high, s.low+(a.low+b.low))
}

func (a wide) minus(b wide) wide { return a.plus(wide{-b.high, -b.low}) }

func (a wide) times(b wide) wide {
	p := product(a.high, b.high)
	return sum(p.high, p.low+(float64(a.high*b.low)+float64(a.low*b.high)))
}

func (a wide) over(b wide) wide {
	high := a.high / b.high
	return sum(high, a.minus(b.times(wide{high: high})).high/b.high)
}

// vector is the difference of two positions.
type vector struct{ x, y wide }

func between(from, to XY) vector { return vector{sum(to.X, -from.X), sum(to.Y, -from.Y)} }

// cross returns u × v and a bound on its error.
func (u vector) cross(v vector) (value wide, bound float64) {
	p, q := u.x.times(v.y), u.y.times(v.x)
	return p.minus(q), wideError*(math.Abs(p.high)+math.Abs(q.high)) + tiny
}

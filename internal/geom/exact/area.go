package exact

import (
	"iter"
	"math"
	"math/big"
)

// areaBits is the number of leading bits of an area that are sure to be right.
const areaBits = 44

// Area returns the area on the left of directed edges that form closed outlines: negative
// for a clockwise one. It is right to 13 digits however thin the shape, and an area too
// small or too large for float64 becomes the nearest one that is finite and not zero.
func Area(edges iter.Seq2[Point, Point]) float64 {
	var origin XY
	var twice wide
	var bound float64
	for from, to := range edges {
		if bound == 0 {
			origin = from.XY
		}
		u, v := from.from(origin), to.from(origin)
		term, termError := u.cross(v)
		twice = twice.plus(term)
		bound += termError + wideError*math.Abs(twice.high) + 2*(from.slack()+to.slack())*(u.size()+v.size())
	}
	if size := math.Abs(twice.high); size >= bound*(1<<areaBits) && size < huge {
		return twice.high / 2
	}
	return bigArea(edges)
}

func (p Point) from(origin XY) vector {
	v := between(origin, p.XY)
	if c := p.crossing; c != nil {
		v = vector{v.x.plus(wide{high: c.rest.X}), v.y.plus(wide{high: c.rest.Y})}
	}
	return v
}

func (u vector) size() float64 { return math.Abs(u.x.high) + math.Abs(u.y.high) }

// bigArea raises its precision until cancellation leaves enough bits.
func bigArea(edges iter.Seq2[Point, Point]) float64 {
	for bits := 256; ; bits *= 4 {
		twice, magnitude := new(big.Float), new(big.Float)
		for from, to := range edges {
			f, g := from.fraction(), to.fraction()
			term := quo(sub(mul(f.x, g.y), mul(f.y, g.x)), mul(f.w, g.w), uint(bits))
			twice = add(twice, term)
			magnitude = add(magnitude, term.Abs(term))
		}
		enough := twice.Sign() != 0 && twice.MantExp(nil) > magnitude.MantExp(nil)-bits+areaBits+2
		if enough || bits >= allBits/4 {
			return keepSign(mul(twice, bigOf(0.5)))
		}
	}
}

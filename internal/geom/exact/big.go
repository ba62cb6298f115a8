package exact

import (
	"math"
	"math/big"
)

// allBits is more precision than any polynomial here can fill, so sums and products at
// this precision are exact. They cost only the bits that they use.
const allBits = 1 << 16

func bigOf(x float64) *big.Float { return big.NewFloat(x) }

func add(a, b *big.Float) *big.Float { return new(big.Float).SetPrec(allBits).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).SetPrec(allBits).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).SetPrec(allBits).Mul(a, b) }

func quo(a, b *big.Float, bits uint) *big.Float { return new(big.Float).SetPrec(bits).Quo(a, b) }

func bigSpan(from, to float64) *big.Float { return sub(bigOf(to), bigOf(from)) }

// bigCross returns (b-a) × (d-c).
func bigCross(a, b, c, d XY) *big.Float {
	return sub(mul(bigSpan(a.X, b.X), bigSpan(c.Y, d.Y)), mul(bigSpan(a.Y, b.Y), bigSpan(c.X, d.X)))
}

// fraction is the position (x/w, y/w), with w positive.
type fraction struct{ x, y, w *big.Float }

func bigCrossing(l, m Line) fraction {
	along, w := bigCross(l.A, m.A, m.A, m.B), bigCross(l.A, l.B, m.A, m.B)
	if w.Sign() < 0 {
		along.Neg(along)
		w.Neg(w)
	}
	axis := func(a, b float64) *big.Float { return add(mul(bigOf(a), w), mul(along, bigSpan(a, b))) }
	return fraction{axis(l.A.X, l.B.X), axis(l.A.Y, l.B.Y), w}
}

func (p Point) fraction() fraction {
	if p.crossing == nil {
		return fraction{bigOf(p.X), bigOf(p.Y), bigOf(1)}
	}
	return bigCrossing(p.crossing.l, p.crossing.m)
}

// offset returns (n/w - origin) × w.
func offset(n, w *big.Float, origin float64) *big.Float { return sub(n, mul(bigOf(origin), w)) }

// rounded returns n/w, whose low word is zero only if the high word is exact.
func rounded(n, w *big.Float) wide {
	high, _ := quo(n, w, 53).Float64()
	return wide{high, keepSign(quo(offset(n, w, high), w, 53))}
}

// keepSign rounds x to a finite float64 that is zero only if x is.
func keepSign(x *big.Float) float64 {
	f, _ := x.Float64()
	return float64(x.Sign()) * min(max(math.Abs(f), math.SmallestNonzeroFloat64), math.MaxFloat64)
}

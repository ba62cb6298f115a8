// Package exact decides geometric questions without error, for all finite float64
// coordinates. Each predicate tries three kinds of arithmetic, and stops at the first that is sure:
//
//  1. float64, with a bound on its rounding error.
//  2. Pairs of floats. They hold the product of two differences exactly, for a chip's 32-bit
//     coordinates and for nearby map positions, which settles the collinear points of 45° layouts.
//     Crossings are computed this way, with a bound; one that a float holds becomes a plain point.
//  3. Arbitrary precision.
//
// Products are written float64(a * b) where fusing them into a sum would change the result.
package exact

import (
	"cmp"
	"math"

	"github.com/rectcheck/rectcheck/layout"
)

// XY is a position that float64 holds exactly.
type XY = layout.XY

// Line runs through two different positions, from A towards B.
type Line struct{ A, B XY }

// Reversed returns the same line, run the other way.
func (l Line) Reversed() Line { return Line{l.B, l.A} }

const (
	// filterError bounds the relative error of a product of two rounded differences.
	filterError = 0x1p-51
	// Between tiny and huge, the rounding error of a product is itself a float64.
	tiny = 0x1p-900
	huge = 0x1p900
)

// Orient returns 1 if c lies left of the line from a to b, -1 if right of it, and 0 if on it.
func Orient(a, b, c XY) int { return turn(a, b, a, c) }

// Turn returns 1 if m points to the left of l, -1 if to the right, and 0 if they are parallel.
func Turn(l, m Line) int { return turn(l.A, l.B, m.A, m.B) }

// turn returns the sign of (b-a) × (d-c).
func turn(a, b, c, d XY) int {
	p, q := float64((b.X-a.X)*(d.Y-c.Y)), float64((b.Y-a.Y)*(d.X-c.X))
	bound := filterError*(math.Abs(p)+math.Abs(q)) + tiny
	if p-q > bound {
		return 1
	}
	if q-p > bound {
		return -1
	}
	return closeTurn(a, b, c, d)
}

// closeTurn settles what the filter left open. Differences of a chip's integers are exact,
// as are those of nearby map positions, and then each product fits in two words.
func closeTurn(a, b, c, d XY) int {
	if (a.X == b.X || c.Y == d.Y) && (a.Y == b.Y || c.X == d.X) || a == c && b == d {
		return 0
	}
	ux, uy := sum(b.X, -a.X), sum(b.Y, -a.Y)
	vx, vy := sum(d.X, -c.X), sum(d.Y, -c.Y)
	if ux.low == 0 && uy.low == 0 && vx.low == 0 && vy.low == 0 {
		p, q := product(ux.high, vy.high), product(uy.high, vx.high)
		if size := math.Abs(p.high); size > tiny && size < huge {
			return cmp.Or(cmp.Compare(p.high, q.high), cmp.Compare(p.low, q.low))
		}
	}
	return bigCross(a, b, c, d).Sign()
}

// Less orders positions by x, then by y.
func Less(a, b XY) bool { return a.X < b.X || a.X == b.X && a.Y < b.Y }

func sameLine(l, m Line) bool {
	return l == m || Orient(l.A, l.B, m.A) == 0 && Orient(l.A, l.B, m.B) == 0
}

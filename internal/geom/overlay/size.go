package overlay

import (
	"math"
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// Size moves the boundary outwards by d, or inwards if d is negative. Corners are mitred,
// and cut off at d past the vertex where they are sharper than a right angle.
//
// The carriers must pass through whole or half coordinates, and |d| must be under 2^30.
// A carrier a·x + b·y = c, with a and b coprime, moves to c ± round(d·|(a, b)|), which is a
// shift by a whole vector. So the result can be sized again, sizing back returns the same
// lines, and whole shifts, mirrors and quarter turns change nothing. A place in the result
// depends on the input within 3|d| + 3 of it, and on the lines of the edges there.
func (r Region) Size(d int64) Region {
	if d == 0 || r.Empty() {
		return r
	}
	s := newSweep()
	defer s.release()
	var sides []side
	for _, loop := range cycles(r.successors(false)) {
		sides = sides[:0]
		for _, edge := range loop {
			sides = append(sides, r.side(edge, float64(d)))
		}
		if closesUp(sides, float64(d)) {
			continue
		}
		t := track{input: &s.input, d: float64(d)}
		for i := range sides {
			t.corner(&sides[i], &sides[(i+1)%len(sides)])
		}
		t.close()
	}
	s.run(inFirst)
	return s.region()
}

// closesUp reports whether a contour is convex, moves inwards, and is too narrow to survive.
// Its sides would all cross each other, for nothing.
func closesUp(sides []side, d float64) bool {
	box := emptyBox()
	for i := range sides {
		if float64(exact.Turn(sides[i].moved, sides[(i+1)%len(sides)].moved))*d > 0 {
			return false
		}
		box.add(sides[i].to.XY)
	}
	return min(box.MaxX-box.MinX, box.MaxY-box.MinY) < 2*math.Abs(d)-2
}

// side is an edge on the move.
type side struct {
	to     exact.Point
	length float64
	step   XY // the shortest whole vector along it
	unit   XY
	moved  exact.Line
	reach  float64 // how far it really moved, without sign
}

func (r Region) side(edge int32, d float64) side {
	from, to := r.vertices(edge)
	line := r.edges[edge].carrier()
	x, y := int64(2*(line.B.X-line.A.X)), int64(2*(line.B.Y-line.A.Y))
	divisor, _ := euclid(x, y)
	x, y = x/divisor, y/divisor
	step := XY{X: float64(x), Y: float64(y)}
	size := norm(step)
	rows := math.Round(d * size)
	shift := shiftAcross(x, y, int64(rows))
	return side{
		to:     to,
		length: norm(plus(minus(to.XY, from.XY), minus(to.Rest(), from.Rest()))),
		step:   step,
		unit:   XY{X: step.X / size, Y: step.Y / size},
		moved:  exact.Line{A: plus(line.A, shift), B: plus(line.B, shift)},
		reach:  math.Abs(rows) / size,
	}
}

// shiftAcross returns a short whole vector v with v × (x, y) = rows, for coprime x and y.
func shiftAcross(x, y, rows int64) XY {
	if abs(y) > abs(x) {
		v := shiftAcross(y, x, -rows)
		return XY{X: v.Y, Y: v.X}
	}
	// v.X·y ≡ rows (mod x), and then v.Y follows by a division without remainder.
	m := abs(x)
	_, inverse := euclid(y, m)
	high, low := bits.Mul64(uint64((rows%m+m)%m), uint64((inverse%m+m)%m))
	vx := float64(bits.Rem64(high, low, uint64(m)))
	return XY{X: vx, Y: math.Round((vx*float64(y) - float64(rows)) / float64(x))}
}

// euclid returns the positive greatest common divisor, and u with u·a ≡ divisor (mod b).
func euclid(a, b int64) (divisor, u int64) {
	u, v := int64(1), int64(0)
	for b != 0 {
		q := a / b
		a, b, u, v = b, a-q*b, v, u-q*v
	}
	if a < 0 {
		return -a, -u
	}
	return a, u
}

// track draws a moved contour, which may cross itself, as a run of lines.
type track struct {
	input       *input
	d           float64
	first, last exact.Point
	firstLine   exact.Line
	started     bool
}

// follow goes along a line as far as p.
func (t *track) follow(line exact.Line, p exact.Point) {
	if t.started {
		t.input.addEdge(t.last, p, line, winding{first: 1})
	} else {
		t.first, t.firstLine, t.started = p, line, true
	}
	t.last = p
}

// change goes along a line to where it crosses the next.
func (t *track) change(line, next exact.Line) { t.follow(line, exact.Cross(line, next)) }

func (t *track) close() { t.follow(t.firstLine, t.first) }

// corner goes along a and onto b.
func (t *track) corner(a, b *side) {
	turn := exact.Turn(a.moved, b.moved)
	opens := float64(turn)*t.d > 0
	sharp := exact.Turn(exact.Line{B: a.step}, exact.Line{B: leftOf(b.step)}) < 0
	switch {
	case turn == 0: // the edge was only split by something that touches it
	case opens && sharp:
		bevel := t.bevel(a, b)
		t.change(a.moved, bevel)
		t.change(bevel, b.moved)
	case opens || crossSoon(a, b, math.Abs(t.d)+1):
		t.change(a.moved, b.moved)
	default:
		// A loop back through the vertex keeps the whole strip along each edge.
		pivot := gridPoint(a.to)
		in := exact.Line{A: pivot, B: plus(pivot, leftOf(a.step))}
		out := exact.Line{A: pivot, B: plus(pivot, leftOf(b.step))}
		t.change(a.moved, in)
		t.follow(in, exact.Point{XY: pivot})
		t.change(out, b.moved)
	}
}

// crossSoon reports whether two sides that move into each other cross within limit of their
// common end, and take under half of each other's length.
func crossSoon(a, b *side, limit float64) bool {
	cos := dot(a.unit, b.unit)
	sin := math.Abs(dot(leftOf(a.unit), b.unit))
	taken := max(math.Abs(b.reach-float64(a.reach*cos)), math.Abs(a.reach-float64(b.reach*cos))) / sin
	const half = 0.4987 // no simple fraction, which rounding of a length could tip either way
	return taken <= limit && max(taken, max(a.reach, b.reach)*sin) < half*min(a.length, b.length)
}

// bevel returns the line that cuts off a sharp corner, square to its bisector.
func (t *track) bevel(a, b *side) exact.Line {
	d := math.Abs(t.d)
	tip := minus(a.unit, b.unit)
	sin, cos := norm(plus(a.unit, b.unit))/2, norm(tip)/2 // of half the corner's angle
	through := plus(gridPoint(a.to), wholeMultiple(tip, d*(sin+cos)/(2*cos)))
	return exact.Line{A: through, B: plus(through, wholeMultiple(leftOf(tip), max(64, 2*d)))}
}

// gridPoint returns the nearest whole position, but keeps exact halves: no way of rounding
// them treats shifts and mirrors alike.
func gridPoint(p exact.Point) XY {
	nearest := func(x, rest float64) float64 {
		switch {
		case x-math.Floor(x) != 0.5:
			return math.Round(x)
		case rest == 0:
			return x
		}
		return x + math.Copysign(0.5, rest)
	}
	return XY{X: nearest(p.X, p.Rest().X), Y: nearest(p.Y, p.Rest().Y)}
}

func wholeMultiple(v XY, factor float64) XY {
	return XY{X: math.Round(v.X * factor), Y: math.Round(v.Y * factor)}
}

func plus(a, b XY) XY     { return XY{X: a.X + b.X, Y: a.Y + b.Y} }
func minus(a, b XY) XY    { return XY{X: a.X - b.X, Y: a.Y - b.Y} }
func leftOf(v XY) XY      { return XY{X: -v.Y, Y: v.X} }
func dot(a, b XY) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) }
func norm(v XY) float64   { return math.Sqrt(dot(v, v)) }
func abs(x int64) int64   { return max(x, -x) }

package layout

import "math"

// Outline returns the polygon that the path covers, clockwise and with the vertices that KLayout gives it.
//
// An odd width is rounded up along the axes, so that the wire stays centred on the grid; on
// diagonals the sides move to the nearest grid diagonal. Corners are mitred up to a right angle,
// and sharper ones are cut off half a width past the point. A round end has 16 vertices and
// touches its ellipse from outside. A bend of under half a unit is left out. A path of one point
// runs along x. The ring may cross itself.
func (p Path) Outline() []Point { return p.AppendOutline(nil) }

// AppendOutline appends the path's Outline to dst. It allocates only if dst is too short.
func (p Path) AppendOutline(dst []Point) []Point {
	if len(p.Points) == 0 {
		return dst
	}
	// The spine is kept in dst, in front of the outline, and overwritten at the end.
	start := len(dst)
	dst = appendSpine(dst, p.Points)
	spine := dst[start:]
	pen := pen{half: math.Abs(float64(p.Width)) / 2, round: p.Round, ring: dst}
	pen.side(spine, 1, float64(p.Begin), float64(p.End))
	pen.side(spine, -1, float64(p.End), float64(p.Begin))
	return append(pen.ring[:start], pen.ring[start+len(spine):]...)
}

// appendSpine appends the points at which the path starts, turns or ends.
func appendSpine(dst, points []Point) []Point {
	start := len(dst)
	for _, p := range points {
		switch n := len(dst); {
		case n > start && p == dst[n-1]:
		case n > start+1 && straight(dst[n-2], dst[n-1], p):
			dst[n-1] = p
		default:
			dst = append(dst, p)
		}
	}
	return dst
}

// straight reports whether b is between a and c, and less than half a unit off their line.
func straight(a, b, c Point) bool {
	line, before, after := between(a, c), between(a, b), between(b, c)
	return 2*math.Abs(line.cross(before)) < math.Round(line.length()) && line.dot(before) >= 0 && line.dot(after) >= 0
}

// pen draws the left side of a path.
type pen struct {
	half  float64
	round bool
	ring  []Point
}

const (
	tolerance  = 1e-10
	arcCorners = 8 // in each quarter of a round end
)

func (p *pen) add(at Point, offset vector) {
	p.ring = append(p.ring, Point{shift(at.X, offset.x), shift(at.Y, offset.y)})
}

// shift stops at the edge of the grid, so that a path that leaves it can be recognised.
func shift(at int32, by float64) int32 {
	return int32(max(math.MinInt32, min(math.MaxInt32, float64(at)+math.Round(by))))
}

// side walks the spine forward (step 1) or backward (step -1).
func (p *pen) side(spine []Point, step int, begin, end float64) {
	first, last := 0, len(spine)-1
	if step < 0 {
		first, last = last, first
	}
	in := segment{direction: vector{float64(step), 0}}
	if len(spine) > 1 {
		in = newSegment(spine[first], spine[first+step])
	}
	p.end(spine[first], in, -begin, 0, 1)
	for i := first + step; len(spine) > 1 && i != last; i += step {
		out := newSegment(spine[i], spine[i+step])
		p.corner(spine[i], in, out)
		in = out
	}
	p.end(spine[last], in, end, arcCorners-1, -1)
}

// end draws half of an end that reaches along the segment. The corners of a round one are
// numbered from its tip, and drawn from the given one on.
func (p *pen) end(at Point, s segment, reach float64, corner, step int) {
	side := s.direction.left().times(p.half)
	if s.length > 0 {
		side = s.direction.left().onGrid(p.half)
	}
	if !p.round {
		p.add(at, s.direction.onGrid(reach).plus(side))
		return
	}
	const halfStep = math.Pi / (4 * arcCorners)
	for ; corner >= 0 && corner < arcCorners; corner += step {
		sin, cos := math.Sincos(halfStep * float64(2*corner+1))
		p.add(at, s.direction.times(reach*cos).plus(side.times(sin)).times(1/math.Cos(halfStep)))
	}
}

func (p *pen) corner(at Point, in, out segment) {
	before, after := in.direction.left().onGrid(p.half), out.direction.left().onGrid(p.half)
	turn := in.direction.cross(out.direction)
	if math.Abs(turn) <= tolerance {
		if in.direction.dot(out.direction) < 0 {
			p.add(at, before.plus(in.direction.onGrid(p.half)))
			p.add(at, after.plus(out.direction.onGrid(-p.half)))
		}
		return
	}
	// How far each side must be lengthened to meet the other; negative inside the bend.
	gap := after.plus(before.times(-1))
	ahead, back := gap.cross(out.direction)/turn, -gap.cross(in.direction)/turn
	mostAhead, mostBack := before.length(), after.length()
	switch {
	case (ahead < -tolerance) != (back < -tolerance):
		p.add(at, before)
		p.add(at, after)
	case -ahead > in.length+mostAhead+tolerance || -back > out.length+mostBack+tolerance:
		p.add(at, before)
		p.add(at, vector{})
		p.add(at, after)
	case ahead < mostAhead+tolerance && back < mostBack+tolerance:
		p.add(at, before.plus(in.direction.times(ahead)))
	default:
		p.add(at, before.plus(in.direction.times(min(ahead, mostAhead))))
		p.add(at, after.plus(out.direction.times(-min(back, mostBack))))
	}
}

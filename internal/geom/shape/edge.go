package shape

import (
	"cmp"
	"math"
	"math/bits"
)

// vector is the way from one point to another.
type vector struct{ x, y int64 }

func way(from, to Point) vector {
	return vector{int64(to.X) - int64(from.X), int64(to.Y) - int64(from.Y)}
}

func (v vector) length() float64 { return math.Sqrt(dot(v, v)) }

// dot and cross are exact up to 2⁵³. The conversions keep processors from fusing them differently.
func dot(a, b vector) float64 {
	return float64(float64(a.x)*float64(b.x)) + float64(float64(a.y)*float64(b.y))
}

func cross(a, b vector) float64 {
	if a.short() && b.short() {
		return float64(a.x*b.y - a.y*b.x)
	}
	return float64(float64(a.x)*float64(b.y)) - float64(float64(a.y)*float64(b.x))
}

// short reports whether products with other short vectors fit in 63 bits.
func (v vector) short() bool { return uint64(v.x+1<<31)|uint64(v.y+1<<31) < 1<<32 }

// turn is 1 if b points to the left of a, -1 if to the right, and 0 if they are parallel. It is exact.
func turn(a, b vector) int {
	if a.short() && b.short() {
		return cmp.Compare(a.x*b.y, a.y*b.x)
	}
	leftHigh, leftLow := product(a.x, b.y)
	rightHigh, rightLow := product(a.y, b.x)
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

// compareClockwise orders directions clockwise, with that to the left last.
func compareClockwise(a, b vector) int {
	half := func(v vector) int {
		if v.y > 0 || v.y == 0 && v.x > 0 {
			return 0
		}
		return 1
	}
	return cmp.Or(half(a)-half(b), turn(a, b))
}

func product(a, b int64) (high int64, low uint64) {
	h, low := bits.Mul64(uint64(a), uint64(b))
	return int64(h) - (a>>63)&b - (b>>63)&a, low
}

// share returns length·part/whole, rounded to the nearest unit with halves downward, and whether that
// is exact. Part lies between 0 and whole.
func share(length, part, whole int64) (int64, bool) {
	if whole < 0 {
		part, whole = -part, -whole
	}
	high, low := bits.Mul64(uint64(max(length, -length)), uint64(part))
	quotient, rest := bits.Div64(high, low, uint64(whole))
	if 2*rest > uint64(whole) || 2*rest == uint64(whole) && length < 0 {
		quotient++
	}
	if length < 0 {
		return -int64(quotient), rest == 0
	}
	return int64(quotient), rest == 0
}

// ComparePoints orders points by x and then y.
func ComparePoints(a, b Point) int { return cmp.Compare(packed(a), packed(b)) }

// packed is a number that sorts as ComparePoints does.
func packed(p Point) uint64 { return uint64(uint32(p.X)^1<<31)<<32 | uint64(uint32(p.Y)^1<<31) }

func unpacked(key uint64) Point {
	return Point{X: int32(uint32(key>>32) ^ 1<<31), Y: int32(uint32(key) ^ 1<<31)}
}

// CompareEdges orders edges by their first point and then their second.
func CompareEdges(a, b Edge) int {
	return cmp.Or(ComparePoints(a.From, b.From), ComparePoints(a.To, b.To))
}

// shifted returns p moved by a vector that is rounded, with halves away from zero.
func shifted(p Point, x, y float64) Point {
	return Point{X: p.X + int32(math.Round(x)), Y: p.Y + int32(math.Round(y))}
}

func (e Edge) way() vector { return way(e.From, e.To) }

// Length is not rounded.
func (e Edge) Length() float64 { return e.way().length() }

// Reversed returns the edge run the other way.
func (e Edge) Reversed() Edge { return Edge{e.To, e.From} }

// Bounds is the box around the edge.
func (e Edge) Bounds() Box {
	return Box{MinX: min(e.From.X, e.To.X), MinY: min(e.From.Y, e.To.Y), MaxX: max(e.From.X, e.To.X),
		MaxY: max(e.From.Y, e.To.Y)}
}

// Moved returns the edge shifted.
func (e Edge) Moved(x, y int32) Edge {
	return Edge{Point{X: e.From.X + x, Y: e.From.Y + y}, Point{X: e.To.X + x, Y: e.To.Y + y}}
}

// IsDot reports whether the edge has no length.
func (e Edge) IsDot() bool { return e.From == e.To }

func (e Edge) slants() bool { return e.From.X != e.To.X && e.From.Y != e.To.Y }

func (e Edge) diagonal() bool {
	v := e.way()
	return v.x != 0 && (v.x == v.y || v.x == -v.y)
}

// unit is the edge's direction. It must have a length.
func (e Edge) unit() (x, y float64) {
	v := e.way()
	length := v.length()
	return float64(v.x) / length, float64(v.y) / length
}

// side is 1 if p lies left of the edge's line, -1 if right of it, and 0 if on it.
func (e Edge) side(p Point) int { return turn(e.way(), way(e.From, p)) }

func (e Edge) holds(p Point) bool { return holdsPoint(e.Bounds(), p) && e.side(p) == 0 }

// meets reports whether two edges share a point.
func (e Edge) meets(o Edge) bool {
	return Touch(e.Bounds(), o.Bounds()) && e.side(o.From)*e.side(o.To) <= 0 && o.side(e.From)*o.side(e.To) <= 0
}

// crosses reports whether two edges share one point, which is an end of neither.
func (e Edge) crosses(o Edge) bool {
	return e.side(o.From)*e.side(o.To) < 0 && o.side(e.From)*o.side(e.To) < 0
}

// shared is the length of the stretch that two edges share, along the longer axis of the first.
func (e Edge) shared(o Edge) int64 {
	if e.side(o.From) != 0 || e.side(o.To) != 0 {
		return 0
	}
	return longerSide(Cut(e.Bounds(), o.Bounds()))
}

// crossing returns the grid point nearest to where e meets the line of o, and whether that is exact.
// They must not be parallel, and e must reach the line.
func (e Edge) crossing(o Edge) (Point, bool) {
	v, w, toO := e.way(), o.way(), way(e.From, o.From)
	if !v.short() || !w.short() || !toO.short() {
		t := cross(toO, w) / cross(v, w)
		return Point{X: int32(math.Ceil(float64(e.From.X) + t*float64(v.x) - 0.5)),
			Y: int32(math.Ceil(float64(e.From.Y) + t*float64(v.y) - 0.5))}, false
	}
	part, whole := toO.x*w.y-toO.y*w.x, v.x*w.y-v.y*w.x
	x, exactX := share(v.x, part, whole)
	y, exactY := share(v.y, part, whole)
	return Point{X: e.From.X + int32(x), Y: e.From.Y + int32(y)}, exactX && exactY
}

// distanceTo is the distance from the nearest point of the edge.
func (e Edge) distanceTo(p Point) float64 {
	v, toP := e.way(), way(e.From, p)
	switch along := dot(v, toP); {
	case along <= 0:
		return toP.length()
	case along >= dot(v, v):
		return way(e.To, p).length()
	}
	return math.Abs(cross(v, toP)) / v.length()
}

// Gap is the distance between the nearest points of two edges.
func (e Edge) Gap(o Edge) float64 {
	if e.meets(o) {
		return 0
	}
	return min(e.distanceTo(o.From), e.distanceTo(o.To), o.distanceTo(e.From), o.distanceTo(e.To))
}

// Angle is the direction of the edge's line in degrees: above -90, and up to 90.
func (e Edge) Angle() float64 {
	v := e.way()
	if v.x < 0 || v.x == 0 && v.y < 0 {
		v = vector{-v.x, -v.y}
	}
	return degrees(float64(v.y), float64(v.x))
}

// degrees is atan2, and exact for multiples of 45.
func degrees(y, x float64) float64 {
	angle := math.Atan2(y, x) * 180 / math.Pi
	if x == 0 || y == 0 || x == y || x == -y {
		return math.Round(angle)
	}
	return angle
}

// Bounds is the box around both edges.
func (p Pair) Bounds() Box { return p.First.Bounds().Union(p.Second.Bounds()) }

// diamond is the box around an edge when the plane is turned by 45°. It tells long diagonals apart, whose
// upright boxes overlap.
type diamond struct{ minSum, maxSum, minDifference, maxDifference int64 }

func (e Edge) diamond() diamond {
	x, y, toX, toY := int64(e.From.X), int64(e.From.Y), int64(e.To.X), int64(e.To.Y)
	return diamond{min(x+y, toX+toY), max(x+y, toX+toY), min(x-y, toX-toY), max(x-y, toX-toY)}
}

// clearOf reports whether the two edges have no points that are within a reach in both x and y.
func (d diamond) clearOf(o diamond, reach int64) bool {
	return max(d.minSum-o.maxSum, o.minSum-d.maxSum) > 2*reach ||
		max(d.minDifference-o.maxDifference, o.minDifference-d.maxDifference) > 2*reach
}

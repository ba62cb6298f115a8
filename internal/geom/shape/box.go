package shape

import "math"

// Everywhere returns the box that holds all points.
func Everywhere() Box {
	return Box{MinX: math.MinInt32, MinY: math.MinInt32, MaxX: math.MaxInt32, MaxY: math.MaxInt32}
}

// Grown returns a box with each side moved outward, as far as 32 bits allow.
func Grown(b Box, by int32) Box {
	moved := func(v, by int32) int32 { return int32(min(max(int64(v)+int64(by), math.MinInt32), math.MaxInt32)) }
	return Box{MinX: moved(b.MinX, -by), MinY: moved(b.MinY, -by), MaxX: moved(b.MaxX, by), MaxY: moved(b.MaxY, by)}
}

// Cut returns what two boxes share, which may be empty.
func Cut(a, b Box) Box {
	return Box{MinX: max(a.MinX, b.MinX), MinY: max(a.MinY, b.MinY), MaxX: min(a.MaxX, b.MaxX),
		MaxY: min(a.MaxY, b.MaxY)}
}

// Touch reports whether two boxes share a point.
func Touch(a, b Box) bool { return !Cut(a, b).Empty() }

// Within reports whether a box lies in another, clear of its border.
func Within(inner, outer Box) bool {
	return outer.MinX < inner.MinX && inner.MaxX < outer.MaxX && outer.MinY < inner.MinY && inner.MaxY < outer.MaxY
}

// enters reports whether a box shares a point with the interior of another.
func enters(b, window Box) bool {
	return b.MinX < window.MaxX && window.MinX < b.MaxX && b.MinY < window.MaxY && window.MinY < b.MaxY
}

func holdsPoint(b Box, p Point) bool {
	return b.MinX <= p.X && p.X <= b.MaxX && b.MinY <= p.Y && p.Y <= b.MaxY
}

func width(b Box) int64  { return int64(b.MaxX) - int64(b.MinX) }
func height(b Box) int64 { return int64(b.MaxY) - int64(b.MinY) }

func longerSide(b Box) int64 {
	if b.Empty() {
		return 0
	}
	return max(width(b), height(b))
}

func appendCorners(dst []int32, b Box) []int32 { return append(dst, b.MinX, b.MinY, b.MaxX, b.MaxY) }

// View is the part of a chip that an operation is shown. Its operands are right within Known, clear of its
// border. Beyond it they may be cut off anywhere, and may have wrong objects that stay apart from the right ones.
// Its result need only be right within Wanted. An operation that takes a View reports false if what lies beyond
// Known could change that.
type View struct {
	Known, Wanted Box
	Large         *Verdicts // if set, it decides the large pieces that the view cannot
}

// Whole is the view of operands that are complete.
func Whole() View { return View{Known: Everywhere(), Wanted: Everywhere()} }

// cuts reports whether an object with these bounds may go on beyond what is known.
func (v View) cuts(b Box) bool { return !Within(b, v.Known) && v.Known != Everywhere() }

package region

import "math"

// NoBox returns the box that a Union leaves out.
func NoBox() Box {
	return Box{MinX: math.Inf(1), MinY: math.Inf(1), MaxX: math.Inf(-1), MaxY: math.Inf(-1)}
}

// Between returns the box with two opposite corners.
func Between(p, q XY) Box {
	return Box{MinX: min(p.X, q.X), MinY: min(p.Y, q.Y), MaxX: max(p.X, q.X), MaxY: max(p.Y, q.Y)}
}

// Union returns the smallest box around both.
func Union(a, b Box) Box {
	return Box{MinX: min(a.MinX, b.MinX), MinY: min(a.MinY, b.MinY), MaxX: max(a.MaxX, b.MaxX), MaxY: max(a.MaxY, b.MaxY)}
}

// Grown returns b with each side moved outward.
func Grown(b Box, by float64) Box {
	return Box{MinX: b.MinX - by, MinY: b.MinY - by, MaxX: b.MaxX + by, MaxY: b.MaxY + by}
}

// Touch reports whether two boxes share a point.
func Touch(a, b Box) bool {
	return a.MinX <= b.MaxX && b.MinX <= a.MaxX && a.MinY <= b.MaxY && b.MinY <= a.MaxY
}

// Holds reports whether all of inner lies in outer.
func Holds(outer, inner Box) bool {
	return outer.MinX <= inner.MinX && inner.MaxX <= outer.MaxX && outer.MinY <= inner.MinY && inner.MaxY <= outer.MaxY
}

// Package rings tells the plain outlines of a chip, which have quicker forms, from the others.
package rings

import "github.com/rectcheck/rectcheck/layout"

// IsRect reports whether a ring is the four corners of an upright rectangle.
func IsRect(r []layout.Point) bool {
	return len(r) == 4 && (r[0].X == r[1].X && r[1].Y == r[2].Y && r[2].X == r[3].X && r[3].Y == r[0].Y ||
		r[0].Y == r[1].Y && r[1].X == r[2].X && r[2].Y == r[3].Y && r[3].X == r[0].X)
}

// Rectilinear reports whether each edge of a ring is horizontal or vertical.
func Rectilinear(ring []layout.Point) bool {
	for i, p := range ring {
		if q := ring[(i+1)%len(ring)]; p.X != q.X && p.Y != q.Y {
			return false
		}
	}
	return true
}

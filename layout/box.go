package layout

import "math"

// Box is a closed rectangle in database units. It is empty if a minimum exceeds its maximum.
type Box struct{ MinX, MinY, MaxX, MaxY int32 }

// EmptyBox returns the box that a Union leaves out.
func EmptyBox() Box {
	return Box{math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32}
}

// Empty reports whether b holds no point.
func (b Box) Empty() bool { return b.MinX > b.MaxX || b.MinY > b.MaxY }

// Union returns the smallest box around both.
func (b Box) Union(o Box) Box {
	return Box{min(b.MinX, o.MinX), min(b.MinY, o.MinY), max(b.MaxX, o.MaxX), max(b.MaxY, o.MaxY)}
}

// BoxAround returns the smallest box around the points.
func BoxAround(points []Point) Box {
	box := EmptyBox()
	for _, p := range points {
		box = box.Union(Box{p.X, p.Y, p.X, p.Y})
	}
	return box
}

// Corners returns the corners of b, anticlockwise from the lower left.
func (b Box) Corners() [4]Point {
	return [4]Point{{b.MinX, b.MinY}, {b.MaxX, b.MinY}, {b.MaxX, b.MaxY}, {b.MinX, b.MaxY}}
}

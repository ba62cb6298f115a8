package hierarchy

import (
	"math"

	"github.com/rectcheck/rectcheck/layout"
)

// Box is a closed rectangle in database units, wide enough that halos and moves cannot wrap.
type Box struct{ MinX, MinY, MaxX, MaxY int64 }

// far is beyond every coordinate, and small enough to add to.
const far = 1 << 60

// Everywhere returns a window that holds every chip.
func Everywhere() Box { return Widen(wholeRange()) }

// Nowhere returns the box that a Union leaves out.
func Nowhere() Box { return Box{far, far, -far, -far} }

// Widen converts a box of the model.
func Widen(b layout.Box) Box {
	return Box{int64(b.MinX), int64(b.MinY), int64(b.MaxX), int64(b.MaxY)}
}

func wholeRange() layout.Box {
	return layout.Box{MinX: math.MinInt32, MinY: math.MinInt32, MaxX: math.MaxInt32, MaxY: math.MaxInt32}
}

// Narrow converts to a box of the model, holding each coordinate to 32 bits.
func (b Box) Narrow() layout.Box {
	hold := func(v int64) int32 { return int32(min(max(v, math.MinInt32), math.MaxInt32)) }
	return layout.Box{MinX: hold(b.MinX), MinY: hold(b.MinY), MaxX: hold(b.MaxX), MaxY: hold(b.MaxY)}
}

// Empty reports whether b holds no point.
func (b Box) Empty() bool { return b.MinX > b.MaxX || b.MinY > b.MaxY }

// Width is the extent in x.
func (b Box) Width() int64 { return b.MaxX - b.MinX }

// Height is the extent in y.
func (b Box) Height() int64 { return b.MaxY - b.MinY }

// Area is 0 for an empty box.
func (b Box) Area() float64 { return float64(max(b.Width(), 0)) * float64(max(b.Height(), 0)) }

// Grown returns b with each side moved outward.
func (b Box) Grown(by int64) Box { return Box{b.MinX - by, b.MinY - by, b.MaxX + by, b.MaxY + by} }

// Moved returns b shifted.
func (b Box) Moved(x, y int64) Box { return Box{b.MinX + x, b.MinY + y, b.MaxX + x, b.MaxY + y} }

// Union returns the smallest box around both.
func (b Box) Union(o Box) Box {
	return Box{min(b.MinX, o.MinX), min(b.MinY, o.MinY), max(b.MaxX, o.MaxX), max(b.MaxY, o.MaxY)}
}

// Cut returns what both boxes share, which may be empty.
func (b Box) Cut(o Box) Box {
	return Box{max(b.MinX, o.MinX), max(b.MinY, o.MinY), min(b.MaxX, o.MaxX), min(b.MaxY, o.MaxY)}
}

// Touches reports whether the boxes share a point.
func (b Box) Touches(o Box) bool {
	return b.MinX <= o.MaxX && o.MinX <= b.MaxX && b.MinY <= o.MaxY && o.MinY <= b.MaxY
}

// Contains reports whether all of o lies in b.
func (b Box) Contains(o Box) bool {
	return b.MinX <= o.MinX && o.MaxX <= b.MaxX && b.MinY <= o.MinY && o.MaxY <= b.MaxY
}

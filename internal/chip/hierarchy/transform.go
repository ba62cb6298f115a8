package hierarchy

import (
	"math"

	"github.com/rectcheck/rectcheck/layout"
)

// Orientation is one of the eight ways to mirror and turn by right angles: first the axes
// are swapped or not, then each is negated or not.
type Orientation uint8

const (
	swapsAxes Orientation = 1 << iota
	negatesX
	negatesY
)

// SwapsAxes reports whether horizontal lines become vertical.
func (o Orientation) SwapsAxes() bool { return o&swapsAxes != 0 }

// Mirrors reports whether left and right change places.
func (o Orientation) Mirrors() bool { return (o^o>>1^o>>2)&1 != 0 }

// Turn applies an orientation to a vector.
func Turn[T int64 | float64](o Orientation, x, y T) (T, T) {
	if o&swapsAxes != 0 {
		x, y = y, x
	}
	if o&negatesX != 0 {
		x = -x
	}
	if o&negatesY != 0 {
		y = -y
	}
	return x, y
}

// transposed gives the orientation whose two negations have changed places.
func (o Orientation) transposed() Orientation {
	return o&swapsAxes | o&negatesX<<1 | o&negatesY>>1
}

// after returns the orientation that does inner and then o.
func (o Orientation) after(inner Orientation) Orientation {
	if o.SwapsAxes() {
		inner = inner.transposed()
	}
	return o ^ inner
}

// Transform maps a cell's frame to an outer one. The zero value changes nothing.
type Transform struct {
	X, Y        int64
	Orientation Orientation
	coarse      int32   // if not 0, points are rounded to multiples of this: the chip's own grid in a finer frame
	free        *Affine // if set, the whole transform
}

// Affine maps (x, y) to (XX·x + XY·y + X, YX·x + YY·y + Y).
type Affine struct{ XX, XY, YX, YY, X, Y float64 }

// placed returns the transform of a placement, or of the first member of an array.
func placed(p *layout.Placement) Transform {
	t := Transform{X: int64(p.Origin.X), Y: int64(p.Origin.Y)}
	if p.Mirror {
		t.Orientation = negatesY
	}
	if p.Free == nil {
		turns := [4]Orientation{0, swapsAxes | negatesX, negatesX | negatesY, swapsAxes | negatesY}
		t.Orientation = turns[p.Quarters&3].after(t.Orientation)
		return t
	}
	sin, cos := math.Sincos(p.Free.Degrees * math.Pi / 180)
	if math.Mod(p.Free.Degrees, 90) == 0 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	sin, cos = sin*p.Free.Scale, cos*p.Free.Scale
	turn := Affine{cos, -sin, sin, cos, float64(t.X), float64(t.Y)}
	whole := turn.After(Transform{Orientation: t.Orientation}.Affine())
	return Transform{free: &whole}
}

// OnGrid reports whether t only mirrors, turns by right angles and moves by whole units.
// Only then do X, Y and Orientation describe it, and only then is it exact.
func (t Transform) OnGrid() bool { return t.free == nil }

// After returns the transform that does inner and then t.
func (t Transform) After(inner Transform) Transform {
	if t.free != nil || inner.free != nil {
		whole := t.Affine().After(inner.Affine())
		return Transform{free: &whole, coarse: t.coarse}
	}
	x, y := Turn(t.Orientation, inner.X, inner.Y)
	return Transform{X: x + t.X, Y: y + t.Y, Orientation: t.Orientation.after(inner.Orientation)}
}

// Inverse returns the transform that undoes t.
func (t Transform) Inverse() Transform {
	if t.free != nil {
		inverse := t.free.Inverse()
		return Transform{free: &inverse}
	}
	o := t.Orientation
	if o.SwapsAxes() {
		o = o.transposed()
	}
	x, y := Turn(o, -t.X, -t.Y)
	return Transform{X: x, Y: y, Orientation: o}
}

// Point maps a point. Off the grid it rounds to the nearest unit, halves away from zero.
func (t Transform) Point(x, y int64) (int64, int64) {
	if t.free != nil {
		fx, fy := t.free.Point(float64(x), float64(y))
		step := float64(max(t.coarse, 1))
		return whole(math.Round(fx/step) * step), whole(math.Round(fy/step) * step)
	}
	x, y = Turn(t.Orientation, x, y)
	return x + t.X, y + t.Y
}

// Box maps a box. Off the grid the result is a box around the image, rounded outward.
func (t Transform) Box(b Box) Box {
	if t.free != nil {
		return t.free.Box(b).Grown(int64(t.coarse / 2))
	}
	x1, y1 := Turn(t.Orientation, b.MinX, b.MinY)
	x2, y2 := Turn(t.Orientation, b.MaxX, b.MaxY)
	return Box{min(x1, x2) + t.X, min(y1, y2) + t.Y, max(x1, x2) + t.X, max(y1, y2) + t.Y}
}

// Affine returns t as a matrix.
func (t Transform) Affine() Affine {
	if t.free != nil {
		return *t.free
	}
	xx, yx := Turn(t.Orientation, 1.0, 0.0)
	xy, yy := Turn(t.Orientation, 0.0, 1.0)
	return Affine{xx, xy, yx, yy, float64(t.X), float64(t.Y)}
}

// Point maps a point. The conversions forbid fused multiply-adds, so that every processor
// rounds alike.
func (a Affine) Point(x, y float64) (float64, float64) {
	return float64(a.XX*x) + float64(a.XY*y) + a.X, float64(a.YX*x) + float64(a.YY*y) + a.Y
}

// After returns the map that does inner and then a.
func (a Affine) After(inner Affine) Affine {
	linear := Affine{XX: a.XX, XY: a.XY, YX: a.YX, YY: a.YY}
	var whole Affine
	whole.XX, whole.YX = linear.Point(inner.XX, inner.YX)
	whole.XY, whole.YY = linear.Point(inner.XY, inner.YY)
	whole.X, whole.Y = a.Point(inner.X, inner.Y)
	return whole
}

// Inverse returns the map that undoes a.
func (a Affine) Inverse() Affine {
	det := float64(a.XX*a.YY) - float64(a.XY*a.YX)
	inverse := Affine{XX: a.YY / det, XY: -a.XY / det, YX: -a.YX / det, YY: a.XX / det}
	inverse.X, inverse.Y = inverse.Point(-a.X, -a.Y)
	return inverse
}

// Box returns a box around the image of one, rounded outward but for noise.
func (a Affine) Box(b Box) Box {
	const noise = 1e-5
	image := Nowhere()
	for _, corner := range [4][2]int64{{b.MinX, b.MinY}, {b.MaxX, b.MinY}, {b.MinX, b.MaxY}, {b.MaxX, b.MaxY}} {
		x, y := a.Point(float64(corner[0]), float64(corner[1]))
		if math.IsNaN(x) || math.IsNaN(y) {
			return Box{-far, -far, far, far}
		}
		image = image.Union(Box{
			whole(math.Floor(x + noise)), whole(math.Floor(y + noise)), whole(math.Ceil(x - noise)), whole(math.Ceil(y - noise)),
		})
	}
	return image
}

func whole(v float64) int64 { return int64(min(max(v, -far), far)) }

package layout

import "math"

// vector converts each product to float64, which keeps the compiler from fusing it with a sum:
// outlines are then the same on every processor.
type vector struct{ x, y float64 }

func between(a, b Point) vector {
	return vector{float64(b.X) - float64(a.X), float64(b.Y) - float64(a.Y)}
}

func (v vector) plus(o vector) vector   { return vector{v.x + o.x, v.y + o.y} }
func (v vector) times(f float64) vector { return vector{float64(v.x * f), float64(v.y * f)} }
func (v vector) left() vector           { return vector{-v.y, v.x} }
func (v vector) dot(o vector) float64   { return float64(v.x*o.x) + float64(v.y*o.y) }
func (v vector) cross(o vector) float64 { return float64(v.x*o.y) - float64(v.y*o.x) }
func (v vector) length() float64        { return math.Sqrt(v.dot(v)) }

// onGrid scales a unit vector to about the given length, ending on the grid if it runs along
// an axis or a diagonal.
func (v vector) onGrid(length float64) vector {
	switch x, y := math.Abs(v.x), math.Abs(v.y); {
	case min(x, y) < tolerance:
		return v.times(math.Round(length))
	case math.Abs(x-y) < tolerance:
		return v.times(math.Sqrt2 * math.Round(length*(1/math.Sqrt2)))
	default:
		return v.times(length)
	}
}

type segment struct {
	direction vector // of length 1
	length    float64
}

func newSegment(from, to Point) segment {
	v := between(from, to)
	length := v.length()
	return segment{v.times(1 / length), length}
}

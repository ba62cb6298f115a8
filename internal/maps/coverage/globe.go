package coverage

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// The WGS 84 ellipsoid.
const (
	radius       = 6378137
	flattening   = 1 / 298.257223563
	eccentricity = flattening * (2 - flattening) // squared
	degree       = math.Pi / 180
)

// metresPerDegree returns the lengths of a degree east and north.
func metresPerDegree(latitude float64) overlay.XY {
	sin, cos := math.Sincos(max(-90, min(90, latitude)) * degree)
	w := 1 - eccentricity*sin*sin
	east := radius * degree / math.Sqrt(w)
	return overlay.XY{X: east * cos, Y: east * (1 - eccentricity) / w}
}

// metresBetween is the length of the shortest way over the ellipsoid, to 3 parts in 100,000
// up to 1,000 km: it bends the straight chord by the mean curvature of the ground.
func metresBetween(p, q layout.XY) float64 {
	const short = 1e-3 // degrees, within which the ground is flat and the chord has few good digits
	scale := metresPerDegree((p.Y + q.Y) / 2)
	east, north := (q.X-p.X)*scale.X, (q.Y-p.Y)*scale.Y
	if math.Abs(q.X-p.X)+math.Abs(q.Y-p.Y) < short {
		return math.Hypot(east, north)
	}
	a, b := inSpace(p), inSpace(q)
	chord := math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2])
	const meanRadius = radius * (1 - flattening/3)
	return 2 * meanRadius * math.Asin(min(1, chord/(2*meanRadius)))
}

func inSpace(p layout.XY) [3]float64 {
	sin, cos := math.Sincos(p.Y * degree)
	y, x := math.Sincos(p.X * degree)
	normal := radius / math.Sqrt(1-eccentricity*sin*sin)
	return [3]float64{normal * cos * x, normal * cos * y, normal * (1 - eccentricity) * sin}
}

// between measures in the limit's unit.
func (l Limit) between(p, q layout.XY) float64 {
	if l.OnGlobe {
		return metresBetween(p, q)
	}
	return math.Hypot(q.X-p.X, q.Y-p.Y)
}

// around returns a box that holds all that is within the limit of b.
func (l Limit) around(b box) box {
	x, y := l.Value*(1+1e-9), l.Value*(1+1e-9)
	if l.OnGlobe {
		const leastNorth, leastEast = 110_500, 111_200 // metres in a degree, rounded down; east is at the equator
		y /= leastNorth
		x = min(360, x/(leastEast*math.Cos(min(90, max(-b[1], b[3])+y)*degree)))
	}
	return box{b[0] - x, b[1] - y, b[2] + x, b[3] + y}
}

// nearest returns the point of an edge that is nearest to p, and how far that is.
func (l Limit) nearest(p layout.XY, e *edge) (at layout.XY, distance float64) {
	scale := l.scale(boxOf(p, p))
	x, y := (e.A.X-p.X)*scale.X, (e.A.Y-p.Y)*scale.Y
	dx, dy := (e.B.X-e.A.X)*scale.X, (e.B.Y-e.A.Y)*scale.Y
	length := math.Hypot(dx, dy)
	dx, dy = dx/length, dy/length
	switch t := -(x*dx + y*dy) / length; {
	case !(t > 0):
		return e.A, l.between(p, e.A)
	case t >= 1:
		return e.B, l.between(p, e.B)
	default:
		at = layout.XY{X: e.A.X + t*(e.B.X-e.A.X), Y: e.A.Y + t*(e.B.Y-e.A.Y)}
	}
	if l.OnGlobe {
		return at, metresBetween(p, at)
	}
	return at, math.Abs(x*dy - y*dx) // which the rounding of at does not touch
}

// turns lists what may be added to a longitude and leave it the same place.
func (l Limit) turns() []float64 {
	if l.OnGlobe {
		return wholeTurns
	}
	return wholeTurns[:1]
}

var wholeTurns = []float64{0, -360, 360}

func shifted(b box, x float64) box { return box{b[0] + x, b[1], b[2] + x, b[3]} }

// PassesPoles reports whether a member's y is no latitude, by more than a stray vertex could explain.
func (l *Layer) PassesPoles() bool {
	for member := range int32(l.Len()) {
		if b := l.box(member); b[1] > 91 || b[l.axes+1] < -91 {
			return true
		}
	}
	return false
}

package coverage

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Patch is the ground of an overlap, a gap or a change.
type Patch struct {
	Box     [4]float64
	Area    float64
	AreaM2  float64 // for longitude and latitude; otherwise 0
	Outline [][][][2]float64
}

// Limit is a limit on an area or a length. Its zero value is no limit.
type Limit struct {
	Value   float64
	OnGlobe bool // it is in metres, on a map in degrees; otherwise it is in the map's unit
}

func (s *Settings) filters() bool {
	return s.MinArea.Value > 0 || s.Tolerance.Value > 0 || s.MinShare > 0
}

func (s *Settings) leastShare() float64 { return Limit{Value: s.MinShare}.least() }

func newPatch(r overlay.Region, degrees bool) Patch {
	return patchOf(r.Bounds(), r.Area(), r.Polygons(), degrees)
}

func patchOf(bounds overlay.Box, area float64, outline [][][][2]float64, degrees bool) Patch {
	p := Patch{Box: corners(bounds), Area: area, Outline: outline}
	if degrees && area > 0 {
		p.AreaM2 = p.onGlobe(p.Outline)
	}
	return p
}

// measure returns the patch of r, and false if a limit drops it.
func (s *Settings) measure(r overlay.Region) (Patch, bool) {
	if r.StretchedThinnerThan(s.Tolerance.scale(corners(r.Bounds())), s.Tolerance.Value) {
		return Patch{}, false
	}
	p := newPatch(r, s.Degrees)
	return p, s.MinArea.passes(&p) && !s.MaxArea.isExceeded(&p)
}

func (l Limit) passes(p *Patch) bool { return l.areaOf(p) >= l.least() }

// isExceeded takes the limit for a greatest area.
func (l Limit) isExceeded(p *Patch) bool {
	return l.Value > 0 && l.areaOf(p) > l.Value*(1+overlay.TieMargin)
}

func (l Limit) areaOf(p *Patch) float64 {
	if l.OnGlobe {
		return p.AreaM2
	}
	return p.Area
}

// least keeps what equals the limit but for rounding, such as a box from 0.1 to 0.3 at 0.2.
func (l Limit) least() float64 { return l.Value * (1 - overlay.TieMargin) }

// scale converts each axis to the limit's unit, near a box.
func (l Limit) scale(box [4]float64) overlay.XY {
	if !l.OnGlobe {
		return overlay.XY{X: 1, Y: 1}
	}
	return metresPerDegree((box[1] + box[3]) / 2)
}

func squareMetresPerDegree(latitude float64) float64 {
	scale := metresPerDegree(latitude)
	return scale.X * scale.Y
}

// onGlobe multiplies the exact planar area by the mean scale over the outline, so a sliver
// that rounding distorts still gets its right size. Edges are straight in degrees.
func (p *Patch) onGlobe(outline [][][][2]float64) float64 {
	var planar, weighted float64
	var scales areaScale
	for _, rings := range outline {
		for _, ring := range rings {
			for i := 1; i < len(ring); i++ {
				a, b := ring[i-1], ring[i]
				a[0], b[0] = a[0]-p.Box[0], b[0]-p.Box[0]
				planar += (a[0] + b[0]) / 2 * (b[1] - a[1])
				weighted += scales.westOf(a, b)
			}
		}
	}
	scale := weighted / planar
	if !(math.Abs(planar-p.Area) <= 1e-6*p.Area && scale > 0) {
		scale = squareMetresPerDegree((p.Box[1] + p.Box[3]) / 2)
	}
	return max(min(p.Area*scale, math.MaxFloat64), math.SmallestNonzeroFloat64)
}

// westOf returns the signed square metres between an edge and longitude 0, by two-point
// Gauss quadrature on each degree of latitude.
func (s *areaScale) westOf(a, b [2]float64) (area float64) {
	steps := min(180, math.Ceil(math.Abs(b[1]-a[1])))
	for step := 0.0; step < steps; step++ {
		for _, node := range [2]float64{-0.5, 0.5} {
			t := (step + 0.5 + node/math.Sqrt(3)) / steps
			area += (a[0] + t*(b[0]-a[0])) * s.at(a[1]+t*(b[1]-a[1])) * (b[1] - a[1]) / (2 * steps)
		}
	}
	return area
}

// areaScale interpolates squareMetresPerDegree within a narrow band of latitude, to 10 digits.
// The next edge of an outline is mostly in the same band.
type areaScale struct{ band, south, north float64 }

func (s *areaScale) at(latitude float64) float64 {
	const bands = 1024 // in a degree
	if band := math.Floor(latitude * bands); band != s.band || s.south == 0 {
		*s = areaScale{band, squareMetresPerDegree(band / bands), squareMetresPerDegree((band + 1) / bands)}
	}
	return s.south + (latitude*bands-s.band)*(s.north-s.south)
}

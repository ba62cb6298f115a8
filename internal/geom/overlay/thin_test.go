package overlay

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestThinnerThanFindsTheLargestCircle(t *testing.T) {
	for name, c := range map[string]struct {
		region   Region
		diameter float64
	}{
		"strip":          {unite(rectangle(1e6, 0, 1e6+900, 5)), 5},
		"slanted strip":  {unite(path(0, 0, 400, 300, 397, 304, -3, 4)), 5},
		"triangle":       {unite(path(0, 0, 4, 0, 0, 3)), 2},
		"cross":          {unite(rectangle(-50, -1, 50, 1), rectangle(-1, -50, 1, 50)), 2 * math.Sqrt2},
		"frame":          {unite(rectangle(0, 0, 50, 50)).Not(unite(rectangle(1, 1, 49, 49))), 4 - 2*math.Sqrt2},
		"tail and lump":  {unite(rectangle(0, 0, 9000, 0.01), rectangle(0, 0, 3, 3)), 3},
		"many-sided rim": {unite(star(400, 0, 0, 100, 100)).Not(unite(star(400, 0, 0, 90, 90))), 10},
	} {
		if c.region.ThinnerThan(0.999*c.diameter) || !c.region.ThinnerThan(1.002*c.diameter) {
			t.Errorf("%s: the largest circle is not %v across", name, c.diameter)
		}
	}
	strip := unite(rectangle(0, 0, 900, 5))
	if strip.ThinnerThan(5) || !strip.StretchedThinnerThan(XY{X: 1, Y: 0.5}, 3) || strip.StretchedThinnerThan(XY{X: 0.5, Y: 1}, 3) {
		t.Error("a strip of 5 is misjudged at a tie, or when stretched")
	}
}

func TestThinnerThanAgreesWithSampling(t *testing.T) {
	seeded(t, 60, func(t *testing.T, random *rand.Rand) {
		r := unite(collidingRings(random, 3)...)
		box, radius := r.Bounds(), 0.0
		step := max(box.MaxX-box.MinX, box.MaxY-box.MinY) / 50
		for i := range 51 * 51 {
			if p := (XY{X: box.MinX + step*float64(i%51), Y: box.MinY + step*float64(i/51)}); covers(r, p) {
				radius = max(radius, distanceTo(r, p))
			}
		}
		if radius > 1e-6 && (r.ThinnerThan(1.999*radius) || !r.ThinnerThan(2*(radius+step))) {
			t.Fatalf("sampling finds a radius of %v, give or take %v", radius, step)
		}
	})
}

func covers(r Region, p XY) bool {
	inside := false
	for _, e := range r.Edges() {
		a, b := e.From, e.To
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

func distanceTo(r Region, p XY) float64 {
	least := math.Inf(1)
	for _, e := range r.Edges() {
		u, v := minus(e.To, e.From), minus(p, e.From)
		t := min(1, max(0, dot(u, v)/dot(u, u)))
		least = min(least, math.Hypot(v.X-t*u.X, v.Y-t*u.Y))
	}
	return least
}

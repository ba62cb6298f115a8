package overlay

import (
	"math"
	"math/rand/v2"
	"testing"
)

func octagon(x, y, r, cut float64) []XY {
	s := r - cut
	return path(x+r, y-s, x+r, y+s, x+s, y+r, x-s, y+r, x-r, y+s, x-r, y-s, x-s, y-r, x+s, y-r)
}

func TestRectilinearSizingIsMinkowski(t *testing.T) {
	seeded(t, 400, func(t *testing.T, random *rand.Rand) {
		d := float64(1 + random.IntN(4))
		var plain, grown [][]XY
		for range 14 {
			x, y := float64(random.IntN(16)), float64(random.IntN(16))
			right, top := x+float64(1+random.IntN(6)), y+float64(1+random.IntN(6))
			plain, grown = append(plain, rectangle(x, y, right, top)), append(grown, rectangle(x-d, y-d, right+d, top+d))
		}
		checkSame(t, "grown", unite(plain...).Size(int64(d)), unite(grown...))
		shrunk := unite(rectangle(d-9, d-9, 40-d, 40-d)).Not(unite(grown...))
		checkSame(t, "shrunk", unite(rectangle(-9, -9, 40, 40)).Not(unite(plain...)).Size(-int64(d)), shrunk)
	})
}

func TestSizingBackReturnsWideShapes(t *testing.T) {
	bend := unite(path(0, 0, 1000, 0, 2001, 1001, 2001, 3000, 1500, 3000, 1500, 1207, 793, 500, 0, 500))
	for _, r := range []Region{unite(octagon(3, -7, 500, 291)), bend, unite(path(0, 0, 700, 301, 399, 1001, -301, 700))} {
		for _, d := range []int64{1, 2, 7, 75, 150} {
			checkSame(t, "opened", r.Size(-d).Size(d), r)
			checkSame(t, "closed", r.Size(d).Size(-d), r)
		}
	}
}

func TestSharpCornersAreCutOff(t *testing.T) {
	box := unite(path(0, -10, 100000, 0, 0, 10)).Size(100).Bounds()
	if math.Abs(box.MaxX-100100) > 1 {
		t.Errorf("the tip reaches %v", box.MaxX)
	}
}

func slantedRings(random *rand.Rand, move func(x, y float64) XY) [][]XY {
	rings := make([][]XY, 4)
	scale := []int{1, 7, 100}[random.IntN(3)]
	for i := range rings {
		for range 4 {
			rings[i] = append(rings[i], move(float64(scale*random.IntN(12)), float64(scale*random.IntN(12))))
		}
	}
	return rings
}

func TestSizingIgnoresShiftsMirrorsAndTurns(t *testing.T) {
	moves := []func(x, y float64) XY{
		func(x, y float64) XY { return XY{X: x, Y: y} },
		func(x, y float64) XY { return XY{X: 1001 - x, Y: y - 333} },
		func(x, y float64) XY { return XY{X: -y, Y: x + 1<<30} },
	}
	check := func(t *testing.T, random *rand.Rand) {
		seed, d := random.Uint64(), int64(random.IntN(21)-10)
		var want Region
		for i, move := range moves {
			got := unite(slantedRings(rand.New(rand.NewPCG(seed, 0)), move)...).Size(d).Size(-d)
			if i == 0 {
				want = got
			}
			if len(got.edges) != len(want.edges) || math.Abs(got.Area()-want.Area()) > 1e-12*want.Area() {
				t.Fatalf("move %d: %d edges around %v, want %d around %v", i, len(got.edges), got.Area(), len(want.edges), want.Area())
			}
		}
	}
	seeded(t, 200, check)
	check(t, rand.New(rand.NewPCG(6807, 0))) // an edge is just twice as long as its corner takes
}

func TestSizingMovesTheBoundaryByTheDistance(t *testing.T) {
	seeded(t, 150, func(t *testing.T, random *rand.Rand) {
		r := unite(slantedRings(random, func(x, y float64) XY { return XY{X: 10 * x, Y: 10 * y} })...)
		d := float64(5 + random.IntN(40))
		grown, shrunk, box := r.Size(int64(d)), r.Size(-int64(d)), r.Bounds()
		for range 100 {
			p := XY{X: box.MinX - d + random.Float64()*(box.MaxX-box.MinX+2*d), Y: box.MinY - d + random.Float64()*(box.MaxY-box.MinY+2*d)}
			distance := distanceTo(r, p)
			near, far := distance < d-1, distance > 1.42*d+2
			if near && (!covers(grown, p) || covers(shrunk, p)) || far && covers(grown, p) != covers(shrunk, p) {
				t.Fatalf("d %v: %v is %v from the boundary; grown %v, shrunk %v", d, p, distance, covers(grown, p), covers(shrunk, p))
			}
		}
	})
}

func TestSizingIsLocal(t *testing.T) {
	seeded(t, 200, func(t *testing.T, random *rand.Rand) {
		r := unite(slantedRings(random, func(x, y float64) XY { return XY{X: 3 * x, Y: 3 * y} })...)
		d := int64(random.IntN(21) - 10)
		halo, box := float64(3*abs(d)+3), r.Bounds()
		x, y := math.Round(box.MaxX*random.Float64()), math.Round(box.MaxY*random.Float64())
		tile := Box{-100, -100, x, y}
		checkSame(t, "tile", r.Clip(Box{-100, -100, x + halo, y + halo}).Size(d).Clip(tile), r.Size(d).Clip(tile))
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

func TestRoundShapesCloseUp(t *testing.T) {
	ring := star(64, 0, 0, 5000, 5000)
	for i, p := range ring {
		ring[i] = wholeMultiple(p, 1)
	}
	disc, square := unite(ring), unite(rectangle(-9000, -9000, 9000, 9000))
	for _, d := range []int64{4980, 5000, 5010, 20000} {
		if left := !disc.Size(-d).Empty(); left != (d < 5000) || left != (len(square.Not(disc).Size(d).Holes()) == 1) {
			t.Errorf("by %d, the disc is left: %v", d, left)
		}
	}
}

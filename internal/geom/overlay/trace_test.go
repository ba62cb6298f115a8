package overlay

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// blots returns polygons with holes, of either direction and with repeated and needless vertices.
func blots(random *rand.Rand) (parts [][]layout.Ring) {
	grid := []float64{0.5, 1, 1 << 20}[random.IntN(3)]
	blot := func(x, y, size float64) (ring layout.Ring) {
		n := 5 + random.IntN(80)
		for i := range n {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
			radius := size * (0.7 + 0.3*random.Float64()) * grid
			ring = append(ring, XY{X: math.Round(x*grid+radius*cos) / grid, Y: math.Round(y*grid+radius*sin) / grid})
		}
		at := random.IntN(n)
		middle := times(plus(ring[at], ring[(at+1)%n]), 0.5)
		if ring = slices.Insert(ring, at+1, []XY{ring[at], middle, middle}[random.IntN(3):]...); random.IntN(2) == 0 {
			slices.Reverse(ring)
		}
		return ring
	}
	x, y, size := 30*random.Float64(), 30*random.Float64(), []float64{12, 50, 55}[random.IntN(3)]
	for part := range 1 + random.IntN(2) {
		x := x + 2.1*size*float64(part)
		parts = append(parts, []layout.Ring{blot(x, y, size), blot(x, y, size/3)}[:1+random.IntN(2)])
	}
	return parts
}

// sortedCorners leaves out the vertex that the sweep puts where another ring touches a straight edge.
func sortedCorners(polygons [][][][2]float64) (all [][2]float64) {
	for _, ring := range slices.Concat(polygons...) {
		at := func(i int) XY { return XY{X: ring[i%(len(ring)-1)][0], Y: ring[i%(len(ring)-1)][1]} }
		for i := 1; i < len(ring); i++ {
			if exact.Orient(at(i-1), at(i), at(i+1)) != 0 {
				all = append(all, ring[i])
			}
		}
	}
	slices.SortFunc(all, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	return all
}

func TestTraceFindsWhatRelateDoes(t *testing.T) {
	kinds, left := map[Kind]int{}, 0
	seeded(t, 3000, func(t *testing.T, random *rand.Rand) {
		first, second := blots(random), blots(random)
		switch rings := collidingRings(random, 4); random.IntN(8) {
		case 0: // itself, one of its rings, or that with a dent
			second = [][][]layout.Ring{first, {first[0][:1]}, {first[0][len(first[0])-1:]}, {{first[0][0][2:]}}}[random.IntN(4)]
		case 1, 2, 3:
			first, second = [][]layout.Ring{polygon(rings[0])}, [][]layout.Ring{polygon(rings[1])}
		}
		a, b := shapeOf(first...), shapeOf(second...)
		if a.Fault()+b.Fault() != "" {
			return
		}
		got, ok := Trace(a, b)
		if !ok {
			left++
			return
		}
		kinds[got.Kind]++
		kind, shared := Relate(a, b)
		want := shared.Polygons()
		if got.Kind != kind || math.Abs(got.Area-shared.Area()) > 1e-12*got.Area || len(got.Polygons) != len(want) ||
			!slices.Equal(sortedCorners(got.Polygons), sortedCorners(want)) ||
			kind > Touching && got.Bounds != shared.Bounds() {
			t.Fatalf("got %+v, want %v, %v, %v", got, kind, shared.Area(), want)
		}
	})
	if len(kinds) != 6 || left == 0 || left > 300 {
		t.Errorf("met %v, and left %d to Relate", kinds, left)
	}
}

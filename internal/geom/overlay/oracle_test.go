package overlay

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// The brute-force twin: cut the plane into upright slabs at every vertex and crossing, and
// each slab into trapezoids, all in rational arithmetic.

func rat(x float64) *big.Rat        { return new(big.Rat).SetFloat64(x) }
func ratAdd(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func ratSub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func ratMul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func ratQuo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func middle(a, b *big.Rat) *big.Rat { return ratMul(ratAdd(a, b), big.NewRat(1, 2)) }

// ratEdge is y = slope·x + height between two values of x.
type ratEdge struct {
	slope, height, left, right *big.Rat
	ring, step                 int
}

func newRatEdge(l exact.Line, from, to *big.Rat, ring int) ratEdge {
	slope := ratQuo(ratSub(rat(l.B.Y), rat(l.A.Y)), ratSub(rat(l.B.X), rat(l.A.X)))
	e := ratEdge{slope, ratSub(rat(l.A.Y), ratMul(slope, rat(l.A.X))), from, to, ring, 1}
	if l.B.X < l.A.X {
		e.left, e.right, e.step = to, from, -1
	}
	return e
}

func (e ratEdge) at(x *big.Rat) *big.Rat { return ratAdd(ratMul(e.slope, x), e.height) }
func (e ratEdge) spans(x *big.Rat) bool  { return e.left.Cmp(x) < 0 && x.Cmp(e.right) < 0 }

type trapezoid struct {
	x, y, area *big.Rat
	inside     []bool // each ring, by the non-zero rule
}

func trapezoids(rings [][]XY) []trapezoid {
	var edges []ratEdge
	var cuts []*big.Rat
	for number, ring := range rings {
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; a.X != b.X {
				edges, cuts = append(edges, newRatEdge(exact.Line{A: a, B: b}, rat(a.X), rat(b.X), number)), append(cuts, rat(a.X))
			}
		}
	}
	for i, e := range edges {
		for _, f := range edges[:i] {
			if e.slope.Cmp(f.slope) != 0 {
				if x := ratQuo(ratSub(f.height, e.height), ratSub(e.slope, f.slope)); e.spans(x) && f.spans(x) {
					cuts = append(cuts, x)
				}
			}
		}
	}
	slices.SortFunc(cuts, (*big.Rat).Cmp)
	var all []trapezoid
	for i := 1; i < len(cuts); i++ {
		if width := ratSub(cuts[i], cuts[i-1]); width.Sign() > 0 {
			all = append(all, slab(edges, len(rings), middle(cuts[i-1], cuts[i]), width)...)
		}
	}
	return all
}

func slab(edges []ratEdge, rings int, x, width *big.Rat) (all []trapezoid) {
	var cut []ratEdge
	for _, e := range edges {
		if e.spans(x) {
			e.height = e.at(x)
			cut = append(cut, e)
		}
	}
	slices.SortFunc(cut, func(a, b ratEdge) int { return a.height.Cmp(b.height) })
	windings := make([]int, rings)
	for i := 1; i < len(cut); i++ {
		low, high := cut[i-1], cut[i]
		windings[low.ring] += low.step
		if height := ratSub(high.height, low.height); height.Sign() > 0 {
			inside := make([]bool, rings)
			for ring, w := range windings {
				inside[ring] = w != 0
			}
			all = append(all, trapezoid{x, middle(low.height, high.height), ratMul(width, height), inside})
		}
	}
	return all
}

// checkRegion holds r to the trapezoids that should be filled.
func checkRegion(t *testing.T, r Region, cells []trapezoid, filled func(inside []bool) bool) {
	t.Helper()
	var edges []ratEdge
	x := func(p exact.Point) *big.Rat { return ratAdd(rat(p.X), rat(p.Rest().X)) }
	for i := range r.edges {
		if from, to := r.vertices(int32(i)); r.edges[i].line.A.X != r.edges[i].line.B.X {
			edges = append(edges, newRatEdge(r.edges[i].carrier(), x(from), x(to), 0))
		}
	}
	total := new(big.Rat)
	for _, cell := range cells {
		winding, want := 0, 0
		for _, e := range edges {
			if e.spans(cell.x) && e.at(cell.x).Cmp(cell.y) < 0 {
				winding += e.step
			}
		}
		if filled(cell.inside) {
			total, want = ratAdd(total, cell.area), 1
		}
		// A slab narrower than the precision of Rest cannot be told from its neighbours.
		if size, _ := cell.area.Float64(); winding != want && size > 1e-26 {
			t.Fatalf("winding %d at (%v, %v), want %d", winding, cell.x, cell.y, want)
		}
	}
	want, _ := total.Float64()
	if got := r.Area(); math.Abs(got-want) > 1e-13*want || r.Empty() != (total.Sign() == 0) {
		t.Fatalf("area %v, want %v", got, want)
	}
}

// collidingRings draws from a small grid: of whole numbers, of tenths, or of nudged map positions.
func collidingRings(random *rand.Rand, count int) [][]XY {
	style, size := random.IntN(4), 3+random.IntN(4)
	coordinate := func(origin float64) float64 {
		n := float64(random.IntN(size))
		switch style {
		case 0:
			return n / 10
		case 1:
			x := origin + n/10
			return math.Nextafter(x, x+float64(random.IntN(3)-1))
		}
		return n
	}
	rings := make([][]XY, count)
	for i := range rings {
		for range 3 + random.IntN(3) {
			rings[i] = append(rings[i], XY{X: coordinate(-105), Y: coordinate(40)})
		}
	}
	return rings
}

func unite(rings ...[]XY) Region {
	var b Builder
	for _, ring := range rings {
		b.AddRing(ring)
	}
	return b.Region()
}

func path(coordinates ...float64) (ring []XY) {
	for pair := range slices.Chunk(coordinates, 2) {
		ring = append(ring, XY{X: pair[0], Y: pair[1]})
	}
	return ring
}

func rectangle(x1, y1, x2, y2 float64) []XY { return path(x1, y1, x2, y1, x2, y2, x1, y2) }

func seeded(t *testing.T, rounds int, check func(t *testing.T, random *rand.Rand)) {
	t.Helper()
	seed := 0
	defer func() {
		if seed < rounds {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < rounds; seed++ {
		check(t, rand.New(rand.NewPCG(uint64(seed), 0)))
	}
}

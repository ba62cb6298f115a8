package coverage

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

func searchParts(t *testing.T, s Settings, a, b []layout.Feature) Search {
	t.Helper()
	found := search(t, s, &layout.Table{}, &layout.Table{})
	var errs [2]error
	found.A, errs[0] = PrepareParts(t.Context(), &layout.Table{Features: a}, nil, Anything, found.Settings)
	found.B, errs[1] = PrepareParts(t.Context(), &layout.Table{Features: b}, nil, Anything, found.Settings)
	if errs != [2]error{} {
		t.Fatal(errs)
	}
	return found
}

func breachesOf(t *testing.T, run func(Report) error) map[[2]int]Breach {
	t.Helper()
	var lock sync.Mutex
	found := map[[2]int]Breach{}
	err := run(func(_ int, b *Breach) {
		lock.Lock()
		defer lock.Unlock()
		found[[2]int{b.A, b.B}] = *b
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// walks returns points and short lines, and a few lines long enough to get an index.
func walks(random *rand.Rand, n int, from layout.XY, size float64) (all []layout.Feature) {
	for i := range n {
		line := []layout.XY{{X: from.X + size*random.Float64(), Y: from.Y + size*random.Float64()}}
		for range i%3 + (fewEdges+5)*(i%10/9) {
			last := line[len(line)-1]
			line = append(line, layout.XY{X: last.X + size*random.NormFloat64()/99, Y: last.Y + size*random.NormFloat64()/99})
		}
		all = append(all, layout.Feature{Lines: [][]layout.XY{line}})
	}
	return all
}

func edgesOf(f layout.Feature) []edge {
	var all figure
	all.set(&f, Anything)
	return all.edges
}

func plainDistance(limit Limit, a, b layout.Feature) float64 {
	least, others := math.Inf(1), edgesOf(b)
	for _, e := range edgesOf(a) {
		for _, f := range others {
			if _, _, found := meeting(&e, &f); found && meet(new(e.box()), new(f.box())) {
				return 0
			}
			for i, p := range []layout.XY{e.A, e.B, f.A, f.B} {
				to := []*edge{&f, &e}[i/2]
				p.X += 360 * math.Round((to.A.X-p.X)/360)
				_, distance := limit.nearest(p, to)
				least = min(least, distance)
			}
		}
	}
	return least
}

func TestDistancesEqualBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, corner := range []layout.XY{{X: 10}, {X: -70, Y: -80}, {X: 179.5, Y: 65}} {
		limit := Limit{Value: 3000, OnGlobe: true}
		a, b := walks(random, 40, corner, 0.5), walks(random, 40, layout.XY{X: corner.X + 0.3, Y: corner.Y}, 0.5)
		for _, f := range b {
			for i := range f.Lines[0] {
				if corner.X > 179 {
					f.Lines[0][i].X -= 360
				}
			}
		}
		s := searchParts(t, Settings{}, a, b)
		got, want := breachesOf(t, func(r Report) error { return s.TooClose(t.Context(), limit, r) }), 0
		for i := range a {
			for j := range b {
				distance := plainDistance(limit, a[i], b[j])
				if breach, found := got[[2]int{i, j}]; distance < limit.Value {
					if want++; !found || math.Abs(breach.Measured-distance) > 1e-6 {
						t.Errorf("near %v, %d and %d are %v apart; got %+v", corner, i, j, distance, breach)
					}
				}
			}
		}
		if len(got) != want || want < 5 {
			t.Errorf("near %v: got %d pairs, want %d", corner, len(got), want)
		}
	}
}

// Along the equator and a meridian, the length of the shortest way is a plain integral.
func TestMetresOnTheEllipsoid(t *testing.T) {
	for _, span := range []float64{1e-7, 9e-4, 2e-3, 1, 9} {
		check := func(p, q layout.XY, want float64) {
			if got := metresBetween(p, q); math.Abs(got-want) > 3e-5*want {
				t.Errorf("%v to %v: got %v, want %v", p, q, got, want)
			}
		}
		check(layout.XY{X: 5}, layout.XY{X: 5 + span}, 6378137*math.Pi/180*span)
		for _, latitude := range []float64{0, 45, -89} {
			want := 0.0
			for step := 0.5; step < 100; step++ {
				want += metresPerDegree(latitude+span*step/100).Y * span / 100
			}
			check(layout.XY{Y: latitude}, layout.XY{Y: latitude + span}, want)
		}
	}
}

func TestALineWithinTheToleranceIsCovered(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	const tolerance, margin = 4, 0.02
	a, b := walks(random, 300, layout.XY{}, 100), walks(random, 120, layout.XY{}, 100)
	s := searchParts(t, Settings{Tolerance: Limit{Value: tolerance}}, a, b)
	got := breachesOf(t, func(r Report) error { return s.Uncovered(t.Context(), r) })
	var cover []edge
	for _, f := range b {
		cover = append(cover, edgesOf(f)...)
	}
	for row, f := range a {
		if len(f.Lines[0]) > 3 {
			continue
		}
		farthest := 0.0
		for _, e := range edgesOf(f) {
			steps := math.Ceil(Limit{}.between(e.A, e.B)/margin) + 1
			near := slices.DeleteFunc(slices.Clone(cover), func(c edge) bool {
				return !meet(new(c.box()), new(Limit{Value: 2 * tolerance}.around(e.box())))
			})
			for step := 0.0; step <= steps; step++ {
				p, least := layout.XY{X: e.A.X + (e.B.X-e.A.X)*step/steps, Y: e.A.Y + (e.B.Y-e.A.Y)*step/steps}, 99.0
				for i := range near {
					_, distance := Limit{}.nearest(p, &near[i])
					least = min(least, distance)
				}
				farthest = max(farthest, least)
			}
		}
		if _, found := got[[2]int{row, Absent}]; found && farthest < tolerance-margin || !found && farthest > tolerance {
			t.Errorf("row %d strays by %v, and found is %v", row, farthest, found)
		}
	}
	if len(got) < 50 || len(got) > 250 {
		t.Errorf("%d of 300 are uncovered, which shows little", len(got))
	}
}

package coverage

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

func search(t *testing.T, s Settings, a, b *layout.Table) Search {
	t.Helper()
	s.Jobs = 3
	s.Run = func(ctx context.Context, jobs int, do func(worker, job int) error) error {
		return pool.Run(ctx, s.Jobs, jobs, do)
	}
	layers := map[*layout.Table]*Layer{}
	for _, table := range slices.Compact([]*layout.Table{a, b}) {
		l, err := Prepare(t.Context(), table, nil, &s)
		if err != nil {
			t.Fatal(err)
		}
		layers[table] = l
	}
	return Search{&s, layers[a], layers[b]}
}

// pairsOf also holds Count to the list.
func pairsOf(t *testing.T, s Search) (pairs []Pair) {
	t.Helper()
	var lock sync.Mutex
	err := s.Each(t.Context(), func(_ int, p *Pair) {
		lock.Lock()
		defer lock.Unlock()
		pairs = append(pairs, *p)
	})
	count, countErr := s.Count(t.Context())
	if cmp.Or(err, countErr) != nil || count != int64(len(pairs)) {
		t.Fatalf("counted %d and listed %d: %v", count, len(pairs), cmp.Or(err, countErr))
	}
	slices.SortFunc(pairs, byRows)
	return pairs
}

func byRows(p, q Pair) int { return cmp.Or(p.A-q.A, p.B-q.B) }

func randomTriangles(random *rand.Rand, n int) *layout.Table {
	table := &layout.Table{Features: make([]layout.Feature, n)}
	for i := range n - 1 { // the last has no geometry
		x, y := random.IntN(12), random.IntN(12)
		ring := make(layout.Ring, 3)
		for k := range ring {
			ring[k] = layout.XY{X: float64(x + random.IntN(4)), Y: float64(y + random.IntN(4))}
		}
		table.Features[i].Polygons = [][]layout.Ring{{ring}}
	}
	random.Shuffle(n, reflect.Swapper(table.Features))
	return table
}

func randomBoxes(random *rand.Rand, n int, dimensions ...string) *layout.Table {
	table := &layout.Table{Dimensions: dimensions}
	least := random.IntN(2)
	for range n {
		var low, high []float64
		for range table.Axes() {
			at := random.IntN(10)
			low, high = append(low, float64(at)), append(high, float64(at+least+random.IntN(5)))
		}
		table.Boxes = slices.Concat(table.Boxes, low, high)
	}
	return table
}

func TestPairsAgreeWithTryingAll(t *testing.T) {
	for seed := range 40 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		a := []*layout.Table{randomTriangles(random, 70), randomBoxes(random, 40)}[random.IntN(2)]
		b := []*layout.Table{a, a, randomTriangles(random, 30)}[random.IntN(3)]
		settings := Settings{Touching: a.Boxes == nil && seed%2 == 0, Index: boxindex.Kind(seed % 3)}
		var want []Pair
		for i := range a.Len() {
			for j := range b.Len() {
				first, second := overlay.NewShape(a.Feature(i).Polygons), overlay.NewShape(b.Feature(j).Polygons)
				kind, shared := overlay.Relate(&first, &second)
				if (a != b || i < j) && (kind > overlay.Touching || kind == overlay.Touching && settings.Touching) {
					want = append(want, Pair{i, j, kind, shared.Area() / min(first.Area(), second.Area()), 0, Patch{Area: shared.Area()}})
				}
			}
		}
		got := pairsOf(t, search(t, settings, a, b))
		if len(want) == 0 || !slices.EqualFunc(got, want, func(p, q Pair) bool {
			return byRows(p, q) == 0 && p.Kind == q.Kind && math.Abs(p.Area-q.Area)+math.Abs(p.Share-q.Share) < 1e-12
		}) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestBoxesInThreeDimensions(t *testing.T) {
	for seed := range 20 {
		table, touching := randomBoxes(rand.New(rand.NewPCG(uint64(seed), 0)), 60, "z"), seed%2 == 0
		var want []Pair
		for i := range table.Len() {
			for j := i + 1; j < table.Len(); j++ {
				a, b, thinnest := table.Boxes[6*i:], table.Boxes[6*j:], math.Inf(1)
				for axis := range 3 {
					thinnest = min(thinnest, min(a[3+axis], b[3+axis])-max(a[axis], b[axis]))
				}
				if thinnest > 0 || thinnest == 0 && touching {
					want = append(want, Pair{A: i, B: j, Share: thinnest})
				}
			}
		}
		got := pairsOf(t, search(t, Settings{Touching: touching}, table, table))
		if !slices.EqualFunc(got, want, func(p, q Pair) bool { return byRows(p, q) == 0 && (p.Kind == overlay.Touching) == (q.Share == 0) }) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestLimitsTreatBoxesAndPolygonsAlike(t *testing.T) {
	boxes := randomBoxes(rand.New(rand.NewPCG(3, 0)), 60)
	polygons := &layout.Table{}
	for row := range boxes.Len() {
		polygons.Features = append(polygons.Features, boxes.Feature(row))
	}
	all := len(pairsOf(t, search(t, Settings{}, boxes, boxes)))
	for _, s := range []Settings{
		{MinArea: Limit{Value: 4}}, {Tolerance: Limit{Value: 2}},
		{Degrees: true, MinArea: Limit{5e10, true}}, {Degrees: true, Tolerance: Limit{221500, true}},
	} {
		got, want := pairsOf(t, search(t, s, boxes, boxes)), pairsOf(t, search(t, s, polygons, polygons))
		if len(got) == 0 || len(got) == all || !slices.EqualFunc(got, want, func(p, q Pair) bool {
			return byRows(p, q) == 0 && p.Box == q.Box && math.Abs(p.AreaM2-q.AreaM2) <= 1e-9*q.AreaM2
		}) {
			t.Errorf("%+v: of %d pairs, boxes keep %d and polygons %d", s, all, len(got), len(want))
		}
	}
}

func TestSharesMakeUpTheWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, table := range []*layout.Table{randomTriangles(random, 80), randomBoxes(random, 80)} {
		var joined []Pair
		for share := range 3 {
			joined = append(joined, pairsOf(t, search(t, Settings{Owns: func(n int) bool { return n%3 == share }}, table, table))...)
		}
		if slices.SortFunc(joined, byRows); !reflect.DeepEqual(joined, pairsOf(t, search(t, Settings{}, table, table))) {
			t.Error("the shares differ from the whole")
		}
	}
}

func TestGapsAreTheMissingCells(t *testing.T) {
	const side = 40
	random, table, want := rand.New(rand.NewPCG(1, 0)), &layout.Table{}, map[[4]float64]bool{}
	for i := range side * side {
		x, y := i%side, i/side
		box := [4]float64{float64(x), float64(y), float64(x + 1), float64(y + 1)}
		if (x+y)%2 == 0 && random.IntN(3) == 0 { // so missing cells meet only at corners
			if min(x, y) > 0 && max(x, y) < side-1 {
				want[box] = true
			}
		} else {
			table.Features = append(table.Features, layout.Feature{Polygons: rectangle(box)})
		}
	}
	var lock sync.Mutex
	got := map[[4]float64]bool{}
	err := search(t, Settings{}, table, table).Gaps(t.Context(), func(_ int, gap *Patch) {
		lock.Lock()
		defer lock.Unlock()
		got[gap.Box] = gap.Area == 1
	})
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%d gaps, want %d: %v", len(got), len(want), err)
	}
}

func TestAreaOnTheGlobe(t *testing.T) {
	area := func(polygons [][]layout.Ring) float64 {
		return newPatch(regionOf(layout.Feature{Polygons: polygons}), true).AreaM2
	}
	const earth = 5.10065621724e14 // the surface of the WGS 84 ellipsoid
	for name, c := range map[string]struct{ got, want float64 }{
		"world":  {area(rectangle([4]float64{-180, -90, 180, 90})), earth},
		"half":   {area([][]layout.Ring{{{{X: -180, Y: -90}, {X: 180, Y: -90}, {X: 180, Y: 90}}}}), earth / 2},
		"sliver": {area(rectangle([4]float64{100, 0, 100 + 0x1p-46, 1e-3})), 0x1p-46 * 111319.49079 * 110.57427582},
	} {
		if math.Abs(c.got/c.want-1) > 1e-8 {
			t.Errorf("%s: %v m², want %v", name, c.got, c.want)
		}
	}
}

func TestExtremeCoordinatesGiveFiniteFindings(t *testing.T) {
	values := []float64{0, 5e-324, 1e-300, 1, 3, 1e150, 1e300, math.MaxFloat64}
	for seed := range 30 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		draw := func() float64 { return values[random.IntN(len(values))] * float64(1-2*random.IntN(2)) }
		table := randomTriangles(random, 5)
		for _, f := range table.Features {
			for i := range 3 * len(f.Polygons) {
				f.Polygons[0][0][i] = layout.XY{X: draw(), Y: draw()}
			}
		}
		s := Settings{Boxes: seed%5 == 0, Degrees: seed%2 == 0, Tolerance: Limit{values[seed%len(values)], seed%2 == 0}}
		for _, p := range pairsOf(t, search(t, s, table, table)) {
			if !(p.Area > 0 && p.Area <= math.MaxFloat64 && p.AreaM2 <= math.MaxFloat64 && p.Share <= 1) {
				t.Errorf("seed %d: %+v", seed, p)
			}
		}
	}
}

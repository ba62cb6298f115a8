package boxindex

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/index/boxtree/boxtest"
)

func eachKind(t *testing.T, test func(t *testing.T, kind Kind)) {
	for _, name := range []string{"trie2k", "mdinterval"} {
		kind, err := ParseKind(name)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { test(t, kind) })
	}
}

// clustered returns small boxes in clusters of very different sizes, and one
// far from them all.
func clustered(random *rand.Rand, dims, n int) []float64 {
	boxes := make([]float64, 2*dims*n)
	for i := range n {
		box, cluster := boxtest.Box(boxes, dims, i), random.IntN(8)
		for axis := range dims {
			box[axis] = float64(cluster-4)*1e9 + float64(random.IntN(2000<<cluster))
			box[dims+axis] = box[axis] + float64(random.IntN(1<<random.IntN(5*dims-3)))
		}
	}
	copy(boxtest.Box(boxes, dims, 1), slices.Repeat([]float64{1e300}, 2*dims))
	return boxes
}

// The sets are large enough for parallel builds and joins. Brute force judges
// some of the windows, and the windows judge the pairs.
func TestLargeSets(t *testing.T) {
	eachKind(t, func(t *testing.T, kind Kind) {
		for dims := 1; dims <= 3; dims++ {
			const n = 40_000
			boxes, closed := clustered(rand.New(rand.NewPCG(1, 2)), dims, n), dims != 2
			index := Build(kind, dims, boxes, 3)
			var want boxtest.Collector
			var ids []int32
			var hits int64
			for a := range n {
				window := boxtest.Box(boxes, dims, a)
				ids = index.Append(ids[:0], window, closed)
				slices.Sort(ids)
				if a%400 == 1 && !slices.Equal(ids, boxtest.Search(boxes, window, closed)) {
					t.Fatalf("window %v finds %v", window, ids)
				}
				hits += int64(len(ids))
				for _, b := range ids {
					if int32(a) < b {
						want.Visit(0, int32(a), b)
					}
				}
			}
			var got boxtest.Collector
			if err := index.Pairs(t.Context(), closed, 3, got.Visit); err != nil || !slices.Equal(got.Sorted(), want.Sorted()) {
				t.Errorf("k=%d: %d pairs, want other %d: %v", dims, len(got.Sorted()), len(want.Sorted()), err)
			}
			if count, err := index.CountWindows(t.Context(), boxes, closed, 3); err != nil || count != hits {
				t.Errorf("k=%d: %d hits, want %d: %v", dims, count, hits, err)
			}
		}
	})
}

func TestSubtreesOfHitsAreTakenWhole(t *testing.T) {
	eachKind(t, func(t *testing.T, kind Kind) {
		const n = 100_000
		var nested []int32
		for i := range int32(n) {
			nested = append(nested, -i-1, -i-1, i+1, i+1)
		}
		index, window := Build(kind, 2, nested, 2), []int32{-1, -1, 0, 0}
		if count, cost := index.Measure(window, false); count != n || cost.Nodes+cost.Boxes > 100 {
			t.Errorf("counted %d at the cost %+v", count, cost)
		}
		if ids := index.Append(nil, window, false); len(ids) != n {
			t.Errorf("found %d", len(ids))
		}
		if count, err := index.CountPairs(t.Context(), false, 2); err != nil || count != n*(n-1)/2 {
			t.Errorf("counted %d pairs: %v", count, err)
		}
	})
}

// The boxes share a point and reach far in x or in y by turns, so that no tree
// in the order of their minima can prune a window off their corner.
func TestIntervalTreeSearchesRightExtremaInTheirOwnOrder(t *testing.T) {
	var boxes []int32
	for i := range int32(20_000) {
		boxes = append(boxes, -i, -i, 1+i%2*100, 101-i%2*100)
	}
	if count, cost := Build(MDInterval, 2, boxes, 1).Measure([]int32{50, 50, 60, 60}, true); count != 0 || cost.Boxes > 2000 {
		t.Errorf("counted %d at the cost %+v", count, cost)
	}
}

func TestSearchAllocatesNothing(t *testing.T) {
	eachKind(t, func(t *testing.T, kind Kind) {
		index, ids := Build(kind, 2, clustered(rand.New(rand.NewPCG(1, 2)), 2, 5000), 1), make([]int32, 0, 5000)
		allocations := testing.AllocsPerRun(10, func() {
			window := [4]float64{0, 0, 9000, 9000}
			if ids = index.Append(ids[:0], window[:], true); len(ids) == 0 || len(ids) != index.Count(window[:], true) {
				t.Errorf("found %d", len(ids))
			}
			index.Search(window[:], true, func(id int32) bool { return id != ids[1] })
		})
		if allocations != 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}

func TestCancellingEndsAJoin(t *testing.T) {
	index := Build(Default, 2, make([]int32, 4*200_000), 2)
	for jobs := 1; jobs <= 2; jobs++ {
		ctx, cancel := context.WithCancel(t.Context())
		err := index.Pairs(ctx, true, jobs, func(int, int32, int32) bool { cancel(); return true })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestUnknownKind(t *testing.T) {
	if _, err := ParseKind("rtree"); err == nil {
		t.Error("rtree is a kind")
	}
}

func TestAnEmptyBoxKeepsItsPlaceAndMeetsNoWindow(t *testing.T) {
	eachKind(t, func(t *testing.T, kind Kind) {
		inf, nan := math.Inf(1), math.NaN()
		index := Build(kind, 2, []float64{inf, inf, -inf, -inf, nan, 0, nan, 1, 0, 0, 1, 1}, 1)
		if ids := index.Append(nil, []float64{-9, -9, 9, 9}, true); !slices.Equal(ids, []int32{2}) {
			t.Errorf("found %v", ids)
		}
	})
}

package pointindex

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
)

func uniformPoints(n, k int) Points {
	random := rand.New(rand.NewPCG(1, 1))
	p := Points{Numbers: make([][]float64, k)}
	for axis := range p.Numbers {
		for range n {
			p.Numbers[axis] = append(p.Numbers[axis], random.Float64())
		}
	}
	return p
}

func heapBytes() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func indexBytes(t *testing.T, p Points, kind Kind) float64 {
	t.Helper()
	before := heapBytes()
	ix := build(t, p, kind)
	bytes := heapBytes() - before
	runtime.KeepAlive(ix)
	runtime.KeepAlive(p)
	return bytes
}

func TestAtMostTwiceTheMemoryOfThePoints(t *testing.T) {
	for _, k := range []int{1, 2, 16, 100} {
		n := 5000 + 50000/k
		points := uniformPoints(n, k)
		for _, kind := range []Kind{KDTree, Pyramid, PKD} {
			if ratio := indexBytes(t, points, kind) / float64(8*n*k); ratio < 1 || ratio > 2 {
				t.Errorf("%s in %d dimensions takes %.2f times the memory of its points", kind, k, ratio)
			}
		}
	}
}

func TestRangeTreeEstimatesItsMemory(t *testing.T) {
	for k, n := range map[int]int{1: 20000, 2: 20000, 3: 5000, 6: 500} {
		if ratio := rangeTreeBytes(n, k) / indexBytes(t, uniformPoints(n, k), RangeTree); ratio < 0.85 || ratio > 1.2 {
			t.Errorf("the estimate in %d dimensions is %.2f times the truth", k, ratio)
		}
	}
	_, err := New(t.Context(), uniformPoints(5000, 100), Options{Kind: RangeTree})
	if tooLarge := (*TooLargeError)(nil); !errors.As(err, &tooLarge) || !strings.Contains(err.Error(), "GB") {
		t.Errorf("a range tree in 100 dimensions gives %v", err)
	}
}

func cube(k int, low, high float64) (q Query) {
	for range k {
		q.Numbers = append(q.Numbers, Range{low, high})
	}
	return q
}

func TestCountingDoesNotList(t *testing.T) {
	const n = 1 << 15
	for _, c := range []struct {
		kind             Kind
		k, nodes, points int
	}{
		{KDTree, 1, 4 * 9, 2 * pageSize},
		{KDTree, 2, 16 * 23, 4 * 23 * pageSize}, // 23 is the square root of the number of pages
		{RangeTree, 1, 1, 0},
		{RangeTree, 2, 4 * 11, 2 * rangeLeaf},
	} {
		work, _ := build(t, uniformPoints(n, c.k), c.kind).Measure(cube(c.k, 0.1, 0.9))
		if work.Hits < n/2 || work.Nodes > c.nodes || work.Points > c.points {
			t.Errorf("%+v does %+v", c, work)
		}
	}
}

func TestSortedInsertionsKeepTheTreeShallow(t *testing.T) {
	const n = 20000
	ix := build(t, uniformPoints(n, 1), KDTree)
	for i := range n / 2 {
		if _, err := ix.Insert(Key{Numbers: []float64{float64(2 + i)}}); err != nil {
			t.Fatal(err)
		}
	}
	if work, _ := ix.Measure(cube(1, n/2, n/2)); work.Hits != 1 || work.Nodes > 25 {
		t.Errorf("finding one point takes %+v", work)
	}
}

// Without the shift, these points would crowd into the outer layer of half the pyramids.
func TestPyramidsShiftToTheMedian(t *testing.T) {
	const n, k = 20000, 12
	points := uniformPoints(n, k)
	skew := func(x float64) float64 { return math.Pow(x, 8) }
	for _, column := range points.Numbers {
		for row, x := range column {
			column[row] = skew(x)
		}
	}
	points.Numbers[3] = make([]float64, n)
	q := cube(k, skew(0.15), skew(0.85))
	q.Numbers[3] = Range{0, 0}
	if work, _ := build(t, points, Pyramid).Measure(q); work.Hits == 0 || work.Points > n/6 {
		t.Errorf("a central query takes %+v", work)
	}
}

func TestSharedPrefixesStillNarrowTheSearch(t *testing.T) {
	prefix := strings.Repeat("Llanfair", 10)
	column := make([]string, 10000)
	for row := range column {
		column[row] = prefix + string(rune('一'+row))
	}
	q := Query{Texts: []TextRange{{Low: column[500], High: column[509]}}}
	if work, _ := build(t, Points{Texts: [][]string{column}}, KDTree).Measure(q); work.Hits != 10 || work.Points > 2*pageSize {
		t.Errorf("ten names take %+v", work)
	}
}

package pointindex

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"
	"testing"
)

// checkAllKinds holds the scan and every index that fits equal to brute force.
func checkAllKinds(t *testing.T, w *world, n, queries int) (hits int) {
	t.Helper()
	points := w.points(n)
	var indexes []*Index
	for _, kind := range kinds {
		ix, err := New(t.Context(), points, Options{Kind: kind, MemoryLimit: 4 << 20})
		if tooLarge := (*TooLargeError)(nil); err != nil && !errors.As(err, &tooLarge) {
			t.Fatal(err)
		} else if err == nil {
			indexes = append(indexes, ix)
		}
	}
	for i := 0; i < queries && !t.Failed(); i++ {
		q := w.query()
		want := w.bruteForce(q)
		hits += len(want)
		checkSearch(t, "scan", points.Scan, q, want)
		for _, ix := range indexes {
			checkIndex(t, ix, q, want)
		}
	}
	return hits
}

func TestEveryDimensionEqualsBruteForce(t *testing.T) {
	for k := 1; k <= 100; k++ {
		w := newWorld(uint64(k), k, 0, []int{mixed, uniform, lattice}[k%3])
		if checkAllKinds(t, w, 40+w.IntN(30), 10)+checkAllKinds(t, w, 200+w.IntN(200), 12) == 0 {
			t.Errorf("no query in %d dimensions had a hit", k)
		}
	}
}

func TestEveryDistributionEqualsBruteForce(t *testing.T) {
	for shape := range mixed + 1 {
		for _, k := range []int{1, 2, 3, 4, 9} {
			for _, n := range []int{0, 1, 64, 65, 2500} {
				t.Run(fmt.Sprintf("shape %d, k %d, n %d", shape, k, n), func(t *testing.T) {
					checkAllKinds(t, newWorld(uint64(n+k), k, 0, shape), n, 20)
				})
			}
		}
	}
	checkAllKinds(t, newWorld(1, 2, 0, uniform), 3*sampleSize, 20)
}

func TestTextEqualsBruteForce(t *testing.T) {
	for _, a := range []axes{{0, 1}, {0, 3}, {1, 1}, {2, 2}, {18, 2}} {
		if checkAllKinds(t, newWorld(3, a.numbers, a.texts, mixed), 1500, 80) == 0 {
			t.Errorf("no query on %v had a hit", a)
		}
	}
}

func TestChangesEqualBruteForce(t *testing.T) {
	cases := []struct{ numbers, texts, shape, start int }{
		{1, 0, rising, 0}, {1, 0, uniform, 6000}, {2, 0, lattice, 1000}, {2, 0, rising, 4000},
		{3, 0, extreme, 10}, {0, 1, mixed, 0}, {2, 2, mixed, 300}, {40, 0, mixed, 500},
	}
	for _, kind := range []Kind{KDTree, Pyramid, PKD, PKDPlus} {
		for _, c := range cases {
			t.Run(fmt.Sprint(kind, c), func(t *testing.T) {
				w := newWorld(5, c.numbers, c.texts, c.shape)
				ix := build(t, w.points(c.start), kind)
				insertMany(t, w, ix, 700+c.start/3)
				deleteMany(t, w, ix, ix.Len()/2)
				insertMany(t, w, ix, 300)
				deleteMany(t, w, ix, ix.Len())
				insertMany(t, w, ix, 70)
			})
		}
	}
}

func checkNowAndThen(t *testing.T, w *world, ix *Index, step, steps int) {
	t.Helper()
	if ix.Len() != len(w.keys) {
		t.Fatalf("Len is %d, want %d", ix.Len(), len(w.keys))
	}
	if step%(steps/10+1) == 0 || step == steps-1 {
		q := w.query()
		checkIndex(t, ix, q, w.bruteForce(q))
	}
}

func insertMany(t *testing.T, w *world, ix *Index, n int) {
	t.Helper()
	for step := range n {
		key := w.key()
		id, err := ix.Insert(key)
		if _, taken := w.keys[id]; err != nil || taken {
			t.Fatalf("Insert gives id %d, %v", id, err)
		}
		w.keys[id] = key
		checkNowAndThen(t, w, ix, step, n)
	}
}

func deleteMany(t *testing.T, w *world, ix *Index, n int) {
	t.Helper()
	ids := slices.Sorted(maps.Keys(w.keys))
	w.Shuffle(len(ids), func(i, j int) { ids[i], ids[j] = ids[j], ids[i] })
	for step, id := range ids[:n] {
		key, other := w.keys[id], w.key()
		if !slices.Equal(key.Numbers, other.Numbers) || !slices.Equal(key.Texts, other.Texts) {
			if found, _ := ix.Delete(id, other); found {
				t.Fatalf("point %d was deleted by another key", id)
			}
		}
		for _, want := range []bool{true, false} {
			if found, err := ix.Delete(id, key); found != want || err != nil {
				t.Fatalf("Delete(%d) = %v, %v; want %v", id, found, err, want)
			}
		}
		delete(w.keys, id)
		checkNowAndThen(t, w, ix, step, n)
	}
}

func TestConcurrentReaders(t *testing.T) {
	w := newWorld(9, 2, 1, uniform)
	points := w.points(1000)
	for _, kind := range kinds {
		ix := build(t, points, kind)
		var readers sync.WaitGroup
		for range 8 {
			q := w.query()
			want := w.bruteForce(q)
			readers.Go(func() {
				for range 20 {
					checkIndex(t, ix, q, want)
				}
			})
		}
		readers.Wait()
	}
}

func TestBadInputIsAnError(t *testing.T) {
	good := Points{Numbers: [][]float64{{1, 2}}}
	for name, p := range map[string]Points{
		"no column": {},
		"ragged":    {Numbers: good.Numbers, Texts: [][]string{{"a"}}},
		"NaN":       {Numbers: [][]float64{{math.NaN()}}},
	} {
		if _, err := New(t.Context(), p, Options{}); err == nil {
			t.Errorf("New accepts %s", name)
		}
	}
	if _, err := New(t.Context(), good, Options{Kind: "rtree"}); err == nil {
		t.Error("New accepts an unknown kind")
	}
	ix := build(t, good, Fastest)
	for _, q := range []Query{{}, {Numbers: []Range{{math.NaN(), 1}}}} {
		if _, err := ix.Count(q); err == nil || good.Scan(q, nil) == nil {
			t.Errorf("%v is accepted", q)
		}
	}
	for _, key := range []Key{{}, {Numbers: []float64{math.NaN()}}} {
		if _, err := ix.Insert(key); err == nil {
			t.Errorf("%v is accepted", key)
		}
	}
	if _, err := build(t, good, RangeTree).Insert(Key{Numbers: []float64{3}}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("inserting into a range tree gives %v", err)
	}
}

func TestBuildCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	points := newWorld(1, 3, 0, uniform).points(3000)
	for _, kind := range kinds {
		if _, err := New(ctx, points, Options{Kind: kind}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}

package boxtest

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// Tree is the interface of the public indexes, whose own type is T.
type Tree[K cmp.Ordered, O ~bool, T any] interface {
	Len() int
	Search(window []K, overlap O) iter.Seq[int]
	Count(window []K, overlap O) int
	Pairs(ctx context.Context, overlap O, jobs int, visit func(worker, a, b int) bool) error
	CountPairs(ctx context.Context, overlap O, jobs int) (int64, error)
	Join(ctx context.Context, other T, overlap O, jobs int, visit func(worker, a, b int) bool) error
	CountJoin(ctx context.Context, other T, overlap O, jobs int) (int64, error)
	Insert(box []K) (int, error)
	Delete(id int, box []K) bool
}

// A trial is a tree beside a plain list of the boxes that it should hold.
type trial[K cmp.Ordered, O ~bool, T Tree[K, O, T]] struct {
	*testing.T
	random *rand.Rand
	dims   int
	values []K
	build  func(dims int, boxes []K, jobs int) (T, error)
	tree   T
	boxes  []K
	gone   map[int32]bool
}

// Run holds an index equal to brute force in 1 to 10 dimensions, before and
// after changes, on boxes whose coordinates come from the ascending values.
func Run[K cmp.Ordered, O ~bool, T Tree[K, O, T]](t *testing.T, build func(int, []K, int) (T, error), values []K) {
	for dims := 1; dims <= 10; dims++ {
		t.Run(fmt.Sprintf("%T/k=%d", values[0], dims), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(dims), uint64(len(values))))
			for _, n := range []int{random.IntN(3), random.IntN(100), 200 + random.IntN(1600/(dims+1))} {
				r := &trial[K, O, T]{T: t, random: random, dims: dims, values: values, build: build, gone: map[int32]bool{}}
				r.boxes = Boxes(random, dims, n, values)
				r.tree = r.mustBuild(r.boxes)
				r.check(dims%2 == 0)
				r.change(n + 5)
				r.check(dims%2 == 1)
			}
		})
	}
}

func (r *trial[K, O, T]) mustBuild(boxes []K) T {
	tree, err := r.build(r.dims, boxes, r.random.IntN(4))
	r.expect(err == nil, "Build: %v", err)
	return tree
}

func (r *trial[K, O, T]) expect(ok bool, format string, args ...any) {
	if !ok {
		r.Helper()
		r.Fatalf(format, args...)
	}
}

// change inserts n boxes, and between them deletes anything up to most.
func (r *trial[K, O, T]) change(n int) {
	deletes := 1 + r.random.IntN(3)
	for box := range slices.Chunk(Boxes(r.random, r.dims, n, r.values), 2*r.dims) {
		id, err := r.tree.Insert(box)
		r.expect(err == nil && id == len(r.boxes)/len(box), "Insert gave id %d, %v", id, err)
		r.boxes = append(r.boxes, box...)
		for range deletes {
			victim := r.random.IntN(id + 1)
			own := Box(r.boxes, r.dims, victim)
			r.expect(slices.Equal(own, box) || !r.tree.Delete(victim, box), "deleted %d by another's box", victim)
			r.expect(r.tree.Delete(victim, own) != r.gone[int32(victim)], "Delete(%d) is wrong", victim)
			r.gone[int32(victim)] = true
		}
	}
}

func (r *trial[K, O, T]) check(closed bool) {
	r.expect(r.tree.Len() == len(r.boxes)/(2*r.dims)-len(r.gone), "Len is %d", r.tree.Len())
	windows := Boxes(r.random, r.dims, 60, r.values)
	windows = append(windows, slices.Repeat(r.values[:1], r.dims)...)
	windows = append(windows, slices.Repeat(r.values[len(r.values)-1:], r.dims)...)
	pool.Each(2, 2, func(reader int) { r.checkWindows(windows, reader == 1) })

	ctx, overlap, other := r.Context(), O(closed), r.mustBuild(windows)
	count, err := r.tree.CountPairs(ctx, overlap, 2)
	r.checkJoin(count, err, func(jobs int, visit func(int, int, int) bool) error { return r.tree.Pairs(ctx, overlap, jobs, visit) },
		Join(r.dims, r.boxes, r.boxes, closed, func(a, b int32) bool { return a < b && !r.gone[a] && !r.gone[b] }))
	count, err = r.tree.CountJoin(ctx, other, overlap, 2)
	r.checkJoin(count, err, func(jobs int, visit func(int, int, int) bool) error {
		return r.tree.Join(ctx, other, overlap, jobs, visit)
	},
		Join(r.dims, r.boxes, windows, closed, func(a, _ int32) bool { return !r.gone[a] }))
}

func (r *trial[K, O, T]) checkWindows(windows []K, closed bool) {
	for window := range slices.Chunk(windows, 2*r.dims) {
		want := slices.DeleteFunc(Search(r.boxes, window, closed), func(id int32) bool { return r.gone[id] })
		got := slices.Sorted(r.tree.Search(window, O(closed)))
		if count := r.tree.Count(window, O(closed)); count != len(want) ||
			!slices.EqualFunc(got, want, func(a int, b int32) bool { return a == int(b) }) {
			r.Errorf("window %v, closed %t: counted %d and found %v, want %v", window, closed, count, got, want)
			return
		}
		calls := 0
		r.tree.Search(window, O(closed))(func(int) bool { calls++; return calls < 2 })
		if calls != min(2, len(want)) {
			r.Errorf("window %v: %d calls though the second says stop", window, calls)
		}
	}
}

func (r *trial[K, O, T]) checkJoin(count int64, err error, join func(jobs int, visit func(int, int, int) bool) error, want []Pair) {
	r.expect(err == nil && count == int64(len(want)), "counted %d pairs, want %d: %v", count, len(want), err)
	var got Collector
	err = join(3, func(worker, a, b int) bool { return got.Visit(worker, int32(a), int32(b)) })
	r.expect(err == nil && slices.Equal(got.Sorted(), want), "found %d pairs, want other %d: %v", len(got.pairs), len(want), err)
	var calls atomic.Int64
	err = join(1, func(int, int, int) bool { return calls.Add(1) < 2 })
	r.expect(err == nil && calls.Load() == min(2, count), "%d calls though the second says stop: %v", calls.Load(), err)
}

// RunLarge holds the windows of a tree that is large enough to keep sketches equal to brute force,
// before and after some boxes are deleted.
func RunLarge[O ~bool, T Tree[float64, O, T]](t *testing.T, build func(int, []float64, int) (T, error)) {
	const n = 70_000
	r := &trial[float64, O, T]{T: t, random: rand.New(rand.NewPCG(9, 9)), dims: 2, build: build, gone: map[int32]bool{}}
	small := func(count, side int) (boxes []float64) {
		for range count {
			x, y := float64(r.random.IntN(2000)), float64(r.random.IntN(2000))
			boxes = append(boxes, x, y, x+float64(r.random.IntN(side)), y+float64(r.random.IntN(side)))
		}
		return boxes
	}
	r.boxes = append(small(n, 20), Boxes(r.random, 2, 50, Floats())...)
	r.tree = r.mustBuild(r.boxes)
	for _, closed := range []bool{false, true} {
		r.checkWindows(append(small(150, 60), Boxes(r.random, 2, 10, Floats())...), closed)
		for range n / 10 {
			id := r.random.IntN(n)
			r.expect(r.tree.Delete(id, Box(r.boxes, 2, id)) != r.gone[int32(id)], "Delete(%d) is wrong", id)
			r.gone[int32(id)] = true
		}
	}
}

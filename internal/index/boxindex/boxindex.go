// Package boxindex is how the rest of rectcheck searches boxes, with whichever
// of packages trie2k and mdinterval the user chose.
//
// A box or a window in k dimensions is its k minima and then its k maxima, and
// the id of a box is its position. Boxes a and b overlap if a.min < b.max and
// b.min < a.max on every axis, with ≤ if closed is set. So a point or a line
// has open overlap with a box that it lies strictly inside. Infinities are
// fine. A box that is inside out on an axis is taken to have no length there.
// Results come in no particular order. A jobs of 0 means
// every CPU.
package boxindex

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
	"github.com/rectcheck/rectcheck/mdinterval"
	"github.com/rectcheck/rectcheck/trie2k"
)

// Kind names a structure.
type Kind int

// The kinds of index. Default is the fastest.
const (
	Default Kind = iota
	Trie2k
	MDInterval
)

// ParseKind returns the kind that a user named; no name is Default.
func ParseKind(name string) (Kind, error) {
	switch name {
	case "":
		return Default, nil
	case "trie2k":
		return Trie2k, nil
	case "mdinterval":
		return MDInterval, nil
	}
	return Default, fmt.Errorf("unknown box index %q: use mdinterval or trie2k", name)
}

// Coordinate is a type of coordinate.
type Coordinate interface{ int32 | float64 }

// An Index is a set of boxes, made by Build. It is cheap to copy, and any
// number of goroutines may use it at once.
//
// It holds one of the two trees. An interface would move every window to the heap.
type Index[K Coordinate] struct {
	trie     *trie2k.Tree[K]
	interval *mdinterval.Tree[K]
	dims     int
}

// Build indexes fewer than 2³¹ boxes. It does not keep the slice.
func Build[K Coordinate](kind Kind, dims int, boxes []K, jobs int) Index[K] {
	x, err := New(kind, dims, boxes, jobs)
	if err != nil {
		x, err = New(kind, dims, rightWayOut(dims, boxes), jobs)
	}
	if err != nil {
		panic(err) // too many boxes, or a slice of the wrong length
	}
	return x
}

// New is Build for boxes that a user gave: one that is inside out is an error.
func New[K Coordinate](kind Kind, dims int, boxes []K, jobs int) (x Index[K], err error) {
	if x.dims = dims; kind == MDInterval {
		x.interval, err = mdinterval.Build(dims, boxes, jobs)
	} else {
		x.trie, err = trie2k.Build(dims, boxes, jobs)
	}
	return x, err
}

// rightWayOut returns a copy in which no maximum is below its minimum, and a NaN has become a number.
func rightWayOut[K Coordinate](dims int, boxes []K) []K {
	boxes = slices.Clone(boxes)
	for box := range slices.Chunk(boxes, 2*dims) {
		for axis := range dims {
			if math.IsNaN(float64(box[axis])) {
				box[axis] = math.MaxInt32
			}
			if inOrder := box[axis] <= box[dims+axis]; !inOrder {
				box[dims+axis] = box[axis]
			}
		}
	}
	return boxes
}

// Forest gives what both kinds share: changes, and joins of one kind with another.
func (x Index[K]) Forest() *boxtree.Forest[K] {
	if x.trie != nil {
		return boxtree.ForestOf[K](x.trie)
	}
	return boxtree.ForestOf[K](x.interval)
}

// Len returns the number of boxes.
func (x Index[K]) Len() int { return x.Forest().Len() }

// Append appends the ids of the boxes that overlap the window to dst. It
// allocates only to grow dst.
func (x Index[K]) Append(dst []int32, window []K, closed bool) []int32 {
	if x.trie != nil {
		return x.trie.Append(dst, window, trie2k.Overlap(closed))
	}
	return x.interval.Append(dst, window, mdinterval.Overlap(closed))
}

// Search visits the boxes that overlap the window until visit returns false,
// and reports whether it got to the end.
func (x Index[K]) Search(window []K, closed bool, visit func(id int32) bool) bool {
	if x.trie != nil {
		return x.trie.Visit(window, trie2k.Overlap(closed), visit)
	}
	return x.interval.Visit(window, mdinterval.Overlap(closed), visit)
}

// Count returns the number of boxes that overlap the window.
func (x Index[K]) Count(window []K, closed bool) int {
	count, _ := x.Measure(window, closed)
	return count
}

// Cost is how many nodes and boxes a search tested.
type Cost struct{ Nodes, Boxes int }

// Measure is Count, and also returns the work that it took.
func (x Index[K]) Measure(window []K, closed bool) (count int, cost Cost) {
	if x.trie != nil {
		count, cost.Nodes, cost.Boxes = x.trie.Measure(window, trie2k.Overlap(closed))
	} else {
		count, cost.Nodes, cost.Boxes = x.interval.Measure(window, mdinterval.Overlap(closed))
	}
	return count, cost
}

// A Visitor takes a pair of ids, and returns false to stop. Workers count from 0
// to jobs-1, and calls with the same worker never run at the same time.
type Visitor = func(worker int, a, b int32) bool

func widened(visit Visitor) func(worker, a, b int) bool {
	return func(worker, a, b int) bool { return visit(worker, int32(a), int32(b)) }
}

// Pairs visits each pair of overlapping boxes once, with a < b. The only error is the context's.
func (x Index[K]) Pairs(ctx context.Context, closed bool, jobs int, visit Visitor) error {
	if x.trie != nil {
		return x.trie.Pairs(ctx, trie2k.Overlap(closed), jobs, widened(visit))
	}
	return x.interval.Pairs(ctx, mdinterval.Overlap(closed), jobs, widened(visit))
}

// CountPairs returns the number of pairs that Pairs would visit.
func (x Index[K]) CountPairs(ctx context.Context, closed bool, jobs int) (int64, error) {
	if x.trie != nil {
		return x.trie.CountPairs(ctx, trie2k.Overlap(closed), jobs)
	}
	return x.interval.CountPairs(ctx, mdinterval.Overlap(closed), jobs)
}

// Join is Pairs for a box a of x and a box b of other.
func (x Index[K]) Join(ctx context.Context, other Index[K], closed bool, jobs int, visit Visitor) error {
	_, err := x.Forest().Join(ctx, other.Forest(), closed, jobs, widened(visit))
	return err
}

// CountJoin returns the number of pairs that Join would visit.
func (x Index[K]) CountJoin(ctx context.Context, other Index[K], closed bool, jobs int) (int64, error) {
	return x.Forest().Join(ctx, other.Forest(), closed, jobs, nil)
}

// CountWindows returns the sum of Count over many windows, which lie one after
// another like the boxes. It is much faster than a loop.
func (x Index[K]) CountWindows(ctx context.Context, windows []K, closed bool, jobs int) (int64, error) {
	return x.CountJoin(ctx, Build(Default, x.dims, windows, jobs), closed, jobs)
}

// Package boxindex is how the rest of rectcheck searches boxes, with whichever
// index the user chose.
//
// A box or a window in k dimensions is its k minima and then its k maxima, and
// the id of a box is its position. Boxes a and b overlap if a.min < b.max and
// b.min < a.max on every axis, with ≤ if closed is set. So a point or a line
// has open overlap with a box that it lies strictly inside. Infinities are
// fine; NaN is not. Results come in no particular order. A jobs of 0 means
// every CPU.
package boxindex

import (
	"context"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/index/boxtree"
	"github.com/rectcheck/rectcheck/internal/index/boxtree/interval"
	"github.com/rectcheck/rectcheck/internal/index/boxtree/trie"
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

// An Index is a fixed set of boxes, made by Build. It is cheap to copy, and any
// number of goroutines may use it at once.
type Index[K Coordinate] struct{ tree *boxtree.Tree[K] }

// Build indexes fewer than 2³¹ boxes. It does not keep the slice.
func Build[K Coordinate](kind Kind, dims int, boxes []K, jobs int) Index[K] {
	if kind == MDInterval {
		return Index[K]{interval.Build(dims, boxes, pool.Workers(jobs))}
	}
	return Index[K]{trie.Build(dims, boxes, pool.Workers(jobs))}
}

// Len returns the number of boxes.
func (x Index[K]) Len() int { return x.tree.Len() }

// Append appends the ids of the boxes that overlap the window to dst. It
// allocates only to grow dst.
func (x Index[K]) Append(dst []int32, window []K, closed bool) []int32 {
	return x.tree.Append(dst, window, closed)
}

// Search visits the boxes that overlap the window until visit returns false,
// and reports whether it got to the end.
func (x Index[K]) Search(window []K, closed bool, visit func(id int32) bool) bool {
	return x.tree.Search(window, closed, visit)
}

// Count returns the number of boxes that overlap the window.
func (x Index[K]) Count(window []K, closed bool) int { return x.tree.Count(window, closed) }

// Measure is Count, and also returns how many nodes and boxes it tested.
func (x Index[K]) Measure(window []K, closed bool) (int, boxtree.Cost) {
	return x.tree.Measure(window, closed)
}

// Pairs visits each pair of overlapping boxes once, with a < b, until visit
// returns false. Workers count from 0 to jobs-1, and calls with the same worker
// never run at the same time. The only error is the context's.
func (x Index[K]) Pairs(ctx context.Context, closed bool, jobs int, visit func(worker int, a, b int32) bool) error {
	_, err := x.tree.Pairs(ctx, closed, pool.Workers(jobs), visit)
	return err
}

// CountPairs returns the number of pairs that Pairs would visit.
func (x Index[K]) CountPairs(ctx context.Context, closed bool, jobs int) (int64, error) {
	return x.tree.Pairs(ctx, closed, pool.Workers(jobs), nil)
}

// Join is Pairs for a box a of x and a box b of other.
func (x Index[K]) Join(ctx context.Context, other Index[K], closed bool, jobs int, visit func(worker int, a, b int32) bool) error {
	_, err := x.tree.Join(ctx, other.tree, closed, pool.Workers(jobs), visit)
	return err
}

// CountJoin returns the number of pairs that Join would visit.
func (x Index[K]) CountJoin(ctx context.Context, other Index[K], closed bool, jobs int) (int64, error) {
	return x.tree.Join(ctx, other.tree, closed, pool.Workers(jobs), nil)
}

// CountWindows returns the sum of Count over many windows, which lie one after
// another like the boxes. It is much faster than a loop.
func (x Index[K]) CountWindows(ctx context.Context, windows []K, closed bool, jobs int) (int64, error) {
	return x.CountJoin(ctx, Build(Default, x.tree.Dims(), windows, jobs), closed, jobs)
}

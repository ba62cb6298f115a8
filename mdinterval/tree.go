package mdinterval

import (
	"cmp"
	"context"
	"iter"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// Overlap says whether boxes that only touch count as overlapping.
type Overlap bool

const (
	// Open overlap means a.min < b.max and b.min < a.max on every axis. A box
	// of no size thus overlaps the boxes that it lies strictly inside.
	Open Overlap = false
	// Closed overlap means the same with ≤: the boxes share a point.
	Closed Overlap = true
)

// A Tree is a set of boxes, made by [Build]. Any number of goroutines may read
// it at once; Insert and Delete need it to themselves.
type Tree[K cmp.Ordered] struct {
	forest *boxtree.Forest[K]
	handle[K]
}

type handle[K cmp.Ordered] = boxtree.Handle[K]

// Build indexes a copy of boxes, which may be empty. Each box is its dims
// minima and then its dims maxima, and its id is its position. A minimum above
// its maximum, or a NaN, is an error.
//
// Here and in the joins, jobs limits the goroutines; 0 means one for each CPU.
func Build[K cmp.Ordered](dims int, boxes []K, jobs int) (*Tree[K], error) {
	forest, err := boxtree.NewForest(build[K], dims, boxes, jobs)
	if err != nil {
		return nil, err
	}
	return &Tree[K]{forest, forest.Handle()}, nil
}

// Len returns the number of boxes.
func (t *Tree[K]) Len() int { return t.forest.Len() }

// Search yields the ids of the boxes that overlap the window, in no particular
// order. A window has the form of a box; one of another length causes a panic.
func (t *Tree[K]) Search(window []K, overlap Overlap) iter.Seq[int] {
	t.forest.Trees(window) // a wrong window panics here, and not in the loop
	return func(yield func(int) bool) {
		t.Visit(window, overlap, func(id int32) bool { return yield(int(id)) })
	}
}

// Visit is Search without any allocation. It stops when visit returns false,
// and reports whether it got to the end.
func (t *Tree[K]) Visit(window []K, overlap Overlap, visit func(id int32) bool) bool {
	q := boxtree.Query[K]{Window: window, Closed: bool(overlap)}
	return search(t.forest.Trees(window), &q, func(tree *boxtree.Tree[K], n *boxtree.Node[K], mask uint64) bool {
		return tree.Visit(n, mask, visit)
	})
}

// Append appends the ids that Search would yield. It allocates only to grow dst.
func (t *Tree[K]) Append(dst []int32, window []K, overlap Overlap) []int32 {
	q := boxtree.Query[K]{Window: window, Closed: bool(overlap)}
	search(t.forest.Trees(window), &q, func(tree *boxtree.Tree[K], n *boxtree.Node[K], mask uint64) bool {
		dst = tree.Append(dst, n, mask)
		return true
	})
	return dst
}

// Count returns the number of ids that Search would yield.
func (t *Tree[K]) Count(window []K, overlap Overlap) int {
	count, _, _ := t.Measure(window, overlap)
	return count
}

// Measure is Count, and also tells how many nodes and boxes the search tested.
func (t *Tree[K]) Measure(window []K, overlap Overlap) (count, nodes, boxes int) {
	q := boxtree.Query[K]{Window: window, Closed: bool(overlap)}
	search(t.forest.Trees(window), &q, func(_ *boxtree.Tree[K], n *boxtree.Node[K], mask uint64) bool {
		count += n.Count(mask)
		return true
	})
	return count, q.Nodes, q.Boxes
}

// Pairs visits each pair of overlapping boxes once, with a < b, in no
// particular order, until visit returns false or ctx ends. Workers count from 0
// to jobs-1 and run at the same time, but calls with the same worker never do.
func (t *Tree[K]) Pairs(ctx context.Context, overlap Overlap, jobs int, visit func(worker, a, b int) bool) error {
	_, err := t.forest.Join(ctx, nil, bool(overlap), jobs, visit)
	return err
}

// CountPairs returns the number of pairs that Pairs would visit.
func (t *Tree[K]) CountPairs(ctx context.Context, overlap Overlap, jobs int) (int64, error) {
	return t.forest.Join(ctx, nil, bool(overlap), jobs, nil)
}

// Join is Pairs for a box a of t and a box b of other. To search many windows,
// build a tree of them and join it: that is faster than one by one.
func (t *Tree[K]) Join(ctx context.Context, other *Tree[K], overlap Overlap, jobs int, visit func(worker, a, b int) bool) error {
	_, err := t.forest.Join(ctx, other.forest, bool(overlap), jobs, visit)
	return err
}

// CountJoin returns the number of pairs that Join would visit.
func (t *Tree[K]) CountJoin(ctx context.Context, other *Tree[K], overlap Overlap, jobs int) (int64, error) {
	return t.forest.Join(ctx, other.forest, bool(overlap), jobs, nil)
}

// Insert adds a copy of the box and returns its id, the next that was never
// used. There are 2³¹-1 ids.
func (t *Tree[K]) Insert(box []K) (id int, err error) { return t.forest.Insert(box) }

// Delete removes the box that has this id and these coordinates, and reports
// whether there was one.
func (t *Tree[K]) Delete(id int, box []K) bool { return t.forest.Delete(id, box) }

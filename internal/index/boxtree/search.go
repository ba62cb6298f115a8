package boxtree

import (
	"cmp"
	"math/bits"
)

// Cost is the work that a search did.
type Cost struct {
	Nodes int // nodes whose bounds were tested
	Boxes int // boxes that were tested
}

type query[K cmp.Ordered] struct {
	window []K
	closed bool
	cost   Cost
}

// A receiver takes the hits of a search and returns false to stop it. It gets
// a leaf of t and a mask of its boxes, or a branch whose boxes are all hits.
type receiver[K cmp.Ordered] func(t *Tree[K], n *node[K], mask uint64) bool

func (t *Tree[K]) walk(n *node[K], q *query[K], receive receiver[K]) bool {
	block, size := t.entries(n)
	if n.branch == nil {
		q.cost.Boxes += size
		mask := scan(block, size, q.window, 1, t.dims, q.closed)
		return mask == 0 || receive(t, n, mask)
	}
	if m := n.mirror; m != nil && q.window[m.Axis] > m.Separator {
		return m.Tree.walk(&m.Tree.root, q, receive)
	}
	q.cost.Nodes += size
	mask := scan(block, size, q.window, 1, t.dims, q.closed)
	if mask == 1<<size-1 && overlap(t.core(n.branch), q.window, t.dims, q.closed) {
		return receive(t, n, mask)
	}
	for ; mask != 0; mask &= mask - 1 {
		if !t.walk(&n.children[bits.TrailingZeros64(mask)], q, receive) {
			return false
		}
	}
	return true
}

// Search visits the boxes that overlap the window, and reports whether it got
// to the end: it stops when visit returns false.
func (t *Tree[K]) Search(window []K, closed bool, visit func(id int32) bool) bool {
	return t.walk(&t.root, &query[K]{window: window, closed: closed}, func(t *Tree[K], n *node[K], mask uint64) bool {
		if n.branch == nil {
			return visitMasked(t.leafIDs(n), mask, visit)
		}
		return n.eachLeaf(func(leaf *node[K]) bool {
			return visitMasked(t.leafIDs(leaf), 1<<leaf.count-1, visit)
		})
	})
}

func visitMasked(ids []int32, mask uint64, visit func(id int32) bool) bool {
	for ; mask != 0; mask &= mask - 1 {
		if !visit(ids[bits.TrailingZeros64(mask)]) {
			return false
		}
	}
	return true
}

// Append appends the ids of the boxes that overlap the window to dst.
func (t *Tree[K]) Append(dst []int32, window []K, closed bool) []int32 {
	t.walk(&t.root, &query[K]{window: window, closed: closed}, func(t *Tree[K], n *node[K], mask uint64) bool {
		if n.branch != nil {
			return n.eachLeaf(func(leaf *node[K]) bool {
				dst = append(dst, t.leafIDs(leaf)...)
				return true
			})
		}
		for ids := t.leafIDs(n); mask != 0; mask &= mask - 1 {
			dst = append(dst, ids[bits.TrailingZeros64(mask)])
		}
		return true
	})
	return dst
}

// Count returns the number of boxes that overlap the window.
func (t *Tree[K]) Count(window []K, closed bool) int {
	count, _ := t.Measure(window, closed)
	return count
}

// Measure is Count, and also returns the work that it took.
func (t *Tree[K]) Measure(window []K, closed bool) (int, Cost) {
	count, q := 0, query[K]{window: window, closed: closed}
	t.walk(&t.root, &q, func(_ *Tree[K], n *node[K], mask uint64) bool {
		if n.branch != nil {
			count += int(n.count)
		} else {
			count += bits.OnesCount64(mask)
		}
		return true
	})
	return count, q.cost
}

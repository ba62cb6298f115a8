package boxtree

import (
	"cmp"
	"math/bits"
)

// A Query is a search for the boxes that overlap a window.
type Query[K cmp.Ordered] struct {
	Window []K
	Closed bool

	Nodes, Boxes int // how many bounds and how many boxes it has tested
}

// A Receiver takes the hits of a search, and returns false to stop it. It gets
// a leaf of t and a mask of its boxes, or a branch whose boxes are all hits.
type Receiver[K cmp.Ordered] func(t *Tree[K], n *Node[K], mask uint64) bool

// IsLeaf reports whether the node holds boxes, and no children.
func (n *Node[K]) IsLeaf() bool { return n.Branch == nil }

// Hits returns the mask of a leaf's boxes that overlap the window.
func (t *Tree[K]) Hits(leaf *Node[K], q *Query[K]) uint64 {
	block, size := t.entries(leaf)
	q.Boxes += size
	return scan(block, size, q.Window, 1, t.dims, q.Closed)
}

// Reached returns the mask of a branch's children whose bounds overlap the
// window, and reports whether every box under the branch does.
func (t *Tree[K]) Reached(n *Node[K], q *Query[K]) (mask uint64, whole bool) {
	size := len(n.Children)
	q.Nodes += size
	mask = scan(n.block, size, q.Window, 1, t.dims, q.Closed)
	if mask == 1<<size-1 && overlap(t.core(n.Branch), q.Window, t.dims, q.Closed) {
		return mask, true
	}
	if t.Len() >= sketchFrom {
		t.prefetchChildren(n, mask)
	}
	return mask, false
}

// prefetchChildren lets the cache misses of all the children in a mask overlap.
func (t *Tree[K]) prefetchChildren(n *Node[K], mask uint64) {
	for ; mask != 0; mask &= mask - 1 {
		switch child := &n.Children[bits.TrailingZeros64(mask)]; {
		case !child.IsLeaf():
			prefetch(child.block)
			prefetch(child.Children)
			prefetch(child.branches)
		case t.sketches != nil:
			prefetch(t.sketchOf(child))
		default:
			t.prefetchEntries(child)
		}
	}
}

func (t *Tree[K]) prefetchEntries(n *Node[K]) {
	block, size := t.entries(n)
	prefetch(block[:2*t.dims*size])
}

// Visit hands on the ids of what a Receiver got, until visit returns false.
func (t *Tree[K]) Visit(n *Node[K], mask uint64, visit func(id int32) bool) bool {
	if !n.IsLeaf() {
		return n.eachLeaf(func(leaf *Node[K]) bool { return t.Visit(leaf, 1<<leaf.count-1, visit) })
	}
	for ids := t.leafIDs(n); mask != 0; mask &= mask - 1 {
		if !visit(ids[bits.TrailingZeros64(mask)]) {
			return false
		}
	}
	return true
}

// Append appends the ids of what a Receiver got.
func (t *Tree[K]) Append(dst []int32, n *Node[K], mask uint64) []int32 {
	if !n.IsLeaf() {
		n.eachLeaf(func(leaf *Node[K]) bool {
			dst = append(dst, t.leafIDs(leaf)...)
			return true
		})
		return dst
	}
	for ids := t.leafIDs(n); mask != 0; mask &= mask - 1 {
		dst = append(dst, ids[bits.TrailingZeros64(mask)])
	}
	return dst
}

// Count returns the number of boxes that a Receiver got.
func (n *Node[K]) Count(mask uint64) int {
	if n.IsLeaf() {
		return bits.OnesCount64(mask)
	}
	return int(n.count)
}

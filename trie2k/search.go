package trie2k

import (
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// search goes through the trees until receive returns false.
func search[K Number](trees []*boxtree.Tree[K], q *boxtree.Query[K], receive boxtree.Receiver[K]) bool {
	for _, t := range trees {
		if !descend(t, &t.Root, q, receive) {
			return false
		}
	}
	return true
}

// descend colours a node's children, all in one test.
//
// A box overlaps the window if its minima lie below the window's maxima and its
// maxima above the window's minima. So a node is white, and pruned, if even its
// least minima or its greatest maxima fail. It is black, and taken whole, if
// even its greatest minima and its least maxima pass. The rest are grey.
func descend[K Number](t *boxtree.Tree[K], n *boxtree.Node[K], q *boxtree.Query[K], receive boxtree.Receiver[K]) bool {
	if n.IsLeaf() {
		hits := t.Hits(n, q)
		return hits == 0 || receive(t, n, hits)
	}
	notWhite, black := t.Reached(n, q)
	if black {
		return receive(t, n, notWhite)
	}
	for ; notWhite != 0; notWhite &= notWhite - 1 {
		i := bits.TrailingZeros64(notWhite)
		if child := &n.Children[i]; !child.IsLeaf() {
			if !descend(t, child, q, receive) {
				return false
			}
		} else if hits := t.ChildHits(n, i, q); hits != 0 && !receive(t, child, hits) {
			return false
		}
	}
	return true
}

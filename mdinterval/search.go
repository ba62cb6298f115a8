package mdinterval

import (
	"cmp"
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// search goes through the trees until receive returns false.
func search[K cmp.Ordered](trees []*boxtree.Tree[K], q *boxtree.Query[K], receive boxtree.Receiver[K]) bool {
	for _, t := range trees {
		if !descend(t, &t.Root, q, receive) {
			return false
		}
	}
	return true
}

// descend visits the children of a node whose extension meets the window. A
// window on one side of a separator thus never enters the child on the other.
//
// Boxes that share a point are stored twice. A window to the left of that point
// hits those with the lowest minima, which come first in the node's own tree. A
// window to its right hits those with the highest maxima, so the search turns to
// the mirror, which is in that order. Either way the hits lie side by side.
func descend[K cmp.Ordered](
	t *boxtree.Tree[K], n *boxtree.Node[K], q *boxtree.Query[K], receive boxtree.Receiver[K],
) bool {
	if n.IsLeaf() {
		hits := t.Hits(n, q)
		return hits == 0 || receive(t, n, hits)
	}
	if right := n.Mirror; right != nil && q.Window[right.Axis] > right.Separator {
		return descend(right.Tree, &right.Tree.Root, q, receive)
	}
	met, allHit := t.Reached(n, q)
	if allHit {
		return receive(t, n, met)
	}
	for ; met != 0; met &= met - 1 {
		i := bits.TrailingZeros64(met)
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

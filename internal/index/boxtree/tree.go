// Package boxtree stores and searches what the 2k-d trie and the
// multidimensional interval tree have in common: nested subsets of boxes, each
// with its bounds. The sub-packages trie and interval decide what the subsets
// are, which is where the two structures differ.
//
// A box in k dimensions is its k minima and then its k maxima. Boxes a and b
// overlap if a.min < b.max and b.min < a.max on every axis, with ≤ for closed
// overlap. No coordinate may be NaN.
package boxtree

import "cmp"

// A Tree is a set of boxes. Any number of goroutines may read it at once.
type Tree[K cmp.Ordered] struct {
	dims   int
	ids    []int32 // in leaf order
	coords []K     // a block for each leaf
	root   node[K]
	bounds []K // of the root
}

// A node is a subtree of count boxes. A leaf's boxes begin at position start.
type node[K cmp.Ordered] struct {
	start, count int32
	*branch[K]   // nil in a leaf
}

// A branch stands for several levels of the structure, whose lowest nodes are
// its children, so that one scan tests them all.
type branch[K cmp.Ordered] struct {
	children []node[K]
	// block holds the children's bounds, and then the subtree's core: its
	// greatest minima and least maxima. What overlaps the core overlaps every
	// box of the subtree.
	block  []K
	mirror *Mirror[K]
}

// A Mirror holds the boxes of a subtree again, in an order that better serves
// the windows that lie wholly beyond Separator on Axis.
type Mirror[K cmp.Ordered] struct {
	Axis      int
	Separator K
	Tree      *Tree[K]
}

// Len returns the number of boxes.
func (t *Tree[K]) Len() int { return int(t.root.count) }

// Dims returns the number of dimensions.
func (t *Tree[K]) Dims() int { return t.dims }

func (t *Tree[K]) leafIDs(leaf *node[K]) []int32 {
	return t.ids[leaf.start : leaf.start+leaf.count]
}

// entries returns the boxes of a leaf, or the bounds of a branch's children.
func (t *Tree[K]) entries(n *node[K]) (block []K, size int) {
	if n.branch != nil {
		return n.block, len(n.children)
	}
	return t.coords[2*t.dims*int(n.start):], int(n.count)
}

func (t *Tree[K]) core(b *branch[K]) []K {
	return b.block[2*t.dims*len(b.children):]
}

// eachLeaf visits the leaves under n until visit returns false.
func (n *node[K]) eachLeaf(visit func(leaf *node[K]) bool) bool {
	if n.branch == nil {
		return visit(n)
	}
	for i := range n.children {
		if !n.children[i].eachLeaf(visit) {
			return false
		}
	}
	return true
}

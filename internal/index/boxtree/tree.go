// Package boxtree holds what packages trie2k and mdinterval have in common: a
// packed store of nested subsets of boxes, the vector code that tests many
// bounds at once, joins, and changes. Those two packages decide what the
// subsets are, and how a search prunes them.
//
// A box in k dimensions is its k minima and then its k maxima. Boxes a and b
// overlap if a.min < b.max and b.min < a.max on every axis, with ≤ for closed
// overlap. No coordinate may be NaN.
package boxtree

import "cmp"

// A Tree is a set of boxes. Any number of goroutines may read it at once.
type Tree[K cmp.Ordered] struct {
	dims     int
	ids      []int32 // in leaf order
	coords   []K     // a block for each leaf
	sketches []int8  // of the leaves below the root, in the order of coords; nil for most trees
	Root     Node[K]
	bounds   []K // of the root
}

// A Node is a subtree of count boxes. A leaf's boxes begin at position start.
type Node[K cmp.Ordered] struct {
	start, count int32
	*Branch[K]   // nil in a leaf
}

// A Branch stands for several levels of the structure, whose lowest nodes are
// its children, so that one scan tests them all.
type Branch[K cmp.Ordered] struct {
	Children []Node[K]
	// block holds the children's bounds, and then the subtree's core: its
	// greatest minima and least maxima. What overlaps the core overlaps every
	// box of the subtree.
	block  []K
	Mirror *Mirror[K]
	// branches holds those of the children side by side, so that they can be fetched ahead.
	branches []Branch[K]
}

// A Mirror holds the boxes of a subtree again, in an order that better serves
// the windows that lie wholly beyond Separator on Axis.
type Mirror[K cmp.Ordered] struct {
	Axis      int
	Separator K
	Tree      *Tree[K]
}

// Len returns the number of boxes.
func (t *Tree[K]) Len() int { return int(t.Root.count) }

func (t *Tree[K]) leafIDs(leaf *Node[K]) []int32 {
	return t.ids[leaf.start : leaf.start+leaf.count]
}

// entries returns the boxes of a leaf, or the bounds of a branch's children.
func (t *Tree[K]) entries(n *Node[K]) (block []K, size int) {
	if n.Branch != nil {
		return n.block, len(n.Children)
	}
	return t.coords[2*t.dims*int(n.start):], int(n.count)
}

func (t *Tree[K]) core(b *Branch[K]) []K {
	return b.block[2*t.dims*len(b.Children):]
}

// eachLeaf visits the leaves under n until visit returns false.
func (n *Node[K]) eachLeaf(visit func(leaf *Node[K]) bool) bool {
	if n.Branch == nil {
		return visit(n)
	}
	for i := range n.Children {
		if !n.Children[i].eachLeaf(visit) {
			return false
		}
	}
	return true
}

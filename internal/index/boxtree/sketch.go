package boxtree

import "math/bits"

// A search in a large tree waits mostly for the memory of its leaves. So such a tree also keeps a
// sketch of each leaf: a block with one byte for each coordinate, which says in which of 256 steps
// across the leaf's bounds it lies. The steps never fall as the coordinate rises. So a box and a window
// that differ in their steps compare as those do, and only equal steps need the true coordinates.

const (
	// sketchFrom is the number of boxes at which their coordinates outgrow the processor's nearer caches.
	sketchFrom = 1 << 16
	// sketchPadding is how far past its end a vector scan may read a sketch.
	sketchPadding = maxBlock
)

// sketchLeaves draws the sketches of a branch's leaves.
func (t *Tree[K]) sketchLeaves(br *Branch[K]) {
	var steps [4*maxBlock + 4]int8
	for i := range br.Children {
		if leaf := &br.Children[i]; leaf.IsLeaf() {
			block, size := t.entries(leaf)
			drawSketch(&steps, block, size, br.block[i:], len(br.Children))
			copy(t.sketchOf(leaf), steps[:])
		}
	}
}

func (t *Tree[K]) sketchOf(leaf *Node[K]) []int8 {
	return t.sketches[4*int(leaf.start):][:4*leaf.count]
}

// ChildHits is Hits for a leaf that is child i of a branch.
func (t *Tree[K]) ChildHits(n *Node[K], i int, q *Query[K]) uint64 {
	leaf := &n.Children[i]
	if t.sketches == nil || leaf.count == 0 {
		return t.Hits(leaf, q)
	}
	block, size := t.entries(leaf)
	q.Boxes += size
	hits, possible := scanSketch(t.sketchOf(leaf), size, n.block[i:], len(n.Children), q.Window)
	for unsure := possible &^ hits; unsure != 0; unsure &= unsure - 1 {
		at := bits.TrailingZeros64(unsure)
		box := [4]K{block[at], block[size+at], block[2*size+at], block[3*size+at]}
		hits |= Bit[uint64](overlap(box[:], q.Window, 2, q.Closed)) << at
	}
	return hits
}

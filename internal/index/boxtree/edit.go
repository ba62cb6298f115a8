package boxtree

import "math/bits"

// remove takes a box out of the subtree, and reports whether it was there.
// Bounds and cores stay as they are: those of a superset still hold.
func (t *Tree[K]) remove(n *Node[K], id int32, box []K) bool {
	block, size := t.entries(n)
	for mask := scan(block, size, box, 1, t.dims, true); mask != 0; mask &= mask - 1 {
		i := bits.TrailingZeros64(mask)
		switch {
		case !t.covers(block[i:], size, box):
			continue
		case n.Branch == nil && t.leafIDs(n)[i] == id && equals(block[i:], size, box):
			dropRow(t.leafIDs(n), size, i)
			dropRow(block[:len(box)*size], size, i)
			if t.sketches != nil {
				dropRow(t.sketchOf(n), size, i)
			}
		case n.Branch != nil && t.remove(&n.Children[i], id, box):
			if n.Mirror != nil {
				n.Mirror.Tree.remove(&n.Mirror.Tree.Root, id, box)
			}
		default:
			continue
		}
		n.count--
		return true
	}
	return false
}

func (t *Tree[K]) covers(bounds []K, stride int, box []K) bool {
	for axis := range t.dims {
		if box[axis] < bounds[axis*stride] || box[t.dims+axis] > bounds[(t.dims+axis)*stride] {
			return false
		}
	}
	return true
}

func equals[K comparable](entry []K, stride int, box []K) bool {
	for c, v := range box {
		if entry[c*stride] != v {
			return false
		}
	}
	return true
}

// dropRow turns columns of size values into columns without the ith.
func dropRow[T any](columns []T, size, i int) {
	kept := 0
	for position, v := range columns {
		if position%size != i {
			columns[kept] = v
			kept++
		}
	}
}

// appendBoxes appends the tree's boxes and their ids.
func (t *Tree[K]) appendBoxes(boxes []K, ids []int32) ([]K, []int32) {
	t.Root.eachLeaf(func(leaf *Node[K]) bool {
		block, size := t.entries(leaf)
		for i := range size {
			for c := range 2 * t.dims {
				boxes = append(boxes, block[c*size+i])
			}
		}
		ids = append(ids, t.leafIDs(leaf)...)
		return true
	})
	return boxes, ids
}

// rename replaces each id i in the subtree with names[i].
func (t *Tree[K]) rename(n *Node[K], names []int32) {
	if n.Branch == nil {
		ids := t.leafIDs(n)
		for i, id := range ids {
			ids[i] = names[id]
		}
		return
	}
	if n.Mirror != nil {
		n.Mirror.Tree.rename(&n.Mirror.Tree.Root, names)
	}
	for i := range n.Children {
		t.rename(&n.Children[i], names)
	}
}

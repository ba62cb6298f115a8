package pointindex

// forest holds kd-trees that share their storage. A tree is the number of its root node.
type forest struct {
	pages
	nodes     []node
	freeNodes []int32
}

// node is a split, or a leaf. Values equal to the split may lie on either side, so that
// duplicates divide evenly too.
type node struct {
	split       float64
	axis        int32 // leaf for a leaf
	size        int32 // points below
	left, right int32 // for a leaf, left is its page
}

const (
	leaf   = -1
	noAxis = -1
	noTree = -1
)

func newForest(b *batch) forest {
	scales := make([]scale, len(b.columns))
	for axis, column := range b.columns {
		scales[axis] = newScale(column)
	}
	return forest{pages: pages{scales: scales}}
}

// searchTree reports the points in range below a node whose region is cut by the given ends.
func (f *forest) searchTree(at int32, cutting uint64, p *probe) bool {
	for {
		n := &f.nodes[at]
		p.work.Nodes++
		switch {
		case cutting == 0 && p.yield == nil:
			p.work.Hits += int(n.size)
			return true
		case n.axis == leaf:
			p.work.Points += int(n.size) * int(bit(cutting != 0))
			return p.reportSlots(&f.ids[n.left], f.match(n.left, n.size, p.filters, cutting))
		}
		r, ends := p.ranges[n.axis], p.sides[n.axis]
		switch {
		case r.High < n.split:
			at = n.left
		case r.Low > n.split:
			at = n.right
		default:
			if !f.searchTree(n.left, cutting&^ends.high, p) {
				return false
			}
			at, cutting = n.right, cutting&^ends.low
		}
	}
}

// insertInto adds a point below a node and returns the node that takes its place. A full leaf
// or a lopsided subtree is built anew. turn is the node's turn in the cycle of axes.
func (f *forest) insertInto(at, id int32, point []float64, turn cycle) int32 {
	n := f.nodes[at]
	switch {
	case n.axis == leaf && n.size < pageSize:
		f.put(n.left, int(n.size), id, point)
	case n.axis == leaf || f.lopsided(n):
		b := newBatch(len(point), int(n.size)+1)
		f.appendTree(b, at)
		f.release(at)
		b.add(id, point)
		return f.plant(b, turn)
	case point[n.axis] < n.split || point[n.axis] == n.split && f.nodes[n.left].size < n.size/2:
		n.left = f.insertInto(n.left, id, point, turn.after(n.axis))
	default:
		n.right = f.insertInto(n.right, id, point, turn.after(n.axis))
	}
	n.size++
	f.nodes[at] = n
	return at
}

func (f *forest) lopsided(n node) bool {
	return n.size > 4*pageSize && min(f.nodes[n.left].size, f.nodes[n.right].size) < n.size/4
}

// deleteFrom removes a point below a node, and reports whether it was there.
func (f *forest) deleteFrom(at, id int32, point []float64) (found bool) {
	n := &f.nodes[at]
	if n.axis == leaf {
		found = f.remove(n.left, n.size, id, point)
	} else {
		found = point[n.axis] <= n.split && f.deleteFrom(n.left, id, point) ||
			point[n.axis] >= n.split && f.deleteFrom(n.right, id, point)
	}
	n.size -= int32(bit(found))
	return found
}

func (f *forest) appendTree(b *batch, at int32) {
	n := f.nodes[at]
	if n.axis == leaf {
		f.appendTo(b, n.left, n.size)
		return
	}
	f.appendTree(b, n.left)
	f.appendTree(b, n.right)
}

// release gives a tree's nodes and pages back for reuse.
func (f *forest) release(at int32) {
	n := f.nodes[at]
	f.freeNodes = append(f.freeNodes, at)
	if n.axis == leaf {
		f.free = append(f.free, n.left)
		return
	}
	f.release(n.left)
	f.release(n.right)
}

func (f *forest) allocateNode() int32 {
	if at, ok := pop(&f.freeNodes); ok {
		return at
	}
	f.nodes = append(f.nodes, node{})
	return int32(len(f.nodes) - 1)
}

// include widens the bounds for a point about to be inserted.
func (f *forest) include(point []float64) {
	for axis, x := range point {
		f.scales[axis].include(x)
	}
}

package overlay

import "github.com/rectcheck/rectcheck/internal/geom/exact"

// status holds the strands that the sweep line cuts, from the lowest to the highest: as a
// ring, to step between neighbours, and as a treap, to search. Node 0 closes the ring and
// stands for "no node" in the treap.
type status struct {
	nodes  []node
	root   int32
	unused int32 // removed nodes, chained through next
	random uint32
}

type node struct {
	strand
	above      winding
	edge       int32 // the result's edge that runs along the strand, or none
	floor      int32 // an edge of the result's face above the strand, or none
	prev, next int32
	parent     int32
	child      [2]int32
	priority   uint32
}

func (t *status) reset() {
	t.nodes = append(t.nodes[:0], node{strand: strand{end: none}, edge: none, floor: none})
	t.root, t.unused, t.random = 0, 0, 1
}

// under returns the highest node that passes strictly under p.
func (t *status) under(p *exact.Point) int32 {
	found := int32(0)
	for at := t.root; at != 0; {
		n := &t.nodes[at]
		if exact.Side(&n.line, p) > 0 {
			found, at = at, n.child[1]
		} else {
			at = n.child[0]
		}
	}
	return found
}

// insertAfter returns a new node just above prev.
func (t *status) insertAfter(prev int32) int32 {
	at := t.unused
	if at == 0 {
		at = int32(len(t.nodes))
		t.nodes = append(t.nodes, node{})
	}
	nodes := t.nodes
	n, next := &nodes[at], nodes[prev].next
	t.unused = n.next
	t.random = t.random*1664525 + 1013904223
	n.prev, n.next, n.child, n.priority = prev, next, [2]int32{}, t.random
	nodes[prev].next, nodes[next].prev = at, at
	switch {
	case t.root == 0:
		n.parent, t.root = 0, at
	case prev != 0 && nodes[prev].child[1] == 0:
		n.parent, nodes[prev].child[1] = prev, at
	default:
		n.parent, nodes[next].child[0] = next, at
	}
	for n.parent != 0 && nodes[n.parent].priority < n.priority {
		t.raise(at)
	}
	return at
}

func (t *status) remove(at int32) {
	nodes := t.nodes
	n := &nodes[at]
	for n.child[0] != 0 && n.child[1] != 0 {
		if nodes[n.child[0]].priority > nodes[n.child[1]].priority {
			t.raise(n.child[0])
		} else {
			t.raise(n.child[1])
		}
	}
	t.replace(at, n.child[0]|n.child[1])
	nodes[n.prev].next, nodes[n.next].prev = n.next, n.prev
	n.end, n.next, t.unused = none, t.unused, at
}

// raise rotates a node above its parent.
func (t *status) raise(at int32) {
	nodes := t.nodes
	parent := nodes[at].parent
	side := 0
	if nodes[parent].child[1] == at {
		side = 1
	}
	inner := nodes[at].child[1-side]
	t.replace(parent, at)
	nodes[parent].child[side], nodes[inner].parent = inner, parent
	nodes[at].child[1-side], nodes[parent].parent = parent, at
}

// replace hangs heir where old hangs.
func (t *status) replace(old, heir int32) {
	parent := t.nodes[old].parent
	t.nodes[heir].parent = parent
	switch {
	case parent == 0:
		t.root = heir
	case t.nodes[parent].child[0] == old:
		t.nodes[parent].child[0] = heir
	default:
		t.nodes[parent].child[1] = heir
	}
}

// crossing is a place ahead of the sweep where two strands pass through each other.
type crossing struct {
	exact.Point
	node int32 // held one of them when it was found
}

// crossings is a binary heap with the earliest first.
type crossings []crossing

func (h *crossings) push(c crossing) {
	*h = append(*h, c)
	heap := *h
	at := len(heap) - 1
	for at > 0 && exact.Compare(c.Point, heap[(at-1)/2].Point) < 0 {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = c
}

func (h *crossings) pop() {
	heap := *h
	size := len(heap) - 1
	last, at := heap[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && exact.Compare(heap[child+1].Point, heap[child].Point) < 0 {
			child++
		}
		if exact.Compare(last.Point, heap[child].Point) <= 0 {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = last
	*h = heap[:size]
}

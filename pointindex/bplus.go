package pointindex

import "math"

// fanOut is the most entries in a node of the B+-tree.
const fanOut = 16

// bPlusTree orders points by pyramid value. It is three structures:
//
//   - the pyramid technique, when each leaf is one page;
//   - the PKD-tree, when each leaf is a kd-tree of many pages;
//   - the PKD+-tree, when each leaf is one page and inner entries have kd-trees of their points.
type bPlusTree struct {
	forest
	root       entry
	leafSize   int
	innerTrees bool
}

// entry is a subtree of the B+-tree. Siblings are in order, and share a value only at their ends.
type entry struct {
	values   Range   // holds the pyramid values below
	children []entry // nil for a leaf
	tree     int32   // a kd-tree of all the points below, or noTree
}

func (t *bPlusTree) leafEntry(b *builder, items []item) entry {
	e := entry{values: keyRange(items)}
	e.tree = b.tree(items, t.turn(e))
	return e
}

func keyRange(items []item) Range {
	r := Range{math.Inf(1), math.Inf(-1)}
	for _, it := range items {
		r = r.with(it.key)
	}
	return r
}

func (r Range) with(x float64) Range { return Range{min(r.Low, x), max(r.High, x)} }

func inOnePyramid(values Range) bool { return math.Floor(values.Low) == math.Floor(values.High) }

func (t *bPlusTree) wantsTree(inner entry) bool { return t.innerTrees && inOnePyramid(inner.values) }

// turn starts the cycle of an entry's kd-tree. The B+-tree has already cut the pyramid's own axis.
func (t *bPlusTree) turn(e entry) cycle {
	if !inOnePyramid(e.values) {
		return cycle{skip: noAxis}
	}
	return cycle{skip: int32(int(e.values.Low) % len(t.scales))}
}

func (t *bPlusTree) search(p *probe) {
	if cutting, ok := p.aim(t.scales); ok {
		p.aimAtPyramids(t.scales)
		t.searchEntries(t.root.children, p.spans, cutting, p)
	}
}

// searchEntries walks a node and the spans side by side, so that a leaf which meets two spans
// is searched once.
func (t *bPlusTree) searchEntries(entries []entry, spans []Range, cutting uint64, p *probe) bool {
	p.work.Nodes++
	for i := range entries {
		e := &entries[i]
		for len(spans) > 0 && spans[0].High < e.values.Low {
			spans = spans[1:]
		}
		if len(spans) == 0 {
			break
		}
		more := true
		switch s := spans[0]; {
		case s.Low > e.values.High:
		case e.children == nil, e.tree != noTree && s.Low <= e.values.Low && e.values.High <= s.High:
			more = t.searchTree(e.tree, cutting, p)
		default:
			more = t.searchEntries(e.children, spans, cutting, p)
		}
		if !more {
			return false
		}
	}
	return true
}

func (t *bPlusTree) appendAll(b *batch) { t.appendEntry(b, t.root) }

func (t *bPlusTree) appendEntry(b *batch, e entry) {
	if e.children == nil {
		t.appendTree(b, e.tree)
	}
	for _, child := range e.children {
		t.appendEntry(b, child)
	}
}

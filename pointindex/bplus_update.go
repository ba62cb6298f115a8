package pointindex

import (
	"context"
	"slices"
)

func (t *bPlusTree) insert(id int32, point []float64) {
	t.include(point)
	t.insertBelow(&t.root, pyramidValueOf(point, t.scales), id, point)
	if t.overfull(t.root) {
		t.root.children = t.split(t.root)
	}
}

// insertBelow may leave e overfull, for its parent to split.
func (t *bPlusTree) insertBelow(e *entry, value float64, id int32, point []float64) {
	e.values = e.values.with(value)
	if e.tree != noTree {
		e.tree = t.insertInto(e.tree, id, point, t.turn(*e))
	}
	if e.children == nil {
		return
	}
	i := len(e.children) - 1
	for i > 0 && e.children[i].values.Low > value {
		i--
	}
	t.insertBelow(&e.children[i], value, id, point)
	if t.overfull(e.children[i]) {
		e.children = slices.Replace(e.children, i, i+1, t.split(e.children[i])...)
	}
}

func (t *bPlusTree) overfull(e entry) bool {
	if e.children == nil {
		return int(t.nodes[e.tree].size) > t.leafSize
	}
	return len(e.children) > fanOut
}

// split returns the lower and the upper half of e.
func (t *bPlusTree) split(e entry) []entry {
	if e.children == nil {
		return t.splitLeaf(e)
	}
	if e.tree != noTree {
		t.release(e.tree)
	}
	middle := len(e.children) / 2
	return []entry{t.parentOf(e.children[:middle:middle]), t.parentOf(e.children[middle:])}
}

func (t *bPlusTree) splitLeaf(e entry) []entry {
	b := builder{forest: &t.forest, source: t.pointsBelow(e)}
	defer b.fill()
	t.release(e.tree)
	items := pyramidItems(context.Background(), b.source, t.scales)
	middle := len(items) / 2
	selectNth(items, middle)
	return []entry{t.leafEntry(&b, items[:middle]), t.leafEntry(&b, items[middle:])}
}

func (t *bPlusTree) parentOf(children []entry) entry {
	e := entryAbove(children)
	if t.wantsTree(e) {
		e.tree = t.plant(t.pointsBelow(e), t.turn(e))
	}
	return e
}

func (t *bPlusTree) pointsBelow(e entry) *batch {
	b := newBatch(len(t.scales), 0)
	t.appendEntry(b, e)
	return b
}

// delete merges no leaves: the index is rebuilt before they are half empty on average.
func (t *bPlusTree) delete(id int32, point []float64) bool {
	return t.deleteBelow(t.root, pyramidValueOf(point, t.scales), id, point)
}

func (t *bPlusTree) deleteBelow(e entry, value float64, id int32, point []float64) bool {
	if !e.values.holds(value) || e.tree != noTree && !t.deleteFrom(e.tree, id, point) {
		return false
	}
	return e.children == nil || slices.ContainsFunc(e.children, func(child entry) bool {
		return t.deleteBelow(child, value, id, point)
	})
}

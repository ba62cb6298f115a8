package pointindex

import (
	"context"
	"slices"
)

// cycle is the order in which the levels of a kd-tree take the axes.
type cycle struct {
	next int32
	skip int32 // an axis that the tree does not split on, or noAxis
}

func (c cycle) after(axis int32) cycle { return cycle{axis + 1, c.skip} }

// builder makes balanced kd-trees from rows of a batch. It shapes the trees first and fills
// their pages last, one axis at a time, so that it reads from one column at a time.
type builder struct {
	forest *forest
	source *batch
	// packed fills every page but a tree's last. Otherwise pages have room for insertions.
	packed bool
	done   <-chan struct{} // once closed, what is built is of no use
	leaves []unfilled
}

type unfilled struct {
	page int32
	rows []item
}

// bulkBuilder returns a builder of packed trees, with room for the given number of points.
func (f *forest) bulkBuilder(ctx context.Context, source *batch, points int) *builder {
	f.reserve(pagesFor(points))
	f.nodes = slices.Grow(f.nodes, 2*pagesFor(points))
	return &builder{forest: f, source: source, packed: true, done: ctx.Done()}
}

// plant builds one tree of a whole batch.
func (f *forest) plant(source *batch, turn cycle) int32 {
	b := builder{forest: f, source: source}
	defer b.fill()
	return b.tree(source.items(), turn)
}

// tree returns the root of a tree of items, which it reorders and holds until fill.
func (b *builder) tree(items []item, turn cycle) int32 {
	at := b.forest.allocateNode()
	n := node{axis: leaf, size: int32(len(items))}
	switch {
	case len(items) <= pageSize:
		n.left = b.forest.allocate()
		b.leaves = append(b.leaves, unfilled{n.left, items})
	case !closed(b.done):
		middle := len(items) / 2
		if b.packed {
			middle = pagesFor(len(items)) / 2 * pageSize
		}
		n.axis = b.loadKeys(items, turn)
		selectNth(items, middle)
		n.split = items[middle].key
		n.left = b.tree(items[:middle], turn.after(n.axis))
		n.right = b.tree(items[middle:], turn.after(n.axis))
	}
	b.forest.nodes[at] = n
	return at
}

// loadKeys keys the items by the next axis on which they differ, if any, and returns that axis.
func (b *builder) loadKeys(items []item, turn cycle) (axis int32) {
	dimensions := int32(len(b.source.columns))
	for step := range dimensions {
		candidate := (turn.next + step) % dimensions
		if candidate == turn.skip && dimensions > 1 {
			continue
		}
		axis = candidate
		column := b.source.columns[axis]
		first, differ := column[items[0].row], uint64(0)
		for i := range items {
			items[i].key = column[items[i].row]
			differ |= bit(items[i].key != first)
		}
		if differ != 0 {
			break
		}
	}
	return axis
}

func (b *builder) fill() {
	for _, l := range b.leaves {
		for slot, it := range l.rows {
			b.forest.ids[l.page][slot] = b.source.ids[it.row]
		}
	}
	for axis, column := range b.source.columns {
		if closed(b.done) {
			return
		}
		for _, l := range b.leaves {
			b.forest.fill(l.page, axis, column, l.rows)
		}
	}
}

func closed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

package pointindex

import (
	"context"
	"slices"
)

// subtree is an entry during a bulk build, with its stretch of the ordered items.
type subtree struct {
	entry
	from, to int
}

// newBPlusTree builds from the leaves up. Each pyramid gets subtrees of its own, as in the
// report. Only a page on the border between two is shared, so that all pages are full.
func newBPlusTree(ctx context.Context, source *batch, leafSize int, innerTrees bool) *bPlusTree {
	t := &bPlusTree{forest: newForest(source), leafSize: leafSize, innerTrees: innerTrees}
	items := pyramidItems(ctx, source, t.scales)
	sortIntoRuns(items, pageSize)
	b := t.bulkBuilder(ctx, source, len(items))
	level := t.leaves(b, items)
	for byPyramid := true; len(level) > fanOut; {
		above := t.parents(b, items, level, byPyramid)
		byPyramid = byPyramid && len(above) < len(level)
		level = above
	}
	t.root = join(level).entry
	b.fill()
	return t
}

// leaves always returns at least one. They start small at the tip of each pyramid and grow to
// leafSize, because a query in many dimensions takes little but the tip of most pyramids.
func (t *bPlusTree) leaves(b *builder, items []item) (leaves []subtree) {
	page := func(from int) []item { return items[from:min(from+pageSize, len(items))] }
	for from, tip := 0, 0; from < len(items) || leaves == nil; {
		values, to := keyRange(page(from)), from+len(page(from))
		if from > 0 && !inOnePyramid(values.with(leaves[len(leaves)-1].values.High)) {
			tip = from
		}
		for to < len(items) && to-from < min(t.leafSize, (from-tip)/2) && inOnePyramid(values.with(keyRange(page(to)).High)) {
			to += len(page(to))
		}
		leaves = append(leaves, subtree{t.leafEntry(b, items[from:to]), from, to})
		from = to
	}
	return leaves
}

// parents groups the subtrees of a level. One that has no sibling stands for itself.
func (t *bPlusTree) parents(b *builder, items []item, level []subtree, byPyramid bool) (above []subtree) {
	for len(level) > 0 {
		n := 1
		for n < min(fanOut, len(level)) && (!byPyramid || inOnePyramid(level[0].values.with(level[n].values.High))) {
			n++
		}
		parent := level[0]
		if n > 1 {
			if parent = join(level[:n]); t.wantsTree(parent.entry) {
				parent.tree = b.tree(slices.Clone(items[parent.from:parent.to]), t.turn(parent.entry))
			}
		}
		above, level = append(above, parent), level[n:]
	}
	return above
}

func join(siblings []subtree) subtree {
	children := make([]entry, len(siblings))
	for i, s := range siblings {
		children[i] = s.entry
	}
	return subtree{entryAbove(children), siblings[0].from, siblings[len(siblings)-1].to}
}

func entryAbove(children []entry) entry {
	return entry{values: Range{children[0].values.Low, children[len(children)-1].values.High}, children: children, tree: noTree}
}

package pointindex

import "context"

// kdTree is a forest of one tree.
type kdTree struct {
	forest
	root int32
}

func newKDTree(ctx context.Context, source *batch) *kdTree {
	t := &kdTree{forest: newForest(source)}
	b := t.bulkBuilder(ctx, source, len(source.ids))
	t.root = b.tree(source.items(), cycle{skip: noAxis})
	b.fill()
	return t
}

func (t *kdTree) search(p *probe) {
	if cutting, ok := p.aim(t.scales); ok {
		t.searchTree(t.root, cutting, p)
	}
}

func (t *kdTree) insert(id int32, point []float64) {
	t.include(point)
	t.root = t.insertInto(t.root, id, point, cycle{skip: noAxis})
}

func (t *kdTree) delete(id int32, point []float64) bool { return t.deleteFrom(t.root, id, point) }

func (t *kdTree) appendAll(b *batch) { t.appendTree(b, t.root) }

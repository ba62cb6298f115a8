package pointindex

// cascade is fractional cascading on the last axis. Every node of a layer lists its points in
// the order of that axis, and each entry knows its place in the children's lists, so that one
// binary search at the root serves the whole tree.
type cascade struct {
	keys   []int32  // the root's ranks on the last axis, rising
	levels [][]link // for each depth, the lists of its nodes side by side
}

type link struct {
	position int32 // of the point in the layer
	left     int32 // how many entries before this one in its node belong to the left child
}

func newCascade(keys, positions []int32) *cascade {
	c := &cascade{keys: keys, levels: make([][]link, levelsAboveLeaves(len(keys))+1)}
	links := make([]link, len(c.levels)*len(keys))
	for depth := range c.levels {
		c.levels[depth] = links[depth*len(keys):][:len(keys)]
	}
	for i, position := range positions {
		c.levels[0][i].position = position
	}
	c.divide(0, span{0, int32(len(keys))})
	return c
}

func (c *cascade) divide(depth int, node span) {
	if node.length() <= rangeLeaf {
		return
	}
	left, right := node.halves()
	list, below := c.levels[depth][node.from:node.to], c.levels[depth+1]
	next := [2]int32{left.from, right.from}
	for i := range list {
		list[i].left = next[0] - left.from
		side := bit(list[i].position >= right.from)
		below[next[side]].position = list[i].position
		next[side]++
	}
	c.divide(depth+1, left)
	c.divide(depth+1, right)
}

// searchCascade reports the points of a node at the wanted positions. entries is the part of
// the node's list that is in range on the last axis.
func (l *layer) searchCascade(depth int, node, wanted, entries span, p *probe) bool {
	if entries.length() == 0 || !wanted.meets(node) {
		return true
	}
	p.work.Nodes++
	list := l.cascade.levels[depth][node.from:node.to]
	covered := wanted.covers(node)
	switch {
	case covered && p.yield == nil:
		p.work.Hits += int(entries.length())
		return true
	case covered || node.length() <= rangeLeaf:
		p.work.Points += int(entries.length()) * int(bit(!covered))
		for _, e := range list[entries.from:entries.to] {
			if wanted.holds(e.position) && !p.report(l.rows[e.position]) {
				return false
			}
		}
		return true
	}
	left, right := node.halves()
	inLeft := span{list[entries.from].left, left.length()}
	if entries.to < node.length() {
		inLeft.to = list[entries.to].left
	}
	inRight := span{entries.from - inLeft.from, entries.to - inLeft.to}
	return l.searchCascade(depth+1, left, wanted, inLeft, p) && l.searchCascade(depth+1, right, wanted, inRight, p)
}

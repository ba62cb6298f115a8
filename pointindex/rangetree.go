package pointindex

import (
	"context"
	"slices"
	"sort"
)

// rangeLeaf is the most points in a node that is scanned and not divided.
const rangeLeaf = 32

// rangeTree works in rank space: on each axis a point is its place in the sorted column, which
// also tells duplicates apart. It is static, so a point's row is its id.
type rangeTree struct {
	sorted [][]float64 // for each axis
	ranks  [][]int32   // for each axis and row
	root   *layer
}

// span is the half-open interval [from, to) of ranks or of positions.
type span struct{ from, to int32 }

func (s span) length() int32          { return s.to - s.from }
func (s span) holds(i int32) bool     { return s.from <= i && i < s.to }
func (s span) covers(inner span) bool { return s.from <= inner.from && inner.to <= s.to }
func (s span) meets(other span) bool  { return s.from < other.to && other.from < s.to }

func (s span) halves() (left, right span) {
	middle := s.from + s.length()/2
	return span{s.from, middle}, span{middle, s.to}
}

// layer is a balanced tree on one axis. Its nodes are spans of positions, halved from the whole.
type layer struct {
	keys []int32 // the ranks on this axis, rising
	rows []int32 // in the same order
	// associated holds, in heap order, each node's points as a layer on the next axis.
	associated []*layer
	// cascade replaces associated on the last axis but one.
	cascade *cascade
}

func newRangeTree(ctx context.Context, source *batch) *rangeTree {
	t := &rangeTree{}
	items := source.items()
	for _, column := range source.columns {
		for i := range items {
			items[i].key = column[items[i].row]
		}
		sortIntoRuns(items, 8)
		for run := range slices.Chunk(items, 8) {
			slices.SortFunc(run, byKey)
		}
		sorted, ranks := make([]float64, len(items)), make([]int32, len(items))
		for rank, it := range items {
			sorted[rank], ranks[it.row] = it.key, int32(rank)
		}
		t.sorted, t.ranks = append(t.sorted, sorted), append(t.ranks, ranks)
	}
	t.root = t.newLayer(ctx, source.ids, 0)
	return t
}

// order returns the ranks of rows on an axis, rising, and where in rows each came from.
func (t *rangeTree) order(rows []int32, axis int) (keys, positions []int32) {
	pairs := make([]uint64, len(rows))
	for i, row := range rows {
		pairs[i] = uint64(t.ranks[axis][row])<<32 | uint64(i)
	}
	slices.Sort(pairs)
	keys, positions = make([]int32, len(rows)), make([]int32, len(rows))
	for i, pair := range pairs {
		keys[i], positions[i] = int32(pair>>32), int32(uint32(pair))
	}
	return keys, positions
}

func (t *rangeTree) newLayer(ctx context.Context, rows []int32, axis int) *layer {
	l := &layer{}
	l.keys, l.rows = t.order(rows, axis)
	for i, position := range l.rows {
		l.rows[i] = rows[position]
	}
	switch len(t.ranks) - axis {
	case 1:
	case 2:
		l.cascade = newCascade(t.order(l.rows, axis+1))
	default:
		l.associated = make([]*layer, 1<<levelsAboveLeaves(len(rows)))
		t.associate(ctx, l, 1, span{0, int32(len(rows))}, axis+1)
	}
	return l
}

func (t *rangeTree) associate(ctx context.Context, l *layer, at int, node span, nextAxis int) {
	if node.length() <= rangeLeaf || ctx.Err() != nil {
		return
	}
	l.associated[at] = t.newLayer(ctx, l.rows[node.from:node.to], nextAxis)
	left, right := node.halves()
	t.associate(ctx, l, 2*at, left, nextAxis)
	t.associate(ctx, l, 2*at+1, right, nextAxis)
}

func levelsAboveLeaves(points int) (levels int) {
	for ; points > rangeLeaf; points = (points + 1) / 2 {
		levels++
	}
	return levels
}

func (t *rangeTree) search(p *probe) {
	p.ranks = p.ranks[:0]
	for axis, r := range p.ranges {
		sorted := t.sorted[axis]
		from := sort.SearchFloat64s(sorted, r.Low)
		length := sort.Search(len(sorted)-from, func(i int) bool { return sorted[from+i] > r.High })
		if length == 0 {
			return
		}
		p.ranks = append(p.ranks, span{int32(from), int32(from + length)})
	}
	t.searchLayer(t.root, 0, p)
}

// positionsOf returns where the ranks in wanted stand among keys.
func (t *rangeTree) positionsOf(keys []int32, wanted span) span {
	if len(keys) == len(t.root.keys) { // every rank is present
		return wanted
	}
	from, _ := slices.BinarySearch(keys, wanted.from)
	to, _ := slices.BinarySearch(keys, wanted.to)
	return span{int32(from), int32(to)}
}

func (t *rangeTree) searchLayer(l *layer, axis int, p *probe) bool {
	whole, wanted := span{0, int32(len(l.keys))}, t.positionsOf(l.keys, p.ranks[axis])
	switch {
	case wanted.length() == 0:
		return true
	case l.cascade != nil:
		return l.searchCascade(0, whole, wanted, t.positionsOf(l.cascade.keys, p.ranks[axis+1]), p)
	case l.associated != nil:
		return t.searchNode(l, axis, 1, whole, wanted, p)
	}
	p.work.Nodes++
	if p.yield == nil {
		p.work.Hits += int(wanted.length())
		return true
	}
	return !slices.ContainsFunc(l.rows[wanted.from:wanted.to], func(row int32) bool { return !p.report(row) })
}

// searchNode hands each largest node inside wanted to its associated layer.
func (t *rangeTree) searchNode(l *layer, axis, at int, node, wanted span, p *probe) bool {
	if !wanted.meets(node) {
		return true
	}
	p.work.Nodes++
	switch {
	case node.length() <= rangeLeaf:
		return t.scanRows(l.rows[max(node.from, wanted.from):min(node.to, wanted.to)], axis+1, p)
	case wanted.covers(node):
		return t.searchLayer(l.associated[at], axis+1, p)
	}
	left, right := node.halves()
	return t.searchNode(l, axis, 2*at, left, wanted, p) && t.searchNode(l, axis, 2*at+1, right, wanted, p)
}

// scanRows reports the rows that are in range from firstAxis on.
func (t *rangeTree) scanRows(rows []int32, firstAxis int, p *probe) bool {
	p.work.Points += len(rows)
	for _, row := range rows {
		axis := firstAxis
		for axis < len(t.ranks) && p.ranks[axis].holds(t.ranks[axis][row]) {
			axis++
		}
		if axis == len(t.ranks) && !p.report(row) {
			return false
		}
	}
	return true
}

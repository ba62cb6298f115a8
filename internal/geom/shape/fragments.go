package shape

import (
	"cmp"
	"slices"
)

// A layer is put together from what tiles see of it. Tiles have cores that share their borders and
// nothing else; a point on such a border belongs to the core above it or to its right.

func owns(core Box, p Point) bool {
	return core.MinX <= p.X && p.X < core.MaxX && core.MinY <= p.Y && p.Y < core.MaxY
}

// Fragments returns what Assemble needs from a tile that sees the layer right within a view, which
// holds its core. It reports false if a slanted edge of the core leaves the view.
func (l *Layer) Fragments(view View) (*Layer, bool) {
	core := view.Wanted
	f := &Layer{Kind: l.Kind}
	switch l.Kind {
	case Pairs:
		for _, p := range l.pairs {
			if bounds := p.Bounds(); !Touch(bounds, core) {
				continue
			} else if view.cuts(bounds) {
				var seen bool
				if p, seen = p.clipped(view.Known); !seen {
					return nil, false
				}
			}
			f.pairs = append(f.pairs, p)
		}
	case Texts:
		f.texts = slices.DeleteFunc(slices.Clone(l.texts), func(t Text) bool { return !owns(core, t.At) })
	case Raw:
		f.raw = slices.DeleteFunc(slices.Clone(l.raw), func(p Polygon) bool { return !owns(core, p.Hull[0]) })
	default:
		f.vertical = clipSpans(l.vertical, span{core.MinX, core.MinY, core.MaxY, core.MaxX - 1}, true)
		f.horizontal = clipSpans(l.horizontal, span{core.MinY, core.MinX, core.MaxX, core.MaxY - 1}, true)
		for _, e := range l.slanted {
			if !owns(core, e.From) {
				continue
			}
			if view.cuts(e.Bounds()) {
				return nil, false
			}
			f.slanted = append(f.slanted, e)
		}
		f.bounds = l.bounds
		return f, !l.Rough(core)
	}
	return f.finished(), true
}

// clipped cuts a pair of parallel horizontal or vertical edges to a window. It reports false for
// other pairs, and unless the window holds a stretch of both edges.
func (p Pair) clipped(window Box) (Pair, bool) {
	if p.First.slants() || turn(p.First.way(), p.Second.way()) != 0 {
		return p, false
	}
	for _, e := range [2]*Edge{&p.First, &p.Second} {
		if longerSide(Cut(e.Bounds(), window)) == 0 {
			return p, false
		}
		for _, end := range [2]*Point{&e.From, &e.To} {
			*end = Point{X: min(max(end.X, window.MinX), window.MaxX), Y: min(max(end.Y, window.MinY), window.MaxY)}
		}
	}
	return p, true
}

// Assemble puts fragments together. Edges that overlap or continue each other in the same sense
// become one, and so do pairs whose edges both do. Thus the result cannot show where the tiles were.
func Assemble(kind Kind, fragments []*Layer) *Layer {
	all := &Layer{Kind: kind}
	all.gather(fragments)
	switch kind {
	case Pairs:
		all.pairs = unitedPairs(all.pairs)
	case Texts:
		slices.SortFunc(all.texts, func(a, b Text) int { return cmp.Or(ComparePoints(a.At, b.At), cmp.Compare(a.Text, b.Text)) })
	case Raw:
		slices.SortFunc(all.raw, func(a, b Polygon) int { return slices.CompareFunc(a.Hull, b.Hull, ComparePoints) })
	case Edges:
		return united(all)
	default:
		all.vertical, all.horizontal = unitedSpans(all.vertical), unitedSpans(all.horizontal)
		all.cutAtWedges()
	}
	return all.finished()
}

// gather takes the lists of layers, and sorts the edges.
func (l *Layer) gather(layers []*Layer) {
	l.vertical = slices.Concat(mapped(layers, func(o *Layer) []span { return o.vertical })...)
	l.horizontal = slices.Concat(mapped(layers, func(o *Layer) []span { return o.horizontal })...)
	for _, o := range layers {
		l.slanted, l.pairs = append(l.slanted, o.slanted...), append(l.pairs, o.pairs...)
		l.texts, l.raw = append(l.texts, o.texts...), append(l.raw, o.raw...)
	}
	w := borrow()
	defer w.release()
	w.sortSpans(l.vertical)
	w.sortSpans(l.horizontal)
	slices.SortFunc(l.slanted, CompareEdges)
}

// unitedPairs sorts pairs, drops those that repeat, and joins those on the same two horizontal or
// vertical lines where both their edges overlap.
func unitedPairs(pairs []Pair) []Pair {
	type keyed struct {
		lines [4]int64
		Pair
	}
	lineOf := func(e Edge) (at, direction int64) {
		v := e.way()
		if v.x == 0 {
			return int64(e.From.X), int64(cmp.Compare(v.y, 0))
		}
		return int64(e.From.Y), 2 * int64(cmp.Compare(v.x, 0))
	}
	list := mapped(pairs, func(p Pair) (k keyed) {
		if !p.First.slants() && !p.First.IsDot() && !p.Second.IsDot() && turn(p.First.way(), p.Second.way()) == 0 {
			k.lines[0], k.lines[1] = lineOf(p.First)
			k.lines[2], k.lines[3] = lineOf(p.Second)
		}
		k.Pair = p
		return k
	})
	least := func(e Edge) uint64 { return min(packed(e.From), packed(e.To)) }
	slices.SortFunc(list, func(a, b keyed) int {
		if a.lines != b.lines {
			return slices.Compare(a.lines[:], b.lines[:])
		}
		return cmp.Or(cmp.Compare(a.Limit, b.Limit), cmp.Compare(number(a.Symmetric), number(b.Symmetric)),
			cmp.Compare(least(a.First), least(b.First)), cmp.Compare(least(a.Second), least(b.Second)),
			CompareEdges(a.First, b.First), CompareEdges(a.Second, b.Second))
	})
	united := pairs[:0]
	group := 0 // the first of those on the current lines
next:
	for i, k := range list {
		if before := list[max(i-1, 0)]; i == 0 || before.lines != k.lines || before.Limit != k.Limit || before.Symmetric != k.Symmetric {
			group = len(united)
		} else if before.Pair == k.Pair {
			continue
		}
		for j := len(united) - 1; j >= max(group, len(united)-4) && k.lines[1] != 0; j-- {
			if p := &united[j]; p.First.shared(k.First) > 0 && p.Second.shared(k.Second) > 0 {
				p.First, p.Second = spanning(p.First, k.First), spanning(p.Second, k.Second)
				continue next
			}
		}
		united = append(united, k.Pair)
	}
	return united
}

// spanning returns the edge that covers two which run the same way along one axis.
func spanning(a, b Edge) Edge {
	box := a.Bounds().Union(b.Bounds())
	e := Edge{Point{X: box.MinX, Y: box.MinY}, Point{X: box.MaxX, Y: box.MaxY}}
	if packed(a.From) > packed(a.To) {
		return e.Reversed()
	}
	return e
}

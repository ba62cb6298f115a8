package overlay

import (
	"cmp"
	"math"
	"slices"
)

// boxTree holds the boxes around runs of a sequence: of branching items, of branching such
// runs, and so on. It is nil for a short sequence.
type boxTree [][]Box

const (
	branchingBits = 4
	branching     = 1 << branchingBits
)

func newBoxTree(n int, around func(from, to int) Box) boxTree {
	var tree boxTree
	for n > 2*branching {
		level := make([]Box, 0, (n+branching-1)/branching)
		for from := 0; from < n; from += branching {
			level = append(level, around(from, min(n, from+branching)))
		}
		tree, n = append(tree, level), len(level)
		around = func(from, to int) Box {
			box := emptyBox()
			for _, b := range level[from:to] {
				box = box.union(b)
			}
			return box
		}
	}
	return tree
}

// walk cuts the n items into runs, in order, and says of each whether it may meet window.
func (t boxTree) walk(n int, window *Box, visit func(from, to int, near bool)) {
	if t == nil {
		visit(0, n, true)
		return
	}
	top := len(t) - 1
	for at, level := 0, top; at < n; {
		shift := branchingBits * (level + 1)
		near := t[level][at>>shift].meets(window)
		if near && level > 0 {
			level--
			continue
		}
		end := min(n, at+1<<shift)
		visit(at, end, near)
		for at = end; level < top && at%(branching<<(branchingBits*(level+1))) == 0; {
			level++
		}
	}
}

// trim returns a short ring that winds like r inside window. It is good until the next call.
func (w *sweep) trim(r *ring, window Box) []XY {
	t := &w.trimmed
	t.start(window)
	r.tree.walk(len(r.points), &window, func(from, to int, near bool) {
		if near {
			t.add(r.points[from:to])
		} else {
			t.add(r.points[from : from+1])
			t.add(r.points[to-1 : to])
		}
	})
	return t.finish()
}

// indexRings packs many rings in upright slices, so that runs of them are compact.
func (s *Shape) indexRings() {
	rings := s.rings
	if len(rings) <= 2*branching {
		return
	}
	slices.SortStableFunc(rings, func(a, b ring) int { return cmp.Compare(a.box.MinX, b.box.MinX) })
	for slice := range slices.Chunk(rings, branching*int(math.Sqrt(float64(len(rings))/branching))) {
		slices.SortStableFunc(slice, func(a, b ring) int { return cmp.Compare(a.box.MinY, b.box.MinY) })
	}
	s.tree = newBoxTree(len(rings), func(from, to int) Box {
		box := emptyBox()
		for i := from; i < to; i++ {
			box = box.union(rings[i].box)
		}
		return box
	})
}

func (s *Shape) ringsNear(window Box, visit func(*ring)) {
	s.tree.walk(len(s.rings), &window, func(from, to int, near bool) {
		for i := from; near && i < to; i++ {
			if s.rings[i].box.meets(&window) {
				visit(&s.rings[i])
			}
		}
	})
}

// sortedRingsNear returns the rings part by part.
func (s *Shape) sortedRingsNear(window Box) []*ring {
	var rings []*ring
	s.ringsNear(window, func(r *ring) { rings = append(rings, r) })
	slices.SortStableFunc(rings, func(a, b *ring) int { return cmp.Compare(a.part, b.part) })
	return rings
}

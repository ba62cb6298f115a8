package overlay

import "github.com/rectcheck/rectcheck/internal/geom/exact"

// Surrounds reports whether all of a finite window lies inside the shape, clear of its boundary.
// It needs no sweep. On an invalid shape it may be false although the window lies inside.
func (s *Shape) Surrounds(window Box) bool {
	if !s.box.surrounds(window) {
		return false
	}
	w := newSweep()
	defer w.release()
	w.addShape(s, window, winding{first: 1})
	for i := range w.segments {
		if line := &w.segments[i].line; segmentMeets(line.A, line.B, window) != Apart {
			return false
		}
	}
	return w.locate(exact.Point{XY: window.corners()[0]}) == Interior
}

// Without returns the part of s that none of the others covers.
func (s *Shape) Without(others []*Shape) Region {
	w := newSweep()
	defer w.release()
	w.addShape(s, s.box, winding{first: 1})
	for _, other := range others {
		w.addShape(other, s.box, winding{second: 1})
	}
	w.run(inFirst)
	return w.region()
}

// MostToCut is how many segments Cut takes at once.
const MostToCut = 64

// Cut divides segments into stretches that lie in the interior of the union of some shapes, on its
// border or along one of some tracks, or apart from all that. The stretches come in no
// particular order or direction, and where segments coincide they come once.
func Cut(segments []exact.Line, shapes []*Shape, tracks []exact.Line, visit func(from, to XY, c Contact)) {
	// A lone edge leaves the second winding meaningless, so its steps are free to count what coincides:
	// tracks in the low bits, and segments above them.
	const oneSegment = 1 << 24
	w := newSweep()
	defer w.release()
	window := emptyBox()
	for _, line := range segments {
		w.addLoneEdge(line, oneSegment)
		window = window.union(boxAround([]XY{line.A, line.B}))
	}
	for _, line := range tracks {
		w.addLoneEdge(line, 1)
	}
	for _, s := range shapes {
		w.addShape(s, window, winding{first: 1})
	}
	type stretch struct {
		from    XY
		contact Contact
	}
	open := map[int32]stretch{} // by node
	w.observe = func(p exact.Point, _, below int32) {
		for _, at := range w.arriving {
			if s, ok := open[at]; ok {
				visit(s.from, p.XY, s.contact)
				delete(open, at)
			}
		}
		for range w.leaving {
			under := &w.nodes[below]
			below = under.next
			if n := &w.nodes[below]; n.step.second >= oneSegment {
				left, right := n.above.first > 0, under.above.first > 0
				open[below] = stretch{p.XY, contact(left && right, left || right || n.step.second%oneSegment != 0)}
			}
		}
	}
	w.run(0)
}

// addLoneEdge adds a positive step whichever way the edge runs, so that no two cancel.
func (in *input) addLoneEdge(line exact.Line, step int32) {
	if exact.Less(line.B, line.A) {
		line = line.Reversed()
	}
	in.addEdge(exact.Point{XY: line.A}, exact.Point{XY: line.B}, line, winding{second: step})
}

package overlay

import "github.com/rectcheck/rectcheck/internal/geom/exact"

// junction is a point that an edge of each shape has, other than as its end.
type junction struct {
	exact.Point
	on   [2]place
	side int // the shape whose outline bounds the shared ground from here on, or none
	next int // the following junction on that outline
	done bool
}

// place is an edge of a ring, counted in the direction that has the shape on its left.
type place struct {
	ring *ring
	edge int
}

func (r *ring) at(i int) XY {
	if i >= len(r.points) {
		i %= len(r.points)
	}
	if r.sign < 0 {
		return r.points[len(r.points)-1-i]
	}
	return r.points[i]
}

func (p place) line() exact.Line { return exact.Line{A: p.ring.at(p.edge), B: p.ring.at(p.edge + 1)} }

// before returns a vertex from which the ring runs straight to a point of the edge.
func (p place) before(point exact.Point) XY {
	at := p.edge
	for (exact.Point{XY: p.ring.at(at)}) == point {
		at += len(p.ring.points) - 1
	}
	return p.ring.at(at)
}

// runsNear visits the runs of edges that may meet a window, with their boxes.
func (s *Shape) runsNear(window Box, visit func(r *ring, from, to int, around *Box)) {
	s.ringsNear(window, func(r *ring) {
		r.tree.walk(len(r.points), &window, func(from, to int, near bool) {
			if r.tree == nil {
				visit(r, from, to, &r.box)
			} else if near {
				visit(r, from, to, &r.tree[0][from>>branchingBits])
			}
		})
	})
}

func (w *walk) findJunctions() bool {
	w.shapes[0].runsNear(w.shapes[1].box, func(first *ring, from, to int, around *Box) {
		if w.budget < 0 {
			return
		}
		w.shapes[1].runsNear(*around, func(second *ring, start, end int, other *Box) {
			w.budget--
			for i := from; i < to && w.budget >= 0; i++ {
				a, b := edgeOf(first.points, i)
				box := Box{a.X, a.Y, a.X, a.Y}
				if box.add(b); a == b || !box.meets(other) {
					continue
				}
				for j := start; j < end; j++ {
					if c, d := edgeOf(second.points, j); !box.isBeside(c, d) && c != d {
						w.meet([2]place{first.place(i), second.place(j)})
					}
				}
			}
		})
	})
	return w.budget >= 0
}

// place returns the edge that starts at points[i], or ends there if the ring runs backward.
func (r *ring) place(i int) place {
	if r.sign < 0 {
		return place{r, (2*len(r.points) - 2 - i) % len(r.points)}
	}
	return place{r, i}
}

// meet adds the junctions of two edges whose boxes meet. There are two if they overlap head to head.
func (w *walk) meet(on [2]place) {
	l, m := on[0].line(), on[1].line()
	lStart, lEnd := exact.Orient(m.A, m.B, l.A), exact.Orient(m.A, m.B, l.B)
	if lStart*lEnd > 0 {
		return
	}
	mStart, mEnd := exact.Orient(l.A, l.B, m.A), exact.Orient(l.A, l.B, m.B)
	if lStart*lEnd < 0 && mStart*mEnd < 0 {
		w.add(junction{Point: exact.Cross(l, m), on: on}, [2]Contact{contact(lEnd > 0, false), contact(lEnd < 0, false)})
	}
	if lStart == 0 && spans(m, l.A) {
		w.touch(l.A, on)
	}
	if mStart == 0 && m.A != l.A && spans(l, m.A) {
		w.touch(m.A, on)
	}
}

// spans reports whether a point on a line is its A, or lies between A and B.
func spans(l exact.Line, p XY) bool {
	return p == l.A || p != l.B && exact.Less(l.A, p) == exact.Less(p, l.B)
}

// touch adds a junction in a vertex.
func (w *walk) touch(p XY, on [2]place) {
	j := junction{Point: exact.Point{XY: p}, on: on}
	var onward [2]Contact
	for side := range on {
		heading, from, to := on[side].line().B, on[1-side].before(j.Point), on[1-side].line().B
		// The other shape fills the wedge from its way out, anticlockwise to its way in.
		turn := exact.Orient(p, to, heading)
		pastOut, shortOfIn := turn > 0, exact.Orient(p, from, heading) < 0
		inside := pastOut && shortOfIn || (pastOut || shortOfIn) && exact.Orient(p, to, from) <= 0
		onward[side] = contact(inside, turn == 0 && exact.Less(p, to) == exact.Less(p, heading))
	}
	w.add(j, onward)
}

// add takes how each outline lies to the other shape just after the junction. Border means that
// both run on together.
func (w *walk) add(j junction, onward [2]Contact) {
	j.side = none
	for side, lies := range onward {
		w.inside[side], w.outside[side] = w.inside[side] || lies == Interior, w.outside[side] || lies == Apart
		if w.met[j.on[side].ring] = true; lies != Apart {
			j.side = side
		}
	}
	if j.done = j.side == none; onward == [2]Contact{Interior, Interior} {
		w.budget = -1
	}
	w.junctions = append(reserve(w.junctions, 1), j)
}

package overlay

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// Traced is how one shape lies to another, and what they share.
type Traced struct {
	Kind     Kind
	Area     float64
	Bounds   Box
	Polygons [][][][2]float64 // as Region.Polygons gives them, but in any order
}

// Trace finds what Relate does by Weiler and Atherton's walk: along each outline while it is inside
// the other shape, and over to the other's outline where they meet. It sorts only those points, so
// on large shapes it is several times as fast as the sweep.
//
// It gives up, and leaves the pair to Relate, if a shape is invalid, or if more than one way leads
// on from a point.
func Trace(a, b *Shape) (t Traced, ok bool) {
	w := walk{shapes: [2]*Shape{a, b}, met: map[*ring]bool{}, budget: a.Vertices() + b.Vertices()}
	if a.repair != nil || b.repair != nil || !w.findJunctions() || !w.link() {
		return t, false
	}
	for i := range w.junctions {
		w.follow(i)
	}
	w.addUnmet(0)
	w.addUnmet(1)
	switch {
	case len(w.loops) > 0:
		t.Kind = Nesting(!w.outside[0] && !w.inside[1], !w.outside[1] && !w.inside[0])
		return t, t.draw(w.loops)
	case len(w.junctions) > 0:
		t.Kind = Touching
	}
	return t, true
}

// Vertices counts those of all rings.
func (s *Shape) Vertices() int { return s.vertices }

type walk struct {
	shapes    [2]*Shape
	junctions []junction
	met       map[*ring]bool // the rings that have a junction
	budget    int            // how many more pairs of runs it may compare; below 0 once it has given up

	inside, outside [2]bool // whether some of each outline is strictly so, to the other shape
	loops           [][]exact.Point
}

// link orders the junctions along each ring. It fails if two are one point, where rings of a shape touch.
func (w *walk) link() bool {
	for side := range w.shapes {
		byRing := map[*ring][]int{}
		for i := range w.junctions {
			r := w.junctions[i].on[side].ring
			byRing[r] = append(byRing[r], i)
		}
		for _, order := range byRing {
			slices.SortFunc(order, func(i, j int) int { return w.compareAlong(side, i, j) })
			for k, i := range order {
				next := order[(k+1)%len(order)]
				if next != i && w.compareAlong(side, i, next) == 0 {
					return false
				}
				if w.junctions[i].side == side {
					w.junctions[i].next = next
				}
			}
		}
	}
	return true
}

func (w *walk) compareAlong(side, i, j int) int {
	p, q := &w.junctions[i], &w.junctions[j]
	if p.on[side].edge != q.on[side].edge {
		return cmp.Compare(p.on[side].edge, q.on[side].edge)
	}
	if line := p.on[side].line(); exact.Less(line.B, line.A) {
		p, q = q, p
	}
	return exact.Compare(p.Point, q.Point)
}

// stretch returns the place where the walk leaves a junction, and the vertices that it passes before the next.
func (w *walk) stretch(i int) (from place, vertices int) {
	j := &w.junctions[i]
	from = j.on[j.side]
	next := &w.junctions[j.next]
	if vertices = next.on[j.side].edge - from.edge; w.compareAlong(j.side, j.next, i) <= 0 {
		vertices += len(from.ring.points)
	}
	if (exact.Point{XY: next.on[j.side].line().A}) == next.Point {
		vertices--
	}
	return from, vertices
}

// follow adds the loop through a junction, unless that is done.
func (w *walk) follow(start int) {
	size, last := 0, 0
	for i := start; !w.junctions[i].done; i = w.junctions[i].next {
		_, vertices := w.stretch(i)
		size, last, w.junctions[i].done = size+1+vertices, i, true
	}
	if size == 0 {
		return
	}
	loop := make([]exact.Point, 0, size)
	for i, first := start, true; first || i != start; last, i, first = i, w.junctions[i].next, false {
		j := &w.junctions[i]
		from, vertices := w.stretch(i)
		if line := from.line(); exact.Orient(line.A, line.B, j.on[w.junctions[last].side].before(j.Point)) != 0 {
			loop = append(loop, j.Point)
		}
		loop = appendCorners(loop, from, vertices)
	}
	w.loops = append(w.loops, loop)
}

// appendCorners adds those of the next vertices after the start of an edge at which the ring turns.
func appendCorners(loop []exact.Point, from place, vertices int) []exact.Point {
	r, last := from.ring, from.line().A
	for i := from.edge + 1; i <= from.edge+vertices; i++ {
		if p, next := r.at(i), r.at(i+1); p != next {
			if exact.Orient(last, p, next) != 0 {
				loop = append(loop, exact.Point{XY: p})
			}
			last = p
		}
	}
	return loop
}

// addUnmet adds the rings of one side that lie inside the other shape without touching its outline.
func (w *walk) addUnmet(side int) {
	own, other, left := w.shapes[side], w.shapes[1-side], len(w.shapes[side].rings)
	own.ringsNear(other.box, func(r *ring) {
		if p := r.points[0]; w.met[r] {
			left--
		} else if other.Meets(Box{p.X, p.Y, p.X, p.Y}) == Interior {
			from := place{ring: r}
			for line := from.line(); line.A == line.B; line = from.line() {
				from.edge++
			}
			w.loops, w.inside[side] = append(w.loops, appendCorners(nil, from, len(r.points))), true
			left--
		}
	})
	w.outside[side] = w.outside[side] || left > 0
}

// draw rounds the loops and gives each hole to its outline. It fails if their boxes leave that in
// doubt, or if rounding spoils the polygons.
func (t *Traced) draw(loops [][]exact.Point) bool {
	var parts [][]layout.Ring
	var boxes []Box
	var holes []layout.Ring
	t.Bounds = emptyBox()
	for _, loop := range loops {
		ring := make(layout.Ring, len(loop))
		for i, p := range loop {
			ring[i] = p.XY
		}
		if area := areaOfLoops(loop); area < 0 {
			holes = append(holes, ring)
		} else {
			box := boxAround(ring)
			parts, boxes = append(parts, []layout.Ring{ring}), append(boxes, box)
			t.Area, t.Bounds = min(t.Area+area, math.MaxFloat64), t.Bounds.union(box)
		}
	}
	if len(holes)*len(parts) > 1<<24 {
		return false
	}
	for _, hole := range holes {
		box := boxAround(hole)
		holds := func(outline Box) bool { return outline.holds(box) }
		at := slices.IndexFunc(boxes, holds)
		if slices.ContainsFunc(boxes[at+1:], holds) {
			return false
		}
		parts[at] = append(parts[at], hole)
	}
	if holes != nil {
		t.Area = areaOfLoops(loops...)
	}
	t.Polygons = nested(parts)
	return areValid(parts)
}

func areaOfLoops(loops ...[]exact.Point) float64 {
	return exact.Area(func(yield func(from, to exact.Point) bool) {
		for _, loop := range loops {
			last := loop[len(loop)-1]
			for _, p := range loop {
				if !yield(last, p) {
					return
				}
				last = p
			}
		}
	})
}

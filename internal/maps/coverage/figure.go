package coverage

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Parts is a set of kinds of geometry.
type Parts uint8

// The kinds of geometry.
const (
	Polygons Parts = 1 << iota
	Lines
	Points
	Anything = Polygons | Lines | Points
)

// String is for messages.
func (p Parts) String() string {
	return map[Parts]string{
		Polygons: "polygon", Lines: "line", Lines | Polygons: "line or polygon", Anything: "geometry",
	}[p]
}

// takes reports whether one of a feature's Lines, which may be a point, is among the parts.
func (p Parts) takes(line []layout.XY) bool {
	return len(line) == 1 && p&Points != 0 || len(line) > 1 && p&Lines != 0
}

// box is xmin, ymin, xmax, ymax.
type box = [4]float64

func boxOf(a, b layout.XY) box {
	if a.X > b.X {
		a.X, b.X = b.X, a.X
	}
	if a.Y > b.Y {
		a.Y, b.Y = b.Y, a.Y
	}
	return box{a.X, a.Y, b.X, b.Y}
}

func meet(a, b *box) bool { return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3] }

func join(a, b box) box {
	return box{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}
}

// edge is a side of a polygon, a segment of a line, or a point, whose two ends are then the same.
// A is never after B, so that no result depends on which way a line was drawn.
type edge struct {
	exact.Line
	part int32 // its position in the feature's Lines, or -1 in a polygon
}

func (e *edge) box() box { return boxOf(e.A, e.B) }

// holds reports whether p lies on the edge.
func (e *edge) holds(p layout.XY) bool {
	return !exact.Less(p, e.A) && !exact.Less(e.B, p) && exact.Orient(e.A, e.B, p) == 0
}

// figure is the edges of a feature, ready to be searched.
type figure struct {
	edges []edge
	boxes []float64
	index *boxindex.Index[float64] // nil if there are few edges
}

// fewEdges is how many it is quicker to go through than to index.
const fewEdges = 96

func (f *figure) set(feature *layout.Feature, parts Parts) {
	f.edges, f.boxes = f.edges[:0], f.boxes[:0]
	if parts&Polygons != 0 {
		for _, rings := range feature.Polygons {
			for _, ring := range rings {
				f.addPath(ring, true, -1)
			}
		}
	}
	for part, line := range feature.Lines {
		if parts.takes(line) {
			f.addPath(line, false, int32(part))
		}
	}
}

func (f *figure) addPath(path []layout.XY, closed bool, part int32) {
	before := len(f.edges)
	for i, a := range path {
		b := path[0]
		if i+1 < len(path) {
			b = path[i+1]
		} else if !closed && len(f.edges) > before {
			break
		}
		if exact.Less(b, a) {
			a, b = b, a
		}
		if a != b || i+1 == len(path) && len(f.edges) == before { // a path without length is a point
			around := boxOf(a, b)
			f.edges, f.boxes = append(f.edges, edge{exact.Line{A: a, B: b}, part}), append(f.boxes, around[:]...)
		}
	}
}

// near visits the edges whose boxes meet a window.
func (f *figure) near(window box, visit func(e *edge)) {
	if f.index != nil {
		var found [32]int32
		for _, i := range f.index.Append(found[:0], slices.Clone(window[:]), true) {
			visit(&f.edges[i])
		}
		return
	}
	for i := range f.edges {
		if meet((*box)(f.boxes[4*i:]), &window) {
			visit(&f.edges[i])
		}
	}
}

// figure returns the edges of a member. A large figure is kept. A small one is drawn in spare,
// and is good until that is used again.
func (l *Layer) figure(member int32, spare *figure) *figure {
	slot := &l.figures[member]
	if kept := slot.Load(); kept != nil {
		return kept
	}
	if spare.set(l.feature(member), l.Parts); len(spare.edges) <= fewEdges {
		return spare
	}
	index := boxindex.Build(boxindex.Default, 2, spare.boxes, 1)
	slot.CompareAndSwap(nil, &figure{edges: slices.Clone(spare.edges), index: &index})
	return slot.Load()
}

// meeting returns what two edges with boxes that meet have in common: a point, if from and to
// are the same, or a stretch.
func meeting(a, b *edge) (from, to exact.Point, found bool) {
	sides := [4]int{
		exact.Orient(a.A, a.B, b.A), exact.Orient(a.A, a.B, b.B), exact.Orient(b.A, b.B, a.A), exact.Orient(b.A, b.B, a.B),
	}
	if sides[0]*sides[1] > 0 || sides[2]*sides[3] > 0 {
		return from, to, false
	}
	if sides == [4]int{} {
		from.XY, to.XY = a.A, a.B
		if exact.Less(a.A, b.A) {
			from.XY = b.A
		}
		if exact.Less(b.B, a.B) {
			to.XY = b.B
		}
		return from, to, true
	}
	if end := slices.Index(sides[:], 0); end >= 0 {
		from.XY = [4]layout.XY{b.A, b.B, a.A, a.B}[end]
	} else {
		from = exact.Cross(a.Line, b.Line)
	}
	return from, from, true
}

// side is a member with its edges.
type side struct {
	layer  *Layer
	member int32
	*figure
}

func (s side) box() box { return box(s.layer.box(s.member)) }

// meetings visits all that the edges of two sides have in common, with b's edge.
func meetings(a, b side, visit func(second *edge, from, to exact.Point)) {
	a.near(b.box(), func(first *edge) {
		b.near(first.box(), func(second *edge) {
			if from, to, found := meeting(first, second); found {
				visit(second, from, to)
			}
		})
	})
}

func comparePoints(a, b layout.XY) int { return exact.Compare(exact.Point{XY: a}, exact.Point{XY: b}) }

package shape

import (
	"cmp"
	"slices"
)

// checker is one run of a check.
type checker struct {
	*Check
	a, b      *boundary
	view      View
	sure      View // a pair within its Known depends on nothing unknown
	admits    func(first, second Edge) bool
	near      []int32
	order     outlineOrder // made when it is first needed
	undecided bool
}

// Run returns the pairs of edges that break the check, within a or, unless b is nil, between a and b.
// If admits is set, it is asked about the whole edges of each pair.
func (c *Check) Run(a, b *Layer, apart bool, view View, admits func(first, second Edge) bool) (*Layer, bool) {
	if a.Empty() || b != nil && b.Empty() || !(c.Distance > 0) {
		return nothing[Pairs], true
	}
	k := c.checker(a, b, apart, view)
	k.admits = admits
	w := borrow()
	defer w.release()
	w.pairs = w.pairs[:0]
	c.candidates(w, k.a, k.b, func(i, j int) {
		if p, broken := k.judge(i, j); broken {
			w.pairs = append(w.pairs, p)
		}
	})
	return New(Pairs, Objects{Pairs: slices.Clone(w.pairs)}), !k.undecided
}

func (c *Check) checker(a, b *Layer, apart bool, view View) *checker {
	k := &checker{Check: c, view: view, sure: view}
	k.a = boundaryOf(a.asChecked(apart), c.Relation == Space || c.Relation == Enclosed, apart)
	if k.b = k.a; b != nil {
		k.b = boundaryOf(b.asChecked(apart), c.Relation == Space || c.Relation == Enclosing, apart)
	}
	if view.Known != Everywhere() {
		k.sure.Known = Grown(view.Known, -c.reach(!rectilinear(k.a.Layer, k.b.Layer))-1)
	}
	return k
}

func (k *checker) judge(i, j int) (p Pair, broken bool) {
	a, b := k.a.Edge(i), k.b.Edge(j)
	if k.a == k.b && k.goesAfter(a, b) {
		i, j, a, b = j, i, b, a
	}
	cut := k.view.cuts(a.Bounds()) || k.view.cuts(b.Bounds())
	if cut && (a.slants() && k.view.cuts(a.Bounds()) || b.slants() && k.view.cuts(b.Bounds()) || k.WholeEdges ||
		!k.Projecting.Open()) {
		if !k.standsWhenCut(a, b) {
			return p, false
		}
	}
	ofA, ofB, broken := k.tooClose(k.a.turned(a), k.b.turned(b))
	if !broken || k.admits != nil && !k.admits(a, b) {
		return p, false
	}
	if p = (Pair{a, b, k.a == k.b && k.a.ofPolygons(), k.Distance}); !k.WholeEdges {
		p.First, p.Second = k.a.turned(ofA), k.b.turned(ofB)
	}
	bounds := p.Bounds()
	if !Touch(bounds, k.view.Wanted) {
		return p, false
	}
	// Of a long pair of horizontal or vertical edges, the part that is wanted is right in any case.
	long := k.sure.cuts(bounds)
	k.undecided = k.undecided || long && (a.slants() || b.slants())
	if !k.a.ofPolygons() {
		return p, true
	}
	if among := k.among(); among != AnyPolygons {
		same, sure := k.samePiece(i, j)
		// A pair that would be shielded if it were of one polygon is none in either case.
		k.undecided = k.undecided || !sure && (among != SamePolygon || k.Transparent || long || !k.shielded(p, i, j))
		if same != (among == SamePolygon) {
			return p, false
		}
	}
	if !k.Transparent && k.shielded(p, i, j) {
		k.undecided = k.undecided || long
		return p, false
	}
	if long && !k.Transparent {
		// A shield that is cut off may seem to fall short of the pair's end.
		if part, cut := p.clipped(k.sure.Known); cut && k.shielded(part, i, j) {
			k.undecided = true
		}
	}
	if k.InOrder && k.comesSecond(i, j) {
		p.First, p.Second = p.Second, p.First
	}
	return p, true
}

// comesSecond reports whether the first of two edges comes later in their polygon's outline, which must be whole.
func (k *checker) comesSecond(i, j int) bool {
	if p := k.a.pieces(); k.undecided || k.view.cuts(p.list[p.of[i]].bounds) {
		k.undecided = true
		return false
	}
	if k.order == nil {
		k.order = k.a.outlineOrder(k.a.apart)
	}
	return k.order.after(i, j)
}

// standsWhenCut is for two edges whose pair would depend on an end that cannot be seen. It reports
// whether they can be judged all the same, and else notes if that matters.
func (k *checker) standsWhenCut(a, b Edge) bool {
	lookA, lookB := k.a.turned(a), k.b.turned(b)
	if a.slants() || b.slants() {
		reach := k.reach(true) + 2
		near := Cut(Grown(a.Bounds(), reach), Grown(b.Bounds(), reach))
		matters := k.WholeEdges || Touch(near, k.view.Wanted)
		k.undecided = k.undecided || matters && k.opposed(lookA, lookB) && a.Gap(b) < float64(reach)
		return false
	}
	plain := *k.Check
	plain.Projecting = Range{}
	ofA, ofB, broken := plain.tooClose(lookA, lookB)
	bounds := Pair{First: ofA, Second: ofB}.Bounds()
	switch {
	case !broken:
		return false
	case k.WholeEdges:
		k.undecided = true
		return false
	case !k.sure.cuts(bounds) || projection(a, b) >= k.Projecting.Last():
		return true
	}
	k.undecided = k.undecided || Touch(bounds, k.view.Wanted)
	return false
}

func (k *checker) among() Among {
	switch {
	case k.a != k.b:
		return AnyPolygons
	case k.Relation == Width:
		return SamePolygon
	}
	return k.Among
}

// samePiece reports whether two edges of a are seen to be of one polygon, and whether that is sure.
func (k *checker) samePiece(i, j int) (same, sure bool) {
	p := k.a.pieces()
	first, second := p.of[i], p.of[j]
	return first == second, first == second || !k.view.cuts(p.list[first].bounds) || !k.view.cuts(p.list[second].bounds)
}

// goesAfter orders the edges of a pair within one layer, by nothing that cutting them would change.
// Across a polygon they go as on a convex outline from its lowest point, which is KLayout's order.
func (k *checker) goesAfter(a, b Edge) bool {
	if k.Relation == Width && k.a.ofPolygons() {
		if order := compareClockwise(a.way(), b.way()); order != 0 {
			return order > 0
		}
	}
	key := func(e Edge) (axis int, at int32, backward bool) {
		switch {
		case e.slants():
			return 2, 0, false
		case e.From.X == e.To.X:
			return 0, e.From.X, e.From.Y > e.To.Y
		}
		return 1, e.From.Y, e.From.X > e.To.X
	}
	axisA, atA, backwardA := key(a)
	axisB, atB, backwardB := key(b)
	return cmp.Or(axisA-axisB, cmp.Compare(atA, atB), int(number(backwardA)-number(backwardB)), CompareEdges(a, b)) > 0
}

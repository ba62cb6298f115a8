package tile

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// pair is two edges that are too close, each turned so that the other lies on its left.
type pair struct {
	boundaries [2]region.Boundary
	numbers    [2]int32
	edges      [2]region.Edge
	stretches  [2]segment
	distance   float64
}

// boundaries says which edges a rule pairs, and which way they look.
func (w *worker) boundaries(rule *Rule, layer *region.Region) [2]region.Boundary {
	first := region.Boundary{Region: layer, Outward: rule.Test != Width}
	if rule.Other == nil {
		return [2]region.Boundary{first, first}
	}
	return [2]region.Boundary{first, {Region: w.layer(rule.Other), Outward: rule.Test == Separation}}
}

func (w *worker) testPairs(number int, layer *region.Region) {
	rule, core := &w.Rules[number], region.Grown(w.coreBox(), slack)
	known := region.Grown(w.coreBox(), math.Ceil(rule.reach(1))+1) // both layers are exact in it
	p := pair{boundaries: w.boundaries(rule, layer)}
	a, b := p.boundaries[0], p.boundaries[1]
	try := func(i, j int32) {
		p.numbers, p.edges = [2]int32{i, j}, [2]region.Edge{a.Edge(i), b.Edge(j)}
		if !p.tooClose(rule.Limit, known) || p.stretches[0].inBox(core).empty() && p.stretches[1].inBox(core).empty() {
			return
		}
		crumbs := rule.crumb(segmentOf(p.edges[0]).box()) || rule.crumb(segmentOf(p.edges[1]).box())
		if !crumbs && (rule.Test != Width || !w.acrossGap(&p, rule.Limit)) {
			w.markPair(number, &p)
		}
	}
	w.regions.Facing(a, b, rule.Limit, func(i, j int32) {
		if try(i, j); a == b && rule.Other != nil {
			try(j, i) // two layers that happen to be the same here still pair both ways
		}
	})
}

// acrossGap reports whether two parallel edges look past each other's end over empty space, and
// no outline nearby links them. They bound no width.
func (w *worker) acrossGap(p *pair, limit float64) bool {
	a, b, layer := p.stretches[0], p.stretches[1], p.boundaries[0].Region
	if math.Abs(cross(a.unit, b.unit)) > 1e-12 {
		return false
	}
	var from, to xy
	switch {
	case a.along(b.to) > a.length()+slack:
		from, to = a.to, b.to
	case a.along(b.from) < -slack:
		from, to = a.from, b.from
	default:
		return false
	}
	middle := xy{X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2}
	return !w.holds(layer, middle) && !w.linked(layer, p.numbers[0], p.numbers[1], region.Grown(region.Between(from, to), limit))
}

// crumb reports whether an edge or a piece with these bounds is left over from the rounding of
// sized slanted edges. Lines that should meet in one point then miss it by less than a unit.
func (r *Rule) crumb(b region.Box) bool {
	if max(b.MaxX-b.MinX, b.MaxY-b.MinY) >= 1-slack {
		return false
	}
	sized := false
	for _, layer := range []*Layer{r.Layer, r.Other} {
		layer.each(func(l *Layer) { sized = sized || l.Distance != 0 })
	}
	return sized
}

// tooClose finds the stretches of two opposed edges that face each other from less than limit.
// Edges on one line face each other only if they touch.
func (p *pair) tooClose(limit float64, known region.Box) bool {
	a, b := segmentOf(p.edges[0]), segmentOf(p.edges[1])
	if !region.Holds(known, region.Union(a.box(), b.box())) {
		ofA, ofB := a.inBox(known), b.inBox(known)
		if ofA.empty() || ofB.empty() {
			return false
		}
		a, b = a.part(ofA), b.part(ofB)
	}
	ca, cb := p.edges[0].Carrier, p.edges[1].Carrier
	parallel, apart := cross(minus(ca.B, ca.A), minus(cb.B, cb.A)) == 0, a.left(b.from)
	if parallel && math.Abs(apart) <= slack {
		if !a.meets(b) {
			return false
		}
	} else {
		ofA, ofB := a.leftOf(b), b.leftOf(a)
		if ofA.empty() || ofB.empty() {
			return false
		}
		a, b = a.part(ofA), b.part(ofB)
	}
	squared, reach := a.squaredGap(b), limit
	if !a.straight() || !b.straight() || squared != math.Trunc(squared) {
		reach -= slack
	}
	// Slanted lines through grid points cannot be a whole number of units apart, so, as in
	// KLayout, parallel ones pass if they are as near to the limit as rounding allows.
	if squared >= reach*reach || parallel && !a.straight() && math.Round(apart) >= limit {
		return false
	}
	ofA, ofB := a.within(b, limit), b.within(a, limit)
	p.stretches, p.distance = [2]segment{a.part(ofA), b.part(ofB)}, math.Sqrt(squared)
	return !ofA.empty() && !ofB.empty()
}

func (p *pair) box() region.Box { return region.Union(p.stretches[0].box(), p.stretches[1].box()) }

func (w *worker) markPair(rule int, p *pair) {
	f := Fragment{Rule: rule, Box: p.box(), Measured: p.distance, Stretches: make([]Stretch, 2)}
	f.crosses = !wellInside(w.coreBox(), f.Box)
	marked := p.edges
	for i, s := range p.stretches {
		f.Stretches[i] = Stretch{lineOf(p.edges[i]), s.from, s.to}
		marked[i].From, marked[i].To = s.from, s.to
	}
	f.Shields = w.shields(&w.Rules[rule], p)
	w.mark(f, marked[:])
}

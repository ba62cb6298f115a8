package shape

import (
	"cmp"
	"maps"
	"testing"
)

// steps cuts edges into steps from one grid point to the next.
func steps(l *Layer) map[Edge]bool {
	all := map[Edge]bool{}
	for _, e := range l.appendEdges(nil) {
		x, y := int32(cmp.Compare(e.To.X, e.From.X)), int32(cmp.Compare(e.To.Y, e.From.Y))
		for p := e.From; p != e.To; p = pt(p.X+x, p.Y+y) {
			all[Edge{p, pt(p.X+x, p.Y+y)}] = true
		}
	}
	return all
}

func stepsWhere(l *Layer, keep func(step Edge) bool) map[Edge]bool {
	all := steps(l)
	maps.DeleteFunc(all, func(step Edge, _ bool) bool { return !keep(step) })
	return all
}

// rightOf returns a triangle that has a step on its border and lies to the right of it.
func rightOf(step Edge) triangle {
	v := step.way()
	middle := pt(2*(step.From.X+step.To.X), 2*(step.From.Y+step.To.Y))
	p := pt(middle.X+int32(v.y), middle.Y-int32(v.x))
	if step.slants() {
		p.Y = middle.Y
	}
	t := triangle{p.X >> 2, p.Y >> 2, 0}
	for t.inner() != p {
		t.part++
	}
	return t
}

func wantSteps(t *testing.T, what string, got *Layer, want map[Edge]bool, operands ...*Layer) {
	t.Helper()
	if !maps.Equal(steps(got), want) {
		t.Fatalf("%s is %v\nof %v", what, show(got), mapped(operands, show))
	}
}

func TestEdgeBooleans(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		a, b := EdgesOf(d.region()), EdgesOf(d.region())
		ofA, ofB := steps(a), steps(b)
		inA := func(e Edge) bool { return ofA[e] || ofA[e.Reversed()] }
		inB := func(e Edge) bool { return ofB[e] || ofB[e.Reversed()] }
		wantSteps(t, "and", And(a, b), stepsWhere(a, inB), a, b)
		wantSteps(t, "not", Not(a, b), stepsWhere(a, func(e Edge) bool { return !inB(e) }), a, b)
		wantSteps(t, "xor", Xor(a, b), stepsWhere(Join(a, b), func(e Edge) bool { return inA(e) != inB(e) }), a, b)
	})
}

func TestEdgesAgainstRegion(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		edges, region := d.edges(), d.region()
		in := pictureOf(region)
		where := func(least, most int) map[Edge]bool {
			return stepsWhere(edges, func(e Edge) bool {
				sides := in.at(rightOf(e)) + in.at(rightOf(e.Reversed()))
				return least <= sides && sides <= most
			})
		}
		wantSteps(t, "and", And(edges, region), where(1, 2), edges, region)
		wantSteps(t, "not", Not(edges, region), where(0, 0), edges, region)
		wantSteps(t, "inside part", InsidePart(edges, region), where(2, 2), edges, region)
		wantSteps(t, "outside part", OutsidePart(edges, region), where(0, 1), edges, region)
	})
}

package shape

import (
	"fmt"
	"testing"
)

// operation takes one layer, or two.
type operation struct {
	name     string
	operands []*Layer
	reach    int32 // how much more than is wanted it must be shown
	run      func(operands []*Layer, view View) (*Layer, bool)
}

func plain(name string, reach int64, run func(a, b *Layer) *Layer, operands ...*Layer) operation {
	return operation{name, operands, int32(reach), func(l []*Layer, _ View) (*Layer, bool) {
		return run(l[0], l[len(l)-1]), true
	}}
}

func (d dice) checking() operation {
	c, apart, operand := d.check(), d.coin(), oneOf(d, d.region, d.region, d.mergedEdges)
	operands := []*Layer{operand()}
	if d.coin() {
		c.Relation, operands = oneOf(d, Width, Space, Enclosing, Enclosed), append(operands, operand())
	} else if c.Relation == Space && operands[0].Kind == Region {
		c.Among = oneOf(d, AnyPolygons, SamePolygon, OtherPolygons)
	}
	return operation{fmt.Sprintf("%+v apart=%v", *c, apart), operands, int32(c.Reach(d.slants)),
		func(l []*Layer, view View) (*Layer, bool) { return c.Run(l[0], append(l, nil)[1], apart, view, nil) }}
}

func (d dice) selecting() operation {
	s, a, b := d.selection(), oneOf(d, d.region, d.region, d.mergedEdges)(),
		oneOf(d, d.region, d.region, d.mergedEdges)()
	switch {
	case a.Kind == Region && b.Kind == Edges:
		s.Test, b = Interacting, oneOf(d, b, d.texts())
	case a.Kind == Edges && (s.Test == Covering || s.Test == Equal && b.Kind == Region):
		s.Test = Interacting
	case a.Kind == b.Kind && d.coin():
		b = oneOf(d, And, Or)(a, b)
	}
	return operation{fmt.Sprintf("%+v from %v", s, pythonRange(s.Count)), []*Layer{a, b}, 2,
		func(l []*Layer, view View) (*Layer, bool) { return s.Run(l[0], l[1], view) }}
}

func (d dice) filtering() operation {
	l := oneOf(d, d.region, d.mergedEdges)()
	f := d.filter(l.Kind)
	return operation{fmt.Sprintf("%+v from %v", f, pythonRange(f.Range)), []*Layer{l}, 2,
		func(l []*Layer, view View) (*Layer, bool) { return f.Run(l[0], view) }}
}

func (d dice) measuringVoids() operation {
	limit, corners := float64(d.between(1, 5)), d.coin()
	if d.coin() {
		return operation{fmt.Sprint("voids below ", 8*limit), []*Layer{Xor(d.region(), d.region())}, 2,
			func(l []*Layer, view View) (*Layer, bool) { return SmallVoids(l[0], 8*limit, view) }}
	}
	return operation{fmt.Sprint("margin ", limit, corners), []*Layer{d.region(), d.region()}, int32(limit) + 4,
		func(l []*Layer, view View) (*Layer, bool) { return ShortOfMargin(l[0], l[1], limit, corners, view) }}
}

// local returns an operation that takes no view.
func (d dice) local() operation {
	by, mode, i := d.length(-3, 3), d.IntN(4), d.IntN(4)
	return oneOf(d,
		plain(fmt.Sprint("boolean ", i), 0, booleans[i], d.region(), d.region()),
		plain(fmt.Sprint("edge boolean ", i), 0, booleans[i], d.mergedEdges(), d.mergedEdges()),
		plain(fmt.Sprint("parts ", i), 0, partsOfEdges[i], d.mergedEdges(), d.region()),
		plain("intersections", 0, Intersections, d.mergedEdges(), d.mergedEdges()),
		plain(fmt.Sprint("size ", by, mode), SizeReach(by, by, mode, true),
			func(l, _ *Layer) *Layer { return Size(l, by, by, mode) }, d.region()),
	)
}

// seen returns a layer that is right within a window, and cut off or wrong beyond it.
func (d dice) seen(l *Layer, window Box) *Layer {
	outer := Grown(window, d.between(0, 3))
	switch away := Rect(Grown(outer, 1)); {
	case l.Kind == Region && d.coin():
		return Or(l.Clip(outer), Not(d.region(), away))
	case l.Kind == Edges && d.coin():
		return Merge(Join(l.Clip(outer), Not(d.mergedEdges(), away)), 1)
	case l.Kind == Edges && d.coin(): // as the outline of a region that was cut off
		border := EdgesOf(Rect(outer))
		return Merge(Join(Not(l.Clip(outer), border), border), 1)
	}
	return l.Clip(outer)
}

func TestAViewGivesTheRightResultOrNone(t *testing.T) {
	for name, choose := range map[string]func(dice) operation{
		"check": dice.checking, "select": dice.selecting, "filter": dice.filtering, "voids": dice.measuringVoids,
	} {
		t.Run(name, func(t *testing.T) {
			seeded(t, 30, func(t *testing.T, d dice) {
				o := choose(d)
				whole, _ := o.run(o.operands, Whole())
				got := tiled(d, whole.Kind, func(view View) (*Layer, bool) {
					view.Known = Grown(view.Known, o.reach)
					return o.run(mapped(o.operands, func(l *Layer) *Layer { return d.seen(l, view.Known) }), view)
				})
				wantSame(t, o.name, got, Assemble(whole.Kind, []*Layer{whole}), o.operands...)
			})
		})
	}
}

func TestSmallVoidsAreTheSmallPiecesOfWhatARegionLeaves(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		l, limit := Xor(d.region(), d.region()), float64(d.between(1, 60))
		left := Not(Rect(Grown(box(0, 0, field, field), margin)), l)
		want, _ := Filter{Measure: Area, Range: Below(limit), Apart: true}.Run(left, Whole())
		got, _ := SmallVoids(l, limit, Whole())
		wantSame(t, fmt.Sprint("voids below ", limit), got, want, l)
	})
}

func TestAVoidThatACornerClosesIsFound(t *testing.T) {
	hole := Rect(box(3, 5, 5, 7))
	outline := []Point{{Y: 4}, {X: 3, Y: 7}, {X: 2, Y: 7}, {X: 2, Y: 11}, {X: 10, Y: 11}, {X: 10}, {X: 4}}
	got, _ := SmallVoids(Not(FillRing(outline), hole), 5, Whole())
	wantSame(t, "voids", got, hole)
}

// anyOperation works on shapes of any angle if there are slants.
func (d dice) anyOperation() operation {
	if d.slants {
		d.scale, d.skews = oneOf[int32](d, 2, 15, 600), true
	}
	return oneOf(d, d.checking, d.selecting, d.filtering, d.measuringVoids, d.local, d.local, d.local)()
}

func TestResultsMoveWithTheirOperands(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		o, far := d.anyOperation(), oneOf[int32](d, 100, 2e9)
		x, y := oneOf(d, far, -far)+d.between(0, 9), oneOf(d, far, -far)+d.between(0, 9)
		want, _ := o.run(o.operands, Whole())
		got, _ := o.run(mapped(o.operands, func(l *Layer) *Layer { return l.Moved(x, y) }), Whole())
		if got = got.Moved(-x, -y); inOrder(got) != inOrder(want) {
			wantSame(t, o.name, got, want, o.operands...)
		}
	})
}

func TestZonesDoNotShowInResults(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		o := d.anyOperation()
		othersPerSlant = 0
		got, _ := o.run(o.operands, Whole())
		othersPerSlant = 1000
		want, _ := o.run(o.operands, Whole())
		wantSame(t, o.name, got, want, o.operands...)
	})
}

package shape

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"
)

func (d dice) check() *Check {
	c := &Check{
		Relation:    oneOf(d, Width, Space),
		Distance:    float64(d.length(1, 7)),
		Metric:      oneOf(d, Euclidean, Euclidean, Square, Projection),
		AngleLimit:  oneOf(d, 0, 0, 0, 1, 46, 100, 136.0),
		Touching:    oneOf(d, TouchingCounts, TouchingCounts, OverlappingCounts, NoneCounts),
		WholeEdges:  d.IntN(5) == 0,
		Transparent: d.IntN(3) == 0,
	}
	if d.IntN(5) == 0 {
		low, high := float64(d.length(1, 3)), float64(d.length(4, 7))
		c.Projecting = oneOf(d, Below(high), AtLeast(low), Between(low, high))
	}
	return c
}

// checkOperands returns one layer or two, and fits the check to them.
func (d dice) checkOperands(c *Check) (a, b *Layer) {
	operand := oneOf(d, d.region, d.region, d.raw, d.mergedEdges)
	if a = operand(); d.coin() {
		c.Relation = oneOf(d, Width, Space, Enclosing, Enclosed)
		return a, operand()
	}
	if c.Relation == Space && a.Kind != Edges {
		c.Among = oneOf(d, AnyPolygons, SamePolygon, OtherPolygons)
	}
	return a, nil
}

func sortedPairs(l *Layer) *Layer {
	pairs := slices.Clone(l.pairs)
	for i, p := range pairs {
		if p.Symmetric && CompareEdges(p.First, p.Second) > 0 {
			pairs[i].First, pairs[i].Second = p.Second, p.First
		}
	}
	slices.SortFunc(pairs, func(p, q Pair) int {
		return cmp.Or(CompareEdges(p.First, q.First), CompareEdges(p.Second, q.Second))
	})
	return New(Pairs, Objects{Pairs: slices.Compact(pairs)})
}

func TestCheckFindsEveryPair(t *testing.T) {
	seeded(t, 500, func(t *testing.T, d dice) {
		c, apart := d.check(), d.coin()
		a, b := d.checkOperands(c)
		got, _ := c.Run(a, b, apart, Whole(), nil)
		k := c.checker(a, b, apart, Whole())
		var want []Pair
		for i := range k.a.Len() {
			for j := range k.b.Len() {
				if b == nil && j <= i {
					continue
				}
				if p, broken := k.judge(i, j); broken {
					want = append(want, p)
				}
			}
		}
		wantSame(t, fmt.Sprintf("%+v", *c), sortedPairs(got), sortedPairs(New(Pairs, Objects{Pairs: want})), a, b)
	})
}

func TestEdgesBreakACheckIfTheyFaceEachOtherAndAreCloser(t *testing.T) {
	seeded(t, 5000, func(t *testing.T, d dice) {
		d.scale = 15
		edge := func(sense int32) Edge {
			from := pt(d.length(-4, 4), sense*d.length(1, 3))
			return Edge{from, pt(from.X+sense*d.length(1, 4), from.Y+d.between(-3, 3)*int32(number(d.slants)))}
		}
		a, b, c := edge(1), edge(-1), Check{Distance: float64(d.length(1, 8))}
		if a.side(b.From)+a.side(b.To)+b.side(a.From)+b.side(a.To) != -4 ||
			d.slants && math.Abs(a.Gap(b)-c.Distance) < 4 {
			return
		}
		ofA, ofB, broken := c.tooClose(a, b)
		if broken != (a.Gap(b) < c.Distance) {
			t.Fatalf("%v and %v at %v: %v", a, b, c.Distance, broken)
		}
		// A part ends where its edge does, or at the distance.
		for _, sides := range [2][3]Edge{{ofA, a, b}, {ofB, b, a}} {
			for _, ends := range [2][2]Point{{sides[0].From, sides[1].From}, {sides[0].To, sides[1].To}} {
				if short := c.Distance - sides[2].distanceTo(ends[0]); broken &&
					(short < -1 || short > 1 && ends[0] != ends[1]) {
					t.Fatalf("%v and %v at %v give %v and %v", a, b, c.Distance, ofA, ofB)
				}
			}
		}
	})
}

// The edges cross at (-20.5, 8.5), and KLayout cuts each at another point.
func TestACrossingIsRoundedAlongTheOtherEdge(t *testing.T) {
	c := Check{Relation: Width, Distance: 42, AngleLimit: 100}
	ofA, ofB, broken := c.tooClose(Edge{pt(-29, 0), pt(-11, 18)}, Edge{pt(17, -29), pt(-22, 10)})
	if !broken || ofA != (Edge{pt(-21, 9), pt(-11, 18)}) || ofB != (Edge{pt(9, -21), pt(-20, 9)}) {
		t.Errorf("got %v and %v, broken: %v", ofA, ofB, broken)
	}
}

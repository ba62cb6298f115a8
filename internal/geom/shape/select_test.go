package shape

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func (d dice) selection() Selection {
	s := Selection{Test: oneOf(d, Interacting, Overlapping, Inside, Covering, Equal), Invert: d.coin(), Apart: d.coin()}
	s.OthersApart = s.Apart
	if s.Test != Inside && s.Test != Equal && d.coin() {
		s.Count = oneOf(d, AtLeast(2), Between(1, 2), Between(2, 4))
	}
	return s
}

// testsPassed compares the pictures of two pieces.
func testsPassed(inA, inB func(triangle) bool) map[Test]bool {
	var both, onlyA, onlyB, touch bool
	for _, t := range triangles {
		both, onlyA, onlyB = both || inA(t) && inB(t), onlyA || inA(t) && !inB(t), onlyB || inB(t) && !inA(t)
		if !inA(t) {
			continue
		}
		for _, corner := range t.corners() {
			for _, next := range trianglesAt(corner) {
				touch = touch || inB(next)
			}
		}
	}
	return map[Test]bool{
		Interacting: touch, Overlapping: both, Inside: !onlyA, Covering: !onlyB, Equal: !onlyA && !onlyB,
	}
}

func TestSelectRegions(t *testing.T) {
	seeded(t, 80, func(t *testing.T, d dice) {
		a, b, s := d.region(), d.region(), d.selection()
		b = oneOf(d, b, b, And(a, b), Or(a, b), Not(b, a))
		ofA, countA := pictureOf(a).labelled(s.Apart)
		ofB, countB := pictureOf(b).labelled(s.Apart)
		chosen := make([]bool, countA+1)
		for i := 1; i <= countA; i++ {
			count, straddled := 0.0, false
			for j := 1; j <= countB; j++ {
				passed := testsPassed(func(t triangle) bool { return ofA.at(t) == i },
					func(t triangle) bool { return ofB.at(t) == j })
				count += number(passed[s.Test])
				straddled = straddled || s.Test == Covering && passed[Overlapping] && !passed[Covering]
			}
			chosen[i] = (count > 0 && !straddled && s.Count.Holds(count)) != s.Invert
		}
		got, _ := s.Run(a, b, Whole())
		wantRegion(t, fmt.Sprintf("%+v", s), got, drawn(func(t triangle) bool { return chosen[ofA.at(t)] }), a, b)
	})
}

func TestSelectEdges(t *testing.T) {
	seeded(t, 200, func(t *testing.T, d dice) {
		edges, region := d.mergedEdges(), d.region()
		s := Selection{Test: oneOf(d, Interacting, Overlapping, Inside), Invert: d.coin()}
		in := pictureOf(region)
		touches := func(p Point) bool {
			return slices.ContainsFunc(trianglesAt(p), func(t triangle) bool { return in.at(t) > 0 })
		}
		want := mapped(edges.appendEdges(nil), func(e Edge) bool {
			passed := map[Test]bool{Inside: true}
			for step := range steps(fromEdges(Edges, []Edge{e})) {
				sides := in.at(rightOf(step)) + in.at(rightOf(step.Reversed()))
				passed[Interacting] = passed[Interacting] || touches(step.From) || touches(step.To)
				passed[Overlapping], passed[Inside] = passed[Overlapping] || sides == 2, passed[Inside] && sides > 0
			}
			return passed[s.Test] != s.Invert
		})
		got, _ := s.Run(edges, region, Whole())
		wantSame(t, fmt.Sprintf("%+v", s), got, edges.keep(want), edges, region)

		texts := d.texts()
		got, _ = Selection{Test: Interacting}.Run(texts, region, Whole())
		wantSame(t, "texts", got, texts.keep(mapped(texts.texts, func(t Text) bool { return touches(t.At) })), texts,
			region)
	})
}

func TestFilterPieces(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		l, f := Xor(d.region(), d.region()), d.filter(Region)
		labels, count := pictureOf(l).labelled(f.Apart)
		chosen := make([]bool, count+1)
		for i := 1; i <= count; i++ {
			value := measured(drawn(func(t triangle) bool { return labels.at(t) == i }), f.Measure, f.Apart)
			chosen[i] = f.Range.Holds(value) != f.Invert
		}
		got, _ := f.Run(l, Whole())
		wantRegion(t, fmt.Sprintf("%+v", f), got, drawn(func(t triangle) bool { return chosen[labels.at(t)] }), l)
	})
}

// measured measures the picture of one piece.
func measured(p picture, m Measure, apart bool) float64 {
	bounds, area, straight, diagonal := Nothing(Region).Bounds(), 0.0, 0.0, 0.0
	for _, t := range triangles {
		if p.at(t) > 0 {
			next := t.neighbours()
			bounds, area = bounds.Union(Edge{t.corners()[0], t.corners()[1]}.Bounds()), area+0.25
			straight += float64(1 - p.at(next[2]))
			diagonal += float64(2-p.at(next[0])-p.at(next[1])) * math.Sqrt2 / 2
		}
	}
	voids := 0
	if m == HoleCount {
		_, voids = drawn(func(t triangle) bool { return p.at(t) == 0 }).labelled(!apart)
	}
	w, h := float64(width(bounds)), float64(height(bounds))
	return map[Measure]float64{
		Area: math.Floor(area), Perimeter: math.Round(straight + diagonal), BoxWidth: w, BoxHeight: h,
		BoxMin: min(w, h), BoxMax: max(w, h), AreaRatio: w * h / area, AspectRatio: max(w, h) / min(w, h),
		RelativeHeight: h / w, HoleCount: float64(voids - 1), IsRectangle: number(area == w*h),
		IsSquare: number(area == w*h && w == h), IsRectilinear: number(diagonal == 0),
	}[m]
}

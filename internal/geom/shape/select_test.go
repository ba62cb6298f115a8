package shape

import (
	"fmt"
	"testing"
)

func (d dice) selection() Selection {
	s := Selection{Test: oneOf(d, Interacting, Overlapping, Inside, Covering, Equal), Invert: d.coin(), Apart: d.coin()}
	if s.Test != Inside && s.Test != Equal && d.coin() {
		s.Count = oneOf(d, AtLeast(2), Between(1, 2), Between(2, 4))
	}
	return s
}

// passes tells from the pictures of two pieces whether they pass a test.
func passes(test Test, inA, inB func(triangle) bool) bool {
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
	}[test]
}

func TestSelectRegions(t *testing.T) {
	seeded(t, 200, func(t *testing.T, d dice) {
		a, b, s := d.region(), d.region(), d.selection()
		b = oneOf(d, b, b, And(a, b), Or(a, b), Not(b, a))
		ofA, countA := pictureOf(a).labelled(s.Apart)
		ofB, countB := pictureOf(b).labelled(s.Apart)
		chosen := make([]bool, countA+1)
		for i := 1; i <= countA; i++ {
			count := 0.0
			for j := 1; j <= countB; j++ {
				count += number(passes(s.Test,
					func(t triangle) bool { return ofA.at(t) == i }, func(t triangle) bool { return ofB.at(t) == j }))
			}
			chosen[i] = (count > 0 && s.Count.Holds(count)) != s.Invert
		}
		got, _ := s.Run(a, b, Whole())
		wantRegion(t, fmt.Sprintf("%+v", s), got, drawn(func(t triangle) bool { return chosen[ofA.at(t)] }), a, b)
	})
}

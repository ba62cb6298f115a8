package shape

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// cellsOnly is a region of squares of a grid, with a way to ask about each.
func cellsOnly(seed uint64) (*Layer, func(x, y int32) bool) {
	r, filled := rand.New(rand.NewPCG(seed, 7)), map[Point]bool{}
	var c Canvas
	for range 60 {
		p := Point{X: r.Int32N(9), Y: r.Int32N(9)}
		filled[p] = true
		c.AddBox(Box{MinX: p.X, MinY: p.Y, MaxX: p.X + 1, MaxY: p.Y + 1})
	}
	return c.Region(), func(x, y int32) bool { return filled[Point{X: x, Y: y}] }
}

func TestCornersAndBendsAgainstCells(t *testing.T) {
	for seed := range uint64(100) {
		l, filled := cellsOnly(seed)
		// Where two corners meet, both count as convex, since the polygons are kept apart.
		concave := func(p Point) bool {
			return number(filled(p.X, p.Y))+number(filled(p.X-1, p.Y))+
				number(filled(p.X, p.Y-1))+number(filled(p.X-1, p.Y-1)) == 3
		}
		want := map[Bend][]Edge{}
		var inner []Edge
		for _, e := range l.appendEdges(nil) {
			bend := map[[2]bool]Bend{{false, false}: Convex, {true, true}: Concave,
				{false, true}: StepIn, {true, false}: StepOut}[[2]bool{concave(e.From), concave(e.To)}]
			if want[bend] = append(want[bend], e); concave(e.From) {
				inner = append(inner, Edge{e.From, e.From})
			}
		}
		want[Step] = slices.Concat(want[StepIn], want[StepOut])
		same := func(got *Layer, want []Edge) bool {
			return slices.Equal(got.appendEdges(nil), fromEdges(Edges, want).appendEdges(nil))
		}
		for bend, edges := range want {
			if !same(BentEdges(l, bend, false, true), edges) || BentEdges(l, bend, true, true).Len() != l.Len()-len(edges) {
				t.Fatalf("seed %d: the %s edges differ", seed, bend)
			}
		}
		if !same(Corners{Turn: Between(89, 91), Apart: true}.Run(l, Edges), inner) ||
			!same(Corners{Turn: Between(269, 271), Invert: true, Apart: true}.Run(l, Edges), inner) {
			t.Fatalf("seed %d: the concave corners differ", seed)
		}
	}
}

func TestCornerDotsLieWhereTheOutlineTurns(t *testing.T) {
	for seed := range uint64(200) {
		l, _ := cellsOnly(seed)
		c := Corners{Turn: Between(89, 91), Invert: seed&1 != 0, Apart: seed&2 != 0, Absolute: seed&4 != 0}
		want := fromEdges(Edges, mapped(c.Run(l, Pairs).pairs, func(p Pair) Edge { return Edge{p.First.To, p.First.To} }))
		if got := c.Run(l, Edges); !slices.Equal(got.slanted, want.slanted) {
			t.Fatalf("seed %d: the dots are %v, not %v", seed, got.slanted, want.slanted)
		}
	}
}

// TestSidesAgainstCounting gives a rectangle every set of violated sides.
func TestSidesAgainstCounting(t *testing.T) {
	rectangle := Rect(Box{MaxX: 4, MaxY: 6})
	sides := []Edge{{Point{}, Point{Y: 6}}, {Point{Y: 6}, Point{X: 4, Y: 6}},
		{Point{X: 4, Y: 6}, Point{X: 4}}, {Point{X: 4}, Point{}}}
	for set := range 16 {
		var pairs []Pair
		faced := 0
		for i, side := range sides {
			if set>>i&1 == 1 {
				pairs, faced = append(pairs, Pair{First: side, Second: side.Moved(50, 50)}), faced+set>>((i+2)%4)&1
			}
		}
		all := len(pairs)
		unless := func(waived bool) int { return all * int(number(!waived)) }
		for _, c := range []struct {
			Sides
			want int
		}{
			{Sides{Opposite: OnlyOpposite}, faced},
			{Sides{Opposite: NotOpposite}, all - faced},
			{Sides{Allowed: []int{0b1}}, unless(all == 1)},
			{Sides{Allowed: []int{0b11}}, unless(all == 2 && faced == 0)},
			{Sides{Allowed: []int{0b101, 0b111}}, unless(all == 3 || all == 2 && faced == 2)},
		} {
			if got, _ := c.Run(New(Pairs, Objects{Pairs: pairs}), rectangle, false, Whole()); got.Len() != c.want {
				t.Errorf("sides %04b, %+v: %d pairs are left", set, c, got.Len())
			}
		}
	}
}

func TestOddParts(t *testing.T) {
	eight := Polygon{Hull: []Point{{}, {X: 300, Y: 300}, {X: 300}, {Y: 100}}}
	if got := OddParts(New(Raw, Objects{Polygons: []Polygon{eight, {Hull: eight.Hull[:3]}}})); got.Area() != 3750 {
		t.Errorf("the odd parts are %v", got.Objects(false))
	}
}

package overlay

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// polygon makes one part from an outline and its holes.
func polygon(rings ...[]XY) []layout.Ring {
	part := make([]layout.Ring, len(rings))
	for i, ring := range rings {
		part[i] = ring
	}
	return part
}

func shapeOf(parts ...[]layout.Ring) *Shape {
	s := NewShape(parts)
	return &s
}

// plainKind finds the kind from whole regions.
func plainKind(a, b Region) Kind {
	within, contains := a.Not(b).Empty(), b.Not(a).Empty()
	switch apart := a.And(b).Empty(); {
	case apart && (vertexOn(a, b) || vertexOn(b, a)):
		return Touching
	case apart:
		return Disjoint
	case within && contains:
		return Duplicate
	case within:
		return Within
	case contains:
		return Contains
	}
	return Partial
}

func vertexOn(a, b Region) bool {
	return slices.ContainsFunc(a.points, func(p exact.Point) bool {
		return slices.ContainsFunc(b.edges, func(e boundary) bool {
			return exact.Side(&e.line, &p) == 0 && exact.Compare(b.points[e.start], p) <= 0 && exact.Compare(p, b.points[e.end]) <= 0
		})
	})
}

func checkRelation(t *testing.T, a, b *Shape, wholeA, wholeB Region) Kind {
	t.Helper()
	kind, shared := Relate(a, b)
	if want := plainKind(wholeA, wholeB); kind != want {
		t.Fatalf("%v, want %v", kind, want)
	}
	checkSame(t, "overlap", shared, wholeA.And(wholeB))
	return kind
}

func TestRelateAgreesWithWholeRegions(t *testing.T) {
	kinds := map[Kind]bool{}
	seeded(t, 3000, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 4)
		other := rings[random.IntN(4)]
		a, whole := shapeOf(polygon(rings[0])), unite(rings[0])
		if random.IntN(2) == 0 {
			a, whole = shapeOf(polygon(rings[0], rings[1]), polygon(rings[2])), whole.Not(unite(rings[1])).Or(unite(rings[2]))
		}
		kinds[checkRelation(t, a, shapeOf(polygon(other)), whole, unite(other))] = true
		kinds[checkRelation(t, shapeOf(polygon(other)), a, unite(other), whole)] = true
		if math.Abs(a.Area()-whole.Area()) > 1e-13*whole.Area() {
			t.Fatalf("area %v, want %v", a.Area(), whole.Area())
		}
	})
	if len(kinds) != 6 {
		t.Errorf("only met %v", kinds)
	}
}

func TestRelateFindsItsWayInLargeShapes(t *testing.T) {
	rings := [][]XY{star(1500, 0, 0, 80, 100)}
	for i := range 700 {
		x, y := float64(i*7%26*4-52), float64(i/26*4-52)
		rings = append(rings, rectangle(x, y, x+3, y+3))
	}
	whole := unite(rings[0]).Not(unite(rings[1:]...))
	valid, invalid := shapeOf(polygon(rings...)), shapeOf(polygon(append(rings, rings[1])...))
	if valid.Fault() != "" || invalid.Fault() == "" {
		t.Fatalf("faults %q and %q", valid.Fault(), invalid.Fault())
	}
	seeded(t, 60, func(t *testing.T, random *rand.Rand) {
		x, y, size := float64(random.IntN(200)-100), float64(random.IntN(200)-100), float64(1+random.IntN(9))
		small := path(x, y, x+size, y, x, y+size)
		checkRelation(t, []*Shape{valid, invalid}[random.IntN(2)], shapeOf(polygon(small)), whole, unite(small))
	})
}

func TestRelateKnownPairs(t *testing.T) {
	const x, y = 66697, 185280
	needle := path(x, y, x+1, y+1, x+2, y+2+2e-10)
	for name, c := range map[string]struct {
		a, b []XY
		kind Kind
		area float64
	}{
		"shared border":          {rectangle(0, 0, 1, 1), rectangle(1, 0, 2, 1), Touching, 0},
		"unmatched vertices":     {path(0, 0, 4, 2, 0, 2), path(0, 0, 4, 0, 4, 2, 2, 1), Touching, 0},
		"nested":                 {rectangle(0, 0, 4, 4), rectangle(1, 1, 2, 2), Contains, 1},
		"identical, other start": {rectangle(0, 0, 1, 1), rectangle(1, 0, 0, 1), Duplicate, 1},
		"overlap and touch":      {path(0, 0, 0, 6, 4, 6, 4, 2, 2, 4), path(0, 0, 0, 2, 4, 2, 4, 0), Partial, 1},
		"needle":                 {needle, rectangle(x-10, y-10, x+10, y+10), Within, (needle[2].Y - (y + 2)) / 2},
		"last digit":             {rectangle(0, 0, 1+0x1p-52, 1), rectangle(1, 0, 2, 1), Partial, 0x1p-52},
		"bow tie":                {path(0, 0, 2, 2, 2, 0, 0, 2), rectangle(0, 0, 2, 2), Within, 2},
	} {
		if kind, shared := Relate(shapeOf(polygon(c.a)), shapeOf(polygon(c.b))); kind != c.kind || shared.Area() != c.area {
			t.Errorf("%s: %v with area %v, want %v with %v", name, kind, shared.Area(), c.kind, c.area)
		}
	}
}

func TestFaults(t *testing.T) {
	square := rectangle(0, 0, 4, 4)
	const strayHole = "a hole is not within its outline and apart from the other holes"
	for _, c := range []struct {
		shape *Shape
		fault string
	}{
		{shapeOf(polygon(path(0, 0, 0, 0, 2, 0, 4, 0, 4, 4, 0, 0))), ""},
		{shapeOf(polygon(square, path(0, 2, 2, 1, 2, 3)), polygon(rectangle(4, 4, 5, 5))), ""},
		{shapeOf(polygon(square, rectangle(1, 1, 3, 3)), polygon(path(1, 1, 2, 1.5, 1.5, 2))), ""},
		{shapeOf(polygon(path(0, 0, 1, 1, 2, 2))), "a ring has no area"},
		{shapeOf(polygon(path(0, 0))), "a ring has no area"},
		{shapeOf(polygon(nil)), "a ring has no area"},
		{shapeOf(polygon(path(0, 0, 2, 2, 2, 0, 0, 2))), "a ring crosses itself"},
		{shapeOf(polygon(path(0, 0, 4, 0, 4, 4, 2, 0, 0, 4))), "a ring touches itself"},
		{shapeOf(polygon(path(0, 0, 6, 0, 4, 0, 4, 4))), "a ring touches itself"},
		{shapeOf(polygon(square, rectangle(5, 5, 6, 6))), strayHole},
		{shapeOf(polygon(square, rectangle(6, 6, 7, 7)), polygon(rectangle(5, 5, 8, 8))), strayHole},
		{shapeOf(polygon(square), polygon(rectangle(1, 1, 2, 2))), "its parts overlap or share an edge"},
	} {
		if got := c.shape.Fault(); got != c.fault {
			t.Errorf("%v: fault %q, want %q", c.shape.rings, got, c.fault)
		}
	}
}

func TestShortRingsAreJudgedAsTheSweepJudges(t *testing.T) {
	seeded(t, 3000, func(t *testing.T, random *rand.Rand) {
		trimmed := trimmer{window: everywhere()}
		drawn := collidingRings(random, 1)[0]
		trimmed.add(drawn)
		ring := trimmed.finish()
		if len(ring) < len(drawn) && IsShortAndSimple(drawn) {
			t.Fatalf("%v repeats a vertex", drawn)
		}
		if fault := sweptFault(ring); IsShortAndSimple(ring) != (fault == "") {
			t.Fatalf("%v: the sweep says %q", ring, fault)
		}
	})
}

func TestMeetsAgreesWithRelate(t *testing.T) {
	seeded(t, 2000, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 2)
		window := boxAround(rings[1][:2])
		if corners := window.corners(); window.hasArea() {
			want := Contact(min(plainKind(unite(rings[0]), unite(corners[:])), Partial))
			if got := shapeOf(polygon(rings[0])).Meets(window); got != want {
				t.Fatalf("%v in %v: %v, want %v", rings[0], window, got, want)
			}
		}
	})
}

func TestWindowsWithoutArea(t *testing.T) {
	s := shapeOf(polygon(path(0, 4, 4, 0, 8, 4, 4, 8), rectangle(3, 3, 5, 5)))
	for window, want := range map[Box]Contact{
		{2, 4, 2, 4}: Interior, {4, 4, 4, 4}: Apart, {3, 4, 3, 4}: Border, {2, 2, 2, 2}: Border,
		{3, 2, 3, 2}: Interior, {1, 1, 1, 1}: Apart, {4, -1, 4, 3}: Interior, {3, 4, 5, 4}: Border,
		{3, 3, 5, 3}: Border, {0, 0, 9, 0}: Border, {0, 1, 2, 1}: Apart, {3, 3, 3, 6}: Interior,
		everywhere(): Interior,
	} {
		if got := s.Meets(window); got != want {
			t.Errorf("%v: %v, want %v", window, got, want)
		}
	}
}

func TestLineMeets(t *testing.T) {
	for want, lines := range map[Contact][][]XY{
		Apart:    {nil, path(3, 3), path(1, 4, 4, 1), path(-1, -1, 3, -1, 3, 3)},
		Border:   {path(2, 1), path(1, 3, 3, 1), path(-1, 0, 5, 0), path(2, 1, 4, 1)},
		Interior: {path(1, 1), path(-1, -1, 3, 3), path(5, 5, 5, 1, -5, 1)},
	} {
		for _, line := range lines {
			if got := LineMeets(line, Box{0, 0, 2, 2}); got != want {
				t.Errorf("%v: %v, want %v", line, got, want)
			}
		}
	}
}

package overlay

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

func TestBooleansAgreeWithRationals(t *testing.T) {
	seeded(t, 60, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 4)
		cells := trapezoids(rings)
		a, b, c := unite(rings[0], rings[1]), unite(rings[2]), unite(rings[3])
		checkRegion(t, a.And(b).Or(c), cells, func(in []bool) bool { return (in[0] || in[1]) && in[2] || in[3] })
		checkRegion(t, a.Xor(b.Not(c)), cells, func(in []bool) bool { return (in[0] || in[1]) != (in[2] && !in[3]) })
	})
}

// outline is what must be the same in equal regions.
func outline(r Region) (ends [][2]XY) {
	for _, e := range r.Edges() {
		ends = append(ends, [2]XY{e.From, e.To})
	}
	return ends
}

func checkSame(t *testing.T, what string, got, want Region) {
	t.Helper()
	if !slices.Equal(outline(got), outline(want)) || !got.Xor(want).Empty() {
		t.Fatalf("%s:\n got %v\nwant %v", what, outline(got), outline(want))
	}
}

func TestResultsFeedFurtherOperationsWithoutLoss(t *testing.T) {
	seeded(t, 400, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 6)
		a, b := unite(rings[:3]...), unite(rings[3:]...)
		checkSame(t, "union", a.Or(b), unite(rings...))
		checkSame(t, "xor twice", a.Xor(b).Xor(b), a)
		checkSame(t, "parts", a.Not(b).Or(a.And(b)), a)
	})
}

func TestTilesDoNotShow(t *testing.T) {
	seeded(t, 400, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 5)
		whole, cut := unite(rings...), rings[0][0]
		var joined Builder
		for _, far := range (Box{-200, -200, 200, 200}).corners() {
			tile := boxAround([]XY{cut, far})
			var b Builder
			b.Clip(tile)
			for _, ring := range rings {
				b.AddRing(ring)
			}
			part := b.Region()
			checkSame(t, "tile", part, whole.Clip(tile))
			joined.AddRegion(part)
		}
		checkSame(t, "joined tiles", joined.Region(), whole)
	})
}

func TestContoursPiecesAndPolygonsAgree(t *testing.T) {
	seeded(t, 600, func(t *testing.T, random *rand.Rand) {
		var r Region
		for range 12 {
			x, y := float64(random.IntN(6)), float64(random.IntN(6))
			r = r.Xor(unite([][]XY{rectangle(x, y, x+3, y+2), path(x, y, x+4, y, x, y+4)}[random.IntN(2)]))
		}
		edges := r.Edges()
		labels, pieces := r.Pieces()
		outlines, area := make([]int, pieces), 0.0
		for _, c := range r.Contours() {
			for i, edge := range c.Edges {
				if next := c.Edges[(i+1)%len(c.Edges)]; edges[edge].To != edges[next].From || labels[edge] != labels[next] {
					t.Fatalf("contour %v breaks after edge %d", c, edge)
				}
			}
			if c.Hole {
				area -= c.Area
			} else {
				area += c.Area
				outlines[labels[c.Edges[0]]]++
			}
		}
		if area != r.Area() || slices.ContainsFunc(outlines, func(n int) bool { return n != 1 }) {
			t.Fatalf("contours enclose %v of %v; outlines of each piece: %v", area, r.Area(), outlines)
		}
		shape := NewShape(asRings(r.Polygons()))
		if shape.Fault() != "" {
			t.Fatalf("%s: %v", shape.Fault(), r.Polygons())
		}
		checkSame(t, "polygons", shape.Region(), r)
	})
}

func asRings(polygons [][][][2]float64) [][]layout.Ring {
	parts := make([][]layout.Ring, len(polygons))
	for i, rings := range polygons {
		for _, ring := range rings {
			var points layout.Ring
			for _, p := range ring {
				points = append(points, XY{X: p[0], Y: p[1]})
			}
			parts[i] = append(parts[i], points)
		}
	}
	return parts
}

func TestCornersConnectPiecesButNotHoles(t *testing.T) {
	squares := unite(rectangle(1, 1, 2, 2), rectangle(2, 2, 3, 3))
	if _, pieces := squares.Pieces(); pieces != 1 || len(squares.Contours()) != 1 || len(squares.Polygons()) != 2 {
		t.Errorf("%d pieces, contours %v", pieces, squares.Contours())
	}
	var areas []float64
	for _, c := range unite(rectangle(0, 0, 4, 4)).Not(squares).Contours() {
		areas = append(areas, c.Area)
	}
	if !reflect.DeepEqual(areas, []float64{16, 1, 1}) {
		t.Errorf("contours enclose %v", areas)
	}
}

func TestEdgeSoupJoinsRings(t *testing.T) {
	var b Builder
	b.AddRing(path(1, 0, 1, 1, 2, 0))
	square := rectangle(0, 0, 1, 1)
	for i, from := range square {
		b.AddEdge(from, square[(i+1)%4])
	}
	r := b.Region()
	checkSame(t, "soup", r, unite(path(0, 0, 2, 0, 1, 1, 0, 1)))
	for _, e := range r.Edges() {
		if along := (exact.Line{A: e.From, B: e.To}); exact.Turn(along, e.Carrier) != 0 || exact.Less(e.From, e.To) != exact.Less(e.Carrier.A, e.Carrier.B) {
			t.Errorf("%v runs against its carrier", e)
		}
	}
}

// star has n vertices, on two circles in turn.
func star(n int, x, y, inner, outer float64) []XY {
	ring := make([]XY, n)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		radius := []float64{inner, outer}[i%2]
		ring[i] = XY{X: x + radius*cos, Y: y + radius*sin}
	}
	return ring
}

func TestLargeRegionsAddUp(t *testing.T) {
	a, b := unite(star(20000, 0, 0, 999, 1000)), unite(star(20000, 0.5, 0.1, 999, 1000))
	if got, want := a.And(b).Area()+a.Or(b).Area(), a.Area()+b.Area(); math.Abs(got-want) > 1e-12*want {
		t.Errorf("intersection and union cover %v, the operands %v", got, want)
	}
}

func BenchmarkUniteOctagons(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	rings := make([][]XY, 2000)
	for i := range rings {
		rings[i] = octagon(float64(random.IntN(20000)), float64(random.IntN(20000)), 100, 40)
	}
	for b.Loop() {
		unite(rings...)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*8*len(rings)), "ns/edge")
}

func TestDrawnPolygonsAreValidHoweverThin(t *testing.T) {
	seeded(t, 2500, func(t *testing.T, random *rand.Rand) {
		rings := collidingRings(random, 2)
		r := unite(rings[0]).And(unite(rings[1]))
		drawn := NewShape(asRings(r.Polygons()))
		if drawn.Fault() != "" || (drawn.Area() == 0) != r.Empty() || math.Abs(drawn.Area()-r.Area()) > 1e-13 {
			t.Fatalf("an area of %v is drawn as %v: %s", r.Area(), r.Polygons(), drawn.Fault())
		}
	})
}

func TestHolesAreTheEnclosedFaces(t *testing.T) {
	seeded(t, 400, func(t *testing.T, random *rand.Rand) {
		var r Region
		for _, ring := range collidingRings(random, 4) {
			r = r.Xor(unite(ring))
		}
		faces, filled := unite(rectangle(-200, -200, 200, 200)).Not(r).rounded(), r
		for _, hole := range r.Holes() {
			if len(hole.rounded()) != 1 || !hole.And(filled).Empty() {
				t.Fatalf("%v is not one empty face", outline(hole))
			}
			filled = filled.Or(hole)
		}
		if len(r.Holes()) != len(faces)-1 || len(filled.Holes()) != 0 {
			t.Fatalf("%d holes among %d empty faces", len(r.Holes()), len(faces))
		}
	})
}

func octagon(x, y, r, cut float64) []XY {
	s := r - cut
	return path(x+r, y-s, x+r, y+s, x+s, y+r, x-s, y+r, x-r, y+s, x-r, y-s, x-s, y-r, x+s, y-r)
}

package region

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

var wide = layout.Box{MinX: -1 << 29, MinY: -1 << 29, MaxX: 1 << 29, MaxY: 1 << 29}

func randomPolygons(rng *rand.Rand) []layout.Polygon {
	chip := chiptest.Random(rng, chiptest.Style{Layers: 1, Extent: 14, Shapes: 16})
	return chiptest.Flatten(chip).Cells[0].Shapes[0].Polygons
}

func (w *Workspace) fill(polygons []layout.Polygon, scale int32) *Region {
	var rects []layout.Box
	for _, polygon := range polygons {
		ring := slices.Clone(polygon.Points)
		for i := range ring {
			ring[i].X, ring[i].Y = ring[i].X*scale, ring[i].Y*scale
		}
		rects = w.AppendRects(rects, ring)
	}
	return w.Merge(rects, nil, wide)
}

// asSlanted gives the same area in the form that slanted regions have.
func (w *Workspace) asSlanted(r *Region) *Region {
	general := r.asGeneral()
	return &Region{general: general, edges: general.Edges()}
}

func sorted[T any](items []T, describe func(T) string) []string {
	var texts []string
	for _, item := range items {
		texts = append(texts, describe(item))
	}
	slices.Sort(texts)
	return texts
}

func requireSame(t *testing.T, what string, r *Region, want chiptest.Pixels, scale int32) {
	t.Helper()
	s := float64(scale)
	same := func(part string, got, want []string) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Fatalf("%s: %s\n got %v\nwant %v", what, part, got, want)
		}
	}
	var edges []Edge
	for i := range int32(r.Len()) {
		edges = append(edges, r.Edge(i))
	}
	same("edges",
		sorted(edges, func(e Edge) string { return fmt.Sprint(e.From.X/s+0, e.From.Y/s+0, e.To.X/s+0, e.To.Y/s+0) }),
		sorted(want.Edges(), func(e chiptest.Edge) string { return fmt.Sprint(e.From.X, e.From.Y, e.To.X, e.To.Y) }))
	measure := func(area float64, b Box) string {
		return fmt.Sprint(area/s/s, b.MinX/s+0, b.MinY/s+0, b.MaxX/s+0, b.MaxY/s+0)
	}
	measurePixels := func(p chiptest.Pixels) string {
		b := p.Bounds()
		return fmt.Sprint(len(p), b.MinX, b.MinY, b.MaxX, b.MaxY)
	}
	same("pieces", sorted(r.Pieces(), func(p Piece) string { return measure(p.Area, p.Bounds) }), sorted(want.Pieces(true), measurePixels))
	holes := slices.DeleteFunc(slices.Clone(r.Contours()), func(c Contour) bool { return !c.Hole })
	same("holes", sorted(holes, func(c Contour) string { return measure(c.Area, c.Bounds) }), sorted(want.Holes(), measurePixels))
	window := Box{MinX: 3 * s, MinY: 2 * s, MaxX: 6 * s, MaxY: 7 * s}
	var near []Edge
	for _, i := range new(Workspace).AppendNear(nil, r, window) {
		near = append(near, r.Edge(i))
	}
	show := func(e Edge) string { return fmt.Sprint(e) }
	same("near", sorted(near, show), sorted(slices.DeleteFunc(edges, func(e Edge) bool { return !Touch(window, Between(e.From, e.To)) }), show))
	if got := r.Area() / s / s; got != float64(len(want)) {
		t.Fatalf("%s: area %v, want %d", what, got, len(want))
	}
}

func TestOperationsEqualPixels(t *testing.T) {
	var w Workspace
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		scale := []int32{1, 1 << 12, 1 << 20}[seed%3] // the last is too tall for direct positions
		first, second := randomPolygons(rng), randomPolygons(rng)
		p, q := chiptest.Paint(first), chiptest.Paint(second)
		w.Reset()
		a, b := w.fill(first, scale), w.fill(second, scale)
		if seed%2 == 1 {
			a = w.asSlanted(a)
		}
		check := func(what string, r *Region, want chiptest.Pixels) {
			t.Helper()
			requireSame(t, fmt.Sprint("seed ", seed, ", ", what), r, want, scale)
		}
		check("merge", a, p)
		check("and", w.And(a, b), p.Combine(q, func(x, y bool) bool { return x && y }))
		check("or", w.Or(a, b), p.Combine(q, func(x, y bool) bool { return x || y }))
		check("xor", w.Xor(a, b), p.Combine(q, func(x, y bool) bool { return x != y }))
		check("not", w.Not(a, b), p.Not(q))
		check("not its own part", w.Not(w.And(a, b), a), nil)
		check("not a wider one", w.Not(a, w.Size(b, 5*scale)), p.Not(q.Size(5)))
		d := 1 + rng.Int32N(3)
		check("grow", w.Size(a, d*scale), p.Size(d))
		check("shrink", w.Size(a, -d*scale), p.Size(-d))
		corners := layout.Box{MinX: 2, MinY: 3, MaxX: 11, MaxY: 9}.Corners()
		window := chiptest.Paint([]layout.Polygon{{Points: corners[:]}})
		check("clip", w.Clip(a, layout.Box{MinX: 2 * scale, MinY: 3 * scale, MaxX: 11 * scale, MaxY: 9 * scale}), p.Not(p.Not(window)))
	}
}

func TestCoversEqualsPixels(t *testing.T) {
	var w Workspace
	outcomes := map[bool]int{}
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 5))
		few := func(shapes int) []layout.Polygon {
			return chiptest.Flatten(chiptest.Random(rng, chiptest.Style{Layers: 1, Extent: 4, Shapes: shapes})).Cells[0].Shapes[0].Polygons
		}
		outer, inner := few(40), few(3)
		w.Reset()
		want := len(chiptest.Paint(inner).Not(chiptest.Paint(outer))) == 0
		if outcomes[want]++; w.covers(w.fill(outer, 1), w.fill(inner, 1)) != want {
			t.Fatalf("seed %d: covers should be %v", seed, want)
		}
	}
	if min(outcomes[true], outcomes[false]) < 300 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

func TestRectsOfATangledRingFillItOnce(t *testing.T) {
	var w Workspace
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		ring := []layout.Point{{}}
		for range 1 + rng.IntN(8) {
			x, y := rng.Int32N(7), rng.Int32N(7)
			ring = append(ring, layout.Point{X: x, Y: ring[len(ring)-1].Y}, layout.Point{X: x, Y: y})
		}
		ring = append(ring, layout.Point{Y: ring[len(ring)-1].Y})
		want, rects, area := chiptest.Paint([]layout.Polygon{{Points: ring}}), w.AppendRects(nil, ring), 0
		for _, b := range rects {
			area += int(b.MaxX-b.MinX) * int(b.MaxY-b.MinY)
		}
		if area != len(want) {
			t.Fatalf("seed %d: the rectangles add up to %d, the ring holds %d", seed, area, len(want))
		}
		requireSame(t, fmt.Sprint("seed ", seed), w.Merge(rects, nil, wide), want, 1)
	}
}

func TestFacingFindsEachClosePairOnce(t *testing.T) {
	var w Workspace
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		w.Reset()
		a := Boundary{w.fill(randomPolygons(rng), 1), rng.IntN(2) == 0}
		if seed%4 == 3 {
			a.Region = w.asSlanted(a.Region)
		}
		b := a
		if seed%3 != 0 {
			b = Boundary{w.fill(randomPolygons(rng), 1), rng.IntN(2) == 0}
		}
		reach, visits := float64(1+rng.IntN(12))/2, map[[2]int32]int{}
		w.Facing(a, b, reach, func(i, j int32) {
			if visits[[2]int32{i, j}]++; a == b {
				visits[[2]int32{j, i}]++
			}
		})
		for i := range int32(a.Region.Len()) {
			for j := range int32(b.Region.Len()) {
				if n := visits[[2]int32{i, j}]; n > 1 || n == 0 && faces(a.Edge(i), b.Edge(j), reach) {
					t.Fatalf("seed %d: %v and %v were visited %d times", seed, a.Edge(i), b.Edge(j), n)
				}
			}
		}
	}
}

func faces(e, f Edge, reach float64) bool {
	dx, dy := e.To.X-e.From.X, e.To.Y-e.From.Y
	p, q := Between(e.From, e.To), Between(f.From, f.To)
	x, y := max(p.MinX-q.MaxX, q.MinX-p.MaxX, 0), max(p.MinY-q.MaxY, q.MinY-p.MaxY, 0)
	return dx*(f.To.X-f.From.X)+dy*(f.To.Y-f.From.Y) < 0 && dx*(f.From.Y-e.From.Y)-dy*(f.From.X-e.From.X) >= 0 && x*x+y*y < reach*reach
}

// BenchmarkFacing compares the two searches for close edges on a tile of wires at the least pitch.
func BenchmarkFacing(b *testing.B) {
	var w Workspace
	var wires []layout.Box
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x, y := 460*rng.Int32N(110), 340*rng.Int32N(150)
		wires = append(wires, layout.Box{MinX: x, MinY: y, MaxX: x + 260 + 460*rng.Int32N(6), MaxY: y + 140})
	}
	outside := Boundary{w.Merge(wires, nil, wide), true}
	searches := map[string]func(a, b Boundary, reach float64, visit func(int32, int32)){"sweep": w.facingBySweep, "index": w.facingByIndex}
	for name, search := range searches {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				search(outside, outside, 140, func(int32, int32) {})
			}
		})
	}
}

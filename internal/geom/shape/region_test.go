package shape

import (
	"slices"
	"testing"
)

func TestCanvasMergesRings(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		raw, count := d.raw(), d.IntN(3)+1
		depth := windings(EdgesOf(raw).appendEdges(nil))
		for _, p := range raw.raw {
			if d.coin() {
				slices.Reverse(p.Hull)
			}
		}
		wantRegion(t, "merge", Merge(raw, count), drawn(func(t triangle) bool { return depth.at(t) >= count }), raw)
	})
}

func TestFillRingTakesAnyWinding(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		ring := []Point{pt(0, 0)}
		for range d.between(1, 8) {
			from, to := ring[len(ring)-1], pt(2*d.between(0, field/2), 2*d.between(0, field/2))
			if step := to.X - from.X; d.slants && from.Y+step >= 0 && from.Y+step <= field {
				from.Y += step
			}
			ring = append(ring, pt(to.X, from.Y), to)
		}
		ring = append(ring, pt(0, ring[len(ring)-1].Y))
		var c Canvas
		c.AddRing(ring)
		winding := ringPicture(ring)
		wantRegion(t, "fill", c.Region(), drawn(func(t triangle) bool { return winding.at(t) != 0 }))
	})
}

func TestBooleans(t *testing.T) {
	seeded(t, 150, func(t *testing.T, d dice) {
		a, b := d.region(), d.region()
		if d.IntN(4) == 0 {
			b = And(a, b)
		}
		inA, inB := pictureOf(a), pictureOf(b)
		wantRegion(t, "and", And(a, b), drawn(func(t triangle) bool { return inA.at(t)+inB.at(t) == 2 }), a, b)
		wantRegion(t, "or", Or(a, b), drawn(func(t triangle) bool { return inA.at(t)+inB.at(t) > 0 }), a, b)
		wantRegion(t, "xor", Xor(a, b), drawn(func(t triangle) bool { return inA.at(t) != inB.at(t) }), a, b)
		wantRegion(t, "a not b", Not(a, b), drawn(func(t triangle) bool { return inA.at(t) > inB.at(t) }), a, b)
		wantRegion(t, "b not a", Not(b, a), drawn(func(t triangle) bool { return inA.at(t) < inB.at(t) }), a, b)
	})
}

func TestClip(t *testing.T) {
	seeded(t, 300, func(t *testing.T, d dice) {
		l, window := d.region(), d.window()
		in := pictureOf(l)
		want := drawn(func(t triangle) bool { return in.at(t) > 0 && owns(window, pt(t.x, t.y)) })
		wantRegion(t, "clip", l.Clip(window), want, l, Rect(window))
		edges := EdgesOf(l)
		wantSame(t, "clipped edges", united(edges.Clip(window)), And(edges, Rect(window)), l, Rect(window))
	})
}

// tiled works out a layer in tiles, each of which sees more until it is sure.
func tiled(d dice, kind Kind, work func(view View) (*Layer, bool)) *Layer {
	var fragments []*Layer
	step := d.between(3, 13)
	for x := int32(-margin); x < field+margin; x += step {
		for y := int32(-margin); y < field+margin; y += step {
			core := box(x, y, x+step, y+step)
			for halo := int32(1); ; halo *= 2 {
				view := View{Known: Grown(core, halo), Wanted: core}
				l, sure := work(view)
				if sure {
					l, sure = l.Fragments(view)
				}
				if sure {
					fragments = append(fragments, l)
					break
				}
			}
		}
	}
	return Assemble(kind, fragments)
}

func TestFragmentsGiveBackTheLayer(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		region := d.region()
		for _, l := range []*Layer{region, united(d.edges()), Assemble(Raw, []*Layer{d.raw()})} {
			got := tiled(d, l.Kind, func(view View) (*Layer, bool) { return l.Clip(view.Known), true })
			wantSame(t, "assembled", got, l)
		}
	})
}

func TestPiecesAndPolygons(t *testing.T) {
	seeded(t, 150, func(t *testing.T, d dice) {
		l, apart := d.region(), d.coin()
		labels, count := pictureOf(l).labelled(apart)
		pieces, polygons := l.Pieces(apart), l.Objects(apart).Polygons
		if len(pieces) != count || len(polygons) != count {
			t.Fatalf("%d pieces and %d polygons, not %d, of %v", len(pieces), len(polygons), count, show(l))
		}
		for i, piece := range pieces {
			label := labels[slices.Index(pictureOf(piece), 1)]
			want := drawn(func(t triangle) bool { return labels.at(t) == label })
			wantRegion(t, "piece", piece, want, l)
			wantRegion(t, "polygon", New(Region, Objects{Polygons: polygons[i : i+1]}), want, l)
			area := 0.0
			for _, in := range want {
				area += float64(in) / 4
			}
			if piece.Area() != area || polygons[i].area() != area || l.piecesOf(apart).list[i].area() != area {
				t.Fatalf("piece %d of %v does not have area %v", i, show(l), area)
			}
		}
	})
}

func TestKeptPiecesAreThoseOfTheNewRegion(t *testing.T) {
	seeded(t, 150, func(t *testing.T, d dice) {
		l, apart := d.region(), d.coin()
		p := l.piecesOf(apart)
		some := l.keepPieces(p, mapped(p.list, func(piece) bool { return d.coin() }))
		got, want := some.piecesOf(apart), fromEdges(Region, some.appendEdges(nil)).piecesOf(apart)
		if !slices.Equal(got.of, want.of) || !slices.Equal(got.list, want.list) {
			t.Fatalf("the pieces of %v are %v, not %v", show(some), want, got)
		}
	})
}

func TestSizeMovesEachSide(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		d.slants = false
		l, sign := d.region(), oneOf[int32](d, 1, -1)
		x, y, in := d.between(0, 4), d.between(0, 4), pictureOf(l)
		want := drawn(func(t triangle) bool {
			for i := range (2*x + 1) * (2*y + 1) {
				if (in.at(triangle{t.x - x + i%(2*x+1), t.y - y + i/(2*x+1), 0}) > 0) == (sign > 0) {
					return sign > 0
				}
			}
			return sign < 0
		})
		wantRegion(t, "size", Size(l, sign*x, sign*y, SquareCorners), want, l)
	})
}

func TestAddMovedCutsToTheWindow(t *testing.T) {
	seeded(t, 100, func(t *testing.T, d dice) {
		d.slants = false
		l, window, x, y := d.region(), d.window(), d.between(-4, 4), d.between(-4, 4)
		var c Canvas
		c.AddMoved(l, int64(x), int64(y), window)
		wantSame(t, "moved", c.Region(), l.Moved(x, y).Clip(window), l)
	})
}

func TestHullsHolesAndExtents(t *testing.T) {
	seeded(t, 30, func(t *testing.T, d dice) {
		l, apart := Xor(d.region(), d.region()), d.coin()
		labels, count := pictureOf(l).labelled(apart)
		hulls, holes, extents := make(picture, len(labels)), make(picture, len(labels)), make(picture, len(labels))
		for i := 1; i <= count; i++ {
			voids, _ := drawn(func(t triangle) bool { return labels.at(t) != i }).labelled(!apart)
			bounds := Nothing(Region).Bounds()
			for k, t := range triangles {
				if voids[k] != 1 { // the first is the outside
					hulls[k], holes[k] = 1, max(holes[k], min(voids[k], 1))
					bounds = bounds.Union(box(t.x, t.y, t.x+1, t.y+1))
				}
			}
			for k, t := range triangles {
				extents[k] |= int(number(owns(bounds, pt(t.x, t.y))))
			}
		}
		wantRegion(t, "hulls", Hulls(l, apart), hulls, l)
		wantRegion(t, "holes", Holes(l, apart), holes, l)
		wantRegion(t, "extents", Extents(l, 0, 0, apart, Region), extents, l)
	})
}

func TestSnapAndOffGrid(t *testing.T) {
	seeded(t, 50, func(t *testing.T, d dice) {
		d.slants = false
		l, g := d.region(), Grid{X: d.between(1, 5), Y: d.between(1, 5)}
		nearest := func(v, step int32) int32 { return (2*v + step) / (2 * step) * step }
		snap := func(p Point) Point { return pt(nearest(p.X, g.X), nearest(p.Y, g.Y)) }
		var off []Pair
		moved := windings(mapped(l.appendEdges(nil), func(e Edge) Edge {
			if dot := (Edge{e.From, e.From}); snap(e.From) != e.From {
				off = append(off, Pair{First: dot, Second: dot})
			}
			return Edge{snap(e.From), snap(e.To)}
		}))
		wantRegion(t, "snap", Snap(l, g), moved, l)
		wantSame(t, "off grid", OffGrid(l, g), New(Pairs, Objects{Pairs: off}), l)
	})
}

func TestEdgesAndPairsAsPolygons(t *testing.T) {
	seeded(t, 30, func(t *testing.T, d dice) {
		d.slants = false
		l, by := d.region(), d.between(1, 3)
		var boxes Canvas
		for _, e := range l.appendEdges(nil) {
			boxes.AddBox(Grown(e.Bounds(), by))
		}
		wantSame(t, "extended", Extension{by, by, by, by}.Run(EdgesOf(l), Region), boxes.Region(), l)

		x := Extension{d.between(-3, 3), d.between(-3, 3), d.between(-3, 3), d.between(-3, 3)}
		edges := Join(EdgesOf(l), d.dots())
		wantSame(t, "extended unevenly", x.Run(edges, Region), Merge(x.Run(edges, Raw), 1), edges)

		check := Check{Relation: Space, Distance: 7, Metric: Projection, Touching: NoneCounts}
		pairs, _ := check.Run(l, nil, false, Whole(), nil)
		for _, p := range pairs.pairs {
			boxes.AddBox(Grown(p.Bounds(), by-1))
		}
		wantSame(t, "polygons", PairPolygons(pairs, by-1, Region), boxes.Region(), l)
	})
}

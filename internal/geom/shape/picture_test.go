package shape

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// The tests hold each operation to a brute-force twin that works on pictures: the diagonals cut each
// unit square of a small field into four triangles, which are in or out. Shapes have even
// coordinates and multiples of 45°, so that they cross on the grid and a picture is exact.

const (
	field  = 24 // shapes lie from 0 to here
	margin = 8  // and pictures reach this much further
	across = field + 2*margin
)

// triangle is the part of a unit square at its bottom, right, top or left side.
type triangle struct{ x, y, part int32 }

func (t triangle) number() int { return int(((t.x+margin)*across+t.y+margin)*4 + t.part) }

func (t triangle) inField() bool { return min(t.x, t.y) >= -margin && max(t.x, t.y) < field+margin }

// inner is a point inside the triangle, in quarter units.
func (t triangle) inner() Point {
	return Point{X: 4*t.x + [4]int32{2, 3, 2, 1}[t.part], Y: 4*t.y + [4]int32{1, 2, 3, 2}[t.part]}
}

// corners leaves out the middle of the square.
func (t triangle) corners() [2]Point {
	square := [5]Point{pt(t.x, t.y), pt(t.x+1, t.y), pt(t.x+1, t.y+1), pt(t.x, t.y+1), pt(t.x, t.y)}
	return [2]Point(square[t.part:])
}

func (t triangle) neighbours() [3]triangle {
	x, y := t.x+[4]int32{0, 1, 0, -1}[t.part], t.y+[4]int32{-1, 0, 1, 0}[t.part]
	return [3]triangle{{t.x, t.y, (t.part + 1) % 4}, {t.x, t.y, (t.part + 3) % 4}, {x, y, (t.part + 2) % 4}}
}

func trianglesAt(p Point) []triangle {
	x, y := p.X, p.Y
	return []triangle{
		{x, y, 0}, {x, y, 3}, {x - 1, y, 0}, {x - 1, y, 1},
		{x - 1, y - 1, 1}, {x - 1, y - 1, 2}, {x, y - 1, 2}, {x, y - 1, 3},
	}
}

var triangles = func() (all []triangle) {
	for i := range int32(across * across * 4) {
		all = append(all, triangle{i/4/across - margin, i/4%across - margin, i % 4})
	}
	return all
}()

// picture has a number for each triangle: a winding number, or that of a piece. Outside is 0.
type picture []int

func (p picture) at(t triangle) int {
	if !t.inField() {
		return 0
	}
	return p[t.number()]
}

func drawn(inside func(t triangle) bool) picture {
	return mapped(triangles, func(t triangle) int { return int(number(inside(t))) })
}

func windings(edges []Edge) picture {
	p := make(picture, len(triangles))
	for _, e := range edges {
		sense := 1
		if e.From.Y > e.To.Y {
			e, sense = e.Reversed(), -1
		}
		large := Edge{pt(4*e.From.X, 4*e.From.Y), pt(4*e.To.X, 4*e.To.Y)}
		for y := e.From.Y; y < e.To.Y; y++ {
			for i := range int32(4 * across) {
				if t := (triangle{i/4 - margin, y, i % 4}); t.inField() && large.side(t.inner()) < 0 {
					p[t.number()] += sense
				}
			}
		}
	}
	return p
}

func pictureOf(l *Layer) picture { return windings(l.appendEdges(nil)) }

func ringPicture(ring []Point) picture {
	var edges []Edge
	for i, p := range ring {
		edges = append(edges, Edge{p, ring[(i+1)%len(ring)]})
	}
	return windings(edges)
}

// labelled numbers the pieces of a picture from 1 on.
func (p picture) labelled(apart bool) (labels picture, count int) {
	labels = make(picture, len(p))
	reached := map[Point]bool{}
	var spread func(t triangle)
	spread = func(t triangle) {
		if p.at(t) == 0 || labels.at(t) != 0 {
			return
		}
		labels[t.number()] = count
		for _, next := range t.neighbours() {
			spread(next)
		}
		for _, corner := range t.corners() {
			if !apart && !reached[corner] {
				reached[corner] = true
				for _, next := range trianglesAt(corner) {
					spread(next)
				}
			}
		}
	}
	for i, t := range triangles {
		if p[i] != 0 && labels[i] == 0 {
			count++
			spread(t)
		}
	}
	return labels, count
}

func pt(x, y int32) Point { return Point{X: x, Y: y} }

func box(minX, minY, maxX, maxY int32) Box {
	return Box{MinX: minX, MinY: minY, MaxX: maxX, MaxY: maxY}
}

var moreRounds = flag.Int("rounds", 1, "run this many times as many seeded rounds")

// dice makes the input of a test.
type dice struct {
	*rand.Rand
	slants bool
	scale  int32 // if set, shapes are this many times as large and off the grid, which no picture can show
	skews  bool  // and their corners move
}

// seeded runs a test on rectilinear input and then on input with diagonals.
func seeded(t *testing.T, rounds int, test func(t *testing.T, d dice)) {
	for _, slants := range []bool{false, true} {
		t.Run(fmt.Sprint("slants=", slants), func(t *testing.T) {
			seed, usual := 0, othersPerSlant
			defer func() {
				othersPerSlant = usual
				if seed < rounds**moreRounds {
					t.Log("with seed", seed)
				}
			}()
			for ; seed < rounds**moreRounds; seed++ {
				othersPerSlant = [3]int{0, usual, 1000}[seed%3]
				test(t, dice{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), slants: slants})
			}
		})
	}
}

func (d dice) coin() bool { return d.IntN(2) == 0 }

func (d dice) between(low, high int32) int32 { return low + d.Int32N(high-low+1) }

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) box() Box {
	most := oneOf[int32](d, 2, 4, 10)
	w, h := 2*d.between(1, most), 2*d.between(1, most)
	x, y := 2*d.between(0, (field-w)/2), 2*d.between(0, (field-h)/2)
	return box(x, y, x+w, y+h)
}

// ring returns a box, some of whose corners may be cut off.
func (d dice) ring() []Point {
	b := d.box()
	var cut [4]int32
	if d.slants && d.coin() {
		most := int32(min(width(b), height(b))) / 2
		first := d.between(0, most)
		for i := range cut {
			cut[i] = 2 * d.between(0, [2]int32{first, most - first}[i%2])
		}
	}
	ring := slices.Compact([]Point{
		pt(b.MinX+cut[0], b.MinY), pt(b.MinX, b.MinY+cut[0]), pt(b.MinX, b.MaxY-cut[1]), pt(b.MinX+cut[1], b.MaxY),
		pt(b.MaxX-cut[2], b.MaxY), pt(b.MaxX, b.MaxY-cut[2]), pt(b.MaxX, b.MinY+cut[3]), pt(b.MaxX-cut[3], b.MinY),
	})
	if ring[0] == ring[len(ring)-1] {
		ring = ring[1:]
	}
	if signedArea(ring) == 0 {
		return d.ring()
	}
	if d.scale == 0 {
		return ring
	}
	x, y, skews := d.between(0, 3), d.between(0, 3), d.skews && d.coin()
	return mapped(ring, func(p Point) Point {
		if skews {
			x, y = d.between(-7, 7), d.between(-7, 7)
		}
		return pt((p.X-field/2)*d.scale+x, (p.Y-field/2)*d.scale+y)
	})
}

func (d dice) length(low, high int32) int32 {
	return d.between(low*max(d.scale, 1), high*max(d.scale, 1))
}

func (d dice) mergedEdges() *Layer { return Merge(d.edges(), 1) }

func (d dice) texts() *Layer {
	var texts []Text
	for range d.between(0, 12) {
		texts = append(texts, Text{d.ring()[0], oneOf(d, "a", "b")})
	}
	return New(Texts, Objects{Texts: texts})
}

func (d dice) dots() *Layer {
	return New(Edges, Objects{Edges: mapped(d.texts().texts, func(t Text) Edge { return Edge{t.At, t.At} })})
}

func (d dice) pairs() *Layer {
	c := d.check()
	a, b := d.checkOperands(c)
	pairs, _ := c.Run(a, b, false, Whole(), nil)
	return New(Pairs, Objects{Pairs: pairs.pairs[:min(pairs.Len(), 8)]})
}

func (d dice) filter(kind Kind) Filter {
	f := Filter{Invert: d.coin(), Apart: d.coin()}
	if kind == Region || kind == Raw {
		f.Measure = oneOf(d, Area, Perimeter, BoxWidth, BoxHeight, BoxMin, BoxMax, AreaRatio, AspectRatio,
			RelativeHeight, HoleCount, IsRectangle, IsSquare, IsRectilinear)
	} else if kind == Edges || d.coin() {
		f.Measure = oneOf(d, Length, Length, Angle, AbsoluteAngle, IsOrthogonal, IsDiagonal, IsOctilinear)
		f.Both = kind == Pairs && d.coin()
	} else {
		f.Measure = oneOf(d, Area, Gap, InternalAngle)
	}
	low, span := d.length(0, 8), d.length(1, 8)
	switch f.Measure {
	case IsRectangle, IsSquare, IsRectilinear, IsOrthogonal, IsDiagonal, IsOctilinear:
		f.Range = AtLeast(1)
		return f
	case Area, Perimeter:
		low, span = low*d.length(1, 6), span*d.length(1, 6)
	case AreaRatio, AspectRatio, RelativeHeight, HoleCount:
		low, span = d.between(0, 2), d.between(1, 2)
	case Angle, AbsoluteAngle, InternalAngle:
		low = oneOf(d, 0, 1, 45, 46, -45*int32(number(f.Measure == Angle)))
		span = oneOf(d, 1, 44, 90-low)
	default:
	}
	f.Range = Between(float64(low), float64(low+span))
	return f
}

func (d dice) region() *Layer {
	var shapes, gaps Canvas
	for range d.between(0, 9) {
		shapes.AddRing(d.ring())
	}
	for range d.between(-2, 3) {
		gaps.AddRing(d.ring())
	}
	return Not(shapes.Region(), gaps.Region())
}

func (d dice) raw() *Layer {
	var polygons []Polygon
	for range d.between(0, 6) {
		polygons = append(polygons, Polygon{Hull: d.ring()})
	}
	return New(Raw, Objects{Polygons: polygons})
}

// edges returns some edges of rings, which may overlap.
func (d dice) edges() *Layer {
	all := EdgesOf(d.raw()).appendEdges(nil)
	return New(Edges, Objects{Edges: slices.DeleteFunc(all, func(Edge) bool { return d.IntN(3) == 0 })})
}

func (d dice) window() Box {
	x, y := d.between(-2, field-2), d.between(-2, field-2)
	return box(x, y, d.between(x+1, field+2), d.between(y+1, field+2))
}

// wantRegion fails unless a layer is the one outline that a picture has.
func wantRegion(t *testing.T, what string, got *Layer, want picture, operands ...*Layer) {
	t.Helper()
	if got.Kind != Region || !slices.Equal(pictureOf(got), want) {
		t.Fatalf("%s covers the wrong area: %v\nof %v", what, show(got), mapped(operands, show))
	}
	wantSame(t, what+" as an outline", got, outline(mapped(got.appendEdges(nil),
		func(e Edge) segment { return segmentOf(e, 1) }), positive), operands...)
}

func wantSame(t *testing.T, what string, got, want *Layer, operands ...*Layer) {
	t.Helper()
	if show(got) != show(want) || got.bounds != want.bounds {
		t.Fatalf("%s:\n got %v in %v\nwant %v in %v\nof %v", what, show(got), got.bounds, show(want), want.bounds,
			mapped(operands, show))
	}
}

func show(l *Layer) string {
	if l == nil {
		return "none"
	}
	return fmt.Sprint(l.Kind, l.appendEdges(nil), l.pairs, l.texts, l.raw, "\n")
}

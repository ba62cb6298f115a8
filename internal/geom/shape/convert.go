package shape

import (
	"cmp"
	"math"
	"slices"
)

// appendEdges appends a polygon's outline, with the material on the right.
func (p Polygon) appendEdges(dst []Edge) []Edge {
	for i, ring := range append([][]Point{p.Hull}, p.Holes...) {
		backward := (signedArea(ring) < 0) == (i == 0)
		for j, from := range ring {
			if e := (Edge{from, ring[(j+1)%len(ring)]}); e.IsDot() {
			} else if backward {
				dst = append(dst, e.Reversed())
			} else {
				dst = append(dst, e)
			}
		}
	}
	return dst
}

// EdgesOf returns the outlines of polygons, or both edges of pairs.
func EdgesOf(l *Layer) *Layer {
	if l.Kind == Region {
		edges := &Layer{Kind: Edges, vertical: l.vertical, horizontal: l.horizontal, slanted: l.slanted,
			bounds: l.bounds, rough: l.rough}
		if l.Empty() {
			return edges.finished()
		}
		if !rectilinear(l) {
			return united(edges).WithRough([]*Layer{l})
		}
		return edges
	}
	var edges []Edge
	for _, p := range l.raw {
		edges = p.appendEdges(edges)
	}
	for _, p := range l.pairs {
		edges = append(edges, p.First, p.Second)
	}
	return fromEdges(Edges, edges)
}

// FirstEdges returns the first edge of each pair, and both of a symmetric one.
func FirstEdges(l *Layer) *Layer {
	edges := &Layer{Kind: Edges}
	for _, p := range l.pairs {
		if edges.add(p.First); p.Symmetric {
			edges.add(p.Second)
		}
	}
	return edges.sorted()
}

// OnlyFirstEdges returns the first edge of each pair, also of a symmetric one.
func OnlyFirstEdges(l *Layer) *Layer {
	return fromEdges(Edges, mapped(l.pairs, func(p Pair) Edge { return p.First }))
}

// OnlySecondEdges returns the edges of pairs that FirstEdges leaves.
func OnlySecondEdges(l *Layer) *Layer {
	edges := &Layer{Kind: Edges}
	for _, p := range l.pairs {
		if !p.Symmetric {
			edges.add(p.Second)
		}
	}
	return edges.sorted()
}

// SecondEdges returns the second edge of each pair.
func SecondEdges(l *Layer) *Layer {
	return fromEdges(Edges, mapped(l.pairs, func(p Pair) Edge { return p.Second }))
}

// LedBy turns round the symmetric pairs of which only the second edge lies on a polygon.
func LedBy(l, polygon *Layer) *Layer {
	on := func(e Edge) bool {
		return slices.ContainsFunc(polygon.appendNear(nil, e.Bounds()), func(i int32) bool {
			side := polygon.Edge(int(i))
			return max(side.distanceTo(e.From), side.distanceTo(e.To)) < 1 && dot(side.way(), e.way()) >= 0
		})
	}
	return New(Pairs, Objects{Pairs: mapped(l.pairs, func(p Pair) Pair {
		if p.Symmetric && !on(p.First) && on(p.Second) {
			p.First, p.Second = p.Second, p.First
		}
		return p
	})})
}

// OneWay drops each symmetric pair that the layer also has the other way round, with the lesser edge first.
func OneWay(l *Layer) *Layer {
	has := make(map[[2]Edge]bool, len(l.pairs))
	for _, p := range l.pairs {
		has[[2]Edge{p.First, p.Second}] = true
	}
	return l.keep(mapped(l.pairs, func(p Pair) bool {
		return !p.Symmetric || !has[[2]Edge{p.Second, p.First}] || CompareEdges(p.First, p.Second) <= 0
	}))
}

// fromRings makes a region, or raw polygons, of count rings. Those without area are dropped.
func fromRings(kind Kind, count int, ring func(i int) []Point) *Layer {
	var c Canvas
	var polygons []Polygon
	for i := range count {
		if r := ring(i); kind == Region {
			c.AddRing(r)
		} else if r = slices.Compact(r); signedArea(r) != 0 {
			polygons = append(polygons, Polygon{Hull: clockwise(r)})
		}
	}
	if kind == Region {
		return c.Region()
	}
	return New(Raw, Objects{Polygons: polygons})
}

// PairPolygons returns the polygons between the edges of pairs, each enlarged by a distance.
func PairPolygons(l *Layer, enlarge int32, kind Kind) *Layer {
	return fromRings(kind, len(l.pairs), func(i int) []Point { return l.pairs[i].ring(enlarge) })
}

// normalized returns the edges of a pair turned so that they follow each other on a clockwise ring.
func (p Pair) normalized() (a, b Edge) {
	a, b = p.First, p.Second
	same, opposite := signedArea([]Point{a.From, a.To, b.From, b.To}), signedArea([]Point{a.From, a.To, b.To, b.From})
	switch {
	case same == 0 && opposite == 0:
		if dot(a.way(), b.way()) > 0 {
			a = a.Reversed()
		}
		return a, b
	case max(opposite, -opposite) > max(same, -same):
		b, same = b.Reversed(), opposite
	}
	if same < 0 {
		return a.Reversed(), b.Reversed()
	}
	return a, b
}

// ring returns the polygon between the edges of a pair. Enlarging draws each edge out at both ends,
// and moves it away from the other.
func (p Pair) ring(enlarge int32) []Point {
	a, b := p.normalized()
	if enlarge == 0 {
		return []Point{a.From, a.To, b.From, b.To}
	}
	var x, y [2]float64 // the direction of each edge
	switch {
	case a.IsDot() && b.IsDot() && a == b:
		x = [2]float64{1, -1}
	case a.IsDot() && b.IsDot(): // which only grow sideways
		alongX, alongY := Edge{a.From, b.From}.unit()
		leftX, leftY := -alongY*float64(enlarge), alongX*float64(enlarge)
		return []Point{shifted(a.From, -leftX, -leftY), shifted(a.From, leftX, leftY),
			shifted(b.From, leftX, leftY), shifted(b.From, -leftX, -leftY)}
	case a.IsDot(): // which stays where it is
		x[1], y[1] = b.unit()
	case b.IsDot():
		x[0], y[0] = a.unit()
	default:
		x[0], y[0] = a.unit()
		x[1], y[1] = b.unit()
	}
	d := float64(enlarge)
	ring := make([]Point, 0, 4)
	for i, e := range [2]Edge{a, b} {
		along := func(p Point, sense float64) Point {
			return shifted(p, (sense*x[i]-y[i])*d, (sense*y[i]+x[i])*d)
		}
		ring = append(ring, along(e.From, -1), along(e.To, 1))
	}
	return ring
}

// Extension says how far a polygon reaches from an edge: before its start, past its end, to its left
// and to its right.
type Extension struct{ Begin, End, Out, In int32 }

// Run returns a polygon for each edge. A dot counts as running along x.
func (x Extension) Run(l *Layer, kind Kind) *Layer {
	if kind == Region && l.Kind == Edges && !slices.ContainsFunc(l.slanted, Edge.slants) {
		return x.boxes(l)
	}
	begin, end, out, in := float64(x.Begin), float64(x.End), float64(x.Out), float64(x.In)
	ring := make([]Point, 4)
	return fromRings(kind, l.Len(), func(i int) []Point {
		e, alongX, alongY := l.Edge(i), 1.0, 0.0
		if !e.IsDot() {
			alongX, alongY = e.unit()
		}
		at := func(p Point, ahead, left float64) Point {
			return shifted(p, float64(alongX*ahead)-float64(alongY*left), float64(alongY*ahead)+float64(alongX*left))
		}
		if kind == Raw {
			ring = nil
		}
		return append(ring[:0], at(e.From, -begin, out), at(e.To, end, out), at(e.To, end, -in),
			at(e.From, -begin, -in))
	})
}

// boxes is Run for a region from edges of which none slants.
func (x Extension) boxes(l *Layer) *Layer {
	c := Canvas{sketch: sketch{events: make([]span, 0, 2*l.Len())}}
	for i := range l.Len() {
		e := l.Edge(i)
		alongX, alongY := int32(cmp.Compare(e.To.X, e.From.X)), int32(cmp.Compare(e.To.Y, e.From.Y))
		if e.IsDot() {
			alongX = 1
		}
		at := func(p Point, ahead, left int32) Point {
			return Point{X: p.X + alongX*ahead - alongY*left, Y: p.Y + alongY*ahead + alongX*left}
		}
		c.AddBox(Edge{at(e.From, -x.Begin, x.Out), at(e.To, x.End, -x.In)}.Bounds())
	}
	return c.Region()
}

// Beside returns an open line moved to its left, rounded as sizing does. A corner sharper than a right
// angle is cut off.
func Beside(line []Point, distance int32) []Point {
	d, last := float64(distance), len(line)-1
	x, y := Edge{line[0], line[1]}.offset(d, d)
	moved := []Point{shifted(line[0], x, y)}
	for i, p := range line[1:last] {
		in, out := Edge{line[i], p}, Edge{p, line[i+2]}
		inX, inY := in.unit()
		outX, outY := out.unit()
		nextX, nextY := out.offset(d, d)
		sine, most := float64(inX*outY)-float64(inY*outX), math.Abs(d)
		ahead := (float64((nextX-x)*outY) - float64((nextY-y)*outX)) / sine
		switch sharp, bend := dot(in.way(), out.way()) < 0, turn(in.way(), out.way()); {
		case sharp && (bend == 0 || ahead > 0):
			moved = append(moved, shifted(p, x+float64(inX*most), y+float64(inY*most)),
				shifted(p, nextX-float64(outX*most), nextY-float64(outY*most)))
		case bend != 0:
			moved = append(moved, shifted(p, x+float64(inX*ahead), y+float64(inY*ahead)))
		}
		x, y = nextX, nextY
	}
	return append(moved, shifted(line[last], x, y))
}

// Extents returns the box around each object, enlarged.
func Extents(l *Layer, x, y int32, apart bool, kind Kind) *Layer {
	o := objectsOf(l, apart)
	return fromRings(kind, o.count(), func(i int) []Point {
		b := o.box(i)
		if b = (Box{MinX: b.MinX - x, MinY: b.MinY - y, MaxX: b.MaxX + x, MaxY: b.MaxY + y}); b.Empty() {
			return nil
		}
		corners := b.Corners()
		return corners[:]
	})
}

package shape

import (
	"math"
	"slices"
)

// eachContour visits the closed outlines of a region, each with one of its edges. A ring starts at its
// least point. Where corners meet it turns so as to keep the material together, unless apart.
func (l *Layer) eachContour(apart bool, visit func(ring []Point, edge int)) {
	k := l.link(apart)
	seen, points := make([]bool, len(k.edges)), make([]Point, 0, len(k.edges))
	for _, s := range k.starts {
		first := len(points)
		for i := s.side; !seen[i]; i = k.next[i] {
			seen[i], points = true, append(points, k.edges[i].From)
		}
		if ring := points[first:]; len(ring) > 0 {
			visit(slices.Clip(withoutStraightPoints(ring)), k.original(s.side))
		}
	}
}

func withoutStraightPoints(ring []Point) []Point {
	first, kept := ring[0], 1
	for i := 1; i < len(ring); i++ {
		next := first
		if i+1 < len(ring) {
			next = ring[i+1]
		}
		if (Edge{ring[kept-1], ring[i]}).side(next) != 0 {
			ring[kept] = ring[i]
			kept++
		}
	}
	return ring[:kept]
}

// signedArea is positive for a clockwise ring.
func signedArea(ring []Point) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		twice += cross(way(ring[0], ring[i]), way(ring[0], ring[i-1]))
	}
	return twice / 2
}

func (p Polygon) area() float64 {
	area := math.Abs(signedArea(p.Hull))
	for _, hole := range p.Holes {
		area -= math.Abs(signedArea(hole))
	}
	return area
}

// polygons returns a polygon for each piece of a region.
func (l *Layer) polygons(apart bool) []Polygon {
	p := l.piecesOf(apart)
	polygons := make([]Polygon, len(p.list))
	l.eachContour(apart, func(ring []Point, edge int) {
		if polygon := &polygons[p.of[edge]]; signedArea(ring) > 0 {
			polygon.Hull = ring
		} else {
			polygon.Holes = append(polygon.Holes, ring)
		}
	})
	return polygons
}

// Split returns the pieces of a region as raw polygons.
func Split(l *Layer, apart bool) *Layer { return New(Raw, l.Objects(apart)) }

// rings returns a polygon for each ring that pick lists, as a layer of the same kind.
func (l *Layer) rings(apart bool, pick func(Polygon) [][]Point) *Layer {
	var picked []Polygon
	for _, p := range l.Objects(apart).Polygons {
		for _, ring := range pick(p) {
			picked = append(picked, Polygon{Hull: clockwise(ring)})
		}
	}
	return New(l.Kind, Objects{Polygons: picked})
}

func clockwise(ring []Point) []Point {
	if signedArea(ring) < 0 {
		ring = slices.Clone(ring)
		slices.Reverse(ring)
	}
	return ring
}

// PolygonIn returns the polygon within a ring of either winding.
func PolygonIn(ring []Point) Polygon { return Polygon{Hull: clockwise(ring)} }

// Holes returns the holes of polygons, with the islands in them.
func Holes(l *Layer, apart bool) *Layer {
	return l.rings(apart, func(p Polygon) [][]Point { return p.Holes })
}

// Hulls returns polygons with their holes filled.
func Hulls(l *Layer, apart bool) *Layer {
	return l.rings(apart, func(p Polygon) [][]Point { return [][]Point{p.Hull} })
}

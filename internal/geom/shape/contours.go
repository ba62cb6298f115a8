package shape

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// eachContour visits the closed outlines of a region, each with one of its edges. A ring starts at its
// least point. Where corners meet it turns so as to keep the material together, unless apart.
func (l *Layer) eachContour(apart bool, visit func(ring []Point, edge int)) {
	type start struct {
		at   uint64
		edge int32
	}
	starts := make([]start, l.Len())
	for i := range starts {
		starts[i] = start{packed(l.Edge(i).From), int32(i)}
	}
	slices.SortFunc(starts, func(a, b start) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.edge, b.edge)) })
	next := func(e Edge) int {
		at := packed(e.To)
		i := sort.Search(len(starts), func(i int) bool { return starts[i].at >= at })
		best := int(starts[i].edge)
		for i++; i < len(starts) && starts[i].at == at; i++ {
			if other := int(starts[i].edge); turnsFurtherLeft(e.way(), l.Edge(other).way(), l.Edge(best).way()) != apart {
				best = other
			}
		}
		return best
	}
	seen := make([]bool, len(starts))
	for _, s := range starts {
		var ring []Point
		for i := int(s.edge); !seen[i]; {
			e := l.Edge(i)
			seen[i], ring, i = true, append(ring, e.From), next(e)
		}
		if ring != nil {
			visit(withoutStraightPoints(ring), int(s.edge))
		}
	}
}

// turnsFurtherLeft compares two ways to go on from a direction.
func turnsFurtherLeft(from, a, b vector) bool {
	if first, second := turn(from, a), turn(from, b); first != second {
		return first > second
	}
	return turn(b, a) > 0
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
		if polygon := &polygons[p.of[edge]]; polygon.Hull == nil { // a hull has the least point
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

// Holes returns the holes of polygons, with the islands in them.
func Holes(l *Layer, apart bool) *Layer {
	return l.rings(apart, func(p Polygon) [][]Point { return p.Holes })
}

// Hulls returns polygons with their holes filled.
func Hulls(l *Layer, apart bool) *Layer {
	return l.rings(apart, func(p Polygon) [][]Point { return [][]Point{p.Hull} })
}

package overlay

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// Polygons draws r as GeoJSON nests it: for each polygon its outline, anticlockwise, and
// then its holes, with the first position repeated. Where rounding the vertices would spoil
// the polygons they are mended, and one too thin for float64 is drawn one step wide.
func (r Region) Polygons() [][][][2]float64 {
	parts := r.rounded()
	for range mendings {
		if !slices.ContainsFunc(r.points, func(p exact.Point) bool { return p.Rest() != XY{} }) {
			break
		}
		if areValid(parts) {
			break
		}
		r = mended(parts)
		parts = r.rounded()
	}
	return nested(parts)
}

func areValid(parts [][]layout.Ring) bool {
	if len(parts) == 1 && len(parts[0]) == 1 && isPlainlySimple(parts[0][0]) {
		return true
	}
	shape := unfilledShape(parts)
	fault, _ := shape.validate()
	return fault == ""
}

func nested(parts [][]layout.Ring) [][][][2]float64 {
	polygons := make([][][][2]float64, len(parts))
	for i, rings := range parts {
		for _, ring := range rings {
			closed := make([][2]float64, 0, len(ring)+1)
			for _, p := range ring {
				closed = append(closed, [2]float64{p.X, p.Y})
			}
			polygons[i] = append(polygons[i], append(closed, closed[0]))
		}
	}
	return polygons
}

// mendings limits the rounds of mending, each of which can make new crossings to round.
const mendings = 6

// rounded returns a polygon for each filled face. No ring touches itself before it is rounded.
func (r Region) rounded() [][]layout.Ring {
	next := r.successors(true)
	faceOf := r.faces(next, true)
	parts := make([][]layout.Ring, faceOf.Number()-1)
	r.untangle(next)
	for _, loop := range cycles(next) {
		ring := make(layout.Ring, len(loop))
		for i, edge := range loop {
			from, _ := r.vertices(edge)
			ring[i] = from.XY
		}
		// An outline has the lowest edge of its face, so it comes first.
		parts[faceOf[loop[0]]] = append(parts[faceOf[loop[0]]], ring)
	}
	return parts
}

// untangle cuts each cycle of next wherever it comes back to a vertex.
func (r Region) untangle(next []int32) {
	arrival := slices.Repeat([]int32{none}, len(r.points)) // a place in path
	var path []int32
	for _, loop := range cycles(next) {
		for _, edge := range loop {
			from, to := r.edges[edge].ends()
			arrival[from], path = int32(len(path)), append(path, edge)
			if back := arrival[to]; back != none {
				for i, closed := range path[back:] {
					from, _ = r.edges[closed].ends()
					arrival[from] = none
					next[closed] = path[int(back)+(i+1)%len(path[back:])]
				}
				path = path[:back]
			}
		}
	}
}

func mended(parts [][]layout.Ring) Region {
	var b Builder
	for i := range parts {
		shape := NewShape(parts[i : i+1])
		if shape.repair != nil && shape.repair.filled.Empty() {
			b.AddRing(needle(parts[i][0]))
		} else {
			b.AddShape(&shape)
		}
	}
	return b.Region()
}

// needle returns the thinnest triangle from one end of a collapsed ring to the other.
func needle(ring []XY) []XY {
	box := boxAround(ring)
	along, across := func(p *XY) *float64 { return &p.X }, func(p *XY) *float64 { return &p.Y }
	if box.MaxX-box.MinX < box.MaxY-box.MinY {
		along, across = across, along
	}
	first, last := ring[0], ring[0]
	for _, p := range ring {
		if *along(&p) < *along(&first) {
			first = p
		}
		if *along(&p) > *along(&last) {
			last = p
		}
	}
	if first == last {
		*along(&last) = nudged(*along(&last))
	}
	tip := last
	*across(&tip) = nudged(*across(&tip))
	return []XY{first, last, tip}
}

// nudged returns a neighbour of x.
func nudged(x float64) float64 {
	if x == 0 {
		return math.SmallestNonzeroFloat64
	}
	return math.Nextafter(x, 0)
}

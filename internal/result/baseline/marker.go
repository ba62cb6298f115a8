package baseline

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Marker is the geometry of a finding. With none of its fields it is the finding's box.
type Marker struct {
	Edges   [][4]float64  // x1, y1, x2, y2 of one edge or of a pair
	Outline [][][]float64 // for each polygon its hull and then its holes, each as x, y, x, y, ...
	Lines   [][]float64   // on a map; one of a single position is a point
}

// MarkerOf spells a finding's geometry in one way, whatever the order and direction of its
// edges, rings and vertices.
func MarkerOf(f *result.Finding) (m Marker) {
	for _, edge := range f.Edges {
		from, to := edge[0], edge[1]
		if slices.Compare(from[:], to[:]) > 0 {
			from, to = to, from
		}
		m.Edges = append(m.Edges, [4]float64{from[0], from[1], to[0], to[1]})
	}
	if slices.SortFunc(m.Edges, compareEdges); m.Edges != nil {
		return m
	}
	for _, line := range f.Lines {
		var forward, backward []float64
		for i, p := range line {
			forward, backward = append(forward, p[:]...), append(backward, line[len(line)-1-i][:]...)
		}
		if forward != nil {
			m.Lines = append(m.Lines, slices.MinFunc([][]float64{forward, backward}, slices.Compare))
		}
	}
	slices.SortFunc(m.Lines, slices.Compare)
	for _, polygon := range f.Outline {
		var rings [][]float64
		for _, ring := range polygon {
			if len(ring) > 0 {
				rings = append(rings, leastSpelling(ring))
			}
		}
		if len(rings) > 0 {
			slices.SortFunc(rings[1:], slices.Compare)
			m.Outline = append(m.Outline, rings)
		}
	}
	slices.SortFunc(m.Outline, comparePolygons)
	if m.Lines == nil && len(m.Outline) == 1 && len(m.Outline[0]) == 1 && slices.Equal(m.Outline[0][0], ringAround(f.Box)) {
		m.Outline = nil
	}
	return m
}

// leastSpelling starts a ring at its least vertex, and runs it toward the lesser neighbour.
func leastSpelling(ring [][2]float64) (least []float64) {
	if last := len(ring) - 1; last > 0 && ring[0] == ring[last] {
		ring = ring[:last]
	}
	first := slices.MinFunc(ring, func(p, q [2]float64) int { return slices.Compare(p[:], q[:]) })
	start := slices.Index(ring, first)
	for _, step := range []int{1, len(ring) - 1} {
		spelling := make([]float64, 0, 2*len(ring))
		for i, at := 0, start; i < len(ring); i, at = i+1, (at+step)%len(ring) {
			spelling = append(spelling, ring[at][:]...)
		}
		if least == nil || slices.Compare(spelling, least) < 0 {
			least = spelling
		}
	}
	return least
}

func ringAround(b result.Box) []float64 {
	return []float64{b[0], b[1], b[0], b[3], b[2], b[3], b[2], b[1]}
}

func compareEdges(a, b [4]float64) int { return slices.Compare(a[:], b[:]) }

func comparePolygons(a, b [][]float64) int { return slices.CompareFunc(a, b, slices.Compare) }

func (m *Marker) isBox() bool { return m.Edges == nil && m.Outline == nil && m.Lines == nil }

func (m *Marker) compare(o *Marker) int {
	return cmp.Or(slices.CompareFunc(m.Edges, o.Edges, compareEdges),
		slices.CompareFunc(m.Outline, o.Outline, comparePolygons), comparePolygons(m.Lines, o.Lines))
}

// covers reports whether each point of inner's marker is one of e's, but for noise.
// shape is that of e's marker, and is asked for only if the boxes leave the answer open.
func (e *Entry) covers(inner *Entry, shape func() *overlay.Shape) bool {
	reach := noise(e.Box)
	switch {
	case !holds(e.Box, inner.Box, reach) || len(e.Edges) != len(inner.Edges) || !sameLines(e.Lines, inner.Lines, reach):
		return false
	case len(e.Edges) > 0:
		turned := slices.Clone(e.Edges)
		slices.Reverse(turned)
		along := func(part, whole [4]float64) bool {
			return onEdge(part[0], part[1], whole, reach) && onEdge(part[2], part[3], whole, reach)
		}
		return slices.EqualFunc(inner.Edges, e.Edges, along) || slices.EqualFunc(inner.Edges, turned, along)
	case e.Outline == nil:
		return e.Lines == nil || inner.Outline == nil
	}
	part := inner.shape().Region()
	if part.Empty() {
		return false
	}
	var whole overlay.Builder
	whole.Clip(part.Bounds())
	whole.AddShape(shape())
	return onlySlivers(part.Not(whole.Region()), reach)
}

func sameLines(a, b [][]float64, reach float64) bool {
	return slices.EqualFunc(a, b, func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(a, b float64) bool { return math.Abs(a-b) <= reach })
	})
}

func onEdge(x, y float64, edge [4]float64, reach float64) bool {
	x, y = x-edge[0], y-edge[1]
	dx, dy := edge[2]-edge[0], edge[3]-edge[1]
	share := 0.0
	if squared := dx*dx + dy*dy; squared > 0 {
		share = min(max((x*dx+y*dy)/squared, 0), 1)
	}
	return math.Hypot(x-share*dx, y-share*dy) <= reach
}

// onlySlivers reports whether r is nowhere wider than moving each vertex by reach can make it.
func onlySlivers(r overlay.Region, reach float64) bool {
	return r.Empty() || reach > 0 && r.ThinnerThan(2*reach)
}

func (e *Entry) shape() *overlay.Shape {
	outline := e.Outline
	if outline == nil {
		outline = [][][]float64{{ringAround(e.Box)}}
	}
	polygons := make([][]layout.Ring, len(outline))
	for i, rings := range outline {
		for _, numbers := range rings {
			ring := make(layout.Ring, len(numbers)/2)
			for p := range ring {
				ring[p] = layout.XY{X: numbers[2*p], Y: numbers[2*p+1]}
			}
			polygons[i] = append(polygons[i], ring)
		}
	}
	return new(overlay.NewShape(polygons))
}

// noise is how far a coordinate in the box may move when a tool saves it with 15 digits.
func noise(box result.Box) float64 {
	return 1e-13 * max(-box[0], -box[1], box[2], box[3])
}

func holds(outer, inner result.Box, reach float64) bool {
	return inner[0] >= outer[0]-reach && inner[1] >= outer[1]-reach &&
		inner[2] <= outer[2]+reach && inner[3] <= outer[3]+reach
}

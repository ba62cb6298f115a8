package tile

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/geom/region"
	"github.com/rectcheck/rectcheck/layout"
)

// testHoles frames the layer's window, which turns all empty space into holes. A small one that
// reaches from the core to the frame could be anything, so the rule must then look further.
func (w *worker) testHoles(number int, layer *region.Region) {
	rule := &w.Rules[number]
	window := w.window(rule.Layer)
	outer := layout.Box{MinX: window.MinX - 1, MinY: window.MinY - 1, MaxX: window.MaxX + 1, MaxY: window.MaxY + 1}
	frame := w.regions.Not(w.regions.Rect(outer), w.regions.Rect(window))
	framed := w.regions.Or(layer, frame)
	before := len(w.outcome.markers)
	for _, hole := range smallHoles(framed, rule.Limit) {
		if !region.Touch(region.Grown(w.coreBox(), slack), hole.Bounds) {
			continue
		}
		if !wellInside(region.BoxOf(window), hole.Bounds) {
			w.outcome.markers, w.outcome.undecided = w.outcome.markers[:before], append(w.outcome.undecided, number)
			return
		}
		w.edges = w.edges[:0]
		for _, edge := range hole.Edges {
			w.edges = append(w.edges, framed.Edge(edge))
		}
		f := Fragment{Rule: number, Box: hole.Bounds, Area: hole.Area}
		if f.outline(w.edges); f.area() < rule.Limit {
			f.beyond = w.beyondCorners(framed, hole)
			w.mark(f, w.edges)
		}
	}
}

// beyondCorners returns a point in each empty space that meets a hole at a corner.
func (w *worker) beyondCorners(r *region.Region, hole region.Contour) []xy {
	var points []xy
	for _, edge := range hole.Edges {
		vertex := r.Edge(edge).From
		w.near = w.regions.AppendNear(w.near[:0], r, region.Between(vertex, vertex))
		for _, other := range w.near {
			if e := r.Edge(other); e.From == vertex && !slices.Contains(hole.Edges, other) {
				s := segmentOf(e)
				p := s.at(min(s.length()/2, 0.4))
				points = append(points, xy{X: p.X + nudge*s.unit.Y, Y: p.Y - nudge*s.unit.X})
			}
		}
	}
	return points
}

// smallHoles returns the holes under an area. As in KLayout, those that meet at a corner are one.
func smallHoles(r *region.Region, limit float64) []region.Contour {
	var holes []region.Contour
	for _, contour := range r.Contours() {
		if contour.Hole && contour.Area < limit {
			holes = append(holes, contour)
		}
	}
	groups, holeAt := disjoint.New(len(holes)), map[xy]int{}
	for i, hole := range holes {
		for _, edge := range hole.Edges {
			vertex := r.Edge(edge).From
			if other, met := holeAt[vertex]; met {
				groups.Unite(i, other)
			}
			holeAt[vertex] = i
		}
	}
	for i, hole := range holes {
		if root := &holes[groups.Find(i)]; root != &holes[i] {
			root.Area, root.Bounds = root.Area+hole.Area, region.Union(root.Bounds, hole.Bounds)
			root.Edges = append(slices.Clip(root.Edges), hole.Edges...)
		}
	}
	roots := holes[:0]
	for i, hole := range holes {
		if groups.Find(i) == i {
			roots = append(roots, hole)
		}
	}
	return roots
}

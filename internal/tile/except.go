package tile

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// exempt reports whether a marker's edges lie in a layer, its boundary included. Of a marker that
// crosses the core's border, only what lies in the core is judged.
func (w *worker) exempt(layer *region.Region, edges []region.Edge, crosses bool) bool {
	if layer.Empty() {
		return false
	}
	for _, e := range edges {
		s := segmentOf(e)
		if crosses {
			inCore := s.inBox(region.Grown(w.coreBox(), slack/4))
			if inCore.empty() {
				continue
			}
			s = s.part(inCore)
		}
		if !w.covers(layer, s) {
			return false
		}
	}
	return true
}

// covers cuts a segment wherever the layer's boundary could meet it, and tries the middle of each part.
func (w *worker) covers(layer *region.Region, s segment) bool {
	whole := s.whole()
	cuts := []float64{whole.low, whole.high}
	w.near = w.regions.AppendNear(w.near[:0], layer, region.Grown(s.box(), slack))
	for _, i := range w.near {
		e := segmentOf(layer.Edge(i))
		if t := whole.where(e.left(s.from), cross(e.unit, s.unit), 0, 0); !t.empty() {
			cuts = append(cuts, t.low)
		}
	}
	slices.Sort(cuts)
	for i, t := range cuts[1:] {
		if !w.holds(layer, s.at((cuts[i]+t)/2)) {
			return false
		}
	}
	return true
}

// holds reports whether a point lies in a layer or on its boundary.
func (w *worker) holds(layer *region.Region, p xy) bool {
	w.near = w.regions.AppendNear(w.near[:0], layer, region.Grown(region.Between(p, p), slack))
	onEdge := func(i int32) bool { return segmentOf(layer.Edge(i)).squaredDistance(p) <= slack*slack }
	return slices.ContainsFunc(w.near, onEdge) || w.floorUnder(layer, p) >= 0
}

// floorUnder returns the edge straight below a point inside a layer, or -1 for a point outside.
func (w *worker) floorUnder(layer *region.Region, p xy) int32 {
	floor, top, winding := int32(-1), math.Inf(-1), 0
	w.near = w.regions.AppendNear(w.near[:0], layer, region.Box{MinX: p.X, MinY: math.Inf(-1), MaxX: p.X, MaxY: p.Y})
	for _, i := range w.near {
		e := layer.Edge(i)
		if (e.From.X <= p.X) == (e.To.X <= p.X) {
			continue
		}
		if y := heightAt(e.From, e.To, p.X); y >= p.Y {
			continue
		} else if e.From.X > e.To.X {
			winding--
		} else if winding++; y > top {
			floor, top = i, y
		}
	}
	if winding <= 0 {
		return -1
	}
	return floor
}

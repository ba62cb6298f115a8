package tile

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/region"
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
	inside := false
	w.near = w.regions.AppendNear(w.near[:0], layer, region.Box{MinX: p.X - slack, MinY: -4 * maxSide, MaxX: p.X + slack, MaxY: p.Y + slack})
	for _, i := range w.near {
		e := layer.Edge(i)
		if segmentOf(e).squaredDistance(p) <= slack*slack {
			return true
		}
		if (e.From.X <= p.X) != (e.To.X <= p.X) && heightAt(e.From, e.To, p.X) < p.Y {
			inside = !inside
		}
	}
	return inside
}

// Package region holds merged areas of a chip, and does booleans, sizing and edge searches on
// them. A rectilinear region is a sorted list of integer edges, made by a sweep. One with a
// slanted edge is kept by package overlay. Both are exact, and callers see no difference.
//
// Coordinates must lie within ±2³⁰, except those of slanted rings, which are clipped.
package region

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Workspace is the memory for regions and the work on them, for one goroutine.
// The zero value is ready.
type Workspace struct {
	Index boxindex.Kind // searches the edges of slanted regions

	sweeper
	events, moved []span
	lanes         lanes
	profiles      [2]profile
	boxes         []float64
	regions       []*Region
	used          int
}

// Region is a merged area. It lasts until its workspace is reset.
type Region struct {
	// Edges of a rectilinear region, each list sorted by at and then low.
	vertical, horizontal []span
	ends                 [][2]int32 // the two ends of vertical edges that each horizontal one joins

	// A region with a slanted edge has these instead.
	general overlay.Region
	edges   []Edge

	outlines outlines
	index    *boxindex.Index[float64] // of slanted edges, once needed
}

// XY is a position in database units.
type XY = overlay.XY

// Box is a closed rectangle in database units.
type Box = overlay.Box

// Edge is a stretch of boundary with the region on its left.
type Edge = overlay.Edge

// Reset ends all regions of the workspace, and keeps their memory for the next.
func (w *Workspace) Reset() { w.used = 0 }

func (w *Workspace) empty() *Region {
	if w.used == len(w.regions) {
		w.regions = append(w.regions, new(Region))
	}
	r := w.regions[w.used]
	w.used++
	*r = Region{vertical: r.vertical[:0], horizontal: r.horizontal[:0], ends: r.ends[:0], outlines: r.outlines.cleared()}
	return r
}

// swept returns the region that the workspace's events bound.
func (w *Workspace) swept(rule fill) *Region {
	r := w.empty()
	r.vertical = w.sweep(r.vertical, w.events, rule)
	r.horizontal = w.connect(r.horizontal, r.vertical, &r.ends)
	return r
}

// Merge returns the union of rectangles and rings, cut to a window. Rings have either winding
// and are filled by the non-zero rule.
func (w *Workspace) Merge(rects []layout.Box, rings [][]XY, window layout.Box) *Region {
	w.events = w.events[:0]
	for _, b := range rects {
		w.addRect(layout.Box{
			MinX: max(b.MinX, window.MinX), MinY: max(b.MinY, window.MinY),
			MaxX: min(b.MaxX, window.MaxX), MaxY: min(b.MaxY, window.MaxY),
		})
	}
	r := w.swept(fillUnion)
	if len(rings) == 0 {
		return r
	}
	var builder overlay.Builder
	builder.Clip(BoxOf(window))
	r.addTo(&builder)
	for _, ring := range rings {
		builder.AddRing(ring)
	}
	return w.fromGeneral(builder.Region())
}

// Rect returns a rectangle as a region.
func (w *Workspace) Rect(b layout.Box) *Region { return w.Merge([]layout.Box{b}, nil, b) }

func (w *Workspace) addRect(b layout.Box) {
	if b.MinX < b.MaxX && b.MinY < b.MaxY {
		w.events = append(w.events, span{b.MinX, b.MinY, b.MaxY, 1}, span{b.MaxX, b.MinY, b.MaxY, -1})
	}
}

// BoxOf converts a box of the model.
func BoxOf(b layout.Box) Box {
	return Box{MinX: float64(b.MinX), MinY: float64(b.MinY), MaxX: float64(b.MaxX), MaxY: float64(b.MaxY)}
}

// Empty reports whether r has no area.
func (r *Region) Empty() bool { return r.Len() == 0 }

// Len is the number of edges.
func (r *Region) Len() int { return len(r.vertical) + len(r.horizontal) + len(r.edges) }

func (r *Region) slanted() bool { return len(r.edges) > 0 }

// Edge returns the edge with a number below Len. An edge ends only where it turns or meets another.
func (r *Region) Edge(i int32) Edge {
	if r.slanted() {
		return r.edges[i]
	}
	var e Edge
	var backward bool
	if int(i) < len(r.vertical) {
		s := r.vertical[i]
		e.From, e.To, backward = XY{X: float64(s.at), Y: float64(s.low)}, XY{X: float64(s.at), Y: float64(s.high)}, s.side > 0
	} else {
		s := r.horizontal[int(i)-len(r.vertical)]
		e.From, e.To, backward = XY{X: float64(s.low), Y: float64(s.at)}, XY{X: float64(s.high), Y: float64(s.at)}, s.side < 0
	}
	if backward {
		e.From, e.To = e.To, e.From
	}
	e.Carrier.A, e.Carrier.B = e.From, e.To
	return e
}

// bounds is the box around a rectilinear region that is not empty.
func (r *Region) bounds() layout.Box {
	last := len(r.vertical) - 1
	return layout.Box{MinX: r.vertical[0].at, MinY: r.horizontal[0].at, MaxX: r.vertical[last].at, MaxY: r.horizontal[last].at}
}

// Area is exact for a rectilinear region, as far as a float64 holds it.
func (r *Region) Area() float64 {
	if r.slanted() {
		return r.general.Area()
	}
	var area int64
	for _, e := range r.vertical {
		area += e.moment()
	}
	return float64(area)
}

// moment is a vertical edge's share of the area that it helps to enclose.
func (e span) moment() int64 { return -int64(e.side) * int64(e.at) * int64(e.high-e.low) }

func (r *Region) addTo(builder *overlay.Builder) {
	for i := range int32(r.Len()) {
		e := r.Edge(i)
		builder.AddEdge(e.From, e.To)
	}
}

func (r *Region) asGeneral() overlay.Region {
	if r.slanted() || r.Empty() {
		return r.general
	}
	var builder overlay.Builder
	r.addTo(&builder)
	return builder.Region()
}

// fromGeneral goes back to the integer form if no slanted edge is left.
func (w *Workspace) fromGeneral(general overlay.Region) *Region {
	edges := general.Edges()
	w.events = w.events[:0]
	for _, e := range edges {
		if a, b := e.Carrier.A, e.Carrier.B; a.X != b.X && a.Y != b.Y || !whole(e.From) {
			r := w.empty()
			r.general, r.edges = general, edges
			return r
		}
		if x, from, to := int32(e.From.X), int32(e.From.Y), int32(e.To.Y); from > to {
			w.events = append(w.events, span{x, to, from, 1})
		} else if from < to {
			w.events = append(w.events, span{x, from, to, -1})
		}
	}
	return w.swept(fillUnion)
}

func whole(p XY) bool { return p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y) }

package tile

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

func (w *worker) testPieces(number int, layer *region.Region) {
	rule, core, pieces := &w.Rules[number], w.coreBox(), layer.Pieces()
	var margins [][2]float64
	if rule.Test == EndEnclosure {
		margins = w.margins(rule, layer)
	}
	for i := range pieces {
		piece := &pieces[i]
		if rule.passes(piece) || !region.Touch(region.Grown(core, slack), piece.Bounds) {
			continue
		}
		f := Fragment{Rule: number, Box: piece.Bounds, Area: piece.Area, crosses: !wellInside(core, piece.Bounds)}
		if margins != nil {
			if f.Margins = margins[i]; !f.crosses && max(f.Margins[0], f.Margins[1]) >= rule.Limit {
				continue
			}
		}
		w.edges = layer.AppendEdges(w.edges[:0], piece)
		if f.crosses {
			f.Area, f.Contacts = areaIn(core, w.edges), contacts(core, w.edges)
			if f.Contacts == nil && !region.Holds(core, piece.Bounds) {
				continue // it bends around the core
			}
		}
		f.outline(w.edges)
		w.mark(f, w.edges)
	}
}

// passes reports whether what a tile sees of a piece that touches its core is enough to clear it.
func (r *Rule) passes(piece *region.Piece) bool {
	if r.Test == Area {
		return piece.Area >= r.Limit || r.crumb(piece.Bounds)
	}
	b := piece.Bounds
	return r.Test == Size && b.MaxX-b.MinX == r.Limit && b.MaxY-b.MinY == r.Limit && piece.Area == r.Limit*r.Limit
}

// outline notes what a marker needs of the edges around it.
func (f *Fragment) outline(edges []region.Edge) {
	for _, e := range edges {
		f.Slanted = f.Slanted || e.Carrier.A.X != e.Carrier.B.X && e.Carrier.A.Y != e.Carrier.B.Y
		if !wellInside(f.Box, region.Between(e.From, e.From)) {
			f.extremes = append(f.extremes, e.From)
		}
	}
}

// areaIn returns the area in a box that closed outlines enclose. It sums the area under each edge,
// with the edge pressed into the box.
func areaIn(b region.Box, edges []region.Edge) float64 {
	area := 0.0
	for _, e := range edges {
		low, high := max(min(e.From.X, e.To.X), b.MinX), min(max(e.From.X, e.To.X), b.MaxX)
		if low >= high {
			continue
		}
		first, last := heightAt(e.From, e.To, low), heightAt(e.From, e.To, high)
		under := areaAbove(b.MinY, high-low, first, last) - areaAbove(b.MaxY, high-low, first, last)
		area += math.Copysign(under, e.From.X-e.To.X)
	}
	return area
}

// areaAbove returns the area between a level and the part of a straight line that is above it.
func areaAbove(level, width, first, last float64) float64 {
	low, high := min(first, last)-level, max(first, last)-level
	switch {
	case high <= 0:
		return 0
	case low >= 0:
		return width * (low + high) / 2
	}
	return width / (high - low) * high * high / 2
}

func heightAt(p, q xy, x float64) float64 {
	if x == q.X {
		return q.Y
	}
	return p.Y + (q.Y-p.Y)/(q.X-p.X)*(x-p.X)
}

// contacts returns where a piece, with its boundary, meets the border of a core.
func contacts(core region.Box, edges []region.Edge) []Contact {
	var found []Contact
	for _, outward := range [2]int64{-1, 1} {
		x, y := core.MinX, core.MinY
		if outward > 0 {
			x, y = core.MaxX, core.MaxY
		}
		for _, t := range section(edges, false, x, interval{core.MinY, core.MaxY}) {
			found = append(found, Contact{region.Box{MinX: x, MinY: t.low, MaxX: x, MaxY: t.high}, [2]int64{outward, 0}})
		}
		for _, t := range section(edges, true, y, interval{core.MinX, core.MaxX}) {
			found = append(found, Contact{region.Box{MinX: t.low, MinY: y, MaxX: t.high, MaxY: y}, [2]int64{0, outward}})
		}
	}
	return found
}

// section returns the intervals of a vertical or horizontal line that lie in closed outlines or on
// them: those that are inside just before the line, and those that are just after it.
func section(edges []region.Edge, horizontal bool, at float64, limits interval) []interval {
	var crossings [2][]float64
	for _, e := range edges {
		p, q := e.From, e.To
		if horizontal {
			p, q = xy{X: p.Y, Y: p.X}, xy{X: q.Y, Y: q.X}
		}
		if (p.X < at) != (q.X < at) {
			crossings[0] = append(crossings[0], heightAt(p, q, at))
		}
		if (p.X <= at) != (q.X <= at) {
			crossings[1] = append(crossings[1], heightAt(p, q, at))
		}
	}
	var inside []interval
	for _, list := range crossings {
		slices.Sort(list)
		for i := 0; i < len(list); i += 2 {
			if low, high := max(list[i], limits.low), min(list[i+1], limits.high); low <= high+slack {
				inside = append(inside, interval{min(low, high), high})
			}
		}
	}
	slices.SortFunc(inside, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	return slices.Compact(inside)
}

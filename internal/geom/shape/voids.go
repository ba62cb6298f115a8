package shape

import "slices"

// complement returns what a region leaves of a window that holds it.
func complement(l *Layer, window Box) *Layer {
	l = l.asChecked(false) // its gaps become material, so edges are cut the other way round
	c := &Layer{
		Kind: Region,
		vertical: clipSpans(mapped(l.vertical, span.flipped),
			span{window.MinX, window.MinY, window.MaxY, window.MaxX}, false),
		horizontal: clipSpans(mapped(l.horizontal, span.flipped),
			span{window.MinY, window.MinX, window.MaxX, window.MaxY}, false),
		slanted: mapped(l.slanted, Edge.Reversed),
	}
	c.close(window, func(p Point) int { return 1 - l.windingAt(p, false) })
	return c.withSortedSlants()
}

// SmallVoids returns the connected empty spaces of a region that are smaller than an area.
// A hole with an island in it is such a space around the island.
func SmallVoids(l *Layer, limit float64, view View) (*Layer, bool) {
	window := view.Known
	if window == Everywhere() {
		window = Grown(l.bounds, 1)
	}
	voids := objectsOf(complement(l.Clip(window), window), true)
	small, sure := voids.choose(view, func(i int, cut bool) (keep, sure bool) {
		p := &voids.pieces.list[i]
		return p.area() < limit && Within(p.bounds, window), !cut || p.area() >= limit
	})
	return small, sure
}

// Margins returns for each piece of a region how far another reaches past its sides, up to a limit:
// in x or in y, whichever is more. Only what lies straight out from a side counts. With atCorners a
// piece falls short only where two sides do at their common corner.
func Margins(l, around *Layer, limit float64, atCorners bool) []float64 {
	p := l.piecesOf(false)
	least := slices.Repeat([][2]float64{{limit, limit}}, len(p.list))
	type corner struct {
		at    Point
		piece int32
	}
	corners := map[corner][2]float64{}
	lower := func(margins [2]float64, side Edge, margin float64) [2]float64 { // a slanted side counts for both
		if side.From.Y != side.To.Y {
			margins[0] = min(margins[0], max(margin, 0))
		}
		if side.From.X != side.To.X {
			margins[1] = min(margins[1], max(margin, 0))
		}
		return margins
	}
	c, w := Check{Distance: limit, Metric: Projection, Touching: OverlappingCounts}, borrow()
	defer w.release()
	c.candidates(w, boundaryOf(l, true, false), boundaryOf(around, false, false), func(i, j int) {
		side := l.Edge(i).Reversed()
		short, outer, broken := c.tooClose(side, around.Edge(j))
		if !broken {
			return
		}
		depth := func(at Point) float64 {
			_, depth := frameOf(side).measure(way(side.From, at))
			return depth
		}
		if !atCorners {
			least[p.of[i]] = lower(least[p.of[i]], side, min(depth(outer.From), depth(outer.To)))
			return
		}
		for _, ends := range [2][3]Point{{side.From, short.From, outer.To}, {side.To, short.To, outer.From}} {
			if at := (corner{ends[0], p.of[i]}); ends[0] == ends[1] {
				margins, known := corners[at]
				if !known {
					margins = [2]float64{limit, limit}
				}
				corners[at] = lower(margins, side, depth(ends[2]))
			}
		}
	})
	margins := mapped(least, func(m [2]float64) float64 { return max(m[0], m[1]) })
	for at, m := range corners {
		margins[at.piece] = min(margins[at.piece], max(m[0], m[1]))
	}
	return margins
}

// ShortOfMargin returns the pieces whose Margins are below the limit.
func ShortOfMargin(l, around *Layer, limit float64, atCorners bool, view View) (*Layer, bool) {
	margins := Margins(l, around, limit, atCorners)
	if view.Known != Everywhere() {
		view.Known = Grown(view.Known, -int32(limit)-2)
	}
	return objectsOf(l, false).choose(view, func(i int, cut bool) (keep, sure bool) { return margins[i] < limit, !cut })
}

package tile

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// margins returns for each piece how far the other layer reaches past its sides in the core, at
// the least, in x and in y.
func (w *worker) margins(rule *Rule, layer *region.Region) [][2]float64 {
	margins := slices.Repeat([][2]float64{{rule.Limit, rule.Limit}}, len(layer.Pieces()))
	if rule.AtCorners {
		for corner, least := range w.cornerMargins(rule, layer) {
			margin := min(max(least[0], least[1]), margins[corner.piece][0])
			margins[corner.piece] = [2]float64{margin, margin}
		}
		return margins
	}
	w.eachShortfall(rule, layer, func(piece int32, side, outer segment) {
		if inCore := side.inBox(w.coreBox()); !inCore.empty() {
			if before, ok := outer.before(side.part(inCore), rule.Limit); ok {
				lower(&margins[piece], side, min(side.left(before.from), side.left(before.to)))
			}
		}
	})
	return margins
}

type corner struct {
	piece int32
	at    xy
}

// cornerMargins returns the margins right beside the corners in the core, where one is short.
func (w *worker) cornerMargins(rule *Rule, layer *region.Region) map[corner][2]float64 {
	margins := map[corner][2]float64{}
	w.eachShortfall(rule, layer, func(piece int32, side, outer segment) {
		before, ok := outer.before(side, rule.Limit)
		if !ok {
			return
		}
		for _, ends := range [2][2]xy{{side.from, before.to}, {side.to, before.from}} { // they run against each other
			at := corner{piece, ends[0]}
			if !inBox(at.at, w.coreBox()) || !samePoint(at.at, side.nearest(ends[1])) {
				continue
			}
			least, known := margins[at]
			if !known {
				least = [2]float64{rule.Limit, rule.Limit}
			}
			lower(&least, side, side.left(ends[1]))
			margins[at] = least
		}
	})
	return margins
}

// eachShortfall visits the sides of pieces, each with the edges of the other layer that may be too near.
func (w *worker) eachShortfall(rule *Rule, layer *region.Region, visit func(piece int32, side, outer segment)) {
	pair := w.boundaries(rule, layer)
	w.regions.Facing(pair[0], pair[1], rule.Limit, func(i, j int32) {
		visit(layer.PieceOf(i), segmentOf(pair[0].Edge(i)), segmentOf(pair[1].Edge(j)))
	})
}

// before returns the part of s that lies straight out from a side, nearer than limit, if it has a length.
func (s segment) before(side segment, limit float64) (segment, bool) {
	t := s.beside(side, -slack, limit-slack)
	if t.high-t.low <= 4*slack {
		return s, false
	}
	return s.part(t), true
}

// lower notes the margin of a side. A slanted side counts for both x and y.
func lower(least *[2]float64, side segment, margin float64) {
	if side.unit.Y != 0 {
		least[0] = min(least[0], max(margin, 0))
	}
	if side.unit.X != 0 {
		least[1] = min(least[1], max(margin, 0))
	}
}

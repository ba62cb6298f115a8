package shape

import (
	"math"
	"slices"
)

// Rounding to the grid makes the short edges of a fine curve point this way and that. Moved far, each
// would cross thousands of others. So a curve loses first the points that only rounding may keep off a chord.
const (
	thinFrom   = 2048 // the least distance of sizing for which that is done
	thinRounds = 12
)

// shortEdge is the length below which rounding alone moves an edge past its neighbours.
func shortEdge(distance float64) float64 { return math.Sqrt(distance) / 2 }

// thinReach is how far from a point the others can lie that decide whether it is kept.
func thinReach(distance float64) float64 {
	if distance < thinFrom {
		return 0
	}
	return 3 * thinRounds * shortEdge(distance)
}

// thinned returns a ring without the points that it can do without. It overwrites the ring. Of two such
// neighbours one goes in a round, by a rank that is the same wherever the ring lies or was cut.
func thinned(ring []Point, distance float64) []Point {
	if distance < thinFrom {
		return ring
	}
	short := shortEdge(distance)
	var ranks []uint64
	for round := 0; round < thinRounds && len(ring) >= 6; round++ {
		ranks = ranks[:0]
		for i, p := range ring {
			ranks = append(ranks, thinRank(ring[(i+len(ring)-1)%len(ring)], p, ring[(i+1)%len(ring)], short, round))
		}
		if slices.Max(ranks) == 0 {
			break
		}
		kept := ring[:0]
		for i, p := range ring {
			if ranks[i] <= max(ranks[(i+len(ring)-1)%len(ring)], ranks[(i+1)%len(ring)]) {
				kept = append(kept, p)
			}
		}
		ring = kept
	}
	return ring
}

// thinRank is 0 for a point that must stay. Those between multiples of 45° all must.
func thinRank(before, p, after Point, short float64, round int) uint64 {
	in, out := Edge{before, p}, Edge{p, after}
	plain := func(e Edge) bool { return !e.slants() || e.diagonal() }
	v, w := in.way(), out.way()
	if plain(in) && plain(out) || max(v.length(), w.length()) >= short || dot(v, w) <= 0 ||
		(Edge{before, after}).distanceTo(p) > math.Sqrt2 {
		return 0
	}
	rank := uint64(round)
	for _, step := range [4]int64{v.x, v.y, w.x, w.y} {
		rank = (rank ^ rank>>29 + uint64(step)) * 0x9e3779b97f4a7c15
	}
	return rank | 1
}

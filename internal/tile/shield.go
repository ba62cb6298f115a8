package tile

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// As in KLayout, a pair is no violation if a single edge lies between its stretches from one
// end to the other: the pairs with that edge say all there is to say. A tile that sees only part
// of a long pair lists the edges that shield that part, and the join keeps those that all list.

// sides returns the lines that connect the stretches, at the start of the first and at its end.
func (p *pair) sides() [2]segment {
	a, b := p.stretches[0], p.stretches[1]
	return [2]segment{segmentBetween(a.from, b.to), segmentBetween(a.to, b.from)}
}

func (w *worker) shields(rule *Rule, p *pair) []Shield {
	var shields []Shield
	var loose hold
	sides := p.sides()
	for role, boundary := range p.boundaries {
		if role == 1 && rule.Other == nil {
			break
		}
		w.near = w.regions.AppendNear(w.near[:0], boundary.Region, region.Grown(p.box(), slack))
		for _, i := range w.near {
			if i == p.numbers[role] || rule.Other == nil && i == p.numbers[1] {
				continue
			}
			edge := boundary.Region.Edge(i)
			h := segmentOf(edge).holdOn(sides)
			if h == 0 {
				continue
			}
			shield := Shield{lineOf(edge), role == 1 || rule.Other == nil || w.attached(p, i, rule.Limit)}
			if h != firm {
				if shield.Counts {
					loose |= h
				}
			} else if at := slices.IndexFunc(shields, func(s Shield) bool { return s.Line == shield.Line }); at >= 0 {
				shields[at].Counts = shields[at].Counts || shield.Counts
			} else {
				shields = append(shields, shield)
			}
		}
	}
	// Stretches that round to points have one side only, on which no edge has a hand.
	if loose == firm && max(p.stretches[0].length(), p.stretches[1].length()) >= 0.5 {
		return append(shields, Shield{Counts: true})
	}
	return shields
}

// hold says how well an edge shields. One that only ends where a pair's sides come together, or
// within the half unit that KLayout rounds away, shields there for one order of the pair's edges.
// Two of opposite hand shield for either order, and only that is relied on.
type hold uint8

const (
	leftHand hold = 1 << iota
	rightHand
	firm = leftHand | rightHand
)

func (s segment) holdOn(sides [2]segment) hold {
	if !s.meets(sides[0]) || !s.meets(sides[1]) {
		return 0
	}
	a, b := s.within(sides[0], 2*slack), s.within(sides[1], 2*slack)
	if max(a.low, b.low)-min(a.high, b.high) >= 0.5-8*slack {
		return firm
	}
	if max(a.high, b.high)-min(a.low, b.low) >= 1 {
		return 0 // it runs along a side
	}
	h, end := firm, s.length()-slack
	if a.low <= slack || b.high >= end {
		h &^= leftHand
	}
	if b.low <= slack || a.high >= end {
		h &^= rightHand
	}
	return h
}

// attached reports whether an edge of the first layer is of the same polygon as the pair's edge,
// as far as the outline shows within limit of a side. Between two layers only such an edge, or
// one of the second layer, shields.
func (w *worker) attached(p *pair, edge int32, limit float64) bool {
	layer := p.boundaries[0].Region
	for _, side := range p.sides() {
		if !inBox(side.from, w.coreBox()) && !inBox(side.to, w.coreBox()) {
			continue
		}
		if w.linked(layer, p.numbers[0], edge, region.Grown(side.box(), limit)) {
			return true
		}
	}
	return false
}

// linked reports whether the outline leads from one edge to another through vertices in a box.
func (w *worker) linked(layer *region.Region, from, to int32, around region.Box) bool {
	reached := []int32{from}
	for i := 0; i < len(reached); i++ {
		e := layer.Edge(reached[i])
		for _, vertex := range [2]xy{e.From, e.To} {
			if !inBox(vertex, around) {
				continue
			}
			for _, next := range w.regions.AppendNear(nil, layer, region.Between(vertex, vertex)) {
				if n := layer.Edge(next); (n.From == vertex || n.To == vertex) && !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
	}
	return slices.Contains(reached, to)
}

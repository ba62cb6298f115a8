package pointindex

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// probe is the state of one search. It is reused, so that a search allocates nothing.
type probe struct {
	ranges []Range           // for each axis, with text mapped to numbers
	yield  func(id int) bool // nil when counting
	work   Work

	filters []filter // the axes that exclude anything, the most selective first
	sides   []sides  // for each axis
	spans   []Range  // the pyramid values to search, in rising order
	ranks   []span   // for each axis of a range tree
}

// filter is one axis of a query as a page tests it.
type filter struct {
	exact        Range
	outer, inner codeRange // the codes that may be in range, and those that must be
	sides        uint64
	axis         int32
	width        int32 // in codes
}

// sides gives each end of a range a bit. A search of a kd-tree carries the set of ends that
// still cut the current node's region; once it is empty, the whole subtree is in range.
type sides struct{ low, high uint64 }

// lastSide is shared by the ends after the 63rd, and never leaves the set.
const lastSide = 1 << 63

// aim prepares the filters and returns the ends that cut the points' bounds.
// It reports false if no point can be in range.
func (p *probe) aim(scales []scale) (cutting uint64, ok bool) {
	p.filters, p.sides = p.filters[:0], p.sides[:0]
	next := uint64(1)
	take := func(cuts bool) uint64 {
		side := next * bit(cuts)
		if cuts && next != lastSide {
			next <<= 1
		}
		return side
	}
	for axis, r := range p.ranges {
		s := &scales[axis]
		if r.Low > r.High || r.Low > s.bounds.High || r.High < s.bounds.Low {
			return 0, false
		}
		low, high := take(r.Low > s.bounds.Low), take(r.High < s.bounds.High)
		p.sides = append(p.sides, sides{low &^ lastSide, high &^ lastSide})
		if low|high != 0 {
			p.filters = append(p.filters, newFilter(axis, r, s, sides{low, high}))
		}
		cutting |= low | high
	}
	// Axes that are about as selective keep their order, which is the order of a page's memory.
	slices.SortStableFunc(p.filters, func(a, b filter) int { return cmp.Compare(a.width/16, b.width/16) })
	return cutting, true
}

func newFilter(axis int, r Range, s *scale, cuts sides) filter {
	low, high := int64(s.code(r.Low)), int64(s.code(r.High))
	return filter{
		exact: r,
		outer: newCodeRange(low, high),
		inner: newCodeRange(low+int64(bit(cuts.low != 0)), high-int64(bit(cuts.high != 0))),
		sides: cuts.low | cuts.high,
		axis:  int32(axis),
		width: int32(high - low),
	}
}

// report hands on one hit. Like every step of a search, it returns false to stop.
func (p *probe) report(id int32) bool {
	p.work.Hits++
	return p.yield == nil || p.yield(int(id))
}

// reportSlots hands on the ids of a page whose bits are set.
func (p *probe) reportSlots(ids *[pageSize]int32, slots uint64) bool {
	if p.yield == nil {
		p.work.Hits += bits.OnesCount64(slots)
		return true
	}
	for ; slots != 0; slots &= slots - 1 {
		if !p.report(ids[bits.TrailingZeros64(slots)%pageSize]) {
			return false
		}
	}
	return true
}

// firstSlots returns the set of a page's first n slots.
func firstSlots(n int32) uint64 { return math.MaxUint64 >> (pageSize - n) }

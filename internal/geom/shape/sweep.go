package shape

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/radix"
)

// span is a horizontal or vertical edge: it lies at one coordinate and runs from low to high in
// the other. Crossing it toward greater coordinates changes the winding number by side, so +1
// means that the material is on the greater side.
type span struct{ at, low, high, side int32 }

// fill says which winding numbers are inside, and which side goes first where edges coincide.
// The order is what keeps abutting shapes from leaving an edge, and touching ones from sharing
// an area.
type fill struct {
	least        int32
	leavingFirst bool
}

var (
	fillUnion        = fill{least: 1}
	fillIntersection = fill{least: 2, leavingFirst: true}
	fillRemainder    = fill{least: 1, leavingFirst: true}
)

// directHeight is the height up to which a coordinate is its own position in the sweep line.
// Above it, coordinates are replaced by their rank.
const directHeight = 1 << 19

// sweeper finds the edges of the area where the winding number reaches a threshold. Its sweep
// line is a step function: a set of break points, and the winding number above each.
type sweeper struct {
	keys, spare []uint64
	breaks      bitset
	winding     []int32
	ranked      []int32 // the coordinate of each rank
}

// sweep appends the boundary to dst as maximal spans, sorted by at and then low. The events must
// be the parallel edges of closed outlines, each of positive length; they are overwritten.
func (s *sweeper) sweep(dst, events []span, rule fill) []span {
	if len(events) == 0 {
		return dst
	}
	all := extent(events)
	base, height := all.low-1, int(all.high)-int(all.low)
	isRanked := height > directHeight
	if isRanked {
		base, height = -1, s.rank(events, all.low)
		all.low, all.high = 0, int32(height)
	}
	start := len(dst)
	dst = s.run(dst, events, s.order(events, all, rule), base, height, rule.least)
	if isRanked {
		for i := start; i < len(dst); i++ {
			dst[i].low, dst[i].high = s.ranked[dst[i].low], s.ranked[dst[i].high]
		}
	}
	return dst
}

// extent returns the least at, the least low, the greatest high, and in side the greatest at.
func extent(spans []span) span {
	all := span{math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32}
	for _, e := range spans {
		all = span{min(all.at, e.at), min(all.low, e.low), max(all.high, e.high), max(all.side, e.at)}
	}
	return all
}

func (s *sweeper) reserveKeys(n int) {
	s.keys, s.spare = slices.Grow(s.keys[:0], n)[:n], slices.Grow(s.spare[:0], n)[:n]
}

// sortEnds returns the ends of the spans in the stable order of their coordinate. A key is the
// coordinate less base in the upper half, and 2i or 2i+1 for the low or high end of span i.
func (s *sweeper) sortEnds(spans []span, base int32) []uint64 {
	s.reserveKeys(2 * len(spans))
	var used uint32
	for i, e := range spans {
		low, high := uint32(e.low-base), uint32(e.high-base)
		s.keys[2*i], s.keys[2*i+1] = uint64(low)<<32|uint64(2*i), uint64(high)<<32|uint64(2*i+1)
		used |= high
	}
	radix.Sort(s.keys, s.spare, 32, 32+bits.Len32(used))
	return s.keys
}

// rank replaces each low and high by its rank, and returns the number of ranks.
func (s *sweeper) rank(events []span, base int32) int {
	s.ranked = s.ranked[:0]
	for _, key := range s.sortEnds(events, base) {
		if y := int32(key>>32) + base; len(s.ranked) == 0 || s.ranked[len(s.ranked)-1] != y {
			s.ranked = append(s.ranked, y)
		}
		if end, rank := uint32(key), int32(len(s.ranked)-1); end&1 == 0 {
			events[end>>1].low = rank
		} else {
			events[end>>1].high = rank
		}
	}
	return len(s.ranked)
}

// order returns keys whose low 31 bits are the events' positions, sorted by at, then side, then
// roughly by low, so that the edges that come out at one place are nearly sorted.
func (s *sweeper) order(events []span, all span, rule fill) []uint64 {
	const indexBits, roughBits = 31, 6
	atBits := bits.Len32(uint32(all.side - all.at))
	rough := min(roughBits, 32-atBits)
	shift := max(bits.Len32(uint32(all.high-all.low))-rough, 0)
	var flip uint64
	if rule.leavingFirst {
		flip = 1
	}
	s.reserveKeys(len(events))
	for i, e := range events {
		key := uint64(uint32(e.at-all.at))<<1 | (uint64(uint32(e.side)>>31) ^ flip)
		key = key<<rough | uint64(uint32(e.low-all.low))>>shift
		s.keys[i] = key<<indexBits | uint64(i)
	}
	radix.Sort(s.keys, s.spare, indexBits, indexBits+rough+1+atBits)
	return s.keys
}

// run applies the events in order. Position 0 is a break below all others, with winding 0.
func (s *sweeper) run(dst, events []span, order []uint64, base int32, height int, least int32) []span {
	breaks := &s.breaks
	breaks.reserve(height + 3)
	if len(s.winding) < height+3 {
		s.winding = make([]int32, 2*height+3)
	}
	winding := s.winding
	breaks.add(0)
	group, at := len(dst), events[order[0]&math.MaxInt32].at
	for _, key := range order {
		e := events[key&math.MaxInt32]
		if e.at != at {
			dst = tidy(dst, group)
			group, at = len(dst), e.at
		}
		low, high := uint32(e.low-base), uint32(e.high-base)
		below := winding[breaks.before(low)]
		was := below
		if breaks.has(low) {
			was = winding[low]
		}
		if was+e.side == below {
			breaks.remove(low)
		} else {
			breaks.add(low)
		}
		endsOnBreak := breaks.has(high)
		breaks.add(high)
		crossing := least - max(e.side, 0) // the winding that this side carries over the threshold
		for from := low; ; was = winding[from] {
			to := breaks.after(from)
			winding[from] = was + e.side
			if was == crossing {
				dst = append(dst, span{at, int32(from) + base, int32(to) + base, e.side})
			}
			if from = to; from == high {
				break
			}
		}
		if !endsOnBreak {
			winding[high] = was
		} else if winding[high] == was+e.side {
			breaks.remove(high)
		}
	}
	breaks.remove(0)
	return tidy(dst, group)
}

// tidy sorts the spans from start on, which lie on one line, and joins those that continue
// each other. The two sides of a shape without width cancel.
func tidy(spans []span, start int) []span {
	group := spans[start:]
	if len(group) < 2 {
		return spans
	}
	sortByLow(group)
	last := 0
	for i, e := range group[1:] {
		if e.low < group[last].high {
			return append(spans[:start], mergedSpans(slices.Concat(group[:last+1], group[i+1:]))...)
		}
		if e.low == group[last].high && e.side == group[last].side {
			group[last].high = e.high
		} else {
			last++
			group[last] = e
		}
	}
	return spans[:start+last+1]
}

// sortByLow is quickest for spans that are nearly in order.
func sortByLow(spans []span) {
	budget := 16 * len(spans)
	for i := 1; i < len(spans); i++ {
		e, j := spans[i], i
		for ; j > 0 && spans[j-1].low > e.low; j-- {
			spans[j] = spans[j-1]
		}
		spans[j] = e
		if budget -= i - j; budget < 0 {
			slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.low, b.low) })
			return
		}
	}
}

// connect appends the spans that run across the given ones and close their outlines, sorted alike.
func (s *sweeper) connect(dst, spans []span) []span {
	if len(spans) == 0 {
		return dst
	}
	base := extent(spans).low
	keys := s.sortEnds(spans, base)
	start := len(dst)
	dst = slices.Grow(dst, len(spans))[:start+len(spans)]
	for i := range dst[start:] {
		from, to := uint32(keys[2*i]), uint32(keys[2*i+1])
		first := spans[from>>1]
		side := first.side * (1 - 2*int32(from&1))
		dst[start+i] = span{int32(keys[2*i]>>32) + base, first.at, spans[to>>1].at, side}
	}
	return dst
}

package shape

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/radix"
)

// scale gives coordinates their positions on a sweep line: their ranks, from 1 on. So neighbours on
// the line lie close in memory, and a sort by position is one round of counting.
type scale struct {
	positions   []int32 // of the coordinates at hand
	coordinates []int32 // of each position

	marks       []uint64 // a bit for each coordinate, while they are numbered
	firsts      []int32  // for each word of marks, the position of its lowest bit
	keys, spare []uint64
	next        []int32
}

// size is more than any position.
func (s *scale) size() int { return len(s.coordinates) }

// fitEnds returns the positions of the spans' ends: the low and the high one of each in turn.
func (s *scale) fitEnds(lists ...[]span) []int32 {
	s.positions = s.positions[:0]
	least, most := int32(math.MaxInt32), int32(math.MinInt32)
	for _, spans := range lists {
		start := len(s.positions)
		s.positions = slices.Grow(s.positions, 2*len(spans))[:start+2*len(spans)]
		ends := s.positions[start:]
		for i, e := range spans {
			ends[2*i], ends[2*i+1] = e.low, e.high
			least, most = min(least, e.low), max(most, e.high)
		}
	}
	return s.number(least, most)
}

// fitLines returns the position of each span's at.
func (s *scale) fitLines(spans []span) []int32 {
	s.positions = resized(s.positions, len(spans))
	least, most := int32(math.MaxInt32), int32(math.MinInt32)
	for i, e := range spans {
		s.positions[i] = e.at
		least, most = min(least, e.at), max(most, e.at)
	}
	return s.number(least, most)
}

// number turns the coordinates that stand in s.positions into their positions.
func (s *scale) number(least, most int32) []int32 {
	const wordsPerSort = 16 // so many words are looked through in the time that it takes to sort one coordinate
	s.coordinates = append(s.coordinates[:0], 0)
	if words := int(uint32(most-least)>>6) + 1; words <= wordsPerSort*len(s.positions) {
		s.numberByMarks(least, words)
	} else {
		s.numberBySorting(least)
	}
	return s.positions
}

func (s *scale) numberByMarks(least int32, words int) {
	s.marks, s.firsts = resized(s.marks, words), resized(s.firsts, words)
	positions, marks, firsts, coordinates := s.positions, s.marks, s.firsts, s.coordinates
	clear(marks)
	for _, c := range positions {
		offset := uint32(c - least)
		marks[offset>>6] |= 1 << (offset & 63)
	}
	for i, word := range marks {
		for firsts[i] = int32(len(coordinates)); word != 0; word &= word - 1 {
			coordinates = append(coordinates, least+int32(i<<6+bits.TrailingZeros64(word)))
		}
	}
	for i, c := range positions {
		offset := uint32(c - least)
		positions[i] = firsts[offset>>6] + int32(bits.OnesCount64(marks[offset>>6]&(1<<(offset&63)-1)))
	}
	s.coordinates = coordinates
}

func (s *scale) numberBySorting(least int32) {
	s.keys, s.spare = resized(s.keys, len(s.positions)), resized(s.spare, len(s.positions))
	for i, c := range s.positions {
		s.keys[i] = uint64(uint32(c-least))<<32 | uint64(i)
	}
	radix.Sort(s.keys, s.spare, 32, 64)
	for i, key := range s.keys {
		if i == 0 || key>>32 != s.keys[i-1]>>32 {
			s.coordinates = append(s.coordinates, least+int32(key>>32))
		}
		s.positions[uint32(key)] = int32(len(s.coordinates) - 1)
	}
}

// sorted returns keys for the positions, in their stable order. A key is the position in its upper half,
// and its place in s.positions in the lower.
func (s *scale) sorted() []uint64 {
	s.keys = resized(s.keys, len(s.positions))
	keys, next := s.keys, s.counters(s.size())
	for _, p := range s.positions {
		next[p]++
	}
	accumulate(next)
	for i, p := range s.positions {
		keys[next[p]] = uint64(p)<<32 | uint64(i)
		next[p]++
	}
	return keys
}

// counters returns so many zeros.
func (s *scale) counters(n int) []int32 {
	s.next = resized(s.next, n)
	clear(s.next)
	return s.next
}

// accumulate replaces each count by the sum of those before it.
func accumulate(counts []int32) {
	var sum int32
	for i, count := range counts {
		counts[i], sum = sum, sum+count
	}
}

// resized returns n things of any value, in the memory of a slice if that has room.
func resized[T any](slice []T, n int) []T { return slices.Grow(slice[:0], n)[:n] }

package trie2k

import (
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/base/hugepage"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/base/radix"
	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// A part's state is the lowest bit down to which its words are in order.
type part = boxtree.Part[int]

const (
	// wideDigitFrom is the size from which a part is sorted by a wide digit.
	wideDigitFrom = 2048
	// sampleSize is the number of boxes that lay out the root's space.
	sampleSize = 1 << 14
)

// A splitter divides the trie's nodes. Each box gets one word: the leading bits
// of its interleaved coordinates and, below them, its id. Words in order are the
// trie's leaves from left to right, and a node's children part at the highest
// bit in which its words differ.
type splitter[K Number] struct {
	dims           int
	boxes          []K
	idBits         int
	words, scratch []uint64
}

// build indexes the boxes on up to jobs goroutines.
func build[K Number](dims int, boxes []K, jobs int) *boxtree.Tree[K] {
	n := len(boxes) / (2 * dims)
	store := hugepage.Make[uint64](2 * n)
	s := &splitter[K]{dims: dims, boxes: boxes, idBits: bits.Len(uint(n)), words: store[:n], scratch: store[n:]}
	root := part{End: n, State: s.idBits}
	if n >= wideDigitFrom {
		root.State = s.sortRoot(min(jobs, n/wideDigitFrom/8+1))
	} else {
		number(s.words, 0)
	}
	return boxtree.Build(dims, s, root, jobs)
}

// number makes words of the ids from first on, as yet without other bits.
func number(words []uint64, first int) {
	for i := range words {
		words[i] = uint64(first + i)
	}
}

// sortRoot is sortFurther for all the boxes, in parallel.
func (s *splitter[K]) sortRoot(jobs int) int {
	n := len(s.words)
	// Boxes beyond the sample's space share its outermost cells, and are told
	// apart further down.
	sample := s.words[:min(n, sampleSize)]
	for i := range sample {
		sample[i] = uint64(int64(i) * int64(n) / int64(len(sample)))
	}
	grid := s.newGrid(sample, s.words)
	pool.Shares(jobs, n, func(_, start, end int) {
		number(s.scratch[start:end], start)
		s.encode(s.scratch[start:end], grid)
	})
	low := max(s.idBits+grid.bits()-radix.MaxDigit, s.idBits)
	radix.PartitionOn(jobs, s.words, s.scratch, low, radix.MaxDigit)
	return low
}

func (s *splitter[K]) Leaf(ids []int32, start int) (boxes []K, rows []int32) {
	s.unpack(ids, s.words[start:])
	return s.boxes, ids
}

func (s *splitter[K]) unpack(dst []int32, words []uint64) {
	idMask := s.idMask()
	for i, word := range words[:len(dst)] {
		dst[i] = int32(word & idMask)
	}
}

func (s *splitter[K]) Split(dst []part, p part) []part {
	words := s.words[p.Start:p.End]
	if (words[0]^words[len(words)-1])>>p.State == 0 {
		p.State = s.sortFurther(words, s.scratch[p.Start:p.End])
	}
	cut := len(words) / 2 // for boxes that no bit tells apart
	if differing := words[0] ^ words[len(words)-1]; differing>>p.State != 0 {
		cut = firstWith(words, 1<<(bits.Len64(differing)-1))
	}
	return append(dst,
		part{Start: p.Start, End: p.Start + cut, State: p.State},
		part{Start: p.Start + cut, End: p.End, State: p.State})
}

// sortFurther orders words by the highest digit in which they differ, and
// returns its lowest bit. Words that have run out of bits get new ones.
func (s *splitter[K]) sortFurther(words, scratch []uint64) int {
	varying := radix.Varying(words)
	if varying>>s.idBits == 0 {
		s.encode(words, s.newGrid(words, scratch))
		varying = radix.Varying(words)
	}
	high, width := bits.Len64(varying), 8
	if len(words) >= wideDigitFrom {
		width = radix.MaxDigit
	}
	low := max(high-width, s.idBits)
	if low < high {
		radix.Partition(scratch, words, low, high-low)
		copy(words, scratch)
	}
	return low
}

// firstWith returns the position of the first word that has the bit, given
// that the words without it come first.
func firstWith(words []uint64, bit uint64) int {
	low, high := 0, len(words)
	for low < high {
		if middle := (low + high) / 2; words[middle]&bit == 0 {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

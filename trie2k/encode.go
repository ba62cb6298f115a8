package trie2k

import (
	"math"
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// maxDepth is the most bits that a word takes from one coordinate.
const maxDepth = 11

// A grid cuts a part of the 2k-d space into cells, 2^depth along each of the
// coordinates in which its boxes differ. Cells only shape the trie: searches
// compare true coordinates, so rounding here never changes an answer.
type grid struct {
	rulers []ruler
	// spread holds each cell number with its bits len(rulers) apart.
	spread []uint64
}

type ruler struct {
	coordinate    int
	origin, scale float64
}

// bits returns the length of an interleaved key.
func (g grid) bits() int { return len(g.rulers) * bits.Len(uint(len(g.spread)-1)) }

// newGrid fits a grid to the boxes of some words. It lives in scratch, which is
// at least as long and may hold the words.
func (s *splitter[K]) newGrid(words, scratch []uint64) grid {
	room := 64 - s.idBits
	rulers := s.rulers(words)
	rulers = rulers[:min(len(rulers), room)]
	depth := min(room/max(len(rulers), 1), maxDepth, bits.Len(uint(len(words)))-2)
	for i := range rulers {
		rulers[i].scale *= float64(int(1) << depth)
	}
	spread := scratch[:1<<depth]
	spread[0] = 0
	for cell := 1; cell < len(spread); cell++ {
		spread[cell] = spread[cell/2]<<len(rulers) | uint64(cell&1)
	}
	return grid{rulers, spread}
}

// rulers maps each coordinate that varies to the range from 0 to 1. The two
// ends of an axis get the same scale.
func (s *splitter[K]) rulers(words []uint64) []ruler {
	width := 2 * s.dims
	extremes := s.extremes(words)
	span := func(c int) float64 { return finite(extremes[width+c]) - finite(extremes[c]) }
	rulers := make([]ruler, 0, width)
	for c := range width {
		if span(c) > 0 {
			rulers = append(rulers, ruler{c, finite(extremes[c]), 1 / max(span(c), span((c+s.dims)%width))})
		}
	}
	return rulers
}

// finite keeps the difference of two coordinates from overflowing.
func finite[K Number](v K) float64 {
	return max(-math.MaxFloat64/4, min(float64(v), math.MaxFloat64/4))
}

// extremes returns the least of each coordinate, and then the greatest.
func (s *splitter[K]) extremes(words []uint64) []K {
	const batch = 32
	width := 2 * s.dims
	store := make([]K, (4+batch)*width)
	all, some, block := store[:2*width], store[2*width:4*width], store[4*width:]
	var ids [batch]int32
	for start := 0; start < len(words); start += batch {
		n := min(batch, len(words)-start)
		s.unpack(ids[:n], words[start:])
		boxtree.Gather(block, s.boxes, ids[:n], some, width)
		if start == 0 {
			copy(all, some)
		}
		for c := range width {
			all[c], all[width+c] = min(all[c], some[c]), max(all[width+c], some[width+c])
		}
	}
	return all
}

func (s *splitter[K]) idMask() uint64 { return 1<<s.idBits - 1 }

// encodePortable puts the interleaved cell numbers of each word's box above
// its id.
func (s *splitter[K]) encodePortable(words []uint64, g grid) {
	boxes, width, idMask, spread := s.boxes, 2*s.dims, s.idMask(), g.spread
	for i, word := range words {
		box := boxes[int(word&idMask)*width:]
		var key uint64
		for _, r := range g.rulers {
			key <<= 1
			if position := (float64(box[r.coordinate]) - r.origin) * r.scale; position >= float64(len(spread)) {
				key |= spread[len(spread)-1]
			} else if position > 0 {
				key |= spread[int(position)]
			}
		}
		words[i] = key<<s.idBits | word&idMask
	}
}

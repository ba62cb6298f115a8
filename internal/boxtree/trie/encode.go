package trie

import (
	"math"
	"math/bits"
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
	all := make([]ruler, 2*s.dims)
	for c := range all {
		least, greatest := s.extremes(words, c)
		all[c] = ruler{c, least, greatest - least}
	}
	for axis := range s.dims {
		low, high := &all[axis], &all[s.dims+axis]
		span := max(low.scale, high.scale)
		for _, r := range [...]*ruler{low, high} {
			if r.scale > 0 {
				r.scale = 1 / span
			}
		}
	}
	varying := all[:0]
	for _, r := range all {
		if r.scale > 0 {
			varying = append(varying, r)
		}
	}
	return varying
}

// extremes returns the range of a coordinate, narrowed to a finite length.
func (s *splitter[K]) extremes(words []uint64, coordinate int) (low, high float64) {
	column, width, idMask := s.boxes[coordinate:], 2*s.dims, s.idMask()
	least := column[int(words[0]&idMask)*width]
	greatest := least
	for _, word := range words {
		v := column[int(word&idMask)*width]
		if v < least {
			least = v
		}
		if v > greatest {
			greatest = v
		}
	}
	const limit = math.MaxFloat64 / 4
	return max(-limit, min(float64(least), limit)), max(-limit, min(float64(greatest), limit))
}

func (s *splitter[K]) idMask() uint64 { return 1<<s.idBits - 1 }

// encode puts the interleaved cell numbers of each word's box above its id.
func (s *splitter[K]) encode(words []uint64, g grid) {
	boxes, width, idMask, idBits := s.boxes, 2*s.dims, s.idMask(), s.idBits&63
	if width == 4 && len(g.rulers) == 4 {
		r := (*[4]ruler)(g.rulers)
		for i, word := range words {
			box := (*[4]K)(boxes[int(word&idMask)*4:])
			key := r[0].cell(float64(box[0]), g.spread)<<3 | r[1].cell(float64(box[1]), g.spread)<<2 |
				r[2].cell(float64(box[2]), g.spread)<<1 | r[3].cell(float64(box[3]), g.spread)
			words[i] = key<<idBits | word&idMask
		}
		return
	}
	for i, word := range words {
		box := boxes[int(word&idMask)*width:]
		var key uint64
		for j := range g.rulers {
			r := &g.rulers[j]
			key = key<<1 | r.cell(float64(box[r.coordinate]), g.spread)
		}
		words[i] = key<<idBits | word&idMask
	}
}

func (r *ruler) cell(v float64, spread []uint64) uint64 {
	position := (v - r.origin) * r.scale
	if cell := int(position); uint(cell) < uint(len(spread)) {
		return spread[cell]
	}
	if position > 0 {
		return spread[len(spread)-1]
	}
	return 0
}

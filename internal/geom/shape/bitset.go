package shape

import "math/bits"

// bitset is a set of small numbers that finds a neighbour quickly, however far away it is.
type bitset struct {
	words   []uint64
	summary []uint64 // a bit for each word that is not zero
}

// reserve makes room for the numbers below n. The set must be empty.
func (s *bitset) reserve(n int) {
	if words := n/64 + 2; len(s.words) < words {
		s.words, s.summary = make([]uint64, words), make([]uint64, words/64+2)
	}
}

func (s *bitset) has(i uint32) bool { return s.words[i>>6]>>(i&63)&1 != 0 }

func (s *bitset) add(i uint32) {
	s.words[i>>6] |= 1 << (i & 63)
	s.summary[i>>12] |= 1 << (i >> 6 & 63)
}

func (s *bitset) remove(i uint32) {
	if s.words[i>>6] &^= 1 << (i & 63); s.words[i>>6] == 0 {
		s.summary[i>>12] &^= 1 << (i >> 6 & 63)
	}
}

func (s *bitset) toggle(i uint32) {
	word := s.words[i>>6] ^ 1<<(i&63)
	s.words[i>>6] = word
	s.summary[i>>12] = s.summary[i>>12]&^(1<<(i>>6&63)) | (word|-word)>>63<<(i>>6&63)
}

func (s *bitset) empty() {
	for group, words := range s.summary {
		for ; words != 0; words &= words - 1 {
			s.words[group<<6+bits.TrailingZeros64(words)] = 0
		}
		s.summary[group] = 0
	}
}

// after returns the smallest member above i. There must be one.
func (s *bitset) after(i uint32) uint32 {
	word := i >> 6
	if rest := s.words[word] >> (i & 63) >> 1; rest != 0 {
		return i + 1 + uint32(bits.TrailingZeros64(rest))
	}
	group := word >> 6
	rest := s.summary[group] &^ (2<<(word&63) - 1)
	for rest == 0 {
		group++
		rest = s.summary[group]
	}
	word = group<<6 + uint32(bits.TrailingZeros64(rest))
	return word<<6 + uint32(bits.TrailingZeros64(s.words[word]))
}

// before returns the largest member below i. There must be one.
func (s *bitset) before(i uint32) uint32 {
	word := i >> 6
	if rest := s.words[word] & (1<<(i&63) - 1); rest != 0 {
		return word<<6 + uint32(bits.Len64(rest)) - 1
	}
	group := word >> 6
	rest := s.summary[group] & (1<<(word&63) - 1)
	for rest == 0 {
		group--
		rest = s.summary[group]
	}
	word = group<<6 + uint32(bits.Len64(rest)) - 1
	return word<<6 + uint32(bits.Len64(s.words[word])) - 1
}

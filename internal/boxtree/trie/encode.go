package trie

import "math"

// A ruler maps one coordinate to a whole number of steps.
type ruler struct {
	coordinate    int
	origin, scale float64
}

// finite keeps differences of coordinates from overflowing.
func finite[K Number](v K) float64 {
	return max(-math.MaxFloat64/4, min(float64(v), math.MaxFloat64/4))
}

// encode gives the words the leading bits of their boxes, within the space
// that these boxes span.
func (s *splitter[K]) encode(words []uint64) {
	width, idMask := 2*s.dims, uint64(1)<<s.idBits-1
	low, span := make([]float64, width), make([]float64, width)
	for c := range width {
		least, greatest := math.Inf(1), math.Inf(-1)
		for _, word := range words {
			v := finite(s.boxes[int(word&idMask)*width+c])
			least, greatest = min(least, v), max(greatest, v)
		}
		low[c], span[c] = least, greatest-least
	}
	var rulers []ruler
	for c := range width {
		if span[c] > 0 && len(rulers) < 64-s.idBits {
			rulers = append(rulers, ruler{c, low[c], max(span[c%s.dims], span[c%s.dims+s.dims])})
		}
	}
	if len(rulers) == 0 {
		return
	}
	depth := min((64-s.idBits)/len(rulers), 16)
	for i, word := range words {
		box := s.boxes[int(word&idMask)*width:]
		var key uint64
		for _, r := range rulers {
			steps := min(uint64((finite(box[r.coordinate])-r.origin)/r.scale*float64(int(1)<<depth)), 1<<depth-1)
			key <<= 1
			for b := range depth {
				key |= steps >> b & 1 << (b * len(rulers))
			}
		}
		words[i] = key<<s.idBits | word&idMask
	}
}

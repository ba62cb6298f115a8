//go:build !purego

package trie2k

import "golang.org/x/sys/cpu"

// A plane is a grid on 2-D boxes, as the assembly reads it.
type plane struct {
	origin, scale [4]float64
	lastCell      float64
	shift         [4]uint64 // of each coordinate's lowest bit in a word
	idMask        uint64
}

// encode is encodePortable, with AVX2 for boxes that fill one register.
func (s *splitter[K]) encode(words []uint64, g grid) {
	if !cpu.X86.HasAVX2 || s.dims != 2 || len(g.rulers) != 4 || len(words) == 0 {
		s.encodePortable(words, g)
		return
	}
	p := plane{lastCell: float64(len(g.spread) - 1), idMask: s.idMask()}
	for c, r := range g.rulers {
		p.origin[c], p.scale[c], p.shift[c] = r.origin, r.scale, uint64(s.idBits+3-c)
	}
	switch boxes := any(&s.boxes[0]).(type) {
	case *int32:
		encodeInt32(&words[0], len(words), boxes, &p)
	case *float64:
		encodeFloat64(&words[0], len(words), boxes, &p)
	default:
		s.encodePortable(words, g)
	}
}

//go:noescape
func encodeInt32(words *uint64, n int, boxes *int32, p *plane)

//go:noescape
func encodeFloat64(words *uint64, n int, boxes *float64, p *plane)

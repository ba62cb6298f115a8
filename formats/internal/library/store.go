package library

import "slices"

// pile collects values whose number is not known in advance, without copying them as it grows.
// Its blocks are used again after each drain.
type pile[T any] struct {
	top    []T   // the block being filled
	blocks [][]T // those before top, then its own place, then spare ones
	next   int   // the index of the block after top
}

func (p *pile[T]) add(value T) {
	if len(p.top) == cap(p.top) {
		p.grow()
	}
	p.top = append(p.top, value)
}

func (p *pile[T]) grow() {
	if p.next == len(p.blocks) {
		p.turnTo(make([]T, 0, 4<<min(p.next, 10)))
	} else {
		p.turnTo(p.blocks[p.next][:0])
	}
}

// take adds values, and keeps their memory.
func (p *pile[T]) take(values []T) {
	if len(values) > 0 {
		p.turnTo(values)
	}
}

func (p *pile[T]) turnTo(block []T) {
	if p.next > 0 {
		p.blocks[p.next-1] = p.top
	}
	if p.next == len(p.blocks) {
		p.blocks = append(p.blocks, nil)
	}
	p.top, p.blocks[p.next] = block, block
	p.next++
}

// drain empties the pile onto the end of a slice, which grows only once.
func (p *pile[T]) drain(onto *[]T) {
	if p.next == 0 {
		return
	}
	full, size := p.blocks[:p.next-1], len(p.top)
	for _, block := range full {
		size += len(block)
	}
	all := slices.Grow(*onto, size)
	for _, block := range full {
		all = append(all, block...)
	}
	*onto = append(all, p.top...)
	p.top, p.next = nil, 0
}

// slab makes many small slices out of few allocations.
type slab[T any] struct {
	free []T
	size int // of the last allocation
}

func (s *slab[T]) copy(values []T) []T {
	n := len(values)
	if n > len(s.free) {
		s.size = min(2*s.size+16, 1<<14)
		s.free = make([]T, max(n, s.size))
	}
	part := s.free[:n:n]
	s.free = s.free[n:]
	copy(part, values)
	return part
}

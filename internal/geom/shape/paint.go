package shape

import "slices"

// paint is a sweep line on which stretches are painted over each other. Position p stands for the
// stretch from p to p+1.
type paint struct {
	breaks bitset
	values []int32 // from each break on
}

// start paints the positions below size with 0.
func (p *paint) start(size int) {
	p.breaks.reserve(size + 2)
	p.breaks.empty()
	if len(p.values) < size+2 {
		p.values = make([]int32, 2*size+2)
	}
	p.breaks.add(0)
	p.breaks.add(uint32(size + 1))
	p.values[0] = 0
}

func (p *paint) at(position int32) int32 {
	if p.breaks.has(uint32(position)) {
		return p.values[position]
	}
	return p.values[p.breaks.before(uint32(position))]
}

// set paints from low, which is above 0, up to high.
func (p *paint) set(low, high, value int32) {
	beyond, before := p.at(high), p.at(low-1)
	for next := p.breaks.after(uint32(low)); next < uint32(high); next = p.breaks.after(next) {
		p.breaks.remove(next)
	}
	p.mark(low, value, before)
	p.mark(high, beyond, value)
}

// add adds to the values from low, which is above 0, up to high. It visits each stretch with its old value.
func (p *paint) add(low, high, by int32, visit func(from, to, was int32)) {
	was, beyond := p.at(low), p.at(high)
	p.mark(low, was+by, p.at(low-1))
	for from := low; ; {
		to := min(int32(p.breaks.after(uint32(from))), high)
		if visit != nil {
			visit(from, to, was)
		}
		if to == high {
			break
		}
		from, was = to, p.values[to]
		p.values[from] += by
	}
	p.mark(high, beyond, was+by)
}

func (p *paint) mark(position, value, before int32) {
	if p.values[position] = value; value == before {
		p.breaks.remove(uint32(position))
	} else {
		p.breaks.add(uint32(position))
	}
}

// scale turns the lows and highs of spans into positions on a paint, from 1 on, and back.
type scale struct {
	base   int32
	ranked []int32 // the coordinate of each position, if they are too far apart to be their own
}

// scaleFor starts the paint for the spans of some lists.
func (w *workspace) scaleFor(a, b []span) scale {
	first, second := extent(a), extent(b)
	low, high := min(first.low, second.low), max(first.high, second.high)
	if size := int(high) - int(low); size <= directHeight {
		w.paint.start(size + 3)
		return scale{base: low - 1}
	}
	w.events = append(append(w.events[:0], a...), b...)
	w.paint.start(w.rank(w.events, low) + 3)
	return scale{ranked: w.ranked}
}

func (s *scale) position(coordinate int32) int32 {
	if s.ranked == nil {
		return coordinate - s.base
	}
	rank, _ := slices.BinarySearch(s.ranked, coordinate)
	return int32(rank) + 1
}

func (s *scale) coordinate(position int32) int32 {
	if s.ranked == nil {
		return position + s.base
	}
	return s.ranked[position-1]
}

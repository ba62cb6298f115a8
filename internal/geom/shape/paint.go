package shape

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

// set paints from low, which is above 0, up to high, which is above that.
func (p *paint) set(low, high, value int32) {
	before := p.values[p.breaks.before(uint32(low))]
	beyond, endsOnBreak := before, p.breaks.has(uint32(high))
	if p.breaks.has(uint32(low)) {
		beyond = p.values[low]
	}
	p.breaks.add(uint32(high))
	for next := p.breaks.after(uint32(low)); next < uint32(high); next = p.breaks.after(next) {
		beyond = p.values[next]
		p.breaks.remove(next)
	}
	if endsOnBreak {
		beyond = p.values[high]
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

// paintFor starts the paint for the spans of some lists, and returns the positions of their ends.
func (w *workspace) paintFor(lists ...[]span) []int32 {
	ends := w.along.fitEnds(lists...)
	w.paint.start(w.along.size())
	return ends
}

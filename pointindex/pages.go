package pointindex

import (
	"math/bits"
	"slices"
)

const (
	pageSize = 64 // one bit of a word for each point
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// pages holds the leaves of all the trees of an index, column by column.
type pages struct {
	scales []scale
	ids    [][pageSize]int32
	values [][pageSize]float64 // at page × dimensions + axis
	codes  []codeLine          // likewise
	free   []int32
}

// codeLine is one cache line: the code of slot s is byte s/8 of word s%8.
type codeLine [8]uint64

func (l *codeLine) set(slot int, code uint64) {
	shift := uint(slot) &^ 7
	l[slot&7] = l[slot&7]&^(0xff<<shift) | code<<shift
}

// codeRange tests eight codes at once, by the carry into each byte's high bit.
type codeRange struct{ add, from uint64 }

// newCodeRange takes a low end of 0 to 128 and a high end of -1 to 127.
func newCodeRange(low, high int64) codeRange {
	return codeRange{uint64(codeCount-low) * lowBits, uint64(codeCount+high) * lowBits}
}

func (r codeRange) test(codes uint64) uint64 { return (codes + r.add) & (r.from - codes) & highBits }

// slots returns the set of slots whose code is in r.
func (l *codeLine) slots(r codeRange) uint64 {
	return r.test(l[0])>>7 | r.test(l[1])>>6 | r.test(l[2])>>5 | r.test(l[3])>>4 |
		r.test(l[4])>>3 | r.test(l[5])>>2 | r.test(l[6])>>1 | r.test(l[7])
}

// match returns which of a page's first size slots are in range. It skips the axes with no
// end among cutting.
func (s *pages) match(page, size int32, filters []filter, cutting uint64) uint64 {
	first := int(page) * len(s.scales)
	codes := s.codes[first : first+len(s.scales)]
	slots := firstSlots(size)
	for i := range filters {
		if f := &filters[i]; f.sides&cutting != 0 {
			if slots &= codes[f.axis].slots(f.outer); slots == 0 {
				return 0
			}
		}
	}
	for i := 0; i < len(filters) && slots != 0; i++ {
		if f := &filters[i]; f.sides&cutting != 0 {
			slots &^= outside(&s.values[first+int(f.axis)], slots&^codes[f.axis].slots(f.inner), f.exact)
		}
	}
	return slots
}

// outside returns those of slots whose value is not in r.
func outside(values *[pageSize]float64, slots uint64, r Range) (out uint64) {
	for ; slots != 0; slots &= slots - 1 {
		slot := uint(bits.TrailingZeros64(slots)) % pageSize
		out |= (bit(values[slot] < r.Low) | bit(values[slot] > r.High)) << slot
	}
	return out
}

// reserve makes room for n more pages at once, so that no spare capacity is left over.
func (s *pages) reserve(n int) {
	s.ids = slices.Grow(s.ids, n)
	s.values = slices.Grow(s.values, n*len(s.scales))
	s.codes = slices.Grow(s.codes, n*len(s.scales))
}

func (s *pages) allocate() int32 {
	if page, ok := pop(&s.free); ok {
		return page
	}
	s.reserve(1)
	s.ids = s.ids[:len(s.ids)+1]
	s.values = s.values[:len(s.values)+len(s.scales)]
	s.codes = s.codes[:len(s.values)]
	return int32(len(s.ids) - 1)
}

func pop(list *[]int32) (last int32, ok bool) {
	n := len(*list)
	if n == 0 {
		return 0, false
	}
	last, *list = (*list)[n-1], (*list)[:n-1]
	return last, true
}

// line returns where a page keeps one axis, in values and in codes.
func (s *pages) line(page int32, axis int) int { return int(page)*len(s.scales) + axis }

func (s *pages) set(page int32, axis, slot int, x float64) {
	line := s.line(page, axis)
	s.values[line][slot] = x
	s.codes[line].set(slot, s.scales[axis].code(x))
}

// fill writes one axis of a page from the given rows of a column.
func (s *pages) fill(page int32, axis int, column []float64, rows []item) {
	line := s.line(page, axis)
	values, scale := s.values[line][:len(rows)], &s.scales[axis]
	for slot, it := range rows { // a loop of its own, so that the cache misses overlap
		values[slot] = column[it.row]
	}
	var codes codeLine
	for slot, x := range values {
		codes[slot&7] |= scale.code(x) << (uint(slot) & 56)
	}
	s.codes[line] = codes
}

func (s *pages) put(page int32, slot int, id int32, point []float64) {
	s.ids[page][slot] = id
	for axis, x := range point {
		s.set(page, axis, slot, x)
	}
}

// remove takes a point from a page of the given size, and moves the last one into its slot.
func (s *pages) remove(page, size, id int32, point []float64) bool {
	slot := slices.Index(s.ids[page][:size], id)
	if slot < 0 {
		return false
	}
	for axis, x := range point {
		if s.values[s.line(page, axis)][slot] != x {
			return false
		}
	}
	s.ids[page][slot] = s.ids[page][size-1]
	for axis := range point {
		s.set(page, axis, slot, s.values[s.line(page, axis)][size-1])
	}
	return true
}

func (s *pages) appendTo(b *batch, page, size int32) {
	b.ids = append(b.ids, s.ids[page][:size]...)
	for axis := range b.columns {
		b.columns[axis] = append(b.columns[axis], s.values[s.line(page, axis)][:size]...)
	}
}

func pagesFor(points int) int { return (points + pageSize - 1) / pageSize }

package mdinterval

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/hugepage"
	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// A level says how a subtree is divided.
type level struct {
	// active lists the axes on which no separator yet runs through all the
	// boxes. With none left the boxes share a point, and form an extrema tree.
	active []int
	// turn is the place in active of the axis to divide. In an extrema tree it
	// is the coordinate by which the boxes are sorted.
	turn int
}

// mostSampled is the most boxes from which a separator is first chosen.
const mostSampled = 127

type part = boxtree.Part[level]

// A splitter divides the tree's nodes. It only ever compares keys. It moves a copy
// of the boxes along with their ids, so that each level reads memory in order.
type splitter[K cmp.Ordered] struct {
	dims  int
	boxes []K
	ids   []int32
}

// build indexes the boxes on up to jobs goroutines.
func build[K cmp.Ordered](dims int, boxes []K, jobs int) *boxtree.Tree[K] {
	n := len(boxes) / (2 * dims)
	s := &splitter[K]{dims: dims, boxes: hugepage.Make[K](len(boxes)), ids: hugepage.Make[int32](n)}
	copy(s.boxes, boxes)
	for id := range s.ids {
		s.ids[id] = int32(id)
	}
	axes := make([]int, dims)
	for axis := range axes {
		axes[axis] = axis
	}
	return boxtree.Build(dims, s, part{End: n, State: level{active: axes}}, jobs)
}

func (s *splitter[K]) Leaf(ids []int32, start int) (boxes []K, rows []int32) {
	copy(ids, s.ids[start:])
	return s.boxes[2*s.dims*start:], boxtree.FirstRows(len(ids))
}

func (s *splitter[K]) box(position int) []K { return s.boxes[2*s.dims*position:][:2*s.dims] }

// Split gives a node its children. The two proper ones hold the boxes on either
// side of its separator. The improper one holds those that it runs through.
func (s *splitter[K]) Split(dst []part, p part) []part {
	active, turn := p.State.active, p.State.turn
	if len(active) == 0 {
		middle := p.Start + p.Len()/2
		return append(dst, part{Start: p.Start, End: middle}, part{Start: middle, End: p.End})
	}
	axis := active[turn]
	right, crossing := s.separate(p, axis)
	proper := level{active, (turn + 1) % len(active)}
	if right > p.Start {
		dst = append(dst, part{Start: p.Start, End: right, State: proper})
	}
	if crossing > right {
		dst = append(dst, part{Start: right, End: crossing, State: proper})
	}
	improper := part{Start: crossing, End: p.End}
	switch {
	case improper.Len() <= boxtree.LeafSize:
	case len(active) > 1:
		improper.State.active = slices.Concat(active[turn+1:], active[:turn])
	default:
		sorted := s.sorted(improper, axis)
		copy(s.ids[crossing:], sorted.ids)
		copy(s.boxes[2*s.dims*crossing:], sorted.boxes)
		improper.State.turn, improper.Mirrored = axis, true
	}
	return append(dst, improper)
}

// separate takes a median minimum on an axis as the separator. It puts the boxes
// left of it first, and returns where those right of it start, and then those that
// it runs through. The median of a sample does, unless it leaves too many on one side.
func (s *splitter[K]) separate(p part, axis int) (right, crossing int) {
	var few [mostSampled]K
	sampled := min(mostSampled, 1<<(bits.Len(uint(p.Len()))/2)-1)
	right, crossing = s.partition(p, axis, s.medianOf(p, axis, few[:sampled]))
	if max(right-p.Start, crossing-right) > p.Len()-p.Len()/8 {
		return s.partition(p, axis, s.medianOf(p, axis, make([]K, p.Len())))
	}
	return right, crossing
}

// medianOf fills a sample evenly with a part's minima on an axis, and returns its median.
func (s *splitter[K]) medianOf(p part, axis int, sample []K) K {
	stride := p.Len() / len(sample)
	for i := range sample {
		sample[i] = s.box(p.Start + i*stride + stride/2)[axis]
	}
	return median(sample)
}

// partition has no branch on which side a box lies, since that cannot be predicted:
// each one changes places with the first on the right, which then may move up.
func (s *splitter[K]) partition(p part, axis int, separator K) (right, crossing int) {
	if s.dims == 2 {
		right, crossing = partitionPlane(s.boxes[4*p.Start:4*p.End], s.ids[p.Start:p.End], axis, separator)
		return p.Start + right, p.Start + crossing
	}
	right, crossing = p.Start, p.End
	for i := p.Start; i < crossing; {
		box := s.box(i)
		isLeft, isRight := boxtree.Bit[int](separator > box[s.dims+axis]), boxtree.Bit[int](box[axis] > separator)
		if isLeft+isRight == 1 {
			s.swap(i, right)
			i, right = i+1, right+isLeft
		} else {
			crossing--
			s.swap(i, crossing)
		}
	}
	return right, crossing
}

func (s *splitter[K]) swap(i, j int) {
	a, b := s.box(i), s.box(j)
	for c := range a {
		a[c], b[c] = b[c], a[c]
	}
	s.ids[i], s.ids[j] = s.ids[j], s.ids[i]
}

// partitionPlane is partition in two dimensions.
func partitionPlane[K cmp.Ordered](boxes []K, ids []int32, axis int, separator K) (right, crossing int) {
	crossing = len(ids)
	for i := 0; i < crossing; {
		box, other := (*[4]K)(boxes[4*i:4*i+4]), right
		isLeft, isRight := boxtree.Bit[int](separator > box[2+axis&1]), boxtree.Bit[int](box[axis&1] > separator)
		at := i
		if isLeft+isRight == 1 {
			i, right = i+1, right+isLeft
		} else {
			crossing--
			other = crossing
		}
		to := (*[4]K)(boxes[4*other : 4*other+4])
		// Swapping the arrays would call memmove.
		box[0], box[1], to[0], to[1] = to[0], to[1], box[0], box[1]
		box[2], box[3], to[2], to[3] = to[2], to[3], box[2], box[3]
		ids[at], ids[other] = ids[other], ids[at]
	}
	return right, crossing
}

// sorted returns a copy of a part, in the order of one coordinate.
func (s *splitter[K]) sorted(p part, coordinate int) *splitter[K] {
	order := make([]int32, p.Len())
	for i := range order {
		order[i] = int32(p.Start + i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(s.box(int(a))[coordinate], s.box(int(b))[coordinate]) })
	boxes := make([]K, 0, 2*s.dims*len(order))
	for i, position := range order {
		boxes, order[i] = append(boxes, s.box(int(position))...), s.ids[position]
	}
	return &splitter[K]{dims: s.dims, boxes: boxes, ids: order}
}

// Mirror builds the tree of right extrema beside a part's tree of left ones.
func (s *splitter[K]) Mirror(p part) *boxtree.Mirror[K] {
	axis := p.State.turn
	return &boxtree.Mirror[K]{
		Axis:      axis,
		Separator: s.box(p.End - 1)[axis],
		Tree:      boxtree.Build(s.dims, s.sorted(p, s.dims+axis), part{End: p.Len()}, 1),
	}
}

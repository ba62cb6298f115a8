package mdinterval

import (
	"cmp"
	"slices"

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

type part = boxtree.Part[level]

// A splitter divides the tree's nodes. It only ever compares keys.
type splitter[K cmp.Ordered] struct {
	dims  int
	boxes []K
	ids   []int32
	// Scratch: three keys and one id for each position.
	keys  []K
	spare []int32
}

// build indexes the boxes on up to jobs goroutines.
func build[K cmp.Ordered](dims int, boxes []K, jobs int) *boxtree.Tree[K] {
	n := len(boxes) / (2 * dims)
	s := &splitter[K]{dims: dims, boxes: boxes, ids: make([]int32, n), keys: boxtree.Allocate[K](3 * n), spare: make([]int32, n)}
	for id := range s.ids {
		s.ids[id] = int32(id)
	}
	axes := make([]int, dims)
	for axis := range axes {
		axes[axis] = axis
	}
	return boxtree.Build(dims, boxes, s, part{End: n, State: level{active: axes}}, jobs)
}

func (s *splitter[K]) IDs(dst []int32, start int) { copy(dst, s.ids[start:]) }

func (s *splitter[K]) key(id int32, coordinate int) K {
	return s.boxes[2*s.dims*int(id)+coordinate]
}

// Split gives a node its children. The two proper ones hold the boxes on either
// side of its separator. The improper one holds those that it runs through.
func (s *splitter[K]) Split(dst []part, p part) []part {
	active, turn := p.State.active, p.State.turn
	if len(active) == 0 {
		middle := p.Start + p.Len()/2
		return append(dst, part{Start: p.Start, End: middle}, part{Start: middle, End: p.End})
	}
	axis := active[turn]
	before, after := s.separate(p, axis)
	proper := level{active, (turn + 1) % len(active)}
	if before > p.Start {
		dst = append(dst, part{Start: p.Start, End: before, State: proper})
	}
	if after < p.End {
		dst = append(dst, part{Start: after, End: p.End, State: proper})
	}
	improper := part{Start: before, End: after}
	switch {
	case improper.Len() <= boxtree.LeafSize:
	case len(active) > 1:
		improper.State.active = slices.Concat(active[turn+1:], active[:turn])
	default:
		s.sort(s.ids[before:after], axis)
		improper.State.turn, improper.Mirrored = axis, true
	}
	return append(dst, improper)
}

// separate takes the median minimum on an axis as the separator, and puts the
// boxes that it runs through at positions before to after-1, between those on
// either side of it.
func (s *splitter[K]) separate(p part, axis int) (before, after int) {
	ids, spare := s.ids[p.Start:p.End], s.spare[p.Start:p.End]
	keys := s.keys[3*p.Start : 3*p.End]
	lows, highs, shuffled := keys[:len(ids)], keys[len(ids):][:len(ids)], keys[2*len(ids):]
	mins, maxes, width := s.boxes[axis:], s.boxes[s.dims+axis:], 2*s.dims
	for i, id := range ids {
		lows[i], highs[i] = mins[width*int(id)], maxes[width*int(id)]
	}
	copy(shuffled, lows)
	separator := median(shuffled)
	// Each id is written to all three places, and one of them keeps it.
	left, right, crossing := 0, 0, 0
	for i, id := range ids {
		isLeft := boxtree.Bit[int](lows[i] < separator) & boxtree.Bit[int](highs[i] < separator)
		isRight := boxtree.Bit[int](lows[i] > separator)
		ids[left], spare[right], spare[len(spare)-1-crossing] = id, id, id
		left, right, crossing = left+isLeft, right+isRight, crossing+1-isLeft-isRight
	}
	copy(ids[left:], spare[len(spare)-crossing:])
	copy(ids[left+crossing:], spare[:right])
	return p.Start + left, p.Start + left + crossing
}

func (s *splitter[K]) sort(ids []int32, coordinate int) {
	slices.SortFunc(ids, func(a, b int32) int { return cmp.Compare(s.key(a, coordinate), s.key(b, coordinate)) })
}

// Mirror builds the tree of right extrema beside a part's tree of left ones.
func (s *splitter[K]) Mirror(p part) *boxtree.Mirror[K] {
	axis := p.State.turn
	right := &splitter[K]{dims: s.dims, boxes: s.boxes, ids: slices.Clone(s.ids[p.Start:p.End])}
	right.sort(right.ids, s.dims+axis)
	return &boxtree.Mirror[K]{
		Axis:      axis,
		Separator: s.key(s.ids[p.End-1], axis),
		Tree:      boxtree.Build(s.dims, s.boxes, right, part{End: p.Len()}, 1),
	}
}

package overlay

import (
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// sweep is Bentley and Ottmann's plane sweep. It visits points by x and then y, as if its
// line leant a little, so an upright edge is just the steepest, with its left side "above".
// All the strands that meet in a point are handled at once, so nothing is a special case.
type sweep struct {
	input
	status
	ahead crossings

	keep    faces
	result  Region // in buffers that the next sweep reuses
	witness witness

	arriving []int32  // the nodes that meet in the current point
	leaving  []strand // what goes on from it
	trimmed  trimmer

	// observe, if set, is called after each point, which is a vertex or none. The strands that
	// leave it are then in the nodes after below.
	observe func(p exact.Point, vertex, below int32)
}

// witness is what a sweep saw on its way.
type witness struct {
	faces      faces
	touch      bool // the boundaries of the two operands share a point
	junction   bool // more than two strands meet in a point
	crossed    bool // two strands cross between their vertices
	doubled    bool // two strands run along each other
	negative   bool // the first operand's winding is below 0 somewhere
	multiple   bool // or above 1
	secondDips bool // a strand of the second operand runs through the first one's interior
}

// sweeps keeps buffers, since most sweeps are too small to pay for their own.
var sweeps = sync.Pool{New: func() any { return new(sweep) }}

func newSweep() *sweep { return sweeps.Get().(*sweep) }

func (s *sweep) release() {
	s.points, s.segments, s.observe = s.points[:0], s.segments[:0], nil
	sweeps.Put(s)
}

// run finds the boundary of the faces to keep.
func (s *sweep) run(keep faces) {
	s.sortPoints()
	s.pass(keep)
}

// region returns a copy of the result.
func (s *sweep) region() Region {
	if s.result.Empty() {
		return Region{}
	}
	return Region{slices.Clone(s.result.points), slices.Clone(s.result.edges)}
}

func (s *sweep) pass(keep faces) {
	s.reset()
	s.keep, s.witness = keep, witness{}
	s.result = Region{s.result.points[:0], s.result.edges[:0]}
	for i := range s.vertices {
		v := &s.vertices[i]
		for len(s.ahead) > 0 && s.crossBefore(v) {
		}
		known := v.ending
		if s.nodes[known].end != int32(i) {
			known = 0
		}
		s.visit(&v.Point, int32(i), known)
	}
}

// crossBefore takes the earliest crossing, unless it comes after v.
func (s *sweep) crossBefore(v *vertex) bool {
	c := s.ahead[0]
	order := exact.Compare(c.Point, v.Point)
	if order > 0 {
		return false
	}
	s.ahead.pop()
	if order < 0 && (len(s.ahead) == 0 || exact.Compare(s.ahead[0].Point, c.Point) != 0) {
		if n := &s.nodes[c.node]; n.end == none || exact.Side(&n.line, &c.Point) != 0 {
			c.node = 0
		}
		s.visit(&c.Point, none, c.node)
	}
	return true
}

// visit moves the sweep past p, which is a vertex or none. Known is a node through p, or 0.
func (s *sweep) visit(p *exact.Point, vertex, known int32) {
	below := s.gather(p, vertex, known)
	if len(s.arriving)+len(s.leaving) == 0 {
		return
	}
	s.fanOut()
	through := s.closeEdges(p, s.nodes[below].above)
	top := below
	for i := range s.leaving {
		var at int32
		if i < len(s.arriving) {
			at = s.arriving[i]
		} else {
			at = s.insertAfter(top)
		}
		s.place(&s.leaving[i], at, top, through)
		top = at
	}
	for i := len(s.leaving); i < len(s.arriving); i++ {
		s.remove(s.arriving[i])
	}
	s.watch(below)
	if top != below {
		s.watch(top)
	}
	if s.observe != nil {
		s.observe(*p, vertex, below)
	}
}

// gather fills arriving and leaving, and returns the node under p.
func (s *sweep) gather(p *exact.Point, vertex, known int32) (below int32) {
	nodes := s.nodes
	passes := func(at int32) bool {
		return at != 0 && (at == known || nodes[at].end == vertex || exact.Side(&nodes[at].line, p) == 0)
	}
	if known == 0 {
		below = s.under(p)
	} else {
		for below = nodes[known].prev; passes(below); {
			below = nodes[below].prev
		}
	}
	arriving, leaving := s.arriving[:0], s.leaving[:0]
	var first, second int32
	for at := nodes[below].next; passes(at); at = nodes[at].next {
		n := &nodes[at]
		arriving = append(arriving, at)
		first, second = first|n.step.first, second|n.step.second
		if n.end != vertex {
			leaving = append(leaving, n.strand)
		}
	}
	if vertex != none {
		for i := s.vertices[vertex].starts; i != none; i = s.segments[i].next {
			start := &s.segments[i].strand
			leaving = append(leaving, *start)
			first, second = first|start.step.first, second|start.step.second
		}
	}
	s.arriving, s.leaving = arriving, leaving
	s.witness.touch = s.witness.touch || first != 0 && second != 0
	s.witness.junction = s.witness.junction || len(arriving)+len(leaving) > 2
	return below
}

// fanOut orders the leaving strands from the lowest to the steepest. Those that coincide
// become one as far as the first of them goes, and vanish if they cancel.
func (s *sweep) fanOut() {
	fan := s.leaving
	if len(fan) < 2 {
		return
	}
	if len(fan) == 2 {
		if turn := exact.Turn(fan[0].line, fan[1].line); turn != 0 {
			if turn < 0 {
				fan[0], fan[1] = fan[1], fan[0]
			}
			return
		}
	} else {
		slices.SortFunc(fan, func(a, b strand) int { return exact.Turn(b.line, a.line) })
	}
	s.leaving = fan[:0]
	for len(fan) > 0 {
		n := 1
		for n < len(fan) && exact.Turn(fan[0].line, fan[n].line) == 0 {
			n++
		}
		if joined := s.join(fan[:n]); joined.step != (winding{}) {
			s.leaving = append(s.leaving, joined)
		}
		fan = fan[n:]
	}
}

func (s *sweep) join(bundle []strand) strand {
	joined := bundle[0]
	for _, other := range bundle[1:] {
		joined.step, joined.end = joined.step.plus(other.step), min(joined.end, other.end)
		s.witness.doubled = true
	}
	for _, member := range bundle {
		if member.end != joined.end {
			s.postpone(member, joined.end)
		}
	}
	return joined
}

func (s *sweep) keeps(w winding) bool { return s.keep&w.face() != 0 }

// closeEdges ends the result's edges that arrive in p, and makes p a vertex if it is on the
// boundary. If the boundary merely runs straight through, it returns that edge instead.
func (s *sweep) closeEdges(p *exact.Point, below winding) (through int32) {
	arriving, leaving := 0, 0
	for _, at := range s.arriving {
		if edge := s.nodes[at].edge; edge != none {
			arriving, through = arriving+1, edge
			s.result.edges[edge].end = int32(len(s.result.points))
		}
	}
	var onward *exact.Line
	for i := range s.leaving {
		above := below.plus(s.leaving[i].step)
		if s.keeps(above) != s.keeps(below) {
			leaving, onward = leaving+1, &s.leaving[i].line
		}
		below = above
	}
	if arriving == 1 && leaving == 1 && exact.Turn(s.result.edges[through].line, *onward) == 0 {
		return through
	}
	if arriving+leaving > 0 {
		s.result.points = append(reserve(s.result.points, 1), *p)
	}
	return none
}

// place puts a leaving strand in a node, and opens an edge if it bounds the result.
func (s *sweep) place(leaving *strand, at, below, through int32) {
	n, under := &s.nodes[at], &s.nodes[below]
	n.strand, n.above, n.edge, n.floor = *leaving, under.above.plus(leaving.step), none, under.floor
	s.vertices[n.end].ending = at

	w := &s.witness
	w.faces |= n.above.face()
	w.negative = w.negative || n.above.first < 0
	w.multiple = w.multiple || n.above.first > 1
	w.secondDips = w.secondDips || n.step.first == 0 && n.above.first > 0

	if filled := s.keeps(n.above); filled != s.keeps(under.above) {
		if through == none {
			through = int32(len(s.result.edges))
			start := int32(len(s.result.points) - 1)
			s.result.edges = append(reserve(s.result.edges, 1), boundary{line: n.line, start: start, under: under.floor, forward: filled})
		}
		n.edge, n.floor = through, through
	}
}

// watch queues the crossing of a node and the one above it. They cross if their order is
// the opposite where the first of them ends; if they only meet there, that vertex sees to it.
func (s *sweep) watch(at int32) {
	low := &s.nodes[at]
	if at == 0 || low.next == 0 {
		return
	}
	high := &s.nodes[low.next]
	if low.end < high.end && exact.Side(&high.line, &s.vertices[low.end].Point) > 0 ||
		high.end < low.end && exact.Side(&low.line, &s.vertices[high.end].Point) < 0 {
		s.ahead.push(crossing{exact.Cross(low.line, high.line), at})
		s.witness.crossed = true
	}
}

package overlay

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// winding counts how often each of two operands winds around a place.
type winding struct{ first, second int32 }

func (w winding) plus(o winding) winding { return winding{w.first + o.first, w.second + o.second} }

func (w winding) negated() winding { return winding{-w.first, -w.second} }

// faces is a set of the four kinds of place that two operands make.
type faces uint8

const (
	inNeither faces = 1 << iota
	inFirst
	inSecond
	inBoth
)

// face applies the fill rule: an operand covers the places where its winding is positive.
func (w winding) face() faces {
	face := inNeither
	if w.first > 0 {
		face = inFirst
	}
	if w.second > 0 {
		face <<= 2
	}
	return face
}

// strand is what lies ahead of the sweep of one segment, or of several that coincide.
type strand struct {
	line exact.Line // A comes before B
	step winding    // what crossing it from right to left adds
	end  int32
}

// segment is a strand that the sweep has yet to reach.
type segment struct {
	strand
	start int32
	next  int32 // another segment with the same start, or none
}

const none = -1

// input is the closed boundaries that one sweep takes.
type input struct {
	points   []exact.Point // as they were added
	segments []segment

	vertices []vertex // the different points, ascending
	order    []uint64 // an index into points in the low half, a sort key in the high half
	spare    []uint64
	rank     []int32
}

type vertex struct {
	exact.Point
	starts int32 // the first segment that starts here, or none
	ending int32 // a node whose strand once ended here
}

// reserve makes room for n more items. It at least doubles, where append would copy a large
// slice many times over.
func reserve[T any](items []T, n int) []T {
	if cap(items)-len(items) >= n {
		return items
	}
	return append(make([]T, 0, max(len(items)+n, 2*cap(items))), items...)
}

// addRing adds a closed outline that adds step to the winding on its left.
func (in *input) addRing(ring []XY, step winding) {
	if len(ring) < 2 {
		return
	}
	in.points, in.segments = reserve(in.points, len(ring)), reserve(in.segments, len(ring))
	base := int32(len(in.points))
	from, last := ring[len(ring)-1], base+int32(len(ring))-1
	for i, to := range ring {
		in.points = append(in.points, exact.Point{XY: to})
		if from != to {
			in.addSegment(last, base+int32(i), exact.Line{A: from, B: to}, step)
		}
		from, last = to, base+int32(i)
	}
}

// addEdge adds the stretch of line between two of its points, in either order.
func (in *input) addEdge(from, to exact.Point, line exact.Line, step winding) {
	order := exact.Compare(from, to)
	if order == 0 {
		return
	}
	if (order < 0) != exact.Less(line.A, line.B) {
		line = line.Reversed()
	}
	n := int32(len(in.points))
	in.points, in.segments = append(reserve(in.points, 2), from, to), reserve(in.segments, 1)
	in.addSegment(n, n+1, line, step)
}

func (in *input) addSegment(from, to int32, line exact.Line, step winding) {
	if exact.Less(line.B, line.A) {
		from, to, line, step = to, from, line.Reversed(), step.negated()
	}
	in.segments = append(in.segments, segment{strand: strand{line, step, to}, start: from})
}

func (in *input) addRegion(r Region, step winding) {
	base := int32(len(in.points))
	in.points, in.segments = append(reserve(in.points, len(r.points)), r.points...), reserve(in.segments, len(r.edges))
	for i := range r.edges {
		e := &r.edges[i]
		s := segment{strand: strand{e.line, step, base + e.end}, start: base + e.start}
		if !e.forward {
			s.step = step.negated()
		}
		in.segments = append(in.segments, s)
	}
}

// sortPoints makes the vertices.
func (in *input) sortPoints() {
	in.order = reserve(in.order[:0], len(in.points))
	for i := range in.points {
		in.order = append(in.order, uint64(i))
	}
	in.sortByKey(in.order, func(p *exact.Point) float64 { return p.X }, in.sortColumn)
	in.link()
}

// sortColumn orders points whose x is nearly or wholly the same.
func (in *input) sortColumn(order []uint64) {
	x := in.points[uint32(order[0])].X
	upright := len(order) > fewPoints && !slices.ContainsFunc(order, func(i uint64) bool {
		p := &in.points[uint32(i)]
		return p.X != x || p.Rest().X != 0
	})
	if upright {
		in.sortByKey(order, func(p *exact.Point) float64 { return p.Y }, in.sortExactly)
	} else {
		in.sortExactly(order)
	}
}

const fewPoints = 8

func (in *input) sortExactly(order []uint64) {
	slices.SortFunc(order, func(i, j uint64) int { return exact.Compare(in.points[uint32(i)], in.points[uint32(j)]) })
}

// sortByKey sorts by a coarse integer image of one coordinate, which is much faster than
// comparing points, and leaves each run of equal keys to settle.
func (in *input) sortByKey(order []uint64, coordinate func(*exact.Point) float64, settle func([]uint64)) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, i := range order {
		c := coordinate(&in.points[uint32(i)])
		if c < low {
			low = c
		}
		if c > high {
			high = c
		}
	}
	scale := (1<<keyBits - 1) / (high - low)
	if !(scale > 0 && scale < math.MaxFloat64) {
		in.sortExactly(order)
		return
	}
	for k, i := range order {
		order[k] = uint64(int64((coordinate(&in.points[uint32(i)])-low)*scale))<<32 | uint64(uint32(i))
	}
	in.sortKeys(order)
	for len(order) > 0 {
		n := 1
		for n < len(order) && order[n]>>32 == order[0]>>32 {
			n++
		}
		if n > 1 {
			settle(order[:n])
		}
		order = order[n:]
	}
}

const keyBits = 24

// sortKeys is a radix sort on the keys' three bytes.
func (in *input) sortKeys(order []uint64) {
	if len(order) < 64 {
		slices.Sort(order)
		return
	}
	in.spare = reserve(in.spare[:0], len(order))
	from, to := order, in.spare[:len(order)]
	for shift := 32; shift < 32+keyBits; shift += 8 {
		var place [256]int32
		for _, key := range from {
			place[uint8(key>>shift)]++
		}
		total := int32(0)
		for digit, count := range place {
			place[digit], total = total, total+count
		}
		for _, key := range from {
			to[place[uint8(key>>shift)]] = key
			place[uint8(key>>shift)]++
		}
		from, to = to, from
	}
	copy(order, from)
}

// mergePoints makes the vertices when the points before split ascend, as do the others.
func (in *input) mergePoints(split int) {
	in.order = reserve(in.order[:0], len(in.points))
	for i, j := 0, split; i < split || j < len(in.points); {
		if j == len(in.points) || i < split && exact.Compare(in.points[i], in.points[j]) <= 0 {
			in.order = append(in.order, uint64(i))
			i++
		} else {
			in.order = append(in.order, uint64(j))
			j++
		}
	}
	in.link()
}

// link joins equal points into vertices, and hangs each segment on its start.
func (in *input) link() {
	in.rank = reserve(in.rank[:0], len(in.points))[:len(in.points)]
	in.vertices = reserve(in.vertices[:0], len(in.points))
	for _, i := range in.order {
		p := &in.points[uint32(i)]
		last := len(in.vertices) - 1
		if last < 0 || in.vertices[last].XY != p.XY || exact.Compare(in.vertices[last].Point, *p) != 0 {
			in.vertices = append(in.vertices, vertex{Point: *p, starts: none})
			last++
		}
		in.rank[uint32(i)] = int32(last)
	}
	for i := range in.segments {
		s := &in.segments[i]
		s.start, s.end = in.rank[s.start], in.rank[s.end]
		s.next, in.vertices[s.start].starts = in.vertices[s.start].starts, int32(i)
	}
}

// postpone makes a strand start again at a vertex ahead of the sweep.
func (in *input) postpone(s strand, start int32) {
	in.segments = append(in.segments, segment{s, start, in.vertices[start].starts})
	in.vertices[start].starts = int32(len(in.segments) - 1)
}

package overlay

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// Kind is how one shape lies to another.
type Kind uint8

// The kinds from Partial on share interior.
const (
	Disjoint Kind = iota
	Touching
	Partial
	Contains // the first holds all of the second
	Within
	Duplicate
)

// String returns the word that reports use.
func (k Kind) String() string {
	return [...]string{"disjoint", "touching", "partial", "contains", "within", "duplicate"}[k]
}

// Relate returns how a lies to b, and what they share. Its cost grows with the number of
// their vertices near the other's box.
func Relate(a, b *Shape) (Kind, Region) {
	if !a.box.meets(&b.box) {
		return Disjoint, Region{}
	}
	window := a.box.intersection(b.box)
	w := newSweep()
	defer w.release()
	wholeA := w.addShape(a, window, winding{first: 1})
	if len(w.segments) == 0 {
		return Disjoint, Region{}
	}
	wholeB := w.addShape(b, window, winding{second: 1})
	w.run(inBoth)
	seen := w.witness
	switch {
	case w.result.Empty() && seen.touch:
		return Touching, Region{}
	case w.result.Empty():
		return Disjoint, Region{}
	}
	return Nesting(wholeA && seen.faces&inFirst == 0, wholeB && seen.faces&inSecond == 0), w.region()
}

// Nesting returns the kind of two shapes that overlap, from whether each lies in the other.
func Nesting(firstInSecond, secondInFirst bool) Kind {
	switch {
	case firstInSecond && secondInFirst:
		return Duplicate
	case firstInSecond:
		return Within
	case secondInFirst:
		return Contains
	}
	return Partial
}

// Contact is how something lies to a window.
type Contact uint8

// A greater contact is a closer one.
const (
	Apart Contact = iota
	Border
	Interior
)

// Meets returns Interior if the window has a point strictly inside the shape, and Border if
// they only touch. The window may be a line or a point, or be without end.
func (s *Shape) Meets(window Box) Contact {
	window = window.intersection(s.box)
	if window.empty() {
		return Apart
	}
	if s.repair == nil && window == s.box {
		return Interior
	}
	w := newSweep()
	defer w.release()
	w.addShape(s, window, winding{first: 1})
	corners := window.corners()
	low, high := exact.Point{XY: corners[0]}, exact.Point{XY: corners[2]}
	switch {
	case low == high:
		return w.locate(low)
	case window.hasArea():
		w.addRing(corners[:], winding{second: 1})
		w.run(0)
		return contact(w.witness.faces&inBoth != 0, w.witness.touch)
	}
	// A lone edge leaves the second winding meaningless, but not the first.
	w.addEdge(low, high, exact.Line{A: low.XY, B: high.XY}, winding{second: 1})
	w.run(0)
	return contact(w.witness.secondDips, w.witness.touch)
}

func contact(interior, border bool) Contact {
	switch {
	case interior:
		return Interior
	case border:
		return Border
	}
	return Apart
}

// locate finds p in the first operand, by counting the segments under it.
func (in *input) locate(p exact.Point) Contact {
	var count int32
	for i := range in.segments {
		s := &in.segments[i]
		end := exact.Compare(p, in.points[s.end])
		if end > 0 || exact.Compare(p, in.points[s.start]) < 0 {
			continue
		}
		switch side := exact.Side(&s.line, &p); {
		case side == 0:
			return Border
		case side > 0 && end < 0:
			count += s.step.first
		}
	}
	return contact(count > 0, false)
}

// LineMeets returns Interior if some of a line is strictly inside window, and Border if it
// only reaches the rim. A line of one position is a point.
func LineMeets(line []XY, window Box) Contact {
	window = window.intersection(Box{-math.MaxFloat64, -math.MaxFloat64, math.MaxFloat64, math.MaxFloat64})
	best := Apart
	for i := 0; i < max(len(line)-1, min(len(line), 1)) && best != Interior && !window.empty(); i++ {
		best = max(best, segmentMeets(line[i], line[min(i+1, len(line)-1)], window))
	}
	return best
}

func segmentMeets(a, b XY, window Box) Contact {
	box := boxAround([]XY{a, b})
	if !box.meets(&window) {
		return Apart
	}
	enters := box.MinX < window.MaxX && window.MinX < box.MaxX && box.MinY < window.MaxY && window.MinY < box.MaxY
	if a == b {
		return contact(enters, true)
	}
	least, most := 1, -1
	for _, corner := range window.corners() {
		side := exact.Orient(a, b, corner)
		least, most = min(least, side), max(most, side)
	}
	return contact(enters && least < 0 && most > 0, least <= 0 && most >= 0)
}

package overlay

import "github.com/rectcheck/rectcheck/internal/geom/exact"

// trimmer shortens a ring without changing its winding around any place in a window, rim
// included: it drops each vertex that lies, with both neighbours, beyond one of the sides.
// It drops repeated vertices too.
type trimmer struct {
	window       Box
	ring         []XY
	last, before uint8 // the sides beyond which the last two vertices lie
}

func (t *trimmer) start(window Box) { *t = trimmer{window: window, ring: t.ring[:0]} }

func (t *trimmer) add(points []XY) {
	t.ring = reserve(t.ring, len(points))
	for _, p := range points {
		var beyond uint8
		if p.X < t.window.MinX {
			beyond = 1
		} else if p.X > t.window.MaxX {
			beyond = 2
		}
		if p.Y < t.window.MinY {
			beyond |= 4
		} else if p.Y > t.window.MaxY {
			beyond |= 8
		}
		switch n := len(t.ring); {
		case beyond&t.last&t.before != 0:
			t.ring[n-1], t.last = p, beyond
		case n == 0 || t.ring[n-1] != p:
			t.ring, t.before, t.last = append(t.ring, p), t.last, beyond
		}
	}
}

// finish returns the ring, which is good until the next start.
func (t *trimmer) finish() []XY {
	ring := t.ring
	for len(ring) > 1 && ring[0] == ring[len(ring)-1] {
		ring = ring[:len(ring)-1]
	}
	return ring
}

// shortRing is the length up to which trying all pairs of edges beats a sweep.
const shortRing = 64

// IsShortAndSimple reports whether a ring has few vertices, and edges that meet only where
// one follows the other. A repeated vertex makes it false.
func IsShortAndSimple(ring []XY) bool {
	n := len(ring)
	if n < 3 || n > shortRing {
		return false
	}
	if n == 3 {
		return exact.Orient(ring[0], ring[1], ring[2]) != 0
	}
	// An edge that folds back on its neighbour also meets an edge that is none.
	var boxes [shortRing]Box
	for i, a := range ring {
		b := ring[0]
		if i+1 < n {
			b = ring[i+1]
		}
		box := Box{a.X, a.Y, a.X, a.Y}
		box.add(b)
		boxes[i] = box
		for j := (i + 1) / n; j < i-1; j++ {
			if box.meets(&boxes[j]) && straddles(a, b, ring[j], ring[j+1]) && straddles(ring[j], ring[j+1], a, b) {
				return false
			}
		}
	}
	return true
}

// straddles reports whether the segment from c to d meets the line through a and b.
func straddles(a, b, c, d XY) bool { return exact.Orient(a, b, c)*exact.Orient(a, b, d) <= 0 }

// direction returns 1 if a simple ring runs anticlockwise, and -1 if clockwise.
func direction(ring []XY) int32 {
	least := 0
	for i, p := range ring {
		if exact.Less(p, ring[least]) {
			least = i
		}
	}
	n := len(ring)
	return int32(exact.Orient(ring[(least+n-1)%n], ring[least], ring[(least+1)%n]))
}

// addFilled adds 1 to the first winding wherever a ring without repeated vertices winds at all.
func (in *input) addFilled(ring []XY) {
	if IsShortAndSimple(ring) {
		in.addRing(ring, winding{first: direction(ring)})
		return
	}
	s := newSweep()
	defer s.release()
	s.addRing(ring, winding{1, -1})
	s.run(inFirst | inSecond)
	in.addRegion(s.result, winding{first: 1})
}

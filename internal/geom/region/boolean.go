package region

import (
	"github.com/rectcheck/rectcheck/layout"
)

// And returns what both cover.
func (w *Workspace) And(a, b *Region) *Region {
	switch {
	case a.Empty() || b.Empty():
		return w.empty()
	case a.slanted() || b.slanted():
		return w.fromGeneral(a.asGeneral().And(b.asGeneral()))
	}
	w.events = append(append(w.events[:0], a.vertical...), b.vertical...)
	return w.swept(fillIntersection)
}

// Or returns what either covers.
func (w *Workspace) Or(a, b *Region) *Region {
	switch {
	case a.Empty():
		return b
	case b.Empty():
		return a
	case a.slanted() || b.slanted():
		return w.fromGeneral(a.asGeneral().Or(b.asGeneral()))
	}
	w.events = append(append(w.events[:0], a.vertical...), b.vertical...)
	return w.swept(fillUnion)
}

// Not returns what a covers and b does not.
func (w *Workspace) Not(a, b *Region) *Region {
	switch {
	case a.Empty() || b.Empty():
		return a
	case a.slanted() || b.slanted():
		return w.fromGeneral(a.asGeneral().Not(b.asGeneral()))
	case w.covers(b, a):
		return w.empty()
	}
	w.events = append(w.events[:0], a.vertical...)
	for _, e := range b.vertical {
		e.side = -e.side
		w.events = append(w.events, e)
	}
	return w.swept(fillRemainder)
}

// Xor returns what just one of them covers.
func (w *Workspace) Xor(a, b *Region) *Region { return w.Or(w.Not(a, b), w.Not(b, a)) }

// Clip returns the part of r in a window.
func (w *Workspace) Clip(r *Region, window layout.Box) *Region {
	switch {
	case r.Empty():
		return r
	case r.slanted():
		if Holds(BoxOf(window), r.general.Bounds()) {
			return r
		}
		return w.fromGeneral(r.general.Clip(BoxOf(window)))
	}
	if window.Union(r.bounds()) == window {
		return r
	}
	w.events = append(w.events[:0], r.vertical...)
	w.addRect(window)
	return w.swept(fillIntersection)
}

// Size moves each edge outward by d, or inward if d is negative, and keeps corners square.
func (w *Workspace) Size(r *Region, d int32) *Region {
	if r.slanted() {
		return w.fromGeneral(r.general.Size(int64(d)))
	}
	// Sizing by a square is sizing in y and then in x. Along one axis it is enough to move the
	// edges across it: where two pass each other the winding number drops below zero.
	rule := fillUnion
	if d < 0 {
		rule = fillRemainder
	}
	w.events = moveOutward(append(w.events[:0], r.horizontal...), d)
	w.moved = w.sweep(w.moved[:0], w.events, rule)
	w.events = moveOutward(w.connect(w.events[:0], w.moved, nil), d)
	return w.swept(rule)
}

func moveOutward(edges []span, d int32) []span {
	for i := range edges {
		edges[i].at -= edges[i].side * d
	}
	return edges
}

package shape

import "slices"

// rectilinear reports whether no layer has an edge but horizontal and vertical ones.
func rectilinear(layers ...*Layer) bool {
	return !slices.ContainsFunc(layers, func(l *Layer) bool { return len(l.slanted) > 0 })
}

// swept returns the region that vertical events bound.
func (w *workspace) swept(events []span, rule fill, operands ...*Layer) *Layer {
	w.moved = w.sweep(w.moved[:0], events, rule)
	for _, o := range operands {
		if slices.Equal(w.moved, o.vertical) {
			return o
		}
	}
	return (&Layer{Kind: Region, vertical: slices.Clone(w.moved), horizontal: w.connectSwept(nil, w.moved)}).finished()
}

// overlay adds the winding number of b, times a weight, to that of a.
func overlay(a, b *Layer, weight int32, rule threshold) *Layer {
	s := sketch{events: make([]span, 0, len(a.vertical)+len(b.vertical)+3*(len(a.slanted)+len(b.slanted)))}
	return s.add(a, 1).add(b, weight).region(rule).orOperand(a, b)
}

// And returns what both cover. An edge on the border of a region is in it.
func And(a, b *Layer) *Layer {
	switch {
	case !Touch(a.bounds, b.bounds):
		return nothing[a.Kind]
	case a.Kind == Edges && b.Kind == Edges:
		return combineEdges(a, b, func(inA, inB int32) int32 { return inA * inB * inB })
	case a.Kind == Edges:
		return parts(a, b, func(s sides) bool { return s != 0 })
	case a == b:
		return a
	case !rectilinear(a, b):
		return overlay(a, b, 1, atLeast(2))
	}
	w := borrow()
	defer w.release()
	if w.covers(b, a) {
		return a
	}
	if w.covers(a, b) {
		return b
	}
	w.events = append(append(w.events[:0], a.vertical...), b.vertical...)
	return w.swept(w.events, fillIntersection)
}

// Or returns what either covers.
func Or(a, b *Layer) *Layer {
	switch {
	case a.Kind == Edges:
		return Merge(Join(a, b), 1)
	case a.Empty():
		return b
	case b.Empty() || a == b:
		return a
	case !rectilinear(a, b):
		return overlay(a, b, 1, positive)
	}
	w := borrow()
	defer w.release()
	w.events = append(append(w.events[:0], a.vertical...), b.vertical...)
	return w.swept(w.events, fillUnion, a, b)
}

// Not returns what a covers and b does not.
func Not(a, b *Layer) *Layer {
	switch {
	case a.Kind == Edges && b.Kind == Edges:
		return combineEdges(a, b, func(inA, inB int32) int32 { return inA * (1 - inB*inB) })
	case !Touch(a.bounds, b.bounds):
		return a
	case a.Kind == Edges:
		return parts(a, b, func(s sides) bool { return s == 0 })
	case a == b:
		return nothing[Region]
	case !rectilinear(a, b):
		return overlay(a, b, -1, positive)
	}
	w := borrow()
	defer w.release()
	if w.covers(b, a) {
		return nothing[Region]
	}
	w.events = append(w.events[:0], a.vertical...)
	for _, e := range b.vertical {
		e.side = -e.side
		w.events = append(w.events, e)
	}
	return w.swept(w.events, fillRemainder, a)
}

// Xor returns what just one of them covers.
func Xor(a, b *Layer) *Layer {
	switch {
	case a.Kind == Edges:
		return combineEdges(a, b, func(inA, inB int32) int32 { return inA*(1-inB*inB) + inB*(1-inA*inA) })
	case !rectilinear(a, b):
		return overlay(a, b, -1, nonZero)
	}
	return Or(Not(a, b), Not(b, a))
}

// Join returns the objects of both layers. Only regions merge.
func Join(a, b *Layer) *Layer {
	switch {
	case a.Empty():
		return b
	case b.Empty():
		return a
	case a.Kind == Region:
		return Or(a, b)
	}
	all := &Layer{Kind: a.Kind}
	all.gather([]*Layer{a, b})
	return all.finished()
}

// Merge joins edges that continue each other, or returns the region where at least count raw
// polygons overlap.
func Merge(l *Layer, count int) *Layer {
	switch l.Kind {
	case Raw:
		return mergeRaw(l.raw, max(count, 1))
	case Edges:
		return combineEdges(l, nothing[Edges], func(inA, _ int32) int32 { return inA })
	default:
		return l
	}
}

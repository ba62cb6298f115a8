package shape

// The objects of a layer are numbered as Objects lists them. Those of a region are its pieces.

// Contact says that an object of one layer shares a point with an object of another.
type Contact struct{ First, Second int32 }

// Contacts lists, in order, the pieces of a region that share a point with objects of another layer.
func Contacts(region, other *Layer) []Contact {
	if region.Empty() || other.Empty() {
		return nil
	}
	links := relate(objectsOf(region, false), other, Selection{Test: Interacting}, true, Everywhere()).links
	contacts := make([]Contact, 0, len(links))
	for _, l := range links {
		if l.contact&touches != 0 {
			contacts = append(contacts, Contact{l.subject, l.other})
		}
	}
	return contacts
}

// Count is the number of objects.
func (l *Layer) Count(apart bool) int { return objectsOf(l, apart).count() }

// Boxes returns the box around each object.
func (l *Layer) Boxes(apart bool) []Box {
	o := objectsOf(l, apart)
	boxes := make([]Box, o.count())
	for i := range boxes {
		boxes[i] = o.box(i)
	}
	return boxes
}

// FirstPoints returns the least point of each piece of a region, or of each text, by x and then y.
func (l *Layer) FirstPoints() []Point {
	if l.Kind == Texts {
		return mapped(l.texts, func(t Text) Point { return t.At })
	}
	p := l.piecesOf(false)
	points := mapped(p.list, func(c piece) Point { return Point{X: c.bounds.MinX, Y: c.bounds.MaxY} })
	lower := func(piece int32, at Point) {
		if first := &points[piece]; at.X == first.X {
			first.Y = min(first.Y, at.Y)
		}
	}
	for i, s := range l.vertical {
		lower(p.of[i], Point{X: s.at, Y: s.low})
	}
	for i := l.Len() - len(l.slanted); i < l.Len(); i++ {
		lower(p.of[i], l.Edge(i).From)
		lower(p.of[i], l.Edge(i).To)
	}
	return points
}

// Areas returns the area of each piece of a region.
func (l *Layer) Areas() []float64 {
	return mapped(l.piecesOf(false).list, func(p piece) float64 { return p.area() })
}

// Perimeters returns the perimeter of each piece of a region.
func (l *Layer) Perimeters() []float64 {
	p := l.piecesOf(false)
	perimeters := make([]float64, len(p.list))
	for i, piece := range p.of {
		perimeters[piece] += l.Edge(i).Length()
	}
	return perimeters
}

// Only returns the objects that are marked, in the same order.
func (l *Layer) Only(marked []bool, apart bool) *Layer {
	if l.Kind == Region {
		return l.keepPieces(l.piecesOf(apart), marked)
	}
	return l.keep(marked)
}

// Separate returns each object as a layer of its own, and a raw polygon as a region.
func (l *Layer) Separate(apart bool) []*Layer {
	if l.Kind == Pairs {
		return mapped(l.pairs, func(p Pair) *Layer { return New(Pairs, Objects{Pairs: []Pair{p}}) })
	}
	return objectsOf(l, apart).separate(apart)
}

// JoinAll returns the objects of layers of one kind. Only regions merge.
func JoinAll(kind Kind, layers []*Layer) *Layer {
	if len(layers) == 1 {
		return layers[0]
	}
	if kind == Region {
		var c Canvas
		for _, l := range layers {
			c.AddRegion(l)
		}
		return c.Region()
	}
	all := &Layer{Kind: kind}
	all.gather(layers)
	return all.finished()
}

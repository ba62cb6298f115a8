package shape

import (
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/radix"
)

// contact is what has been seen of how an object lies to another, or to a whole layer.
type contact uint8

const (
	touches  contact = 1 << iota
	overlaps         // as the test Overlapping means it
	outside          // some of it is not in the other layer
	astray           // some of its outline is neither in the other layer nor on its border
	exceeded         // some of the other object is not in it
)

// relation is how the objects of one layer lie to those of another.
type relation struct {
	subjects objects
	known    Box
	seen     []contact // for each subject

	// The rest is there only if the other's objects are told apart.
	others  objects
	exceeds []bool // some of that object is in no subject
	links   []link // sorted
	first   []int  // each subject's first link
}

type link struct {
	subject, other int32
	contact        contact
}

func relate(subjects objects, b *Layer, s Selection, counting bool, known Box) *relation {
	r := &relation{subjects: subjects, known: known, seen: make([]contact, subjects.count())}
	a := subjects.Layer
	if b.Kind == Raw && !counting && s.Test != Inside {
		b = Merge(b, 1)
	}
	if counting || b.Kind == Raw {
		r.others = objectsOf(b, s.OthersApart)
		r.exceeds = make([]bool, r.others.count())
	}
	switch {
	case b.Empty() && (s.Test == Interacting || s.Test == Overlapping):
	case a.Kind == Raw || a.Kind == Pairs && s.Test != Outlined || b.Kind == Raw:
		r.oneByOne(b, s)
	case a.Kind == Pairs:
		r.pairsToRegion(b)
	case a.Kind == Region && b.Kind == Region:
		r.regions(b, s.Test)
	case b.Kind == Region:
		edges, numbers := asEdges(a)
		walk(edges, b, r.otherPieces(), false, func(s stretch) {
			r.noteStretch(numbers(s.edge), s, edges.Edge(s.edge).IsDot())
		})
		r.noteLostDots(edges, numbers)
	case a.Kind == Region:
		edges, numbers := asEdges(b)
		walk(edges, a, subjects.pieces.of, false, func(s stretch) {
			if s.sides != 0 && r.trusts(s.part.Bounds()) {
				r.note(int(s.piece), int32(numbers(s.edge)), touches)
			}
		})
	default:
		r.edges(a, b)
	}
	r.sortLinks()
	return r
}

// trusts reports whether what is seen in a box is real. The border of what is known is not: where a region
// was cut off, its outline has edges there.
func (r *relation) trusts(b Box) bool { return enters(b, r.known) || r.known == Everywhere() }

func (r *relation) otherPieces() []int32 {
	if r.others.pieces == nil {
		return nil
	}
	return r.others.pieces.of
}

func (r *relation) note(subject int, other int32, c contact) {
	if r.seen[subject] |= c; r.others.Layer == nil {
		return
	}
	if last := len(r.links) - 1; last >= 0 && int(r.links[last].subject) == subject && r.links[last].other == other {
		r.links[last].contact |= c
	} else {
		r.links = append(r.links, link{int32(subject), other, c})
	}
}

func (r *relation) sortLinks() {
	if r.others.Layer == nil {
		return
	}
	w := borrow()
	defer w.release()
	w.reserveKeys(len(r.links))
	const contactBits = 5
	otherBits := bits.Len(uint(r.others.count()))
	for i, l := range r.links { // 2²⁹ objects would not fit in memory
		w.keys[i] = (uint64(l.subject)<<otherBits|uint64(l.other))<<contactBits | uint64(l.contact)
	}
	radix.Sort(w.keys, w.spare, contactBits, 64)
	merged := r.links[:0]
	r.first = make([]int, len(r.seen)+1)
	for _, key := range w.keys {
		both := key >> contactBits
		l := link{int32(both >> otherBits), int32(both & (1<<otherBits - 1)), contact(key & (1<<contactBits - 1))}
		if last := len(merged) - 1; last >= 0 && merged[last].subject == l.subject && merged[last].other == l.other {
			merged[last].contact |= l.contact
		} else {
			merged = append(merged, l)
			r.first[l.subject+1]++
		}
	}
	for i := range r.seen {
		r.first[i+1] += r.first[i]
	}
	r.links = merged
}

// asEdges returns texts as dots, with the number of the text for each.
func asEdges(l *Layer) (*Layer, func(edge int) int) {
	if l.Kind != Texts {
		return l, func(edge int) int { return edge }
	}
	order := make([]int, len(l.texts))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return ComparePoints(l.texts[i].At, l.texts[j].At) })
	dots := mapped(order, func(i int) Edge { return Edge{l.texts[i].At, l.texts[i].At} })
	return &Layer{Kind: Edges, slanted: dots, bounds: l.bounds}, func(edge int) int { return order[edge] }
}

// noteStretch notes how a part of a subject that has no area lies to a region.
func (r *relation) noteStretch(subject int, s stretch, ofDot bool) {
	bounds := s.part.Bounds()
	switch {
	case s.sides == onBoth && (ofDot || !s.part.IsDot()) && r.trusts(bounds):
		r.note(subject, s.piece, touches|overlaps)
	case s.sides != 0 && r.trusts(bounds):
		r.note(subject, s.piece, touches)
	}
	if !s.part.IsDot() && r.trusts(bounds) && s.sides == 0 {
		r.seen[subject] |= astray | outside
	}
}

// noteLostDots notes the dots that are not in the region, of which a walk says nothing.
func (r *relation) noteLostDots(edges *Layer, numbers func(int) int) {
	for i, e := range edges.slanted {
		if subject := numbers(edges.Len() - len(edges.slanted) + i); !e.IsDot() {
			continue
		} else if r.seen[subject]&touches == 0 {
			r.seen[subject] |= outside | astray
		} else if r.seen[subject]&overlaps == 0 {
			r.seen[subject] |= outside
		}
	}
}

// regions walks the outline of each along the other. Whatever two pieces share, and whatever one has
// that the other lacks, is bounded by a vertical edge of one of them, unless edges slant.
func (r *relation) regions(b *Layer, test Test) {
	a, ofA, ofB := r.subjects.Layer, r.subjects.pieces.of, r.otherPieces()
	onlyVertical := test != Outlined && rectilinear(a, b) && !a.crosses(r.subjects.pieces, r.known)
	classify := func(s stretch) (c contact, lacksRight, hasLeft bool) {
		bounds := s.part.Bounds()
		if s.sides != 0 && r.trusts(bounds) {
			c = touches
		}
		if s.part.IsDot() || !r.trusts(bounds) {
			return c, false, false
		}
		if s.sides&onRight != 0 {
			c |= overlaps
		}
		return c, s.sides&onRight == 0, s.sides&onLeft != 0
	}
	walk(a, b, ofB, onlyVertical, func(s stretch) {
		c, lacksRight, hasLeft := classify(s)
		subject := int(ofA[s.edge])
		if c != 0 {
			r.note(subject, s.piece, c)
		}
		if lacksRight {
			if r.seen[subject] |= outside; s.sides == 0 {
				r.seen[subject] |= astray
			}
		}
		if hasLeft && ofB != nil {
			r.exceeds[s.piece] = true
		}
	})
	unsettled := func(c contact) bool { return c&overlaps == 0 }
	if ofB == nil && (test == Interacting || test == Overlapping) && !slices.ContainsFunc(r.seen, unsettled) {
		return
	}
	walk(b, a, ofA, onlyVertical, func(s stretch) {
		c, lacksRight, hasLeft := classify(s)
		var other int32
		if ofB != nil {
			other = ofB[s.edge]
			r.exceeds[other] = r.exceeds[other] || lacksRight
		}
		if c != 0 {
			r.note(int(s.piece), other, c)
		}
		if hasLeft {
			r.seen[s.piece] |= outside
		}
	})
	// A piece that fills all that is known has no edge there.
	if center := (Point{X: r.known.MinX + 1, Y: r.known.MinY + 1}); r.known != Everywhere() && r.others.Layer == nil &&
		len(r.seen) == 1 &&
		r.seen[0]&overlaps == 0 && a.windingAt(center, false) > 0 && b.windingAt(center, false) > 0 {
		r.seen[0] |= touches | overlaps
	}
}

// edges relates two layers of edges, of which the second is merged.
func (r *relation) edges(a, b *Layer) {
	covered := make([]int64, a.Len())
	eachMeeting(a, b, func(i, j int) {
		e, o := a.Edge(i), b.Edge(j)
		if !r.trusts(Cut(e.Bounds(), o.Bounds())) {
			return
		}
		c, shared := touches, e.shared(o)
		if covered[i] += shared; shared > 0 || e.crosses(o) {
			c |= overlaps
		}
		if e != o {
			c |= exceeded
		}
		r.note(i, int32(j), c)
	})
	for i, length := range covered {
		if bounds := a.Edge(i).Bounds(); r.seen[i] == 0 ||
			length < longerSide(Cut(bounds, r.known)) && !a.Edge(i).slants() ||
			length < longerSide(bounds) && Within(bounds, r.known) {
			r.seen[i] |= outside
		}
	}
}

// pairsToRegion relates both edges of each pair.
func (r *relation) pairsToRegion(b *Layer) {
	pairs := r.subjects.pairs
	edges := boundaryOfEdges(2*len(pairs), func(i int) (Edge, int) {
		if i%2 == 0 {
			return pairs[i/2].First, i / 2
		}
		return pairs[i/2].Second, i / 2
	})
	dotSeen := make([]bool, edges.Len())
	walk(edges.Layer, b, nil, false, func(s stretch) {
		dotSeen[s.edge] = dotSeen[s.edge] || s.sides != 0
		r.noteStretch(int(edges.ofRaw.of[s.edge]), s, false)
	})
	for i, seen := range dotSeen {
		if e := edges.Edge(i); !seen && e.IsDot() && r.trusts(e.Bounds()) {
			r.seen[edges.ofRaw.of[i]] |= astray
		}
	}
}

// oneByOne relates objects that may overlap others of their own layer: each with each whose box it touches.
func (r *relation) oneByOne(b *Layer, s Selection) {
	subjects, others := r.subjects.separate(s.Apart), []*Layer{b}
	if r.others.Layer != nil {
		others = r.others.separate(s.OthersApart)
	}
	boxes := func(layers []*Layer) func(int) Box { return func(i int) Box { return layers[i].bounds } }
	contained := make([]bool, len(subjects))
	eachTouching(indexOf(len(subjects), 0, boxes(subjects)), indexOf(len(others), 0, boxes(others)), func(i, j int) {
		near := others[j].Clip(Grown(others[j].SlantReach(subjects[i].bounds), 2))
		one := relate(objectsOf(subjects[i], false), near, Selection{Test: Inside}, false, r.known)
		var c contact
		for _, seen := range one.seen {
			c |= seen
		}
		contained[i] = contained[i] || c&outside == 0
		if (s.Test == Covering || s.Test == Equal) && !Not(others[j], subjects[i]).Empty() ||
			s.Test == Equal && c&outside != 0 {
			c |= exceeded
		}
		r.note(i, int32(j), c&^outside)
	})
	for i, is := range contained {
		if !is {
			r.seen[i] |= outside
		}
	}
}

// separate returns each object as a layer. A pair stands for the polygon between its edges.
func (o objects) separate(apart bool) []*Layer {
	if o.Kind == Region {
		return o.Pieces(apart)
	}
	all := make([]*Layer, o.Len())
	for i := range all {
		switch o.Kind {
		case Raw:
			all[i] = mergeRaw(o.raw[i:i+1], 1)
		case Pairs:
			if all[i] = FillRing(o.pairs[i].ring(0)); all[i].Empty() {
				all[i] = fromEdges(Edges, []Edge{o.pairs[i].First, o.pairs[i].Second})
			}
		case Texts:
			all[i] = New(Texts, Objects{Texts: o.texts[i : i+1]})
		default:
			all[i] = fromEdges(Edges, []Edge{o.Edge(i)})
		}
	}
	return all
}

// crosses reports whether a piece runs from one side of a window to the other, and so may show no vertical edge there.
func (l *Layer) crosses(p *pieces, window Box) bool {
	across := func(b Box) bool { return b.MinX <= window.MinX && b.MaxX >= window.MaxX }
	return across(l.bounds) && slices.ContainsFunc(p.list, func(c piece) bool { return across(c.bounds) })
}

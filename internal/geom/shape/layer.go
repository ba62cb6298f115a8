package shape

import (
	"cmp"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/boxtree"
	"github.com/rectcheck/rectcheck/layout"
)

// Layer is a set of objects of one kind. It never changes, so goroutines may share it, and an
// operation that changes nothing returns its operand.
//
// A region is held as its outline. Like a layer of edges, it numbers first its vertical edges, then
// the horizontal ones, and then the others. Each is as long as it can be, but ends where the tip of a gap
// touches it, since the material on either side of that may be of different pieces.
type Layer struct {
	Kind Kind

	vertical, horizontal []span // each sorted by at and then low
	slanted              []Edge // and dots
	pairs                []Pair
	texts                []Text
	raw                  []Polygon

	bounds Box
	rough  []Box // around each edge that Clip bent, since it had no grid point on the border

	pieces [2]lazy[*pieces] // together, and apart
	index  lazy[boxindex.Index[int32]]
}

type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(work func() T) T {
	l.once.Do(func() { l.value = work() })
	return l.value
}

var nothing = [...]*Layer{
	(&Layer{Kind: Region}).bounded(), (&Layer{Kind: Edges}).bounded(), (&Layer{Kind: Pairs}).bounded(),
	(&Layer{Kind: Texts}).bounded(), (&Layer{Kind: Raw}).bounded(),
}

// Nothing returns the empty layer of a kind.
func Nothing(kind Kind) *Layer { return nothing[kind] }

// New makes a layer from the objects of its kind. It keeps their memory.
func New(kind Kind, o Objects) *Layer {
	switch kind {
	case Region:
		return mergeRaw(o.Polygons, 1)
	case Edges:
		return fromEdges(Edges, o.Edges)
	case Pairs:
		return (&Layer{Kind: kind, pairs: o.Pairs}).finished()
	case Texts:
		return (&Layer{Kind: kind, texts: o.Texts}).finished()
	}
	return (&Layer{Kind: kind, raw: o.Polygons}).finished()
}

// fromEdges sorts edges into a layer. Those of a region must be its merged outline.
func fromEdges(kind Kind, edges []Edge) *Layer {
	l := &Layer{Kind: kind}
	for _, e := range edges {
		l.add(e)
	}
	return l.sorted()
}

// add appends an edge to its list.
func (l *Layer) add(e Edge) {
	switch from, to := e.From, e.To; {
	case e.slants() || from == to:
		l.slanted = append(l.slanted, e)
	case from.Y < to.Y:
		l.vertical = append(l.vertical, span{from.X, from.Y, to.Y, 1})
	case from.Y > to.Y:
		l.vertical = append(l.vertical, span{from.X, to.Y, from.Y, -1})
	case from.X < to.X:
		l.horizontal = append(l.horizontal, span{from.Y, from.X, to.X, -1})
	default:
		l.horizontal = append(l.horizontal, span{from.Y, to.X, from.X, 1})
	}
}

// sorted finishes a layer whose edges were added in any order.
func (l *Layer) sorted() *Layer {
	w := borrow()
	defer w.release()
	w.sortSpans(l.vertical)
	w.sortSpans(l.horizontal)
	slices.SortFunc(l.slanted, CompareEdges)
	return l.finished()
}

func (l *Layer) finished() *Layer {
	if l.Empty() && len(l.rough) == 0 {
		return nothing[l.Kind]
	}
	return l.bounded()
}

func (l *Layer) bounded() *Layer {
	b := layout.EmptyBox()
	if v, h := l.vertical, l.horizontal; l.Kind == Region && len(l.slanted) == 0 && len(v) > 0 && len(h) > 0 {
		l.bounds = Box{MinX: v[0].at, MinY: h[0].at, MaxX: v[len(v)-1].at, MaxY: h[len(h)-1].at}
		return l
	}
	if all := extent(l.vertical); len(l.vertical) > 0 {
		b = Box{MinX: all.at, MinY: all.low, MaxX: all.side, MaxY: all.high}
	}
	if all := extent(l.horizontal); len(l.horizontal) > 0 {
		b = b.Union(Box{MinX: all.low, MinY: all.at, MaxX: all.high, MaxY: all.side})
	}
	for i := len(l.vertical) + len(l.horizontal); i < l.Len(); i++ {
		b = b.Union(l.boundsOf(i))
	}
	l.bounds = b
	return l
}

// Len is the number of objects, or for a region of its edges.
func (l *Layer) Len() int { return l.edgeCount() + len(l.pairs) + len(l.texts) + len(l.raw) }

func (l *Layer) edgeCount() int { return len(l.vertical) + len(l.horizontal) + len(l.slanted) }

// Empty reports whether the layer holds nothing.
func (l *Layer) Empty() bool { return l.Len() == 0 }

// Bounds is the box around all objects.
func (l *Layer) Bounds() Box { return l.bounds }

// Bytes is about how much memory the layer takes once it has been worked with.
func (l *Layer) Bytes() int {
	return 300 + 28*l.edgeCount() + 48*len(l.pairs) + 40*len(l.texts) + 100*len(l.raw)
}

// Edge returns an edge of a region or of a layer of edges.
func (l *Layer) Edge(i int) Edge {
	if i < len(l.vertical) {
		return l.vertical[i].upright()
	}
	if i -= len(l.vertical); i < len(l.horizontal) {
		return l.horizontal[i].level()
	}
	return l.slanted[i-len(l.horizontal)]
}

// upright is a vertical span as an edge.
func (s span) upright() Edge {
	if s.side < 0 {
		s.low, s.high = s.high, s.low
	}
	return Edge{Point{X: s.at, Y: s.low}, Point{X: s.at, Y: s.high}}
}

// level is a horizontal span as an edge.
func (s span) level() Edge {
	if s.side > 0 {
		s.low, s.high = s.high, s.low
	}
	return Edge{Point{X: s.low, Y: s.at}, Point{X: s.high, Y: s.at}}
}

// boundsOf is the box around one of the Len things that the layer holds.
func (l *Layer) boundsOf(i int) Box {
	switch l.Kind {
	case Pairs:
		return l.pairs[i].Bounds()
	case Texts:
		return Edge{l.texts[i].At, l.texts[i].At}.Bounds()
	case Raw:
		return layout.BoxAround(l.raw[i].Hull)
	default:
		return l.Edge(i).Bounds()
	}
}

func (l *Layer) appendEdges(dst []Edge) []Edge {
	dst = slices.Grow(dst, l.edgeCount())
	for i := range l.edgeCount() {
		dst = append(dst, l.Edge(i))
	}
	return dst
}

// Objects lists what the layer holds. Callers must not change the lists. With apart, polygons
// that only touch at a corner are separate.
func (l *Layer) Objects(apart bool) Objects {
	switch l.Kind {
	case Region:
		return Objects{Polygons: l.polygons(apart)}
	case Edges:
		return Objects{Edges: l.appendEdges(nil)}
	default:
		return Objects{Polygons: l.raw, Pairs: l.pairs, Texts: l.texts}
	}
}

// keep returns the layer of those of its Len things that are marked.
func (l *Layer) keep(marked []bool) *Layer {
	count := countOf(marked)
	if count == len(marked) {
		return l
	}
	if count == 0 && len(l.rough) == 0 {
		return nothing[l.Kind]
	}
	v, h := len(l.vertical), len(l.horizontal)
	return (&Layer{
		Kind: l.Kind, vertical: kept(l.vertical, marked), horizontal: kept(l.horizontal, marked[v:]),
		slanted: kept(l.slanted, marked[v+h:]), pairs: kept(l.pairs, marked), texts: kept(l.texts, marked),
		raw: kept(l.raw, marked), rough: l.rough,
	}).bounded()
}

// kept has no branch on the marks, which come in no pattern.
func kept[T any](all []T, marked []bool) []T {
	if len(all) == 0 {
		return nil
	}
	some, count := make([]T, countOf(marked[:len(all)])+1), 0
	for i := range all {
		some[count] = all[i]
		count += boxtree.Bit[int](marked[i])
	}
	return some[:count:count]
}

func countOf(marked []bool) (count int) {
	for _, is := range marked {
		count += boxtree.Bit[int](is)
	}
	return count
}

// orOperand returns an operand in place of a result that is the same, so that what is known about
// the operand need not be worked out again.
func (l *Layer) orOperand(operands ...*Layer) *Layer {
	for _, o := range operands {
		if o.Kind == l.Kind && slices.Equal(l.vertical, o.vertical) && slices.Equal(l.horizontal, o.horizontal) &&
			slices.Equal(l.slanted, o.slanted) {
			return o
		}
	}
	return l
}

// Moved returns the layer shifted.
func (l *Layer) Moved(x, y int32) *Layer {
	if l.Empty() && len(l.rough) == 0 || x == 0 && y == 0 {
		return l
	}
	point := func(p Point) Point { return Point{X: p.X + x, Y: p.Y + y} }
	ring := func(r []Point) []Point { return mapped(r, point) }
	return (&Layer{
		Kind:       l.Kind,
		vertical:   mapped(l.vertical, func(s span) span { return span{s.at + x, s.low + y, s.high + y, s.side} }),
		horizontal: mapped(l.horizontal, func(s span) span { return span{s.at + y, s.low + x, s.high + x, s.side} }),
		slanted:    mapped(l.slanted, func(e Edge) Edge { return e.Moved(x, y) }),
		pairs:      mapped(l.pairs, func(p Pair) Pair { return Pair{p.First.Moved(x, y), p.Second.Moved(x, y), p.Symmetric, p.Limit} }),
		texts:      mapped(l.texts, func(t Text) Text { return Text{point(t.At), t.Text} }),
		raw:        mapped(l.raw, func(p Polygon) Polygon { return Polygon{ring(p.Hull), mapped(p.Holes, ring)} }),
		rough:      mapped(l.rough, func(b Box) Box { return Box{MinX: b.MinX + x, MinY: b.MinY + y, MaxX: b.MaxX + x, MaxY: b.MaxY + y} }),
	}).bounded()
}

func mapped[T, U any](all []T, change func(T) U) []U {
	if len(all) == 0 {
		return nil
	}
	changed := make([]U, len(all))
	for i := range all {
		changed[i] = change(all[i])
	}
	return changed
}

func compareSpans(a, b span) int {
	return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high), cmp.Compare(a.side, b.side))
}

// withSortedSlants finishes a layer whose spans are sorted, and drops slanted edges and dots that repeat.
func (l *Layer) withSortedSlants() *Layer {
	slices.SortFunc(l.slanted, CompareEdges)
	l.slanted = slices.Compact(l.slanted)
	return l.finished()
}

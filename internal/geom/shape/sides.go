package shape

import (
	"cmp"
	"math"
	"slices"
)

// Opposite says what becomes of the part of an edge that has a violation right across its polygon.
type Opposite string

// The choices.
const (
	AnyOpposite  Opposite = ""
	NotOpposite  Opposite = "not"  // it is dropped
	OnlyOpposite Opposite = "only" // all else is dropped
)

// Sides judges the pairs of a check by how they lie around the polygon that their first edge belongs to.
// A symmetric pair is judged for each of its polygons. The zero value keeps the pairs that have a polygon.
type Sides struct {
	Opposite Opposite `json:"opposite,omitempty"`
	// Allowed lists the sets of sides on which a rectangle may have violations, as bits in their order
	// round it. A set stands for its turns too. Only violations that cover a whole side count.
	Allowed []int `json:"allowed,omitempty"`
	// Partly has every violation count as one of the whole edge.
	Partly bool `json:"partly,omitempty"`
}

// Run returns what is left of the pairs. After a filter, what is left of a symmetric pair is one
// edge, paired with its own reverse.
func (s Sides) Run(pairs, polygons *Layer, apart bool, view View) (*Layer, bool) {
	b := boundaryOf(polygons.asChecked(apart), false, apart)
	pieces := b.pieces()
	owned := make([][]ownedPair, len(pieces.list))
	var near []int32
	for _, p := range pairs.pairs {
		turned := Pair{p.Second, p.First, true, p.Limit}
		for _, one := range []Pair{p, turned}[:1+int(number(p.Symmetric))] {
			near = b.appendNear(near[:0], Grown(one.First.Bounds(), 1))
			if at := slices.IndexFunc(near, func(i int32) bool { return one.First.liesAlong(b.Edge(int(i))) }); at >= 0 {
				piece := pieces.of[near[at]]
				owned[piece] = append(owned[piece], ownedPair{one, b.Edge(int(near[at]))})
			} else if Touch(p.Bounds(), view.Wanted) && view.cuts(p.Bounds()) { // its polygon may be out of sight
				return nil, false
			}
		}
	}
	var left []Pair
	for i, own := range owned {
		piece := &pieces.list[i]
		if !slices.ContainsFunc(own, func(p ownedPair) bool { return Touch(p.Bounds(), view.Wanted) }) {
			continue
		}
		rectangle := piece.edges == 4 && !piece.slanted
		if polygons.Kind == Raw {
			rectangle = len(polygons.raw[i].Hull) == 4 && polygons.raw[i].area() == boxArea(polygons.boundsOf(i))
		}
		if view.cuts(piece.bounds) && (rectangle || s.Opposite != AnyOpposite) {
			return nil, false
		}
		left = s.appendLeft(left, own, rectangle, b)
	}
	return New(Pairs, Objects{Pairs: unitedPairs(left)}), true
}

func boxArea(b Box) float64 { return float64(width(b)) * float64(height(b)) }

// ownedPair is a pair with the edge of which its first is a part.
type ownedPair struct {
	Pair
	edge Edge
}

// liesAlong reports whether e is a part of an edge, but for the rounding of its ends.
func (e Edge) liesAlong(whole Edge) bool {
	return whole.distanceTo(e.From) < 1 && whole.distanceTo(e.To) < 1 && (e.IsDot() || dot(e.way(), whole.way()) > 0)
}

func (s Sides) appendLeft(dst []Pair, own []ownedPair, rectangle bool, b *boundary) []Pair {
	if s.Opposite != AnyOpposite {
		own = s.byOpposite(own, b)
	}
	whole := func(p ownedPair) bool { return s.Partly || p.First == p.edge }
	broken := 0
	for _, p := range own {
		if rectangle && whole(p) {
			broken |= sideBit(p.edge)
		}
	}
	waived := slices.ContainsFunc(s.Allowed, func(set int) bool {
		twice := set | set<<4
		return slices.Contains([]int{set, twice >> 1 & 15, twice >> 2 & 15, twice >> 3 & 15}, broken)
	})
	for _, p := range own {
		switch {
		case waived && whole(p):
		case p.Symmetric && (s.Opposite != AnyOpposite || len(s.Allowed) > 0):
			dst = append(dst, Pair{First: p.First, Second: p.First.Reversed()})
		case p.Symmetric && CompareEdges(p.First, p.Second) > 0:
			dst = append(dst, Pair{p.Second, p.First, true, p.Limit})
		default:
			dst = append(dst, p.Pair)
		}
	}
	return dst
}

func sideBit(e Edge) int {
	switch v := e.way(); {
	case v.y > 0:
		return 1
	case v.x > 0:
		return 2
	case v.y < 0:
		return 4
	}
	return 8
}

// byOpposite cuts each first edge to the parts that have another right across the polygon, or to the rest.
func (s Sides) byOpposite(own []ownedPair, b *boundary) []ownedPair {
	across := Check{Relation: Width, Distance: math.MaxInt32, Metric: Projection}
	var cut []ownedPair
	var near []int32
	for i, p := range own {
		var faced []Edge
		for j, other := range own {
			part, theirs, faces := across.tooClose(p.First, other.First)
			if i == j || !faces || part.IsDot() {
				continue
			}
			near = b.appendNear(near[:0], Pair{First: part, Second: theirs}.Bounds())
			if !slices.ContainsFunc(near, func(k int32) bool {
				e := b.Edge(int(k))
				return e != p.edge && e != other.edge && shields(e, part, theirs)
			}) {
				faced = append(faced, part)
			}
		}
		for _, part := range p.First.stretches(faced, s.Opposite == OnlyOpposite) {
			cut = append(cut, ownedPair{Pair{part, p.Second, p.Symmetric, p.Limit}, p.edge})
		}
	}
	return cut
}

// stretches returns the longest parts of an edge that some of the given parts cover, or that none does.
// The ends of those may be rounded off its line.
func (e Edge) stretches(parts []Edge, covered bool) []Edge {
	if len(parts) == 0 && !covered {
		return []Edge{e}
	}
	along := func(p Point) float64 { return dot(e.way(), way(e.From, p)) }
	slices.SortFunc(parts, func(a, b Edge) int { return cmp.Compare(along(a.From), along(b.From)) })
	var runs []Edge
	for _, part := range parts {
		if last := len(runs) - 1; last < 0 || along(part.From) > along(runs[last].To) {
			runs = append(runs, part)
		} else if along(part.To) > along(runs[last].To) {
			runs[last].To = part.To
		}
	}
	if covered {
		return runs
	}
	var gaps []Edge
	from := e.From
	for _, run := range append(runs, Edge{e.To, e.To}) {
		if along(run.From) > along(from) {
			gaps = append(gaps, Edge{from, run.From})
		}
		from = run.To
	}
	return gaps
}

// Unbroken returns the parts of a polygon's outline that pass a check, given the pairs that break it
// with and without shielding. As in KLayout, the two lines that close each of the latter to a quadrangle
// count as edges too: they break the check with real ones, and they shield.
func (c *Check) Unbroken(polygon, pairs, transparent *Layer) *Layer {
	var sides []Edge
	for _, p := range transparent.pairs {
		first, second := c.facingEdges(p)
		sides = append(sides, Edge{first.From, second.To}, Edge{second.From, first.To})
	}
	edges, closing := EdgesOf(polygon), fromEdges(Edges, sides)
	var near []int32
	open := mapped(pairs.pairs, func(p Pair) bool {
		first, second := c.facingEdges(p)
		near = closing.appendNear(near[:0], p.Bounds())
		return c.Transparent ||
			!slices.ContainsFunc(near, func(i int32) bool { return shields(closing.Edge(int(i)), first, second) })
	})
	further, _ := c.Run(edges, closing, false, Whole(), nil)
	broken := Join(FirstEdges(pairs.keep(open)), FirstEdges(further))
	var left, parts []Edge
	for i := range edges.Len() {
		e := edges.Edge(i)
		near, parts = broken.appendNear(near[:0], Grown(e.Bounds(), 1)), parts[:0]
		for _, k := range near {
			if part := broken.Edge(int(k)); !part.IsDot() && part.liesAlong(e) {
				parts = append(parts, part)
			}
		}
		left = append(left, e.stretches(parts, false)...)
	}
	return fromEdges(Edges, left)
}

// facingEdges returns the edges of a pair so that they run against each other.
func (c *Check) facingEdges(p Pair) (first, second Edge) {
	if c.Relation == Enclosing || c.Relation == Enclosed {
		return p.First, p.Second.Reversed()
	}
	return p.First, p.Second
}

// Doubled returns each edge paired with its own reverse.
func Doubled(edges *Layer) *Layer {
	return New(Pairs, Objects{Pairs: mapped(edges.appendEdges(nil), func(e Edge) Pair {
		return Pair{First: e, Second: e.Reversed()}
	})})
}

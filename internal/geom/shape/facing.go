package shape

import (
	"cmp"
	"math"
	"slices"
)

// boundary is the edges of one operand of a check, looking into their polygons or out of them.
type boundary struct {
	*Layer
	outward bool
	apart   bool
	ofRaw   *pieces // of raw polygons, each of which is a piece
}

func boundaryOf(l *Layer, outward, apart bool) *boundary {
	if l.Kind != Raw {
		return &boundary{Layer: l, outward: outward, apart: apart}
	}
	var edges []Edge
	var owners []int
	for i, polygon := range l.raw {
		edges = polygon.appendEdges(edges)
		owners = append(owners, slices.Repeat([]int{i}, len(edges)-len(owners))...)
	}
	b := boundaryOfEdges(len(edges), func(i int) (Edge, int) { return edges[i], owners[i] })
	b.outward, b.ofRaw.list = outward, make([]piece, len(l.raw))
	return b
}

// boundaryOfEdges sorts edges into a layer, and keeps the owner of each.
func boundaryOfEdges(count int, edge func(i int) (e Edge, owner int)) *boundary {
	type owned struct {
		Edge
		owner int32
	}
	var vertical, horizontal, others []owned
	for i := range count {
		switch e, owner := edge(i); {
		case e.slants() || e.IsDot():
			others = append(others, owned{e, int32(owner)})
		case e.From.X == e.To.X:
			vertical = append(vertical, owned{e, int32(owner)})
		default:
			horizontal = append(horizontal, owned{e, int32(owner)})
		}
	}
	byX := func(a, b owned) int { return cmp.Compare(a.From.X, b.From.X) }
	slices.SortFunc(vertical, byX)
	slices.SortFunc(horizontal, func(a, b owned) int { return cmp.Compare(a.From.Y, b.From.Y) })
	slices.SortFunc(others, byX)
	b := &boundary{Layer: &Layer{Kind: Edges}, ofRaw: &pieces{}}
	for _, e := range slices.Concat(vertical, horizontal, others) {
		b.add(e.Edge)
		b.ofRaw.of = append(b.ofRaw.of, e.owner)
	}
	b.bounded()
	return b
}

// ofPolygons reports whether the edges are outlines, and not a layer of edges.
func (b *boundary) ofPolygons() bool { return b.Kind == Region || b.ofRaw != nil }

func (b *boundary) pieces() *pieces {
	if b.ofRaw != nil {
		return b.ofRaw
	}
	return b.piecesOf(b.apart)
}

// turned makes one of the edges look to its right, and turns it back again.
func (b *boundary) turned(e Edge) Edge {
	if b.outward {
		return e.Reversed()
	}
	return e
}

// look is the side of a span that looks toward greater coordinates.
func (b *boundary) look() int32 {
	if b.outward {
		return -1
	}
	return 1
}

// reach is how far apart in x or y the nearest points of two edges can be that break the check.
func (c *Check) reach(slanted bool) int32 {
	if slanted && c.Metric == Square {
		return int32(math.Ceil(c.Distance * math.Sqrt2))
	}
	return int32(math.Ceil(c.Distance))
}

// Reach is how far from a point the edges can lie that decide whether a pair passes through it.
func (c *Check) Reach(slanted bool) int64 { return 2*int64(c.reach(slanted)) + 3 }

// candidates visits, once each, the pairs of an edge of a and an edge of b that may break the check.
// If a and b are the same, it visits a pair in one order only.
//
// Horizontal and vertical edges that face each other are found by a sweep, since they are sorted
// already. All others are found by a join of their indexes.
func (c *Check) candidates(w *workspace, a, b *boundary, visit func(ofA, ofB int)) {
	all := Grown(a.bounds.Union(b.bounds), c.reach(true))
	if c.AngleLimit > 180 || longerSide(all) >= math.MaxInt32-1 || !Within(all, Everywhere()) {
		c.join(a, 0, a.Len(), b, 0, b.Len(), visit)
		return
	}
	c.facing(w, a, b, visit)
	levelA, slantedA := len(a.vertical), len(a.vertical)+len(a.horizontal)
	levelB, slantedB := len(b.vertical), len(b.vertical)+len(b.horizontal)
	if c.rightAngles() {
		c.join(a, 0, levelA, b, levelB, slantedB, visit)
	}
	c.joinSlanted(a, b, func(ofA, ofB int) {
		if a != b || ofB < ofA {
			visit(ofA, ofB)
		}
	})
	if a == b {
		return
	}
	c.facing(w, b, a, func(ofB, ofA int) { visit(ofA, ofB) })
	if c.rightAngles() {
		c.join(a, levelA, slantedA, b, 0, levelB, visit)
	}
	c.joinSlanted(b, a, func(ofB, ofA int) {
		if ofA < slantedA {
			visit(ofA, ofB)
		}
	})
}

// joinSlanted pairs the slanted edges of one operand with all of another, whose index other checks can use again.
func (c *Check) joinSlanted(a, b *boundary, visit func(ofA, ofB int)) {
	first, reach := a.Len()-len(a.slanted), c.reach(true)
	var near []int32
	for i, e := range a.slanted {
		near = b.appendNear(near[:0], Grown(e.Bounds(), reach))
		look, diamond := a.turned(e), e.diamond()
		// The distance from a short parallel edge can be rounded down by a good part of itself.
		most := int64(reach) + int64(float64(reach)/max(e.Length(), 1)) + 1
		for _, j := range near {
			if o := b.Edge(int(j)); c.opposed(look, b.turned(o)) && !diamond.clearOf(o.diamond(), most) {
				visit(first+i, int(j))
			}
		}
	}
}

// facing finds the parallel spans of which that of near looks toward greater coordinates.
func (c *Check) facing(w *workspace, near, far *boundary, visit func(ofNear, ofFar int)) {
	l, box, round := &w.lanes, near.bounds, c.Metric == Euclidean
	l.sources, l.targets = pick(l.sources, near.vertical, near.look(), 0), pick(l.targets, far.vertical, -far.look(), 0)
	l.sweep(box.MinY, box.MaxY, c.Distance, round, visit)
	l.sources = pick(l.sources, near.horizontal, near.look(), len(near.vertical))
	l.targets = pick(l.targets, far.horizontal, -far.look(), len(far.vertical))
	l.sweep(box.MinX, box.MaxX, c.Distance, round, visit)
}

// join pairs a run of a's edges with a run of b's.
func (c *Check) join(a *boundary, firstA, endA int, b *boundary, firstB, endB int, visit func(ofA, ofB int)) {
	if firstA == endA || firstB == endB {
		return
	}
	same := a == b && firstA == firstB
	ofA := indexOf(endA-firstA, c.reach(true), func(i int) Box { return a.Edge(firstA + i).Bounds() })
	ofB := indexOf(endB-firstB, 0, func(i int) Box { return b.Edge(firstB + i).Bounds() })
	eachTouching(ofA, ofB, func(i, j int) {
		if !same || i < j {
			visit(firstA+i, firstB+j)
		}
	})
}

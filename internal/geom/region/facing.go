package region

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// Boundary is the edges of a region, looking into the material or out of it.
type Boundary struct {
	Region  *Region
	Outward bool
}

// Edge returns an edge, turned so that it looks to its left.
func (b Boundary) Edge(i int32) Edge {
	e := b.Region.Edge(i)
	if b.Outward {
		e.From, e.To, e.Carrier = e.To, e.From, e.Carrier.Reversed()
	}
	return e
}

// look is the side of a rectilinear edge that looks toward greater coordinates.
func (b Boundary) look() int32 {
	if b.Outward {
		return -1
	}
	return 1
}

// Facing visits, once each, the pairs of an edge of a and an edge of b that run against each
// other, look at each other, and are less than reach apart. It may visit other pairs too.
// If a and b are the same, it visits a pair in one order only.
func (w *Workspace) Facing(a, b Boundary, reach float64, visit func(ofA, ofB int32)) {
	switch {
	case a.Region.Empty() || b.Region.Empty() || reach <= 0:
	case a.Region.slanted() || b.Region.slanted():
		w.facingByIndex(a, b, reach, visit)
	default:
		w.facingBySweep(a, b, reach, visit)
		if a != b {
			w.facingBySweep(b, a, reach, func(ofB, ofA int32) { visit(ofA, ofB) })
		}
	}
}

func (w *Workspace) facingByIndex(a, b Boundary, reach float64, visit func(ofA, ofB int32)) {
	pair := func(_ int, i, j int32) bool {
		p, q := a.Edge(i).Carrier, b.Edge(j).Carrier
		if (p.B.X-p.A.X)*(q.B.X-q.A.X)+(p.B.Y-p.A.Y)*(q.B.Y-q.A.Y) < 0 {
			visit(i, j)
		}
		return true
	}
	// The only error is that of the context.
	if ofA := w.indexEdges(a.Region, reach/2); a == b {
		_ = ofA.Pairs(context.Background(), false, 1, pair)
	} else {
		_ = ofA.Join(context.Background(), w.indexEdges(b.Region, reach/2), false, 1, pair)
	}
}

// facingBySweep finds the pairs in which the edge of near looks toward greater coordinates.
func (w *Workspace) facingBySweep(near, far Boundary, reach float64, visit func(ofNear, ofFar int32)) {
	n, f, l, box := near.Region, far.Region, &w.lanes, near.Region.bounds()
	l.sources, l.targets = pick(l.sources, n.vertical, near.look(), 0), pick(l.targets, f.vertical, -far.look(), 0)
	l.sweep(box.MinY, box.MaxY, reach, visit)
	l.sources = pick(l.sources, n.horizontal, near.look(), len(n.vertical))
	l.targets = pick(l.targets, f.horizontal, -far.look(), len(f.vertical))
	l.sweep(box.MinX, box.MaxX, reach, visit)
}

// numbered is a span with its number in the region.
type numbered struct{ at, low, high, number int32 }

// pick lists the spans of one side. Sides come in no pattern, so it does without a branch.
func pick(dst []numbered, spans []span, side int32, firstNumber int) []numbered {
	dst = slices.Grow(dst[:0], len(spans))[:len(spans)]
	count := int32(0)
	for i, e := range spans {
		dst[count] = numbered{e.at, e.low, e.high, int32(firstNumber + i)}
		count += (e.side*side + 1) >> 1
	}
	return dst[:count]
}

// lanes cuts the sweep line into equal stretches. Each lists the sources that crossed it, the
// latest first, so a search from a target stops at the first that lies too far back.
type lanes struct {
	sources, targets []numbered
	latest           []int32 // for each lane, a position in visits; 0 is one that is always too far
	visits           []laneVisit
}

type laneVisit struct{ at, source, earlier int32 }

// sweep pairs the sources, which lie between base and top, with the targets.
func (l *lanes) sweep(base, top int32, reach float64, visit func(source, target int32)) {
	sources, height, most := l.sources, top-base, int32(math.Ceil(reach))-1
	shift := laneShift(sources, height, most)
	l.latest = slices.Grow(l.latest[:0], int(height>>shift)+1)[:height>>shift+1]
	clear(l.latest)
	latest, visits, next := l.latest, append(l.visits[:0], laneVisit{at: math.MinInt32}), 0
	for _, target := range l.targets {
		oldest := target.at - most
		for ; next < len(sources) && sources[next].at <= target.at; next++ {
			if s := sources[next]; s.at >= oldest {
				for lane := (s.low - base) >> shift; lane <= (s.high-base)>>shift; lane++ {
					visits = append(visits, laneVisit{s.at, int32(next), latest[lane]})
					latest[lane] = int32(len(visits) - 1)
				}
			}
		}
		if visits[len(visits)-1].at < oldest {
			continue
		}
		first := max(target.low-most-base, 0) >> shift
		for lane, last := first, min(target.high+most-base, height)>>shift; lane <= last; lane++ {
			for v := visits[latest[lane]]; v.at >= oldest; v = visits[v.earlier] {
				s := sources[v.source]
				along, across := int64(max(s.low-target.high, target.low-s.high, 0)), int64(target.at-s.at)
				if float64(along*along+across*across) < reach*reach && lane == max(first, (s.low-base)>>shift) {
					visit(s.number, target.number)
				}
			}
		}
	}
	l.visits = visits
}

// laneShift makes lanes a little wider than the mean edge is long, and no more than there are edges.
func laneShift(edges []numbered, height, reach int32) uint {
	const sample = 8
	var length int64
	for i := 0; i < len(edges); i += sample {
		length += sample * int64(edges[i].high-edges[i].low)
	}
	count := int64(len(edges))
	return uint(bits.Len64(uint64(max(length/count, int64(height)/count, int64(reach))))) & 31
}

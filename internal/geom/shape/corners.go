package shape

import "math"

// Corners chooses vertices of polygons by how far the outline turns there, in degrees. A turn to the
// left, at a concave corner, is positive.
type Corners struct {
	Turn     Range // a whole circle more or less makes no difference
	Absolute bool  // turns to the right are positive too
	Invert   bool
	Apart    bool
}

func (c Corners) wants(turn float64) bool {
	if c.Absolute {
		return c.Turn.Holds(math.Abs(turn)) != c.Invert
	}
	bounded := c.Turn.Min != nil && c.Turn.Max != nil
	return (c.Turn.Holds(turn) || bounded && (c.Turn.Holds(turn+360) || c.Turn.Holds(turn-360))) != c.Invert
}

// Run returns a dot for each corner, or if kind is Pairs the edges that arrive and leave there.
func (c Corners) Run(l *Layer, kind Kind) *Layer {
	if l.Kind == Region && rectilinear(l) && !c.wants(90) && !c.wants(-90) {
		return nothing[kind]
	}
	if l.Kind == Region && rectilinear(l) && kind == Edges {
		return c.rightAngles(l)
	}
	var found Objects
	l.eachTurn(c.Apart, func(before, e, _ Edge) {
		v, w := before.way(), e.way()
		switch {
		case !c.wants(degrees(cross(v, w), dot(v, w))):
		case kind == Pairs:
			found.Pairs = append(found.Pairs, Pair{First: before, Second: e})
		default:
			found.Edges = append(found.Edges, Edge{e.From, e.From})
		}
	})
	return New(kind, found)
}

// rightAngles is Run for the dots of a rectilinear region. A corner is convex if the horizontal edge leaves
// the vertical one toward its material.
func (c Corners) rightAngles(l *Layer) *Layer {
	w := borrow()
	defer w.release()
	v, convex := l.vertical, make([]bool, 2*len(l.vertical))
	w.along.fitEnds(v)
	for i, key := range w.along.sorted() {
		convex[uint32(key)] = (i%2 == 0) == (v[uint32(key)>>1].side > 0)
	}
	wantsConvex, wantsConcave := c.wants(-90), c.wants(90)
	var dots []Edge
	for i, s := range v {
		if i+1 < len(v) && v[i+1].at == s.at && v[i+1].low == s.high { // two corners meet
			convex[2*i+1], convex[2*i+2] = c.Apart, c.Apart
		}
		for end, p := range [2]Point{{X: s.at, Y: s.low}, {X: s.at, Y: s.high}} {
			if is := convex[2*i+end]; is && wantsConvex || !is && wantsConcave {
				dots = append(dots, Edge{p, p})
			}
		}
	}
	return (&Layer{Kind: Edges, slanted: dots}).finished()
}

// eachTurn visits each edge of polygons with its two neighbours.
func (l *Layer) eachTurn(apart bool, visit func(before, e, after Edge)) {
	var edges []Edge
	around := func(ring []Point, _ int) {
		edges = edges[:0]
		for i, p := range ring {
			edges = append(edges, Edge{p, ring[(i+1)%len(ring)]})
		}
		for i, e := range edges {
			visit(edges[(i+len(edges)-1)%len(edges)], e, edges[(i+1)%len(edges)])
		}
	}
	if l.Kind == Region {
		l.eachContour(apart, around)
		return
	}
	for _, piece := range l.Separate(false) {
		piece.eachContour(false, around)
	}
}

// Bend is how an outline turns at the two ends of an edge.
type Bend string

// The bends.
const (
	Convex  Bend = "convex"   // right and right
	Concave Bend = "concave"  // left and left
	StepIn  Bend = "step_in"  // right and then left
	StepOut Bend = "step_out" // left and then right
	Step    Bend = "step"     // either step
)

// BentEdges returns the edges of polygons that have a bend, or with invert the others.
func BentEdges(l *Layer, bend Bend, invert, apart bool) *Layer {
	bends := [2][2]Bend{{Convex, StepIn}, {StepOut, Concave}}
	var edges []Edge
	l.eachTurn(apart, func(before, e, after Edge) {
		first, second := max(turn(before.way(), e.way()), 0), max(turn(e.way(), after.way()), 0)
		if (bend == bends[first][second] || bend == Step && first != second) != invert {
			edges = append(edges, e)
		}
	})
	return fromEdges(Edges, edges)
}

// OddParts returns where a raw polygon overlaps itself or runs the wrong way round.
func OddParts(l *Layer) *Layer { return windingOutside(l, threshold{0, 2}) }

// Twisted reports whether a ring runs both ways round, as an 8 does.
func Twisted(ring []Point) bool {
	return convexSense(ring) == 0 &&
		!windingOutside(New(Raw, Objects{Polygons: []Polygon{{Hull: ring}}}), threshold{0, math.MaxInt32}).Empty()
}

func windingOutside(l *Layer, usual threshold) *Layer {
	var c Canvas
	for _, p := range l.raw {
		if len(p.Holes) == 0 && convexSense(p.Hull) != 0 {
			continue
		}
		weight := int32(1)
		if signedArea(p.Hull) == 0 { // of two equal loops, KLayout takes this one for the odd one
			weight = -1
		}
		var s sketch
		for _, e := range p.appendEdges(nil) {
			s.addEdge(e, weight)
		}
		c.AddRegion(s.region(usual))
	}
	return c.Region()
}

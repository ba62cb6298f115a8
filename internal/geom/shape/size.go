package shape

import (
	"math"

	"github.com/rectcheck/rectcheck/layout"
)

// cornerReach is, for each of KLayout's corner modes, how far a moved edge may be drawn out to meet
// the next, as a multiple of the distance moved. A sharper corner is cut off there.
var cornerReach = [...]float64{0, math.Sqrt2 - 1, 1, math.Sqrt2 + 1, 10, 100}

// SquareCorners is the least mode that keeps right angles.
const SquareCorners = 2

// SizeReach is how far from a point the edges can lie that decide whether Size covers it.
func SizeReach(x, y int32, mode int, slanted bool) int64 {
	distance := max(math.Abs(float64(x)), math.Abs(float64(y)))
	if slanted {
		distance = distance*math.Hypot(1, cornerReach[mode]) + 2 + thinReach(distance)
	}
	return int64(math.Ceil(distance))
}

// Size moves each edge of polygons outward, by x along that axis and by y along the other.
// Negative distances move them inward. If the signs differ, that of the sum counts for both.
func Size(l *Layer, x, y int32, mode int) *Layer {
	switch {
	case l.Kind == Raw:
		return l.mapRaw(func(region *Layer) *Layer { return Size(region, x, y, mode) })
	case l.Empty() || x == 0 && y == 0:
		return l
	case int64(x)*int64(y) < 0 && x <= -y:
		return Size(l, min(x, -x), min(y, -y), mode)
	case int64(x)*int64(y) < 0:
		return Size(l, max(x, -x), max(y, -y), mode)
	case rectilinear(l) && mode >= SquareCorners:
		return sizeRectilinear(l, x, y)
	}
	var s sketch
	var moved []Point
	l.eachContour(false, func(ring []Point, _ int) {
		if mode == 0 || !vanishes(ring, x, y) {
			ring = thinned(ring, math.Abs(float64(x)+float64(y))/2)
			moved = appendOffset(moved[:0], ring, float64(x), float64(y), cornerReach[mode])
			s.addRing(moved, 1)
		}
	})
	return s.region(positive)
}

// vanishes reports whether a ring is so small that sizing leaves nothing of it, and may skip it. The moved
// corners of a ring that is not convex can reach into its neighbours, so it is skipped only if it is a fine curve.
func vanishes(ring []Point, x, y int32) bool {
	const fine = 256
	b := layout.BoxAround(ring)
	if width(b)+2 >= 2*max(int64(x), -int64(x)) && height(b)+2 >= 2*max(int64(y), -int64(y)) ||
		(signedArea(ring) > 0) != (int64(x)+int64(y) < 0) {
		return false
	}
	turns, odd := 0, 0
	for i, p := range ring {
		e := Edge{p, ring[(i+1)%len(ring)]}
		if turns += e.side(ring[(i+2)%len(ring)]); e.slants() && !e.diagonal() {
			odd++
		}
	}
	return max(turns, -turns) == len(ring) || odd > fine
}

// mapRaw changes each raw polygon by itself.
func (l *Layer) mapRaw(change func(region *Layer) *Layer) *Layer {
	var changed []Polygon
	var c Canvas
	for _, p := range l.raw {
		c.AddPolygon(p)
		changed = append(changed, change(c.Region()).polygons(false)...)
	}
	return New(Raw, Objects{Polygons: changed})
}

// sizeRectilinear sizes in y and then in x. Along one axis it is enough to move the edges across it:
// where two pass each other the winding number drops below zero.
func sizeRectilinear(l *Layer, x, y int32) *Layer {
	w := borrow()
	defer w.release()
	rule := fillUnion
	if x < 0 || y < 0 {
		rule = fillRemainder
	}
	if y == 0 {
		w.events = append(w.events[:0], l.vertical...)
	} else {
		w.events = moveOutward(append(w.events[:0], l.horizontal...), y)
		w.moved = w.sweep(w.moved[:0], w.events, rule)
		w.events = w.connectSwept(w.events[:0], w.moved)
	}
	return w.swept(moveOutward(w.events, x), rule)
}

func moveOutward(edges []span, d int32) []span {
	for i := range edges {
		edges[i].at -= edges[i].side * d
	}
	return edges
}

// appendOffset appends a ring with each edge moved to its left. Where two moved edges overlap, the
// ring loops back through the old corner, so that the winding numbers come out right however
// short the edges are.
func appendOffset(dst, ring []Point, x, y, reach float64) []Point {
	outward := 1
	if x+y < 0 {
		outward = -1
	}
	if x == 0 || y == 0 {
		reach = 0
	}
	out := Edge{ring[len(ring)-1], ring[0]}
	afterX, afterY := out.offset(x, y)
	for i, p := range ring {
		in, beforeX, beforeY := out, afterX, afterY
		out = Edge{p, ring[(i+1)%len(ring)]}
		afterX, afterY = out.offset(x, y)
		if turn(in.way(), out.way())*outward >= 0 {
			dst = append(dst, shifted(p, beforeX, beforeY), p, shifted(p, afterX, afterY))
			continue
		}
		// The moved edges meet this far past the end of the first, and before the start of the second.
		inX, inY := in.unit()
		outX, outY := out.unit()
		sine := float64(inX*outY) - float64(inY*outX)
		past := (float64((afterX-beforeX)*outY) - float64((afterY-beforeY)*outX)) / sine
		early := (float64((afterY-beforeY)*inX) - float64((afterX-beforeX)*inY)) / sine
		mostPast, mostEarly := reach*math.Hypot(beforeX, beforeY), reach*math.Hypot(afterX, afterY)
		const noise = 1e-7
		switch {
		case (past < -noise) != (early < -noise):
			dst = append(dst, shifted(p, beforeX, beforeY), shifted(p, afterX, afterY))
		case past < mostPast+noise && early < mostEarly+noise:
			dst = append(dst, shifted(p, beforeX+float64(inX*past), beforeY+float64(inY*past)))
		default:
			past, early = min(past, mostPast), min(early, mostEarly)
			dst = append(dst, shifted(p, beforeX+float64(inX*past), beforeY+float64(inY*past)),
				shifted(p, afterX-float64(outX*early), afterY-float64(outY*early)))
		}
	}
	return dst
}

// offset is the way by which sizing moves an edge: to the point of an ellipse that lies furthest out.
// In a circle a diagonal edge moves by whole units, and so stays diagonal.
func (e Edge) offset(x, y float64) (byX, byY float64) {
	alongX, alongY := e.unit()
	switch {
	case x == y && e.diagonal():
		return math.Round(-alongY * x), math.Round(alongX * y)
	case x == y || !e.slants():
		return -alongY * x, alongX * y
	}
	depth := math.Copysign(math.Hypot(alongY*x, alongX*y), x+y)
	return -alongY * x * x / depth, alongX * y * y / depth
}

// Grid is lines at even distances in x and y, through Origin. A distance of 0 stands for no lines.
type Grid struct {
	X, Y   int32
	Origin Point
}

func (g Grid) snapped(p Point) Point {
	return Point{X: snapped(p.X, g.Origin.X, g.X), Y: snapped(p.Y, g.Origin.Y, g.Y)}
}

// snapped rounds halves upward.
func snapped(v, origin, step int32) int32 {
	if step <= 1 {
		return v
	}
	rest := int32(((int64(v)-int64(origin))%int64(step) + int64(step)) % int64(step))
	if rest >= step-step/2 {
		return v + step - rest
	}
	return v - rest
}

// Snap moves each vertex of polygons to the nearest point of a grid.
func Snap(l *Layer, g Grid) *Layer {
	if l.Kind == Raw {
		return l.mapRaw(func(region *Layer) *Layer { return Snap(region, g) })
	}
	if OffGrid(l, g).Empty() {
		return l
	}
	var s sketch
	for i := range l.Len() {
		e := l.Edge(i)
		s.addEdge(Edge{g.snapped(e.From), g.snapped(e.To)}, 1)
	}
	return s.region(positive)
}

// OffGrid returns a pair of dots for each vertex of polygons that is not on a grid.
func OffGrid(l *Layer, g Grid) *Layer {
	if l.Kind == Raw {
		l = EdgesOf(l)
	}
	if l.Kind == Region && rectilinear(l) && onGrid(l.vertical, g.Origin.X, g.X) &&
		onGrid(l.horizontal, g.Origin.Y, g.Y) {
		return nothing[Pairs]
	}
	var pairs []Pair
	for i := range l.Len() {
		if p := l.Edge(i).From; g.snapped(p) != p {
			pairs = append(pairs, Pair{First: Edge{p, p}, Second: Edge{p, p}})
		}
	}
	return New(Pairs, Objects{Pairs: pairs})
}

func onGrid(spans []span, origin, step int32) bool {
	for i, s := range spans {
		if (i == 0 || s.at != spans[i-1].at) && snapped(s.at, origin, step) != s.at {
			return false
		}
	}
	return true
}

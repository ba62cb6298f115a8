package shape

import (
	"encoding/binary"

	"github.com/rectcheck/rectcheck/internal/geom/rings"
)

// Canvas gathers shapes, and merges them into a region. The zero value is ready.
type Canvas struct {
	sketch
	filled map[string]*Layer // slanted rings, by their points from the first one on: cells repeat them
	key    []byte
}

// AddBox adds a rectangle.
func (c *Canvas) AddBox(b Box) {
	if b.MinX < b.MaxX && b.MinY < b.MaxY {
		c.events = append(c.events, span{b.MinX, b.MinY, b.MaxY, 1}, span{b.MaxX, b.MinY, b.MaxY, -1})
	}
}

// AddRegion adds a region.
func (c *Canvas) AddRegion(l *Layer) { c.add(l, 1) }

// AddMoved adds a rectilinear region, shifted and then cut to a window.
func (c *Canvas) AddMoved(l *Layer, x, y int64, window Box) {
	minX, minY, maxX, maxY := int64(window.MinX), int64(window.MinY), int64(window.MaxX), int64(window.MaxY)
	for _, s := range l.vertical {
		if low, high := max(int64(s.low)+y, minY), min(int64(s.high)+y, maxY); low < high {
			c.events = append(c.events, span{int32(min(max(int64(s.at)+x, minX), maxX)), int32(low), int32(high), s.side})
		}
	}
}

// AddRing adds a ring of either winding, filled by the non-zero rule.
func (c *Canvas) AddRing(ring []Point) {
	const mostPoints, mostRings = 256, 1024
	if sense := convexSense(ring); sense != 0 {
		c.addRing(ring, -sense)
		return
	}
	if len(ring) == 0 || len(ring) > mostPoints || rings.Rectilinear(ring) {
		c.AddRegion(FillRing(ring))
		return
	}
	first := ring[0]
	c.key = c.key[:0]
	for _, p := range ring {
		c.key = binary.AppendVarint(binary.AppendVarint(c.key, way(first, p).x), way(first, p).y)
	}
	if known, seen := c.filled[string(c.key)]; seen {
		c.AddRegion(known.Moved(first.X, first.Y))
		return
	}
	if c.filled == nil || len(c.filled) == mostRings {
		c.filled = map[string]*Layer{}
	}
	l := FillRing(ring)
	c.filled[string(c.key)] = l.Moved(-first.X, -first.Y)
	c.AddRegion(l)
}

// AddPolygon adds a polygon whose rings have either winding.
func (c *Canvas) AddPolygon(p Polygon) {
	if len(p.Holes) == 0 {
		c.AddRing(p.Hull)
		return
	}
	var holes Canvas
	for _, hole := range p.Holes {
		holes.AddRing(hole)
	}
	c.AddRegion(Not(FillRing(p.Hull), holes.Region()))
}

// Region returns the union of what was added, and clears the canvas.
func (c *Canvas) Region() *Layer {
	defer func() { c.events, c.slants = c.events[:0], c.slants[:0] }()
	if len(c.slants) > 0 {
		return c.region(positive)
	}
	w := borrow()
	defer w.release()
	return w.swept(c.events, fillUnion)
}

// convexSense is 1 for a convex ring of three or four points that runs anticlockwise, -1 for one that
// runs clockwise, and 0 for all others.
func convexSense(ring []Point) int32 {
	n, sum := len(ring), 0
	if n < 3 || n > 4 {
		return 0
	}
	for i, p := range ring {
		sum += Edge{p, ring[(i+1)%n]}.side(ring[(i+2)%n])
	}
	return int32(sum / n)
}

// appendEvents appends the vertical edges of a rectilinear ring, which has weight on its right.
func appendEvents(dst []span, ring []Point, weight int32) []span {
	for i, p := range ring {
		if q := ring[(i+1)%len(ring)]; q.Y > p.Y {
			dst = append(dst, span{p.X, p.Y, q.Y, weight})
		} else if q.Y < p.Y {
			dst = append(dst, span{p.X, q.Y, p.Y, -weight})
		}
	}
	return dst
}

// FillRing returns the region that a ring of either winding encloses by the non-zero rule.
func FillRing(ring []Point) *Layer {
	if !rings.Rectilinear(ring) {
		return new(sketch).addRing(ring, 1).region(nonZero)
	}
	w := borrow()
	defer w.release()
	w.events = appendEvents(w.events[:0], ring, 1)
	clockwise := w.swept(w.events, fillUnion)
	w.events = appendEvents(w.events[:0], ring, -1)
	return Or(clockwise, w.swept(w.events, fillUnion))
}

// Rect returns a rectangle as a region.
func Rect(b Box) *Layer {
	var c Canvas
	c.AddBox(b)
	return c.Region()
}

// mergeRaw returns the region where at least count polygons overlap.
func mergeRaw(polygons []Polygon, count int) *Layer {
	var c Canvas
	if count == 1 {
		for _, p := range polygons {
			c.AddPolygon(p)
		}
		return c.Region()
	}
	var all sketch
	for _, p := range polygons {
		c.AddPolygon(p)
		all.add(c.Region(), 1)
	}
	return all.region(atLeast(int32(min(count, len(polygons)+1))))
}

// Turned returns a region with each point mapped by a mirror or a turn by right angles.
func (l *Layer) Turned(turn func(Point) Point, mirrors bool) *Layer {
	edges := l.appendEdges(nil)
	for i, e := range edges {
		if edges[i] = (Edge{turn(e.From), turn(e.To)}); mirrors {
			edges[i] = edges[i].Reversed()
		}
	}
	return fromEdges(Region, edges)
}

// Rectilinear reports whether a region has only horizontal and vertical edges.
func (l *Layer) Rectilinear() bool { return rectilinear(l) }

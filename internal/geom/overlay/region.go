// Package overlay is the general polygon overlay, for maps and for the slanted parts of chips.
//
// It never moves an edge. Each edge of a result lies on its carrier, the line through two
// input positions, and each vertex is an input position or the exact crossing of two
// carriers. All decisions are exact, results feed further operations without loss, and only
// the coordinates handed out are rounded. docs/geometry.md has the guarantees in full.
package overlay

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// XY is a position with finite coordinates.
type XY = exact.XY

// Region is a part of the plane with a straight-edged boundary. It never changes, and its
// zero value is empty.
type Region struct {
	points []exact.Point // ascending
	edges  []boundary    // by start, then from the lowest direction to the steepest
}

// boundary is an edge in the order of the sweep: start comes before end.
type boundary struct {
	line       exact.Line // runs from start towards end
	start, end int32
	under      int32 // an earlier edge of the face under this one, or none
	forward    bool  // the region lies on the left of line
}

// ends returns the edge's vertices in the order that puts the region on the left.
func (e *boundary) ends() (from, to int32) {
	if e.forward {
		return e.start, e.end
	}
	return e.end, e.start
}

func (e *boundary) carrier() exact.Line {
	if e.forward {
		return e.line
	}
	return e.line.Reversed()
}

// Edge is a straight stretch of boundary with the region on its left.
type Edge struct {
	From, To XY         // the nearest float64 to the exact vertices
	Carrier  exact.Line // the exact line, run the same way
}

// Empty reports whether r has no area.
func (r Region) Empty() bool { return len(r.edges) == 0 }

// Edges returns the boundary. An edge ends only where it turns or meets other edges.
func (r Region) Edges() []Edge {
	edges := make([]Edge, len(r.edges))
	for i := range r.edges {
		from, to := r.edges[i].ends()
		edges[i] = Edge{r.points[from].XY, r.points[to].XY, r.edges[i].carrier()}
	}
	return edges
}

// Bounds returns the box around the rounded vertices.
func (r Region) Bounds() Box {
	box := emptyBox()
	for i := range r.points {
		box.add(r.points[i].XY)
	}
	return box
}

// Area is positive unless r is empty. See exact.Area for its precision.
func (r Region) Area() float64 {
	return exact.Area(func(yield func(from, to exact.Point) bool) {
		for i := 0; i < len(r.edges) && yield(r.vertices(int32(i))); i++ {
		}
	})
}

func (r Region) vertices(edge int32) (from, to exact.Point) {
	a, b := r.edges[edge].ends()
	return r.points[a], r.points[b]
}

// And returns what both cover.
func (r Region) And(o Region) Region {
	if r.Empty() || o.Empty() {
		return Region{}
	}
	return combine(r, o, inBoth)
}

// Or returns what either covers.
func (r Region) Or(o Region) Region { return combine(r, o, inFirst|inSecond|inBoth) }

// Not returns what r covers and o does not.
func (r Region) Not(o Region) Region { return combine(r, o, inFirst) }

// Xor returns what just one of them covers.
func (r Region) Xor(o Region) Region { return combine(r, o, inFirst|inSecond) }

// Clip returns the part of r in window.
func (r Region) Clip(window Box) Region {
	bounds := r.Bounds()
	switch {
	case window.surrounds(bounds):
		return r
	case window.intersection(bounds).empty():
		return Region{}
	}
	var b Builder
	b.Clip(window)
	b.AddRegion(r)
	return b.Region()
}

func combine(r, o Region, keep faces) Region {
	switch {
	case o.Empty() && keep&inFirst != 0:
		return r
	case r.Empty() && keep&inSecond != 0:
		return o
	case r.Empty():
		return Region{}
	}
	s := newSweep()
	defer s.release()
	s.addRegion(r, winding{first: 1})
	s.addRegion(o, winding{second: 1})
	s.mergePoints(len(r.points))
	s.pass(keep)
	return s.region()
}

// Box is a closed rectangle. It is empty if a minimum exceeds its maximum.
type Box struct{ MinX, MinY, MaxX, MaxY float64 }

func emptyBox() Box { return Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)} }

func boxAround(points []XY) Box {
	box := emptyBox()
	for _, p := range points {
		box.add(p)
	}
	return box
}

func (b *Box) add(p XY) {
	if p.X < b.MinX {
		b.MinX = p.X
	}
	if p.X > b.MaxX {
		b.MaxX = p.X
	}
	if p.Y < b.MinY {
		b.MinY = p.Y
	}
	if p.Y > b.MaxY {
		b.MaxY = p.Y
	}
}

func (b Box) empty() bool { return b.MinX > b.MaxX || b.MinY > b.MaxY }

func (b Box) hasArea() bool { return b.MinX < b.MaxX && b.MinY < b.MaxY }

func (b Box) union(o Box) Box {
	return Box{min(b.MinX, o.MinX), min(b.MinY, o.MinY), max(b.MaxX, o.MaxX), max(b.MaxY, o.MaxY)}
}

func (b Box) intersection(o Box) Box {
	return Box{max(b.MinX, o.MinX), max(b.MinY, o.MinY), min(b.MaxX, o.MaxX), min(b.MaxY, o.MaxY)}
}

func (b *Box) meets(o *Box) bool {
	return b.MinX <= o.MaxX && o.MinX <= b.MaxX && b.MinY <= o.MaxY && o.MinY <= b.MaxY
}

func (b Box) holds(o Box) bool {
	return b.MinX <= o.MinX && o.MaxX <= b.MaxX && b.MinY <= o.MinY && o.MaxY <= b.MaxY
}

// surrounds reports whether o lies in b without touching its rim.
func (b Box) surrounds(o Box) bool {
	return b.MinX < o.MinX && o.MaxX < b.MaxX && b.MinY < o.MinY && o.MaxY < b.MaxY
}

// corners runs anticlockwise.
func (b Box) corners() [4]XY {
	return [4]XY{{X: b.MinX, Y: b.MinY}, {X: b.MaxX, Y: b.MinY}, {X: b.MaxX, Y: b.MaxY}, {X: b.MinX, Y: b.MaxY}}
}

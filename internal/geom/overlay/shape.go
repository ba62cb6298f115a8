package overlay

import (
	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// Shape is a set of polygons, prepared for many comparisons. Each ring is filled by the
// non-zero rule, holes are cut from their own outline, and the parts are united.
// A Shape never changes.
type Shape struct {
	rings    []ring // for each part, its outline and then its holes
	box      Box
	tree     boxTree // over the rings
	vertices int
	repair   *repair // nil if the shape is valid
}

type ring struct {
	points []XY
	box    Box
	tree   boxTree // over the edges
	part   int32
	hole   bool
	sign   int8 // for a valid shape, 1 if it lies on the ring's left and -1 if on the right
}

type repair struct {
	fault  string
	filled Region
	box    Box // of filled
}

// NewShape prepares polygons, each an outline and then its holes. It keeps their positions.
func NewShape(polygons [][]layout.Ring) Shape {
	s := unfilledShape(polygons)
	if fault, _ := s.validate(); fault != "" {
		filled := s.fill(everywhere())
		s.repair = &repair{fault, filled, filled.Bounds()}
	}
	return s
}

// unfilledShape indexes the rings, but does not look at what they cover.
func unfilledShape(polygons [][]layout.Ring) Shape {
	count := 0
	for _, rings := range polygons {
		count += len(rings)
	}
	s := Shape{rings: make([]ring, 0, count), box: emptyBox()}
	for part, rings := range polygons {
		for i, points := range rings {
			r := ring{points: points, part: int32(part), hole: i > 0}
			r.tree = newBoxTree(len(points), func(from, to int) Box { return boxAroundEdges(points, from, to) })
			if r.box = emptyBox(); r.tree == nil {
				r.box = boxAround(points)
			} else {
				for _, box := range r.tree[len(r.tree)-1] {
					r.box = r.box.union(box)
				}
			}
			s.rings, s.vertices = append(s.rings, r), s.vertices+len(points)
			if !r.hole {
				s.box = s.box.union(r.box)
			}
		}
	}
	s.indexRings()
	return s
}

// Bounds returns the box around the outlines.
func (s *Shape) Bounds() Box { return s.box }

// Fault says why the shape is no valid polygon, and is empty if it is one.
func (s *Shape) Fault() string {
	if s.repair == nil {
		return ""
	}
	return s.repair.fault
}

// Area returns the area that the shape covers.
func (s *Shape) Area() float64 {
	if s.repair != nil {
		return s.repair.filled.Area()
	}
	return exact.Area(func(yield func(from, to exact.Point) bool) {
		for _, r := range s.rings {
			last := r.points[len(r.points)-1]
			for _, p := range r.points {
				from, to := exact.Point{XY: last}, exact.Point{XY: p}
				if r.sign < 0 {
					from, to = to, from
				}
				if last = p; !yield(from, to) {
					return
				}
			}
		}
	})
}

// Region returns what the shape covers.
func (s *Shape) Region() Region {
	if s.repair != nil {
		return s.repair.filled
	}
	var b Builder
	b.AddShape(s)
	return b.Region()
}

// Holes returns the empty faces that the shape encloses.
func (s *Shape) Holes() []Region {
	if s.repair == nil && len(s.rings) == 1 {
		return nil
	}
	return s.Region().Holes()
}

// AddShape adds all that s covers.
func (b *Builder) AddShape(s *Shape) { b.begin().addShape(s, b.window, winding{first: 1}) }

// addShape adds a boundary that is the shape's inside window, and stays within the shape's
// box. It reports whether that is all of the shape.
func (w *sweep) addShape(s *Shape, window Box, step winding) (whole bool) {
	if s.repair != nil {
		whole = window.holds(s.repair.box)
		if whole || len(s.repair.filled.edges) < 4*shortRing {
			w.addRegion(s.repair.filled, step)
		} else {
			w.addRegion(s.fill(window), step)
		}
		return whole
	}
	s.ringsNear(window, func(r *ring) {
		if r.sign > 0 {
			w.addRing(w.trim(r, window), step)
		} else {
			w.addRing(w.trim(r, window), step.negated())
		}
	})
	return window.holds(s.box)
}

// fill applies the fill rule. The result is right inside window.
func (s *Shape) fill(window Box) Region {
	var all, outline, holes Builder
	number := int32(none)
	flush := func() { all.AddRegion(outline.Region().Not(holes.Region())) }
	for _, r := range s.sortedRingsNear(window) {
		if r.part != number {
			flush()
			number = r.part
		}
		target := &outline
		if r.hole {
			target = &holes
		}
		w := target.begin()
		w.addFilled(w.trim(r, window))
	}
	flush()
	return all.Region()
}

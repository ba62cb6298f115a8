package maptable

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// slab hands out runs of items from shared arrays, to save an allocation for each run.
type slab[T any] struct {
	items []T
	start int // of the run that is being added to
}

func (s *slab[T]) add(item T) {
	if len(s.items) == cap(s.items) {
		s.grow()
	}
	s.items = append(s.items, item)
}

func (s *slab[T]) grow() {
	const smallest, largest = 64, 32 << 10
	run := s.run()
	size := max(smallest, min(2*cap(s.items), largest), 2*len(run))
	s.items, s.start = append(make([]T, 0, size), run...), 0
}

func (s *slab[T]) run() []T { return s.items[s.start:] }

// take ends the run and returns it, nil if it is empty.
func (s *slab[T]) take() []T {
	run := s.run()
	if len(run) == 0 {
		return nil
	}
	s.start = len(s.items)
	return run[:len(run):len(run)]
}

// shapes is the geometry of the row that is being read.
type shapes struct {
	points    slab[layout.XY]
	rings     slab[layout.Ring]
	polygons  slab[[]layout.Ring]
	lines     slab[[]layout.XY]
	vertices  int
	noOutline bool // the polygon's first ring was empty
	separate  int  // the polygons that are members of a collection
	arcBytes  int64
}

// AddPoint adds a point to the ring or line that is being read.
func (r *Rows) AddPoint(x, y float64) error {
	if !(math.Abs(x) <= math.MaxFloat64 && math.Abs(y) <= math.MaxFloat64) {
		return input.Malformed("the position (%v, %v) is not finite", x, y)
	}
	if r.vertices++; r.vertices > r.options.Limits.Vertices {
		return input.TooManyVertices(r.options.Limits.Vertices)
	}
	r.points.add(layout.XY{X: x, Y: y})
	return nil
}

// EndLine makes a line of the points added. A lone one is repeated, so that it stays a line.
func (r *Rows) EndLine() {
	if run := r.points.run(); len(run) == 1 {
		r.points.add(run[0])
	}
	r.EndPoint()
}

// EndPoint makes a point of the one that was added, if any.
func (r *Rows) EndPoint() {
	if line := r.points.take(); line != nil {
		r.lines.add(line)
	}
}

// EndRing makes a ring of the points added, the last of which should repeat the first.
func (r *Rows) EndRing() error {
	run := r.points.run()
	switch {
	case len(run) == 0:
		r.noOutline = len(r.rings.run()) == 0
		return nil
	case r.noOutline:
		return input.Malformed("a polygon has a hole but an empty outline")
	case len(run) > 1 && run[0] == run[len(run)-1]:
		r.points.items = r.points.items[:len(r.points.items)-1]
	default:
		r.Note("a ring does not end where it starts, and was closed with a straight edge")
	}
	r.rings.add(r.points.take())
	return nil
}

// EndPolygon makes a polygon of the rings ended: an outline and its holes.
func (r *Rows) EndPolygon() {
	r.noOutline = false
	if polygon := r.rings.take(); polygon != nil {
		r.polygons.add(polygon)
	}
}

// Member reads one member of a geometry collection.
func (r *Rows) Member(read func() error) error {
	polygons, separate := len(r.polygons.run()), r.separate
	err := read()
	if len(r.polygons.run()) == polygons+1 {
		r.separate = separate + 1
	}
	return err
}

// EndFeature adds a feature with the polygons and lines ended, and ends its row.
func (r *Rows) EndFeature(line int) {
	f := layout.Feature{Polygons: r.polygons.take(), Lines: r.lines.take(), Line: int32(line)}
	f.Collection = r.separate > 1 && r.separate == len(f.Polygons)
	r.features, r.separate = append(r.features, f), 0
	const vertexSize = 40 // as a point of its own
	r.size += vertexSize * r.vertices
	r.vertices = 0
	r.EndRow()
}

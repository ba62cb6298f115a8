package oasis

import (
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/layout"
)

// About how many bytes each thing takes in memory.
const (
	rectSize      = 16
	pointSize     = 8
	shapeSize     = 48 // a polygon, path or label, without its points
	placementSize = 48
	nameSize      = 64  // also charged for a note, so that their number has a bound
	cellSize      = 400 // with its one shape, if it is nameless
)

// mostExpanded is the most memory that the copies of a shape on a lattice may take.
const mostExpanded = 4096

type shapeKind uint8

const (
	aRect shapeKind = iota
	aPolygon
	aPath
	aLabel
)

// shape is a shape or a label, relative to its position.
type shape struct {
	kind   shapeKind
	layer  *library.Layer
	points []xy // of a rectangle, two corners
	path   layout.Path
	text   *string
}

func (s *shape) size() int64 {
	if s.kind == aRect {
		return rectSize
	}
	return shapeSize + pointSize*int64(len(s.points))
}

// draw adds a shape and its repetition, which may be nil, to the open cell. Where copies would
// take much memory, the shape goes into a nameless cell, and placements of that are added.
func (r *reader) draw(s *shape, at xy, repeat *repetition) {
	if r.err != nil || !s.layer.Wanted {
		return
	}
	switch repeat = r.unstacked(repeat, "a shape or label"); {
	case repeat == nil:
		if r.charge(s.size()) {
			r.add(s, at)
		}
	case r.worthACell(s, repeat):
		if r.charge(cellSize + s.size()) {
			cell := r.b.Nameless(s.layer, func(layer *library.Layer) {
				s.layer = layer
				r.add(s, xy{})
			})
			r.place(layout.Placement{Cell: cell}, at, repeat)
		}
	case !r.charge(s.size() * repeat.count()):
	case s.kind == aRect && !repeat.regular(): // the bulk of a routed chip
		for _, offset := range repeat.offsets {
			r.b.Rect(s.layer, r.box(at.plus(offset), s.points[1]))
		}
	default:
		for row := range repeat.rows {
			for column := range repeat.columns {
				r.add(s, at.plus(repeat.offset(column, row)))
			}
		}
	}
}

func (r *reader) worthACell(s *shape, repeat *repetition) bool {
	if !repeat.regular() {
		return s.size() > cellSize
	}
	most := int64(mostExpanded)
	if r.unpacked > r.b.Limits.Bytes/4 {
		most = cellSize
	}
	return repeat.count() > most/s.size()
}

func (r *reader) add(s *shape, at xy) {
	if s.kind == aRect {
		r.b.Rect(s.layer, r.box(at, s.points[1]))
		return
	}
	r.points = r.points[:0]
	for _, p := range s.points {
		r.points = append(r.points, r.point(at.plus(p)))
	}
	switch s.kind {
	case aPolygon:
		r.b.Polygon(s.layer, r.points)
	case aPath:
		s.path.Points = r.points
		r.check(r.b.Path(s.layer, s.path))
	default:
		r.b.Label(s.layer, r.points[0], *s.text)
	}
}

func (r *reader) box(low, size xy) layout.Box {
	high := low.plus(size)
	if min(low.x, low.y) < math.MinInt32 || max(high.x, high.y) > math.MaxInt32 {
		r.outOfRange()
	}
	return layout.Box{MinX: int32(low.x), MinY: int32(low.y), MaxX: int32(high.x), MaxY: int32(high.y)}
}

func (r *reader) point(at xy) layout.Point {
	p := layout.Point{X: int32(at.x), Y: int32(at.y)}
	if int64(p.X) != at.x || int64(p.Y) != at.y {
		r.outOfRange()
	}
	return p
}

// place adds a placement and its repetition, which may be nil.
func (r *reader) place(p layout.Placement, at xy, repeat *repetition) {
	switch repeat = r.unstacked(repeat, "a placement"); {
	case repeat == nil:
		if p.Origin = r.point(at); r.charge(placementSize) {
			r.b.Place(p, layout.Array{})
		}
	case repeat.regular():
		if p.Origin = r.point(at); r.charge(2 * placementSize) {
			r.b.Place(p, repeat.array())
		}
	case r.charge(placementSize * repeat.count()):
		for _, offset := range repeat.offsets {
			p.Origin = r.point(at.plus(offset))
			r.b.Place(p, layout.Array{})
		}
	}
}

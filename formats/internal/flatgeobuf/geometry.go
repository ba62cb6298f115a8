package flatgeobuf

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// The types of geometry, which have the codes of well-known binary.
const (
	point = 1 + iota
	lineString
	polygon
	multiPoint
	multiLineString
	multiPolygon
	geometryCollection
	circularString
	compoundCurve
	curvePolygon
	multiCurve
	multiSurface
	_
	_
	polyhedralSurface
	tin
	triangle
)

// The fields of the table Geometry.
const geometryEnds, geometryXY, geometryType, geometryParts = 0, 1, 6, 7

const pointSize = 16

func misplaced(kind byte) error {
	return input.Malformed("the geometry has a part of type %d where none can stand", kind)
}

// geometry reads one geometry, which is of the given kind unless it states its own.
func (r *reader) geometry(t table, kind byte, depth int) error {
	if depth > r.options.Limits.Nesting {
		return input.TooDeep("geometry collections", r.options.Limits.Nesting)
	}
	kind = cmp.Or(t.GetByteSlot(slot(geometryType), 0), kind)
	xy, _ := t.vector(geometryXY, 8)
	parts, _ := t.vector(geometryParts, 4)
	if err := r.spend(1); err != nil || len(xy)+len(parts) == 0 {
		return err
	}
	ofParts := kind == multiPolygon || kind == geometryCollection || kind >= compoundCurve && kind <= polyhedralSurface
	if ofParts && len(xy) > 0 || !ofParts && len(parts) > 0 {
		return input.Malformed("the geometry's content does not fit its type, %d", kind)
	}
	switch kind {
	case point, multiPoint:
		return r.lonePoints(xy)
	case lineString, circularString, compoundCurve:
		defer r.rows.EndLine()
		return r.curve(t, kind, true)
	case multiLineString:
		return r.runs(t, func() error { r.rows.EndLine(); return nil })
	case polygon, triangle:
		defer r.rows.EndPolygon()
		return r.runs(t, r.rows.EndRing)
	case tin:
		return r.runs(t, func() error {
			return r.rows.Member(func() error { defer r.rows.EndPolygon(); return r.rows.EndRing() })
		})
	case curvePolygon:
		defer r.rows.EndPolygon()
		return t.each(geometryParts, func(ring table) error { return cmp.Or(r.curve(ring, lineString, true), r.rows.EndRing()) })
	case multiCurve:
		return t.each(geometryParts, func(part table) error { return r.geometry(part, lineString, depth+1) })
	case multiPolygon, multiSurface:
		return t.each(geometryParts, func(part table) error { return r.geometry(part, polygon, depth+1) })
	case geometryCollection, polyhedralSurface:
		usual := map[byte]byte{polyhedralSurface: polygon}[kind]
		return t.each(geometryParts, func(part table) error {
			return r.rows.Member(func() error { return r.geometry(part, usual, depth+1) })
		})
	}
	return misplaced(kind)
}

// curve adds the points of a curve of any type.
func (r *reader) curve(t table, kind byte, mayBeCompound bool) error {
	xy, _ := t.vector(geometryXY, 8)
	switch kind = cmp.Or(t.GetByteSlot(slot(geometryType), 0), kind); {
	case kind == lineString:
		return r.points(xy)
	case kind == circularString:
		return r.rows.Arcs(func() error { return r.points(xy) })
	case kind == compoundCurve && mayBeCompound:
		return t.each(geometryParts, func(section table) error {
			return r.rows.Section(func() error { return r.curve(section, lineString, false) })
		})
	}
	return misplaced(kind)
}

// runs adds each line or ring of a geometry, and then calls end.
func (r *reader) runs(t table, end func() error) error {
	xy, _ := t.vector(geometryXY, 8)
	ends, _ := t.vector(geometryEnds, 4)
	if len(ends) == 0 {
		return cmp.Or(r.points(xy), end())
	}
	from := 0
	for ; len(ends) > 0; ends = ends[4:] {
		to := int(binary.LittleEndian.Uint32(ends)) * pointSize
		if to < from || to > len(xy) || len(ends) == 4 && to < len(xy) {
			return input.Malformed("the ends of the geometry's parts do not fit its %d points", len(xy)/pointSize)
		}
		if err := cmp.Or(r.points(xy[from:to]), end()); err != nil {
			return err
		}
		from = to
	}
	return nil
}

func (r *reader) lonePoints(xy []byte) error {
	for ; len(xy) > 0; xy = xy[pointSize:] {
		if math.IsNaN(float(xy)) && math.IsNaN(float(xy[8:])) { // an empty point
			if err := r.spend(pointSize); err != nil {
				return err
			}
		} else if err := r.points(xy[:pointSize]); err != nil {
			return err
		}
		r.rows.EndPoint()
	}
	return nil
}

func (r *reader) points(xy []byte) error {
	if len(xy)%pointSize != 0 {
		return input.Malformed("the geometry has an x without a y")
	}
	err := r.spend(1 + len(xy))
	for ; err == nil && len(xy) > 0; xy = xy[pointSize:] {
		err = r.rows.AddPoint(float(xy), float(xy[8:]))
	}
	return err
}

func float(data []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data)) }

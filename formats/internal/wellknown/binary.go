// Package wellknown reads the OGC's well-known text and well-known binary straight into a
// table's rows. It takes the ISO and the PostGIS spellings, and drops z and m.
//
// It stands in place of go-geom's decoders, which refuse curves, surfaces and open rings, and
// which are slower: over ten times for WKT (go test -bench . compares them).
package wellknown

import (
	"encoding/binary"
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// The codes of the types.
const (
	point              = 1
	lineString         = 2
	polygon            = 3
	multiPoint         = 4
	multiLineString    = 5
	multiPolygon       = 6
	geometryCollection = 7
	circularString     = 8
	compoundCurve      = 9
	curvePolygon       = 10
	multiCurve         = 11
	multiSurface       = 12
	polyhedralSurface  = 15
	tin                = 16
	triangle           = 17
)

// typeNames is indexed by code.
var typeNames = [...]string{
	"GEOMETRY", "POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION",
	"CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE", "CURVE", "SURFACE",
	"POLYHEDRALSURFACE", "TIN", "TRIANGLE",
}

func isCurve(code uint32) bool {
	return code == lineString || code == circularString || code == compoundCurve
}

func misplaced(code uint32) error {
	return input.Malformed("the geometry has a %s where none can stand", typeNames[code])
}

// ReadBinary adds a geometry to the row that is being read. It returns the geometry's SRID,
// 0 if it has none.
func ReadBinary(data []byte, rows *maptable.Rows, maxNesting int) (srid int, err error) {
	r := binaryReader{data: data, rows: rows, maxNesting: maxNesting}
	if err = r.geometry(1); err == nil && len(r.data) > 0 {
		err = input.Malformed("%d bytes follow the end of the geometry", len(r.data))
	}
	return r.srid, err
}

type binaryReader struct {
	data       []byte
	rows       *maptable.Rows
	maxNesting int
	srid       int
	order      binary.ByteOrder
	pointSize  int
}

func cutOff() error { return input.Malformed("the geometry is cut off") }

func (r *binaryReader) uint32() (uint32, error) {
	if len(r.data) < 4 {
		return 0, cutOff()
	}
	value := r.order.Uint32(r.data)
	r.data = r.data[4:]
	return value, nil
}

// header reads a geometry's byte order and type.
func (r *binaryReader) header() (code uint32, err error) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	switch {
	case len(r.data) == 0:
		return 0, cutOff()
	case r.data[0] > 1:
		return 0, input.Malformed("the geometry has the unknown byte order %d", r.data[0])
	}
	r.order = [...]binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[r.data[0]]
	r.data = r.data[1:]
	flags, err := r.uint32()
	if err == nil && flags&hasSRID != 0 {
		var srid uint32
		srid, err = r.uint32()
		r.srid = int(int32(srid))
	}
	if err != nil {
		return 0, err
	}
	iso := flags &^ (hasZ | hasM | hasSRID)
	if code = iso % 1000; iso >= 4000 || code == 0 || int(code) >= len(typeNames) {
		return 0, input.Malformed("the geometry has the unknown type %d", iso)
	}
	r.pointSize = 16 + 8*int(flags/hasZ+flags/hasM%2+(iso/1000+1)/2)
	return code, nil
}

func (r *binaryReader) geometry(depth int) error {
	if depth > r.maxNesting {
		return input.TooDeep("geometry collections", r.maxNesting)
	}
	code, err := r.header()
	if err != nil {
		return err
	}
	switch code {
	case point:
		defer r.rows.EndPoint()
		return r.point()
	case lineString, circularString, compoundCurve:
		defer r.rows.EndLine()
		return r.curve(code)
	case polygon, triangle:
		return r.polygon(func() error { return r.repeat(r.position) })
	case curvePolygon:
		return r.polygon(func() error { return r.innerCurve(true) })
	case multiPoint, multiLineString, multiPolygon, multiCurve, multiSurface:
		return r.repeat(func() error { return r.geometry(depth + 1) })
	case geometryCollection, polyhedralSurface, tin:
		return r.repeat(func() error { return r.rows.Member(func() error { return r.geometry(depth + 1) }) })
	}
	return misplaced(code)
}

// curve adds the points of a curve of any type.
func (r *binaryReader) curve(code uint32) error {
	switch code {
	case circularString:
		return r.rows.Arcs(func() error { return r.repeat(r.position) })
	case compoundCurve:
		return r.repeat(func() error { return r.rows.Section(func() error { return r.innerCurve(false) }) })
	}
	return r.repeat(r.position)
}

// innerCurve reads a ring, or a section of a compound curve.
func (r *binaryReader) innerCurve(mayBeCompound bool) error {
	code, err := r.header()
	if err != nil {
		return err
	}
	if !isCurve(code) || code == compoundCurve && !mayBeCompound {
		return misplaced(code)
	}
	return r.curve(code)
}

// repeat reads a count and that many items.
func (r *binaryReader) repeat(item func() error) error {
	count, err := r.uint32()
	if err == nil && int64(count) > int64(len(r.data)/4) {
		return input.Malformed("the geometry claims %d parts or points, but has only %d more bytes", count, len(r.data))
	}
	for ; err == nil && count > 0; count-- {
		err = item()
	}
	return err
}

func (r *binaryReader) polygon(ringPoints func() error) error {
	defer r.rows.EndPolygon()
	return r.repeat(func() error {
		if err := ringPoints(); err != nil {
			return err
		}
		return r.rows.EndRing()
	})
}

// point reads a lone position, which is empty if it is not a number.
func (r *binaryReader) point() error {
	if len(r.data) >= r.pointSize && math.IsNaN(r.float(0)) && math.IsNaN(r.float(8)) {
		r.data = r.data[r.pointSize:]
		return nil
	}
	return r.position()
}

func (r *binaryReader) position() error {
	if len(r.data) < r.pointSize {
		return cutOff()
	}
	x, y := r.float(0), r.float(8)
	r.data = r.data[r.pointSize:]
	return r.rows.AddPoint(x, y)
}

func (r *binaryReader) float(at int) float64 {
	return math.Float64frombits(r.order.Uint64(r.data[at:]))
}

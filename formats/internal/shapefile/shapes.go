package shapefile

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// The types of shape. Adding 10 or 20 gives those with z or m, which follow the x and y.
const (
	nullShape  = 0
	point      = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

const (
	boxSize   = 32
	pointSize = 16
)

// shapeReader adds records to rows, and reuses its buffers between them.
type shapeReader struct {
	rows        *maptable.Rows
	maxVertices int
	points      []layout.XY
	parts       [][]layout.XY
}

func cutOff() error {
	return input.Malformed("the record is too short for the parts and points that it claims")
}

func count(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data)) }

func (r *shapeReader) read(ctx context.Context, record []byte) error {
	if len(record) < 4 {
		return cutOff()
	}
	switch kind, body := count(record), record[4:]; {
	case kind == nullShape:
		return nil
	case kind == multiPatch:
		return input.Errorf(input.ErrUnsupported, "it is a MultiPatch, a surface in three dimensions, which is not read")
	case kind < multiPatch && kind%10 == point:
		return r.readPoints(body, 1)
	case kind < multiPatch && kind%10 == multiPoint:
		if len(body) < boxSize+4 {
			return cutOff()
		}
		return r.readPoints(body[boxSize+4:], count(body[boxSize:]))
	case kind < multiPatch && (kind%10 == polyLine || kind%10 == polygon):
		if err := cmp.Or(ctx.Err(), r.loadParts(body)); err != nil {
			return err
		}
		if kind%10 == polygon {
			return r.addPolygons(ctx)
		}
		return r.addLines()
	default:
		return input.Malformed("%d is not a type of shape", kind)
	}
}

func (r *shapeReader) loadPoints(data []byte, points int64) error {
	if points*pointSize > int64(len(data)) {
		return cutOff()
	}
	if points > int64(r.maxVertices) {
		return input.TooManyVertices(r.maxVertices)
	}
	r.points, r.parts = r.points[:0], r.parts[:0]
	for data = data[:points*pointSize]; len(data) > 0; data = data[pointSize:] {
		x, y := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
		r.points = append(r.points, layout.XY{X: math.Float64frombits(x), Y: math.Float64frombits(y)})
	}
	return nil
}

func (r *shapeReader) readPoints(data []byte, points int64) error {
	if err := r.loadPoints(data, points); err != nil {
		return err
	}
	for i := range r.points {
		if err := r.addPoints(r.points[i : i+1]); err != nil {
			return err
		}
		r.rows.EndPoint()
	}
	return nil
}

func (r *shapeReader) loadParts(body []byte) error {
	if len(body) < boxSize+8 {
		return cutOff()
	}
	parts, points, starts := count(body[boxSize:]), count(body[boxSize+4:]), body[boxSize+8:]
	if 4*parts > int64(len(starts)) {
		return cutOff()
	}
	if err := r.loadPoints(starts[4*parts:], points); err != nil {
		return err
	}
	if points > 0 && (parts == 0 || count(starts) != 0) {
		return input.Malformed("the shape's first points belong to no part")
	}
	for i := range parts {
		start, end := count(starts[4*i:]), points
		if i+1 < parts {
			end = count(starts[4*i+4:])
		}
		if start > end || end > points {
			return input.Malformed("part %d runs from point %d to point %d of %d", i, start, end, points)
		}
		if start < end {
			r.parts = append(r.parts, r.points[start:end])
		}
	}
	return nil
}

func (r *shapeReader) addPoints(points []layout.XY) error {
	for _, p := range points {
		if err := r.rows.AddPoint(p.X, p.Y); err != nil {
			return err
		}
	}
	return nil
}

func (r *shapeReader) addLines() error {
	for _, line := range r.parts {
		if err := r.addPoints(line); err != nil {
			return err
		}
		r.rows.EndLine()
	}
	return nil
}

func (r *shapeReader) addPolygon(rings [][]layout.XY) error {
	defer r.rows.EndPolygon()
	for _, ring := range rings {
		if err := cmp.Or(r.addPoints(ring), r.rows.EndRing()); err != nil {
			return err
		}
	}
	return nil
}

func (r *shapeReader) addPolygons(ctx context.Context) error {
	if len(r.parts) < 2 {
		return r.addPolygon(r.parts)
	}
	polygons, err := nest(ctx, r.parts)
	for _, rings := range polygons {
		err = cmp.Or(err, r.addPolygon(rings))
	}
	return err
}

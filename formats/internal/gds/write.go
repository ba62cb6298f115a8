package gds

import (
	"encoding/binary"
	"io"
	"math"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const (
	release      = 600
	mostData     = math.MaxUint16 - 1 - recordHead
	pointsInXY   = mostData / 8
	mostInARow   = math.MaxInt16
	mostOfArrays = 1 << 17 // into which one array may be split
)

// Write writes binary GDSII.
func Write(w io.Writer, plan *library.Plan) error {
	var data []byte
	return Emit(plan, func(r Record) error {
		padding := len(r.Data) & 1
		data = binary.BigEndian.AppendUint16(data[:0], uint16(recordHead+len(r.Data)+padding))
		data = append(append(data, byte(r.Type), byte(r.Type.Coding())), r.Data...)
		_, err := w.Write(append(data, make([]byte, padding)...))
		return err
	})
}

// Emit passes the records of a chip to sink, which must not keep their data.
// All dates are the start of 1970, so that the same chip gives the same bytes.
func Emit(plan *library.Plan, sink func(Record) error) error {
	e := emitter{Plan: plan, sink: sink, numbers: numberLayers(plan)}
	dates := []uint16{1970, 1, 1, 0, 0, 0, 1970, 1, 1, 0, 0, 0}
	e.shorts(Header, release)
	e.shorts(BgnLib, dates...)
	e.text(LibName, "LIB")
	e.reals(Units, plan.DBU, plan.DBU/1e6)
	for _, cell := range plan.Defined {
		e.shorts(BgnStr, dates...)
		e.text(StrName, plan.Name(cell))
		if e.cell(plan.Content(cell)); e.err != nil {
			return e.err
		}
		e.shorts(EndStr)
	}
	e.shorts(EndLib)
	return e.err
}

// numberLayers gives each layer its numbers, or unused ones if it has none that GDSII can hold.
func numberLayers(plan *library.Plan) [][2]uint16 {
	numbers, used := make([][2]uint16, len(plan.Layers)), map[int]bool{}
	for _, layer := range plan.Layers {
		used[layer.Number] = true
	}
	next := 1
	for i, layer := range plan.Layers {
		switch {
		case !plan.Wants(i):
		case layer.Number < 0 || max(layer.Number, layer.Datatype) > math.MaxUint16:
			for used[next] {
				next++
			}
			numbers[i], used[next] = [2]uint16{uint16(next), uint16(next >> 16)}, true
			plan.Note("wrote layer %q as %d/%d", layer, numbers[i][0], numbers[i][1])
		default:
			if numbers[i] = [2]uint16{uint16(layer.Number), uint16(layer.Datatype)}; layer.Name != "" {
				plan.Note("dropped the name of a layer")
			}
		}
	}
	return numbers
}

// emitter does nothing more after its first error.
type emitter struct {
	*library.Plan
	sink    func(Record) error
	numbers [][2]uint16
	data    []byte
	ring    []layout.Point
	err     error
}

func (e *emitter) emit(t Type) {
	if e.err == nil {
		e.err = e.sink(Record{Type: t, Data: e.data})
	}
	e.data = e.data[:0]
}

func (e *emitter) refuse(format string, args ...any) {
	if e.err == nil {
		e.err = input.Errorf(input.ErrUnsupported, "GDSII cannot hold "+format, args...)
	}
}

func (e *emitter) shorts(t Type, values ...uint16) {
	for _, v := range values {
		e.data = binary.BigEndian.AppendUint16(e.data, v)
	}
	e.emit(t)
}

func (e *emitter) long(t Type, value int32) {
	e.data = binary.BigEndian.AppendUint32(e.data, uint32(value))
	e.emit(t)
}

func (e *emitter) reals(t Type, values ...float64) {
	for _, v := range values {
		var ok bool
		if e.data, ok = AppendReal(e.data, v); !ok {
			e.refuse("the %v %g", t, v)
		}
	}
	e.emit(t)
}

func (e *emitter) text(t Type, text string) {
	if len(text) > mostData || strings.Contains(text, "\x00") {
		e.refuse("the text %.40q, which is too long or has a zero byte", text)
	}
	e.data = append(e.data, text...)
	e.emit(t)
}

// end writes an element's points, and ends it.
func (e *emitter) end(points ...layout.Point) {
	e.points(points...)
	e.shorts(EndEl)
}

func (e *emitter) points(points ...layout.Point) {
	if len(points) > pointsInXY {
		e.Note("wrote a shape of over %d points in several XY records, which some tools do not read", pointsInXY)
	}
	for i, p := range points {
		if i > 0 && i%pointsInXY == 0 {
			e.emit(XY)
		}
		e.data = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(e.data, uint32(p.X)), uint32(p.Y))
	}
	e.emit(XY)
}

func (e *emitter) begin(kind Type, layer int, datatype Type) {
	e.shorts(kind)
	e.shorts(Layer, e.numbers[layer][0])
	e.shorts(datatype, e.numbers[layer][1])
}

func (e *emitter) cell(cell layout.Cell) {
	for _, s := range cell.Shapes {
		for _, r := range s.Rects {
			corners := r.Corners()
			e.boundary(s.Layer, corners[:])
		}
		for _, polygon := range s.Polygons {
			e.boundary(s.Layer, polygon.Points)
		}
		for _, path := range s.Paths {
			e.path(s.Layer, path)
		}
	}
	for _, label := range cell.Labels {
		e.begin(Text, label.Layer, TextType)
		e.points(label.At)
		e.text(String, label.Text)
		e.shorts(EndEl)
	}
	for i := range cell.Placements {
		e.placement(cell.Placements[i])
	}
}

func (e *emitter) boundary(layer int, ring []layout.Point) {
	e.begin(Boundary, layer, Datatype)
	e.ring = append(append(e.ring[:0], ring...), ring[0])
	e.end(e.ring...)
}

func (e *emitter) path(layer int, path layout.Path) {
	ends := uint16(explicitEnds)
	switch halfWidth := path.Begin == path.Width/2 && path.End == path.Width/2; {
	case path.Round && halfWidth:
		ends = roundEnds
	case path.Round:
		e.Note("wrote a path with elliptical ends as a polygon")
		e.boundary(layer, path.Outline())
		return
	case path.Begin == 0 && path.End == 0:
		ends = flushEnds
	case halfWidth:
		ends = squareEnds
	}
	e.begin(Path, layer, Datatype)
	e.shorts(PathType, ends)
	e.long(Width, path.Width)
	if ends == explicitEnds {
		e.long(BgnExtn, path.Begin)
		e.long(EndExtn, path.End)
	}
	e.end(path.Points...)
}

package gds

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// The bits of STRANS, and the values of PATHTYPE.
const (
	mirrorBit    = 0x8000
	absoluteBits = 0x0006

	flushEnds    = 0
	roundEnds    = 1
	squareEnds   = 2
	explicitEnds = 4
)

// element gathers the records of one element, which come in any order.
type element struct {
	kind              Type
	seen              uint64 // a bit for each record type
	layer, datatype   uint32
	pathType, flags   uint16
	attribute         uint16 // of the next property
	columns, rows     uint16
	width, begin, end int32
	degrees, scale    float64
	text              string
	points            []layout.Point
}

func (e *element) has(t Type) bool { return e.seen>>t&1 == 1 }

func (p *Parser) addToElement(r Record) error {
	e := &p.element
	e.seen |= 1 << r.Type
	switch r.Type {
	case EndEl:
		p.state = inCell
		return p.endElement()
	case XY:
		return p.addPoints(r.Data)
	case Layer:
		e.layer = layerNumber(r.Data)
	case Datatype, TextType, BoxType:
		e.datatype = layerNumber(r.Data)
	case PathType:
		e.pathType = binary.BigEndian.Uint16(r.Data)
	case STrans:
		e.flags = binary.BigEndian.Uint16(r.Data)
	case ColRow:
		e.columns, e.rows = binary.BigEndian.Uint16(r.Data), binary.BigEndian.Uint16(r.Data[2:])
	case Width:
		e.width = int32At(r.Data)
	case BgnExtn:
		e.begin = int32At(r.Data)
	case EndExtn:
		e.end = int32At(r.Data)
	case Angle:
		e.degrees = DecodeReal(r.Data)
	case Mag:
		e.scale = DecodeReal(r.Data)
	case SName, String:
		e.text = p.text(r.Data)
	case PropAttr:
		if len(r.Data) >= 2 {
			e.attribute = binary.BigEndian.Uint16(r.Data)
		}
	case PropValue:
		if p.Omit("a property", 1); p.Properties != nil {
			property := input.Property{Name: strconv.Itoa(int(e.attribute)), Value: p.text(r.Data)}
			p.Properties[p.Line] = append(p.Properties[p.Line], property)
		}
	default:
		return p.pass(r, "before the ENDEL of an element")
	}
	return nil
}

// layerNumber reads two bytes, or four where a writer has used them for a number above 65,535.
func layerNumber(data []byte) uint32 {
	if len(data) == 4 {
		return binary.BigEndian.Uint32(data)
	}
	return uint32(binary.BigEndian.Uint16(data))
}

func int32At(data []byte) int32 { return int32(binary.BigEndian.Uint32(data)) }

func (p *Parser) addPoints(data []byte) error {
	if len(data)%8 != 0 {
		return input.Malformed("an XY record does not hold whole points")
	}
	points := p.element.points
	if len(points)+len(data)/8-1 > p.Limits.Vertices {
		return input.TooManyVertices(p.Limits.Vertices)
	}
	for ; len(data) >= 8; data = data[8:] {
		points = append(points, layout.Point{X: int32At(data), Y: int32At(data[4:])})
	}
	p.element.points = points
	return nil
}

func (p *Parser) endElement() error {
	e := &p.element
	switch {
	case e.kind == Node || e.kind == TextNode:
		p.Omit("a NODE element", 1)
		return nil
	case !e.has(XY):
		return p.lacks(XY)
	case e.kind == SRef || e.kind == ARef:
		return p.endPlacement()
	case !e.has(Layer):
		return p.lacks(Layer)
	case len(e.points) == 0:
		p.Warn("a %v without points is ignored, in cell %q", e.kind, p.Open().Name)
		return nil
	}
	layer, err := p.Layer(layout.Layer{Number: int(e.layer), Datatype: int(e.datatype)})
	if err != nil {
		return err
	}
	switch e.kind {
	case Boundary:
		if len(e.points) == 3 && e.points[0] == e.points[2] { // the last point only closes it
			e.points = e.points[:2]
		}
		p.Polygon(layer, e.points)
	case Box:
		p.Rect(layer, layout.BoxAround(e.points))
	case Path:
		return p.endPath(layer)
	default:
		if e.flags != 0 || e.degrees != 0 || e.scale != 1 {
			p.Omit("the size or direction of a label", 1)
		}
		p.Label(layer, e.points[0], e.text)
	}
	return nil
}

func (p *Parser) lacks(t Type) error {
	return input.Malformed("a %v in cell %q has no %v", p.element.kind, p.Open().Name, t)
}

func (p *Parser) endPath(layer *library.Layer) error {
	e := &p.element
	if e.width == math.MinInt32 {
		return input.Malformed("a path's width is out of range")
	}
	path := layout.Path{Points: e.points, Width: max(e.width, -e.width), Round: e.pathType == roundEnds}
	switch e.pathType {
	case roundEnds, squareEnds:
		path.Begin, path.End = path.Width/2, path.Width/2
	case flushEnds, explicitEnds:
	default:
		p.Warn("PATHTYPE %d is unknown and read as flush ends", e.pathType)
	}
	if e.width < 0 && layer.Wanted {
		p.NoteAbsoluteWidth()
	}
	if e.has(BgnExtn) {
		path.Begin = e.begin
	}
	if e.has(EndExtn) {
		path.End = e.end
	}
	return p.Path(layer, path)
}

func (p *Parser) endPlacement() error {
	e := &p.element
	points := 1
	if e.kind == ARef {
		points = 3
	}
	switch {
	case e.text == "":
		return p.lacks(SName)
	case e.kind == ARef && !e.has(ColRow):
		return p.lacks(ColRow)
	case len(e.points) != points:
		return input.Malformed("a %v of cell %q has %d points, not %d", e.kind, e.text, len(e.points), points)
	case e.flags&absoluteBits != 0:
		p.Warn("an absolute angle or scale is read as relative, in cell %q", p.Open().Name)
	}
	placement := layout.Placement{Cell: p.Cell(e.text), Origin: e.points[0], Mirror: e.flags&mirrorBit != 0}
	if err := library.Turn(&placement, e.degrees, e.scale); err != nil {
		return err
	}
	var array layout.Array
	if e.kind == ARef {
		if e.columns == 0 || e.rows == 0 {
			p.Warn("an array of no columns or rows is read as having one, in cell %q", p.Open().Name)
		}
		array.Columns, array.ColumnStep = p.lattice(e.points[0], e.points[1], e.columns)
		array.Rows, array.RowStep = p.lattice(e.points[0], e.points[2], e.rows)
	}
	p.Place(placement, array)
	return nil
}

func (p *Parser) lattice(origin, end layout.Point, count uint16) (int32, [2]float64) {
	if count > 1 && origin == end {
		p.Warn("a placement that is repeated with a step of zero is read once, as KLayout does, in cell %q", p.Open().Name)
	}
	if count <= 1 || origin == end {
		return 1, [2]float64{}
	}
	n := float64(count)
	return int32(count), [2]float64{(float64(end.X) - float64(origin.X)) / n, (float64(end.Y) - float64(origin.Y)) / n}
}

package oasis

import (
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/layout"
)

func (r *reader) element(kind uint64) {
	switch {
	case kind < recordPlacement || kind > recordXGeometry:
		r.malformed("a record of type %d is unknown, or out of place", kind)
	case r.b.Open() == nil:
		r.malformed("a record of type %d is outside a cell", kind)
	case kind == recordPlacement || kind == recordFreePlacement:
		r.placement(r.byte(), kind == recordFreePlacement)
	case kind == recordText:
		r.label(r.byte())
	case kind == recordXElement:
		r.skipInteger()
		r.string()
		r.b.Omit("an XELEMENT record", 1)
		r.charge(nameSize)
	default:
		r.geometry(kind, r.byte())
	}
}

func (r *reader) placement(info byte, free bool) {
	const hasCell, byNumber, hasScale, hasAngle, mirrored = 0x80, 0x40, 0x04, 0x02, 0x01
	if info&hasCell != 0 {
		r.modal.cell = r.cell(info&byNumber != 0)
	} else if r.modal.cell == nil {
		r.unset("cell")
	}
	p := layout.Placement{Cell: r.modal.cell, Mirror: info&mirrored != 0}
	if free {
		scale, degrees := 1.0, 0.0
		if info&hasScale != 0 {
			scale = r.real()
		}
		if info&hasAngle != 0 {
			degrees = r.real()
		}
		r.check(library.Turn(&p, degrees, scale))
	} else {
		p.Quarters = info >> 1 & 3
	}
	at, repeat := r.position(info>>1, &r.modal.placementAt)
	r.place(p, at, repeat)
}

func (r *reader) label(info byte) {
	const hasText, byNumber = 0x40, 0x20
	switch {
	case info&hasText != 0 && info&byNumber != 0:
		r.modal.text = new(r.textByNumber(r.unsigned()))
	case info&hasText != 0:
		r.modal.text = new(r.text())
	case r.modal.text == nil:
		r.unset("text")
	}
	s := shape{kind: aLabel, layer: r.layer(info, &r.modal.textLayer, &r.modal.textType), text: r.modal.text, points: origin[:]}
	at, repeat := r.position(info, &r.modal.textAt)
	r.draw(&s, at, repeat)
}

var origin = [1]xy{}

func (r *reader) geometry(kind uint64, info byte) {
	const hasPoints, hasRadius = 0x20, 0x20
	if kind == recordXGeometry {
		r.skipInteger()
	}
	m := &r.modal
	s := shape{kind: aPolygon, layer: r.layer(info, &m.layer, &m.datatype)}
	switch kind {
	case recordRectangle:
		s.kind, s.points = aRect, r.rectangle(info)
	case recordPolygon:
		s.points = r.pointList(&m.polygon, info&hasPoints, true)
	case recordPath:
		s.kind, s.path = aPath, r.pathStyle(info)
		s.points = r.pointList(&m.path, info&hasPoints, false)
	case recordCircle:
		radius := r.variable(&m.radius, info&hasRadius, "radius")
		s.kind, s.points = aPath, origin[:]
		s.path = layout.Path{Width: r.narrow(2 * radius), Begin: r.narrow(radius), End: r.narrow(radius), Round: true}
	case recordCTrapezoid:
		s.points = r.compactTrapezoid(info)
	case recordXGeometry:
		r.string()
		r.position(info, &m.geometryAt)
		r.b.Warn("an XGEOMETRY record, which only its writer can read, is ignored on layer %d/%d", m.layer.value, m.datatype.value)
		r.charge(nameSize)
		return
	default:
		s.points = r.trapezoid(kind, info)
	}
	at, repeat := r.position(info, &m.geometryAt)
	if kind != recordCircle || s.path.Width > 0 { // KLayout does not count a circle of no size
		r.draw(&s, at, repeat)
	}
}

// rectangle returns two opposite corners.
func (r *reader) rectangle(info byte) []xy {
	const square = 0x80
	m := &r.modal
	width := r.variable(&m.width, info&hasWidth, "width")
	if info&square != 0 {
		if info&hasHeight != 0 {
			r.malformed("a square has a height")
		}
		m.height = m.width
	}
	r.corners[0], r.corners[1] = xy{}, xy{width, r.variable(&m.height, info&hasHeight, "height")}
	return r.corners[:2]
}

func (r *reader) pathStyle(info byte) layout.Path {
	const hasEnds = 0x80
	half := r.variable(&r.modal.halfWidth, info&hasWidth, "width")
	var scheme uint64
	if info&hasEnds != 0 {
		scheme = r.unsigned()
	}
	end := func(v *variable, scheme uint64) int32 {
		switch scheme {
		case 1:
			*v = variable{0, true}
		case 2:
			*v = variable{half, true}
		case 3:
			*v = variable{r.signed(), true}
		}
		return r.narrow(r.variable(v, 0, "ends"))
	}
	return layout.Path{Width: r.narrow(2 * half), Begin: end(&r.modal.begin, scheme>>2&3), End: end(&r.modal.end, scheme&3)}
}

func (r *reader) narrow(value int64) int32 {
	if max(value, -value) > math.MaxInt32 {
		r.outOfRange()
	}
	return int32(value)
}

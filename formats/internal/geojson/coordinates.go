package geojson

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/base/decimal"
)

// The largest coordinates that pass for degrees, with room for a world that runs from 0 to 360
// and for rounding at the poles.
const (
	largestLongitude = 360.001
	largestLatitude  = 90.001
)

// coordinates reads the nested arrays of a geometry. An empty array is an empty geometry.
func (p *parser) coordinates(k kind) {
	switch k {
	case point:
		if start := p.at; p.enter('[', "a position such as [1, 2]") {
			p.at, p.depth = start, p.depth-1
			p.position()
			p.rows.EndPoint()
		}
	case multiPoint:
		for more := p.enter('[', "an array of positions"); more; more = p.next('[') {
			p.position()
			p.rows.EndPoint()
		}
	case lineString:
		p.positions()
		p.rows.EndLine()
	case multiLineString:
		for more := p.enter('[', "an array of lines"); more; more = p.next('[') {
			p.coordinates(lineString)
		}
	case polygon:
		for more := p.enter('[', "an array of rings"); more; more = p.next('[') {
			p.positions()
			p.check(p.rows.EndRing())
		}
		p.rows.EndPolygon()
	default:
		for more := p.enter('[', "an array of polygons"); more; more = p.next('[') {
			p.coordinates(polygon)
		}
	}
}

func (p *parser) positions() {
	for more := p.enter('[', "an array of positions"); more; more = p.next('[') {
		p.position()
	}
}

// position reads x and y, and passes over any further numbers.
func (p *parser) position() {
	if p.peek() != '[' {
		p.expected("a position such as [1, 2] (the coordinates are not nested as the geometry's type needs)")
		return
	}
	text := p.text
	start := skipSpace(text, p.at+1)
	x, at := decimal.Parse(text, start)
	if at == start {
		p.notCoordinate(start)
		return
	}
	if p.at = at; p.peek() != ',' {
		p.expected("a comma and the second number of a position")
		return
	}
	start = skipSpace(text, p.at+1)
	y, at := decimal.Parse(text, start)
	for p.at = at; at > start && p.peek() == ','; p.at = at {
		start = skipSpace(text, p.at+1)
		_, at = decimal.Parse(text, start)
	}
	if at == start {
		p.notCoordinate(start)
		return
	}
	if p.peek() != ']' {
		p.expected(`the "]" that ends a position`)
		return
	}
	p.at++
	if math.Abs(x) > largestLongitude || math.Abs(y) > largestLatitude {
		p.beyondDegrees = true
	}
	if err := p.rows.AddPoint(x, y); err != nil {
		p.check(err)
	}
}

func (p *parser) notCoordinate(at int) {
	if p.at = at; p.peek() == '[' {
		p.expected("a number (the coordinates are nested deeper than the geometry's type allows)")
	} else {
		p.expected("a finite number as a coordinate")
	}
}

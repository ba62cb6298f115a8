package geojsonout

import (
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/layout"
)

// appendGeometry writes the simplest geometry that holds all of f.
func appendGeometry(text []byte, f layout.Feature) []byte {
	var points []layout.XY
	var lines [][]layout.XY
	for _, line := range f.Lines {
		if len(line) == 1 {
			points = append(points, line[0])
		} else {
			lines = append(lines, line)
		}
	}
	kinds := min(len(f.Polygons), 1) + min(len(lines), 1) + min(len(points), 1)
	if kinds == 0 {
		return append(text, "null"...)
	}
	if kinds > 1 {
		text = append(text, `{"type":"GeometryCollection","geometries":[`...)
	}
	text = appendParts(text, "Polygon", f.Polygons, appendPolygon)
	text = appendParts(text, "LineString", lines, appendLine)
	text = appendParts(text, "Point", points, appendPoint)
	if kinds > 1 {
		text = append(text, "]}"...)
	}
	return text
}

// appendParts writes nothing, one geometry of the type, or its Multi form.
func appendParts[T any](text []byte, typeName string, parts []T, appendPart func([]byte, T) []byte) []byte {
	if len(parts) == 0 {
		return text
	}
	if text[len(text)-1] == '}' {
		text = append(text, ',')
	}
	text = append(text, `{"type":"`...)
	if len(parts) > 1 {
		text = append(text, "Multi"...)
	}
	text = append(append(text, typeName...), `","coordinates":`...)
	if len(parts) > 1 {
		return append(appendList(text, parts, appendPart), '}')
	}
	return append(appendPart(text, parts[0]), '}')
}

func appendList[T any](text []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	text = append(text, '[')
	for i, item := range items {
		text = appendItem(appendComma(text, i), item)
	}
	return append(text, ']')
}

func appendPolygon(text []byte, rings []layout.Ring) []byte {
	return appendList(text, rings, appendRing)
}

func appendRing(text []byte, ring layout.Ring) []byte {
	text = appendLine(text, ring)
	if len(ring) == 0 {
		return text
	}
	text[len(text)-1] = ','
	return append(appendPoint(text, ring[0]), ']')
}

func appendLine(text []byte, line []layout.XY) []byte { return appendList(text, line, appendPoint) }

func appendPoint(text []byte, p layout.XY) []byte {
	text = decimal.Append(append(text, '['), p.X)
	return append(decimal.Append(append(text, ','), p.Y), ']')
}

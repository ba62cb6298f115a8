package scene

import (
	"strconv"

	"github.com/rectcheck/rectcheck/internal/render/jsonout"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// AppendJSON appends the cell as the HTML page reads it. Each position is given as its
// difference from the one before it in its list.
//
//	cell     [bounds, [shapes...], [group...]]
//	shapes   [layer, rects, figures]
//	rects    x, y, width, height of each
//	figures  feature, 1 for lines, number of rings; then for each ring its length and its x, y
//	group    [cell, [xx, xy, yx, yy], [columns, rows, column step x, y, row step x, y], origins]
func (c *Cell) AppendJSON(text []byte) []byte {
	text = append(jsonout.Box(append(text, '['), c.Bounds), ",["...)
	for _, shapes := range c.Shapes {
		text = append(appendWhole(append(text, '['), int64(shapes.Layer)), '[')
		text = append(endList(appendRects(text, shapes.Rects)), '[')
		text = endList(endList(appendFigures(text, shapes.Figures)))
	}
	text = append(endList(text), '[')
	for i := range c.Groups {
		text = c.Groups[i].appendJSON(text)
	}
	text = endList(endList(text))
	return text[:len(text)-1]
}

// appendWhole, like endList, leaves a comma behind what it writes.
func appendWhole(text []byte, values ...int64) []byte {
	for _, v := range values {
		text = append(strconv.AppendInt(text, v, 10), ',')
	}
	return text
}

func endList(text []byte) []byte {
	if text[len(text)-1] == ',' {
		text = text[:len(text)-1]
	}
	return append(text, "],"...)
}

func appendRects(text []byte, rects []layout.Box) []byte {
	var x, y int64
	for _, r := range rects {
		left, bottom := int64(r.MinX), int64(r.MinY)
		text = appendWhole(text, left-x, bottom-y, int64(r.MaxX)-left, int64(r.MaxY)-bottom)
		x, y = left, bottom
	}
	return text
}

func appendFigures(text []byte, figures []Figure) []byte {
	var last layout.XY
	lastFeature := 0
	for _, figure := range figures {
		var lines int64
		if figure.Lines {
			lines = 1
		}
		text = appendWhole(text, int64(figure.Feature-lastFeature), lines, int64(len(figure.Rings)))
		lastFeature = figure.Feature
		for _, ring := range figure.Rings {
			text = appendWhole(text, int64(len(ring)))
			for _, p := range ring {
				text, last = appendWhole(text, int64(p.X-last.X), int64(p.Y-last.Y)), p
			}
		}
	}
	return text
}

func (g *Group) appendJSON(text []byte) []byte {
	text = appendWhole(append(text, '['), int64(g.Cell))
	text = jsonout.Box(text, result.Box{g.Turn.XX, g.Turn.XY, g.Turn.YX, g.Turn.YY})
	text = appendWhole(append(text, ",["...), int64(g.Array.Columns), int64(g.Array.Rows))
	for _, v := range [...]float64{g.Array.ColumnStep[0], g.Array.ColumnStep[1], g.Array.RowStep[0], g.Array.RowStep[1]} {
		text = append(jsonout.Number(text, v), ',')
	}
	text = append(endList(text), '[')
	var last layout.Point
	for _, p := range g.Origins {
		text, last = appendWhole(text, int64(p.X)-int64(last.X), int64(p.Y)-int64(last.Y)), p
	}
	return endList(endList(text))
}

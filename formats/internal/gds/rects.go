package gds

import (
	"encoding/binary"

	"github.com/rectcheck/rectcheck/layout"
)

// Most of a chip's file is rectangles, which nearly every writer spells in the same 64 bytes.
// These are the heads of their records.
const (
	rectBytes    = 64
	boundaryHead = 4<<16 | uint32(Boundary)<<8 | uint32(None)
	layerHead    = 6<<16 | uint32(Layer)<<8 | uint32(Int16)
	datatypeHead = 6<<16 | uint32(Datatype)<<8 | uint32(Int16)
	cornersHead  = 44<<16 | uint32(XY)<<8 | uint32(Int32)
	endHead      = 4<<16 | uint32(EndEl)<<8 | uint32(None)
)

// addRects does what Add would for the rectangles at the start of data, and returns the bytes that they take.
// It stops at anything else, and at whatever would be an error.
func (p *Parser) addRects(data []byte) (size int) {
	if p.state != inCell || p.Limits.Vertices < 4 || p.Properties != nil {
		return 0
	}
	order := binary.BigEndian
	for ; len(data)-size >= rectBytes; size += rectBytes {
		e := (*[rectBytes]byte)(data[size:])
		if order.Uint32(e[0:]) != boundaryHead || order.Uint32(e[4:]) != layerHead ||
			order.Uint32(e[10:]) != datatypeHead || order.Uint32(e[16:]) != cornersHead || order.Uint32(e[60:]) != endHead {
			break
		}
		// The other two corners must each take one coordinate from the first, and one from the third.
		const xOnly = 0xffffffff << 32
		first, third := order.Uint64(e[20:]), order.Uint64(e[36:])
		second, fourth := order.Uint64(e[28:]), order.Uint64(e[44:])
		above, beside := first&xOnly|third&^xOnly, third&xOnly|first&^xOnly
		isRect := second == above && fourth == beside || second == beside && fourth == above
		if !isRect || order.Uint64(e[52:]) != first || above == first || beside == first {
			break
		}
		layer, err := p.Layer(layout.Layer{Number: int(order.Uint16(e[8:])), Datatype: int(order.Uint16(e[14:]))})
		if err != nil {
			break
		}
		x1, y1, x2, y2 := int32(first>>32), int32(first), int32(third>>32), int32(third)
		p.Rect(layer, layout.Box{MinX: min(x1, x2), MinY: min(y1, y2), MaxX: max(x1, x2), MaxY: max(y1, y2)})
	}
	return size
}

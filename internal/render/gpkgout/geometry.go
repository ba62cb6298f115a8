package gpkgout

import (
	"encoding/binary"
	"math"

	"github.com/rectcheck/rectcheck/layout"
)

// The types of well-known binary. Adding multi gives that of several.
const point, lineString, polygon, multi, collection = 1, 2, 3, 3, 7

var order = binary.LittleEndian

// blobOf returns GeoPackage's header, without an envelope, and the simplest geometry that holds all of f.
func blobOf(f layout.Feature, system int32) []byte {
	const littleEndian = 1
	blob := order.AppendUint32([]byte{'G', 'P', 0, littleEndian}, uint32(system))
	kinds := map[uint32]bool{}
	if len(f.Polygons) > 0 {
		kinds[polygon] = true
	}
	for _, line := range f.Lines {
		kinds[kindOf(line)] = true
	}
	if parts := len(f.Polygons) + len(f.Lines); parts != 1 {
		whole := uint32(collection)
		for kind := range kinds {
			if len(kinds) == 1 {
				whole = kind + multi
			}
		}
		blob = appendCount(appendType(blob, whole), parts)
	}
	for _, rings := range f.Polygons {
		blob = appendCount(appendType(blob, polygon), len(rings))
		for _, ring := range rings {
			blob = appendPoints(appendPoints(appendCount(blob, len(ring)+min(1, len(ring))), ring), ring[:min(1, len(ring))])
		}
	}
	for _, line := range f.Lines {
		if blob = appendType(blob, kindOf(line)); len(line) != 1 {
			blob = appendCount(blob, len(line))
		}
		blob = appendPoints(blob, line)
	}
	return blob
}

func kindOf(line []layout.XY) uint32 {
	if len(line) == 1 {
		return point
	}
	return lineString
}

func appendType(blob []byte, kind uint32) []byte { return order.AppendUint32(append(blob, 1), kind) }

func appendCount(blob []byte, count int) []byte { return order.AppendUint32(blob, uint32(count)) }

func appendPoints(blob []byte, points []layout.XY) []byte {
	for _, p := range points {
		blob = order.AppendUint64(order.AppendUint64(blob, math.Float64bits(p.X)), math.Float64bits(p.Y))
	}
	return blob
}

//go:build !purego

package boxtree

import (
	"cmp"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// scan is scanPortable, with AVX2 where the machine and the keys allow it.
func scan[K cmp.Ordered](block []K, n int, probe []K, stride, dims int, closed bool) uint64 {
	if cpu.X86.HasAVX2 && dims > 1 && n > 0 {
		switch first := any(&block[0]).(type) {
		case *int32:
			return scanInt32(first, n, any(&probe[0]).(*int32), stride, dims, closed)
		case *float64:
			return scanFloat64(first, n, any(&probe[0]).(*float64), stride, dims, closed)
		}
	}
	return scanPortable(block, n, probe, stride, dims, closed)
}

//go:noescape
func scanInt32(block *int32, n int, probe *int32, stride, dims int, closed bool) uint64

//go:noescape
func scanFloat64(block *float64, n int, probe *float64, stride, dims int, closed bool) uint64

// Gather is gatherPortable, with AVX2 for boxes that fill one register.
func Gather[K cmp.Ordered](block, boxes []K, ids []int32, extremes []K, width int) {
	if cpu.X86.HasAVX2 && width == 4 {
		switch first := any(&block[0]).(type) {
		case *int32:
			gatherInt32(first, any(&boxes[0]).(*int32), &ids[0], len(ids), any(&extremes[0]).(*int32))
			return
		case *float64:
			gatherFloat64(first, any(&boxes[0]).(*float64), &ids[0], len(ids), any(&extremes[0]).(*float64))
			return
		}
	}
	gatherPortable(block, boxes, ids, extremes, width)
}

//go:noescape
func gatherInt32(block, boxes, ids *int32, n int, extremes *int32)

//go:noescape
func gatherFloat64(block, boxes *float64, ids *int32, n int, extremes *float64)

// prefetch asks for the memory of a slice, without waiting for it.
func prefetch[T any](slice []T) {
	if len(slice) == 0 {
		return
	}
	var item T
	prefetchBytes(unsafe.Pointer(unsafe.SliceData(slice)), uintptr(len(slice))*unsafe.Sizeof(item))
}

//go:noescape
func prefetchBytes(start unsafe.Pointer, size uintptr)

// canSketch reports whether there is vector code for the sketches of such boxes.
func canSketch[K cmp.Ordered](dims int) bool {
	_, isFloat := any((*K)(nil)).(*float64)
	return cpu.X86.HasAVX2 && dims == 2 && isFloat
}

// drawSketch writes the sketch of a block, and up to three more bytes. The coordinates of its bounds
// lie stride apart.
func drawSketch[K cmp.Ordered](sketch *[4*maxBlock + 4]int8, block []K, n int, bounds []K, stride int) {
	drawSketchFloat64(&sketch[0], any(&block[0]).(*float64), n, any(&bounds[0]).(*float64), stride)
}

// scanSketch returns the masks of the boxes that are sure to overlap the window, and of those that may.
func scanSketch[K cmp.Ordered](sketch []int8, n int, bounds []K, stride int, window []K) (sure, possible uint64) {
	return scanSketchFloat64(&sketch[0], n, any(&bounds[0]).(*float64), stride, any(&window[0]).(*float64))
}

//go:noescape
func drawSketchFloat64(sketch *int8, block *float64, n int, bounds *float64, stride int)

//go:noescape
func scanSketchFloat64(sketch *int8, n int, bounds *float64, stride int, window *float64) (sure, possible uint64)

// scanEach is scanEachPortable, with AVX2 for boxes in the plane.
func scanEach[K cmp.Ordered](
	hits *masks, block []K, n int, probes []K, stride int, chosen uint64, dims int, closed, earlier bool,
) int {
	if cpu.X86.HasAVX2 && dims == 2 && n > 0 && chosen != 0 {
		switch first := any(&block[0]).(type) {
		case *int32:
			return scanEachInt32(hits, first, n, any(&probes[0]).(*int32), stride, chosen, closed, earlier)
		case *float64:
			return scanEachFloat64(hits, first, n, any(&probes[0]).(*float64), stride, chosen, closed, earlier)
		}
	}
	return scanEachPortable(hits, block, n, probes, stride, chosen, dims, closed, earlier)
}

//go:noescape
func scanEachInt32(hits *masks, block *int32, n int, probes *int32, stride int, chosen uint64, closed, earlier bool) int

//go:noescape
func scanEachFloat64(hits *masks, block *float64, n int, probes *float64, stride int, chosen uint64, closed, earlier bool) int

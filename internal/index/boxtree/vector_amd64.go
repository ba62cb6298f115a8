//go:build !purego

package boxtree

import (
	"cmp"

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

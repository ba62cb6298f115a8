//go:build !amd64 || purego

package boxtree

import "cmp"

func scan[K cmp.Ordered](block []K, n int, probe []K, stride, dims int, closed bool) uint64 {
	return scanPortable(block, n, probe, stride, dims, closed)
}

func Gather[K cmp.Ordered](block, boxes []K, ids []int32, extremes []K, width int) {
	gatherPortable(block, boxes, ids, extremes, width)
}

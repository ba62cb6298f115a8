//go:build !amd64 || purego

package boxtree

import "cmp"

func scan[K cmp.Ordered](block []K, n int, probe []K, stride, dims int, closed bool) uint64 {
	return scanPortable(block, n, probe, stride, dims, closed)
}

func Gather[K cmp.Ordered](block, boxes []K, ids []int32, extremes []K, width int) {
	gatherPortable(block, boxes, ids, extremes, width)
}

func prefetch[T any]([]T) {}

func scanEach[K cmp.Ordered](
	hits *masks, block []K, n int, probes []K, stride int, chosen uint64, dims int, closed, earlier bool,
) int {
	return scanEachPortable(hits, block, n, probes, stride, chosen, dims, closed, earlier)
}

// Without vector code a sketch saves nothing, so there are none to draw or to scan.

func canSketch[K cmp.Ordered](int) bool { return false }

func drawSketch[K cmp.Ordered](*[4*maxBlock + 4]int8, []K, int, []K, int) {}

func scanSketch[K cmp.Ordered]([]int8, int, []K, int, []K) (sure, possible uint64) { return 0, 0 }

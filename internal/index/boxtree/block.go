package boxtree

import (
	"cmp"
	"math/bits"
)

// A block holds n boxes column by column: coordinate c of box i is at c*n+i.
// A plain box is thus a block of one, and block[i:] with stride n is box i.
const (
	maxBlock = 64 // the bits of a mask
	// blockPadding is how far past its end a vector scan may read a block.
	blockPadding = 8
)

// scanPortable returns the mask of the n boxes of block that overlap the
// probe, whose coordinates lie stride apart.
func scanPortable[K cmp.Ordered](block []K, n int, probe []K, stride, dims int, closed bool) uint64 {
	mask := uint64(1)<<n - 1
	for axis := 0; axis < dims && mask != 0; axis++ {
		mins, maxes := block[axis*n:][:n], block[(dims+axis)*n:][:n]
		low, high := probe[axis*stride], probe[(dims+axis)*stride]
		if closed {
			mask &= touching(mins, maxes, high, low)
		} else {
			mask &= across(mins, maxes, high, low)
		}
	}
	return mask
}

// masks holds a mask for each box of a block.
type masks = [maxBlock]uint64

// scanEachPortable scans a block for each chosen box i of another, whose size is stride. It puts the
// mask in hits[i], and returns the number of all the hits. With earlier the two blocks are one, and
// only the boxes before i count.
func scanEachPortable[K cmp.Ordered](
	hits *masks, block []K, n int, probes []K, stride int, chosen uint64, dims int, closed, earlier bool,
) (count int) {
	for ; chosen != 0; chosen &= chosen - 1 {
		i := bits.TrailingZeros64(chosen)
		if hits[i] = scan(block, n, probes[i:], stride, dims, closed); earlier {
			hits[i] &= 1<<i - 1
		}
		count += bits.OnesCount64(hits[i])
	}
	return count
}

func touching[K cmp.Ordered](mins, maxes []K, high, low K) (mask uint64) {
	maxes = maxes[:len(mins)]
	for i := len(mins) - 1; i >= 0; i-- {
		mask = mask<<1 | Bit[uint64](mins[i] <= high)&Bit[uint64](maxes[i] >= low)
	}
	return mask
}

func across[K cmp.Ordered](mins, maxes []K, high, low K) (mask uint64) {
	maxes = maxes[:len(mins)]
	for i := len(mins) - 1; i >= 0; i-- {
		mask = mask<<1 | Bit[uint64](mins[i] < high)&Bit[uint64](maxes[i] > low)
	}
	return mask
}

// Bit returns 1 for true. It compiles to a flag read, not to a jump. It is
// generic because generic code that another package instantiates inlines only
// generic functions.
func Bit[T int | uint64](b bool) T {
	if b {
		return 1
	}
	return 0
}

func overlap[K cmp.Ordered](a, b []K, dims int, closed bool) bool {
	for axis := range dims {
		aLow, aHigh, bLow, bHigh := a[axis], a[dims+axis], b[axis], b[dims+axis]
		if meet := aLow <= bHigh && bLow <= aHigh; !meet || !closed && (aLow == bHigh || bLow == aHigh) {
			return false
		}
	}
	return true
}

// gatherPortable fills a block with the boxes that ids names, and writes the
// least of each coordinate to extremes, and then the greatest.
func gatherPortable[K cmp.Ordered](block, boxes []K, ids []int32, extremes []K, width int) {
	for c := range width {
		column, source := block[c*len(ids):][:len(ids)], boxes[c:]
		for i, id := range ids {
			column[i] = source[width*int(id)]
		}
		least, greatest := column[0], column[0]
		for _, v := range column[1:] {
			least, greatest = min(least, v), max(greatest, v)
		}
		extremes[c], extremes[width+c] = least, greatest
	}
}

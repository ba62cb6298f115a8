// Package radix sorts 64-bit keys by a range of their bits. The other bits
// travel with the key, so they can hold an index.
package radix

import (
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

const (
	// MaxDigit is the widest digit that Partition takes, in bits.
	MaxDigit = 12

	smallDigit   = 8
	sortDigit    = 11
	fewKeys      = 40
	manyKeysBits = 12
)

// Sort orders keys by their bits low to high-1. It is stable and allocates
// nothing. Scratch must be at least as long as keys, and is overwritten.
func Sort(keys, scratch []uint64, low, high int) {
	mask := (uint64(1)<<(high-low) - 1) << low
	if len(keys) <= fewKeys {
		insertionSort(keys, mask)
		return
	}
	digit := smallDigit
	if len(keys) >= 1<<manyKeysBits {
		digit = sortDigit
	}
	from, to := keys, scratch[:len(keys)]
	for varying := Varying(keys) & mask; varying != 0; {
		shift := bits.TrailingZeros64(varying)
		width := min(digit, bits.Len64(varying)-shift)
		Partition(to, from, shift, width)
		from, to = to, from
		varying &^= 1<<(shift+width) - 1
	}
	if &from[0] != &keys[0] {
		copy(keys, from)
	}
}

// Varying returns the bits in which the keys are not all alike.
func Varying(keys []uint64) uint64 {
	var varying uint64
	for _, key := range keys {
		varying |= key ^ keys[0]
	}
	return varying
}

// Partition copies src to dst in the stable order of one digit: the width
// bits from bit shift up.
func Partition(dst, src []uint64, shift, width int) {
	// Clearing the counters is most of the work on a short slice.
	if width <= smallDigit {
		var counts [1 << smallDigit]int
		partition(dst, src, shift, counts[:1<<width])
		return
	}
	var counts [1 << MaxDigit]int
	partition(dst, src, shift, counts[:1<<width])
}

// PartitionOn is Partition on several goroutines.
func PartitionOn(jobs int, dst, src []uint64, shift, width int) {
	counts := make([][]int, jobs)
	pool.Shares(jobs, len(src), func(job, start, end int) {
		counts[job] = make([]int, 1<<width)
		count(src[start:end], shift, counts[job])
	})
	next := 0
	for digit := range 1 << width {
		for _, own := range counts {
			own[digit], next = next, next+own[digit]
		}
	}
	pool.Shares(jobs, len(src), func(job, start, end int) {
		scatter(dst, src[start:end], shift, counts[job])
	})
}

func partition(dst, src []uint64, shift int, counts []int) {
	count(src, shift, counts)
	next := 0
	for digit, n := range counts {
		counts[digit] = next
		next += n
	}
	scatter(dst, src, shift, counts)
}

func count(keys []uint64, shift int, counts []int) {
	mask := uint64(len(counts) - 1)
	for _, key := range keys {
		counts[key>>(shift&63)&mask]++
	}
}

func scatter(dst, src []uint64, shift int, next []int) {
	mask := uint64(len(next) - 1)
	for _, key := range src {
		place := &next[key>>(shift&63)&mask]
		dst[*place] = key
		*place++
	}
}

func insertionSort(keys []uint64, mask uint64) {
	for i, key := range keys {
		for ; i > 0 && keys[i-1]&mask > key&mask; i-- {
			keys[i] = keys[i-1]
		}
		keys[i] = key
	}
}

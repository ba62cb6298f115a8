// Package boxtest makes awkward boxes for tests, and searches them by brute
// force.
package boxtest

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"
)

// Boxes returns n boxes whose coordinates come from the ascending values. They
// include duplicates, boxes of no size and boxes that share edges.
func Boxes[K cmp.Ordered](random *rand.Rand, dims, n int, values []K) []K {
	boxes := make([]K, 0, 2*dims*n)
	// Boxes in many dimensions must be large to meet at all.
	reach := 1 + len(values)>>random.IntN(1+12/dims)
	repeats := random.IntN(4) * random.IntN(4)
	for i := range n {
		if i > 0 && random.IntN(10) < repeats {
			boxes = append(boxes, Box(boxes, dims, random.IntN(i))...)
			continue
		}
		box := make([]K, 2*dims)
		for axis := range dims {
			centre, radius := random.IntN(len(values)), random.IntN(reach)
			box[axis] = values[max(centre-radius/2, 0)]
			box[dims+axis] = values[min(centre+(radius+1)/2, len(values)-1)]
		}
		boxes = append(boxes, box...)
	}
	return boxes
}

// Box returns the ith of the boxes.
func Box[K any](boxes []K, dims, i int) []K { return boxes[2*dims*i:][:2*dims] }

// Overlap is the definition of overlap.
func Overlap[K cmp.Ordered](a, b []K, closed bool) bool {
	dims := len(a) / 2
	for axis := range dims {
		if closed && (a[axis] > b[dims+axis] || b[axis] > a[dims+axis]) ||
			!closed && (a[axis] >= b[dims+axis] || b[axis] >= a[dims+axis]) {
			return false
		}
	}
	return true
}

// Search returns the ascending ids of the boxes that overlap the window.
func Search[K cmp.Ordered](boxes, window []K, closed bool) []int32 {
	var ids []int32
	for i := range len(boxes) / len(window) {
		if Overlap(Box(boxes, len(window)/2, i), window, closed) {
			ids = append(ids, int32(i))
		}
	}
	return ids
}

// A Pair is two ids, the first in the upper half.
type Pair int64

// Join returns, in order, the overlapping pairs of one of left and one of
// right for whose ids keep is true.
func Join[K cmp.Ordered](dims int, left, right []K, closed bool, keep func(a, b int32) bool) []Pair {
	var pairs []Pair
	for a := range len(left) / (2 * dims) {
		for _, b := range Search(right, Box(left, dims, a), closed) {
			if keep(int32(a), b) {
				pairs = append(pairs, Pair(a)<<32|Pair(b))
			}
		}
	}
	return pairs
}

// A Collector gathers the pairs that a join visits.
type Collector struct {
	mutex sync.Mutex
	pairs []Pair
}

// Visit adds a pair.
func (c *Collector) Visit(_ int, a, b int32) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.pairs = append(c.pairs, Pair(a)<<32|Pair(b))
	return true
}

// Sorted returns the pairs in order.
func (c *Collector) Sorted() []Pair {
	slices.Sort(c.pairs)
	return c.pairs
}

package mdinterval

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// fewKeys is the number of keys that are quicker to sort than to partition.
const fewKeys = 8

// median returns the key that sorting would put in the middle. It reorders the
// keys, in linear time unless they defeat its pivots, when it sorts them.
func median[K cmp.Ordered](keys []K) K {
	rank := len(keys) / 2
	for rounds := 3 * bits.Len(uint(len(keys))); rounds > 0 && len(keys) > fewKeys; rounds-- {
		a, b, c := keys[len(keys)/4], keys[len(keys)/2], keys[len(keys)-1-len(keys)/4]
		pivot := max(min(a, b), min(max(a, b), c))
		less := moveToFront(keys, pivot, false)
		if rank < less {
			keys = keys[:less]
			continue
		}
		if less == 0 {
			if less = moveToFront(keys, pivot, true); rank < less {
				return pivot
			}
		}
		keys, rank = keys[less:], rank-less
	}
	slices.Sort(keys)
	return keys[rank]
}

// moveToFront moves up the keys under the pivot, or also those equal to it, and
// returns their number. It has no branch that depends on a key.
func moveToFront[K cmp.Ordered](keys []K, pivot K, equal bool) (front int) {
	for i, key := range keys {
		keys[i], keys[front] = keys[front], key
		if equal {
			front += boxtree.Bit[int](key <= pivot)
		} else {
			front += boxtree.Bit[int](key < pivot)
		}
	}
	return front
}

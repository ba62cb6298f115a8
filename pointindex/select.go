package pointindex

import (
	"cmp"
	"math/bits"
	"slices"
)

// item is a row of a batch and the key by which it is being ordered.
type item struct {
	key float64
	row int32
}

// selectNth moves the item of rank nth to that place, with no greater key before it and no
// smaller one after it.
func selectNth(items []item, nth int) {
	for tries := 3 * bits.Len(uint(len(items))); len(items) > 8 && tries > 0; tries-- {
		quarter := len(items) / 4
		a, b, c := items[quarter].key, items[2*quarter].key, items[3*quarter].key
		pivot := max(min(a, b), min(max(a, b), c))
		cut := partition(items, pivot, false)
		if cut == 0 { // the pivot is the least key, and may be the only one
			if cut = partition(items, pivot, true); nth < cut {
				return
			}
		}
		if nth < cut {
			items = items[:cut]
		} else {
			items, nth = items[cut:], nth-cut
		}
	}
	slices.SortFunc(items, byKey)
}

func byKey(a, b item) int { return cmp.Compare(a.key, b.key) }

// partition moves the keys below the pivot, or up to it, to the front, and returns their number.
func partition(items []item, pivot float64, orEqual bool) int {
	front, equal := 0, bit(orEqual)
	for i, it := range items {
		items[i] = items[front]
		items[front] = it
		front += int(bit(it.key < pivot) | bit(it.key <= pivot)&equal)
	}
	return front
}

// sortIntoRuns orders items so far that each run of the given length holds the keys that it
// would hold after a full sort.
func sortIntoRuns(items []item, length int) {
	if len(items) <= length {
		return
	}
	middle := (len(items) + length - 1) / length / 2 * length
	selectNth(items, middle)
	sortIntoRuns(items[:middle], length)
	sortIntoRuns(items[middle:], length)
}

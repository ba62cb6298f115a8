package interval

import (
	"cmp"
	"slices"
)

func median[K cmp.Ordered](keys []K) K {
	slices.Sort(keys)
	return keys[len(keys)/2]
}

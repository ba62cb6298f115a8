package radix

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortEqualsStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		keys := make([]uint64, random.IntN(1<<random.IntN(14)+1))
		varying := random.Uint64() | random.Uint64()
		for i := range keys {
			keys[i] = random.Uint64() & varying
		}
		low := random.IntN(65) * random.IntN(2)
		high := min(64, low+random.IntN(100))
		want := slices.Clone(keys)
		slices.SortStableFunc(want, func(a, b uint64) int {
			return cmp.Compare(a<<(64-high)>>(64-high)>>low, b<<(64-high)>>(64-high)>>low)
		})
		Sort(keys, make([]uint64, len(keys)), low, high)
		if !slices.Equal(keys, want) {
			t.Fatalf("%d keys are out of order in bits %d to %d", len(keys), low, high)
		}
	}
}

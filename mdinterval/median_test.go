package mdinterval

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMedianIsTheMiddleOfTheSortedKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 500; n++ {
		keys, distinct := make([]int, n), 1<<random.IntN(10)
		for i := range keys {
			keys[i] = random.IntN(distinct)
		}
		want := slices.Sorted(slices.Values(keys))[n/2]
		if got := median(keys); got != want {
			t.Fatalf("%d keys: got %d, want %d", n, got, want)
		}
	}
}

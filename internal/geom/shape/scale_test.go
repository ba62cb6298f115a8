package shape

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAScaleGivesRanks(t *testing.T) {
	var s scale
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 3))
		first, spread := int32(r.Uint32()), r.IntN(33)
		var spans []span
		var ends []int32
		for range r.IntN(100) {
			a, b := first^int32(r.Uint32()>>spread), first^int32(r.Uint32()>>spread)
			spans, ends = append(spans, span{low: min(a, b), high: max(a, b)}), append(ends, min(a, b), max(a, b))
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(ends)))
		want := mapped(ends, func(c int32) int32 { return int32(slices.Index(distinct, c) + 1) })
		got := s.fitEnds(spans[:len(spans)/3], spans[len(spans)/3:])
		if !slices.Equal(got, want) || !slices.Equal(s.coordinates[1:], distinct) {
			t.Fatalf("seed %d: %v have the positions %v, not %v", seed, ends, want, got)
		}
		var keys []uint64
		for i, p := range want {
			keys = append(keys, uint64(p)<<32|uint64(i))
		}
		if slices.Sort(keys); !slices.Equal(s.sorted(), keys) {
			t.Fatalf("seed %d: %v are not sorted stably", seed, want)
		}
	}
}

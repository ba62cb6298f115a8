package boxindex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/boxtree/boxtest"
)

func TestQuick(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var values []int32
	for i := range 300 {
		values = append(values, int32(i*i-999))
	}
	for round := range 40 {
		dims, kind, closed := 1+round%3, Kind(1+round%2), round%4 < 2
		boxes := boxtest.Boxes(random, dims, random.IntN(1<<(round%12)+1), values)
		x := Build(kind, dims, boxes, 2)
		var got boxtest.Collector
		if err := x.Pairs(t.Context(), closed, 2, got.Visit); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.Sorted(), boxtest.Join(dims, boxes, boxes, closed, func(a, b int32) bool { return a < b })) {
			t.Fatal("pairs", round)
		}
		windows := boxtest.Boxes(random, dims, 100, values)
		total := 0
		for w := range slices.Chunk(windows, 2*dims) {
			ids := x.Append(nil, w, closed)
			slices.Sort(ids)
			total += len(ids)
			if !slices.Equal(ids, boxtest.Search(boxes, w, closed)) || x.Count(w, closed) != len(ids) {
				t.Fatal("window", round)
			}
		}
		if n, _ := x.CountWindows(t.Context(), windows, closed, 2); n != int64(total) {
			t.Fatal("join", round)
		}
	}
}

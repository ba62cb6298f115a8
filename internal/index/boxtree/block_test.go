package boxtree

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/index/boxtree/boxtest"
)

func TestVectorCodeEqualsPortableCode(t *testing.T) {
	compareBlockCode(t, boxtest.Int32s())
	compareBlockCode(t, boxtest.Floats())
}

func compareBlockCode[K cmp.Ordered](t *testing.T, values []K) {
	random := rand.New(rand.NewPCG(1, 2))
	for dims := 1; dims <= 7; dims++ {
		for n := 1; n <= maxBlock; n++ {
			width, boxes, ids := 2*dims, boxtest.Boxes(random, dims, 100, values), make([]int32, n)
			for i := range ids {
				ids[i] = random.Int32N(100)
			}
			block, extremes := make([]K, width*n+blockPadding), make([]K, 2*width)
			wantBlock, wantExtremes := slices.Clone(block), slices.Clone(extremes)
			Gather(block, boxes, ids, extremes, width)
			gatherPortable(wantBlock, boxes, ids, wantExtremes, width)
			if !slices.Equal(block, wantBlock) || !slices.Equal(extremes, wantExtremes) {
				t.Fatalf("%d boxes in %d dimensions are gathered differently", n, dims)
			}
			for i := range 2 * n {
				probe, closed := block[i/2:], i%2 == 0
				if got, want := scan(block, n, probe, n, dims, closed), scanPortable(block, n, probe, n, dims, closed); got != want {
					t.Fatalf("%d boxes in %d dimensions, closed %t: got %b, want %b", n, dims, closed, got, want)
				}
			}
		}
	}
}

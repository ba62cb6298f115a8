package boxtree

import (
	"cmp"
	"math/bits"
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

func TestScanEachEqualsPortableCode(t *testing.T) {
	compareScanEach(t, boxtest.Int32s())
	compareScanEach(t, boxtest.Floats())
}

func randomBlock[K cmp.Ordered](random *rand.Rand, n int, values []K) (block, extremes []K) {
	ids := make([]int32, n)
	for i := range ids {
		ids[i] = int32(i)
	}
	block, extremes = make([]K, 4*n+blockPadding), make([]K, 8)
	gatherPortable(block, boxtest.Boxes(random, 2, n, values), ids, extremes, 4)
	return block, extremes
}

func compareScanEach[K cmp.Ordered](t *testing.T, values []K) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 2000 {
		n, stride, closed := 1+random.IntN(maxBlock), 1+random.IntN(maxBlock), round%2 == 0
		block, _ := randomBlock(random, n, values)
		probes, _ := randomBlock(random, stride, values)
		earlier := round%4 < 2
		if earlier {
			probes, stride = block, n
		}
		chosen := random.Uint64() >> (maxBlock - stride)
		var got, want masks
		count, wantCount := scanEach(&got, block, n, probes, stride, chosen, 2, closed, earlier), 0
		for i := range stride {
			if chosen>>i&1 == 1 {
				if want[i] = scanPortable(block, n, probes[i:], stride, 2, closed); earlier {
					want[i] &= 1<<i - 1
				}
				wantCount += bits.OnesCount64(want[i])
			}
		}
		if got != want || count != wantCount {
			t.Fatalf("%d boxes and %d probes, closed %t: got %d in %b, want %b", n, stride, closed, count, got, want)
		}
	}
}

func TestASketchNeverDecidesWrongly(t *testing.T) {
	if !canSketch[float64](2) {
		t.Skip("there are no sketches without vector code")
	}
	random, odd := rand.New(rand.NewPCG(5, 6)), boxtest.Floats()
	plain := make([]float64, 5000)
	for i := range plain {
		plain[i] = float64(i-2000) / 7
	}
	decided, tested := 0, 0
	for round := range 20000 {
		all, values := plain, plain
		if round%2 == 1 {
			from := random.IntN(len(odd))
			all, values = odd, odd[from:from+1+random.IntN(len(odd)-from)]
		}
		n := 1 + random.IntN(LeafSize)
		block, extremes := randomBlock(random, n, values)
		bounds, window := []float64{extremes[0], extremes[1], extremes[6], extremes[7]}, boxtest.Boxes(random, 2, 1, all)
		var sketch [4*maxBlock + 4]int8
		drawSketch(&sketch, block, n, bounds, 1)
		sure, possible := scanSketch(sketch[:], n, bounds, 1, window)
		if sure&^scanPortable(block, n, window, 1, 2, false) != 0 || scanPortable(block, n, window, 1, 2, true)&^possible != 0 {
			t.Fatalf("%v in %v: sure of %b, possibly %b", window, block, sure, possible)
		}
		if round%2 == 0 {
			decided, tested = decided+n-bits.OnesCount64(possible&^sure), tested+n
		}
	}
	if decided < tested*3/4 {
		t.Errorf("only %d of %d plain boxes were decided", decided, tested)
	}
}

package trie2k

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/index/boxtree/boxtest"
)

func TestVectorCodeEqualsPortableCode(t *testing.T) {
	compareEncoders(t, boxtest.Int32s())
	compareEncoders(t, boxtest.Floats())
}

func compareEncoders[K Number](t *testing.T, values []K) {
	const n = 5000
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		start := random.IntN(len(values) - 20)
		some := values[start : start+10+random.IntN(len(values)-start-10)]
		// The grid fits the first half; the second also lies beyond it.
		boxes := append(boxtest.Boxes(random, 2, n, some), boxtest.Boxes(random, 2, n, values)...)
		s := &splitter[K]{dims: 2, boxes: boxes, idBits: 14 + random.IntN(18)}
		got := make([]uint64, 2*n)
		number(got, 0)
		want, g := slices.Clone(got), s.newGrid(got[:n], make([]uint64, n))
		s.encode(got, g)
		s.encodePortable(want, g)
		if !slices.Equal(got, want) {
			t.Fatalf("keys differ on the grid %v", g.rulers)
		}
	}
}

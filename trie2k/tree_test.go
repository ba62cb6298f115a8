package trie2k

import (
	"math"
	"testing"

	"github.com/rectcheck/rectcheck/internal/index/boxtree/boxtest"
)

func TestEqualsBruteForce(t *testing.T) {
	boxtest.Run(t, Build[int32], boxtest.Int32s())
	boxtest.Run(t, Build[float64], boxtest.Floats())
}

func TestIntegersThatFloatsCannotTellApart(t *testing.T) {
	values := []int64{math.MinInt64, math.MinInt64 + 1}
	for below := range int64(100) {
		values = append(values, math.MaxInt64-99+below)
	}
	boxtest.Run(t, Build[int64], values)
}

func TestALargeTreeEqualsBruteForce(t *testing.T) { boxtest.RunLarge(t, Build[float64]) }

package mdinterval

import (
	"fmt"
	"testing"

	"github.com/rectcheck/rectcheck/internal/index/boxtree/boxtest"
)

func TestNumbersEqualBruteForce(t *testing.T) {
	boxtest.Run(t, Build[int32], boxtest.Int32s())
	boxtest.Run(t, Build[float64], boxtest.Floats())
}

func TestStringsEqualBruteForce(t *testing.T) {
	values := []string{""}
	for i := range 100 {
		values = append(values, fmt.Sprintf("a long shared prefix %02d", i))
	}
	boxtest.Run(t, Build[string], append(values, "é", "\U0010FFFF"))
}

func TestALargeTreeEqualsBruteForce(t *testing.T) { boxtest.RunLarge(t, Build[float64]) }

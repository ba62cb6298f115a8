package boxtree

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestWorkersNameTheFirstBadBoxAmongAll(t *testing.T) {
	const count = 100
	for jobs := range 5 {
		boxes := make([]float64, 4*count)
		if err := validateOn(jobs, 2, boxes); err != nil {
			t.Fatalf("%d jobs refuse good boxes: %v", jobs, err)
		}
		for bad := count - 1; bad >= 0; bad-- {
			boxes[4*bad+bad%2] = []float64{1, 1, math.NaN()}[bad%3]
			err := validateOn(jobs, 2, boxes)
			if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("box %d ", bad)) {
				t.Fatalf("%d jobs, first bad box %d: got %v", jobs, bad, err)
			}
		}
	}
}

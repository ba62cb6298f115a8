package trie2k

import (
	"math"
	"strings"
	"testing"
)

func TestBadBoxesAreRefused(t *testing.T) {
	for _, c := range []struct {
		dims  int
		boxes []float64
		want  string
	}{
		{0, nil, "0 dimensions"},
		{2, []float64{0, 0, 1}, "3 coordinates"},
		{2, []float64{0, 0, 1, 1, 0, 2, 1, 1}, "box 1 runs from 2 to 1 on axis 1"},
		{1, []float64{0, math.NaN()}, "NaN"},
	} {
		if _, err := Build(c.dims, c.boxes, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.boxes, err, c.want)
		}
	}
}

func TestBadCallsChangeNothing(t *testing.T) {
	line, _ := Build(1, []float64{0, 1}, 1)
	plane, _ := Build(2, []float64{0, 0, 1, 1}, 1)
	for _, box := range [][]float64{nil, {0}, {1, 0}, {math.NaN(), 1}, {0, 1, 2}} {
		if _, err := line.Insert(box); err == nil || line.Delete(0, box) || line.Len() != 1 {
			t.Errorf("%v was taken", box)
		}
	}
	if _, err := line.CountJoin(t.Context(), plane, true, 1); err == nil {
		t.Error("joined different dimensions")
	}
	if line.Count([]float64{math.NaN(), 1}, true)+plane.Count([]float64{math.NaN(), 0, 1, 1}, true) != 0 {
		t.Error("a window with a NaN has hits")
	}
	defer func() {
		if recover() == nil {
			t.Error("a short window was read")
		}
	}()
	plane.Count([]float64{0, 1}, true)
}

package graph

import (
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

func TestAShortcutHoldsIfAnInputTurnsOutEmptyMeanwhile(t *testing.T) {
	var g Graph
	a, b := g.Must(Input, Params{Layers: []int{0}}), g.Must(Input, Params{Layers: []int{1}})
	asked := 0
	keep := g.Must(Select, Params{Test: shape.Interacting}, a, b).Shortcut(func(input int) bool {
		asked += input
		return input == 1 && asked > 1
	})
	if keep >= 0 {
		t.Errorf("a selection by nothing gives its input %d", keep)
	}
}

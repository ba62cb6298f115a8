package layout_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

func TestTop(t *testing.T) {
	leaf := &layout.Cell{Name: "leaf"}
	chip := layout.Chip{Cells: []*layout.Cell{{Name: "zed", Placements: []layout.Placement{{Cell: leaf}}}, leaf, {Name: "abc"}}}
	if cell, err := chip.Top("leaf"); cell != leaf {
		t.Errorf("got %v, %v", cell, err)
	}
	for _, c := range []struct {
		name, part string
		kind       error
	}{
		{"", `"abc", "zed"; choose one with --top`, layout.ErrSeveralTops},
		{"LEA", `similar names: "leaf"`, layout.ErrNoCell},
		{"other", `top cells: "abc", "zed"`, layout.ErrNoCell},
	} {
		if _, err := chip.Top(c.name); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.part) {
			t.Errorf("%q: got %v", c.name, err)
		}
	}
}

func TestFindLayers(t *testing.T) {
	chip := layout.Chip{Layers: []layout.Layer{
		{Number: 68, Datatype: 20, Name: "met1"}, {Number: 68, Name: "met1"}, layout.ParseLayer("poly"), {Number: 1},
	}}
	for text, want := range map[string][]int{"68/20": {0}, " 68 / 020": {0}, "68": {1}, "MET1": {0, 1}, "poly": {2}, "": nil, "-1/-1": nil} {
		if got := chip.FindLayers(text); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func ExampleChip_Microns() {
	for _, dbu := range []float64{0.001, 0.0003} {
		chip := layout.Chip{DBU: dbu}
		fmt.Println(chip.Microns(145), chip.SquareMicrons(145*145))
	}
	// Output:
	// 0.145 0.021025
	// 0.0435 0.00189225
}

func ExamplePath_Outline() {
	wire := layout.Path{Points: []layout.Point{{X: 0, Y: 0}, {X: 100, Y: 0}}, Width: 20, End: 10}
	fmt.Println(wire.Outline())
	// Output: [{0 10} {110 10} {110 -10} {0 -10}]
}

package layout_test

import (
	"fmt"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

func points(xy ...int32) (list []layout.Point) {
	for ; len(xy) > 0; xy = xy[2:] {
		list = append(list, layout.Point{X: xy[0], Y: xy[1]})
	}
	return list
}

// The outlines are those of KLayout 0.28.
func TestOutline(t *testing.T) {
	for want, path := range map[string]layout.Path{
		"[{0 2} {10 2} {10 -2} {0 -2}]":                             {Points: points(0, 0, 4, 0, 4, 0, 10, 0), Width: 4},
		"[{0 3} {10 3} {10 -3} {0 -3}]":                             {Points: points(0, 0, 10, 0), Width: 5},
		"[{-2 1} {-2 13} {2 13} {2 1}]":                             {Points: points(0, 0, 0, 10), Width: 4, Begin: -1, End: 3},
		"[{-1 2} {3 2} {3 -2} {-1 -2}]":                             {Points: points(0, 0), Width: 4, Begin: 1, End: 3},
		"[{0 2} {8 2} {8 10} {12 10} {12 -2} {0 -2}]":               {Points: points(0, 0, 10, 0, 10, 10), Width: 4},
		"[{0 2} {100 3} {100 -1} {0 -2}]":                           {Points: points(0, 0, 40, 0, 100, 1), Width: 4},
		"[{-4 4} {96 104} {104 96} {4 -4}]":                         {Points: points(0, 0, 100, 100), Width: 10},
		"[{0 2} {12 2} {12 -2} {5 -2} {5 2} {12 2} {12 -2} {0 -2}]": {Points: points(0, 0, 10, 0, 5, 0), Width: 4},
	} {
		if got := fmt.Sprint(path.Outline()); got != want {
			t.Errorf("%v: got %s, want %s", path, got, want)
		}
	}
}

func TestRoundEnds(t *testing.T) {
	ring := layout.Path{Points: points(0, 0, 1000, 0), Width: 200, Begin: 100, End: 50, Round: true}.Outline()
	if box := layout.BoxAround(ring); len(ring) != 32 || box != (layout.Box{MinX: -100, MinY: -100, MaxX: 1050, MaxY: 100}) {
		t.Errorf("got %d points in %v", len(ring), box)
	}
}

func TestAppendOutlineKeepsItsBuffer(t *testing.T) {
	path, buffer := layout.Path{Points: points(0, 0, 10, 0, 10, 10), Width: 4}, append(make([]layout.Point, 0, 32), layout.Point{X: 7})
	var ring []layout.Point
	if n := testing.AllocsPerRun(10, func() { ring = path.AppendOutline(buffer) }); n != 0 || len(ring) != 7 || ring[0].X != 7 {
		t.Errorf("%v allocations gave %v", n, ring)
	}
}

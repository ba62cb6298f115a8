package engine

import (
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

func TestAGuardLeavesWhatFarShrinkingLeaves(t *testing.T) {
	var g graph.Graph
	shrunk := func(n *graph.Node, x, y int32) *graph.Node {
		return g.Must(graph.Size, graph.Params{X: x, Y: y, Mode: shape.SquareCorners}, n)
	}
	drawn := g.Must(graph.Input, graph.Params{Layers: []int{0}})
	nodes := []*graph.Node{
		shrunk(drawn, -4000, -4000), shrunk(shrunk(drawn, -4000, 0), 0, -4000), shrunk(shrunk(drawn, -4000, 0), -4000, 0),
	}
	for _, c := range []struct {
		width, height int32
		left          [3]int
	}{{8001, 8001, [3]int{1, 1, 0}}, {8000, 9000, [3]int{}}, {16001, 10, [3]int{0, 0, 1}}} {
		rects := []layout.Box{{MaxX: c.width, MaxY: c.height}}
		chip := &layout.Chip{Layers: make([]layout.Layer, 1), Cells: []*layout.Cell{{Shapes: []layout.Shapes{{Rects: rects}}}}}
		chiptest.Top(chip).Name = "top"
		for i, found := range inShards(t, Options{}, 0, nodes, chip) {
			if len(found) != c.left[i] {
				t.Errorf("%s leaves %v of %v", spelled(nodes[i]), found, rects)
			}
		}
	}
}

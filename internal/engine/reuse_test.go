package engine

import (
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

func box(minX, minY, maxX, maxY int32) layout.Box {
	return layout.Box{MinX: minX, MinY: minY, MaxX: maxX, MaxY: maxY}
}

// chipOf returns one cell, with these rectangles on its layers.
func chipOf(layers ...[]layout.Box) *layout.Chip {
	chip := &layout.Chip{DBU: 0.001, Cells: []*layout.Cell{{Name: "top"}}}
	for layer, rects := range layers {
		chip.Layers = append(chip.Layers, layout.Layer{Number: layer + 1})
		chip.Cells[0].Shapes = append(chip.Cells[0].Shapes, layout.Shapes{Layer: layer, Rects: rects})
	}
	return chip
}

func drawnOn(g *graph.Graph, layer int) *graph.Node {
	return g.Must(graph.Input, graph.Params{Layers: []int{layer}})
}

// onEachTile visits the tiles of a pass for a node, one after the other.
func onEachTile(t *testing.T, s *Session, node *graph.Node, visit func(*tile, *step)) {
	t.Helper()
	root := s.stepOf(node)
	p, err := s.plan(t.Context(), []*step{root}, tiling.Cutting{})
	must(t, err)
	must(t, p.run(t.Context(), p.all(), nil, func(at *tile, _ int) error {
		visit(at, root)
		return nil
	}))
}

func TestAnEditFarAlongARailReachesATileThatKnewTheOtherLayerAsEmpty(t *testing.T) {
	var g graph.Graph
	via := []layout.Box{box(100, 0, 104, 4)}
	rail, ends := []layout.Box{box(0, 0, 1000, 4)}, []layout.Box{box(0, 0, 4, 4), box(990, 0, 994, 4)}
	for name, c := range map[string]struct {
		other         *graph.Node
		before, after *layout.Chip
	}{
		"made": {
			g.Must(graph.And, graph.Params{}, drawnOn(&g, 2), drawnOn(&g, 3)),
			chipOf(via, rail, ends, []layout.Box{box(8, 0, 9, 4), box(996, 0, 998, 4)}),
			chipOf(via, rail, ends, []layout.Box{box(8, 0, 9, 4), box(992, 0, 998, 4)}),
		},
		"drawn without area": {
			drawnOn(&g, 2),
			chipOf(via, rail, []layout.Box{box(990, 0, 990, 4)}),
			chipOf(via, rail, []layout.Box{box(990, 0, 994, 4)}),
		},
	} {
		t.Run(name, func(t *testing.T) {
			touching := g.Must(graph.Select, graph.Params{Test: shape.Interacting}, drawnOn(&g, 1), c.other)
			nodes := []*graph.Node{g.Must(graph.And, graph.Params{}, touching, drawnOn(&g, 0))}
			options := Options{Side: 50, Jobs: 1, Store: new(Store)}
			s := sessionOn(t, options, c.before)
			// Another worker may find the layer empty at any moment.
			onEachTile(t, s, nodes[0], func(at *tile, root *step) {
				other := s.stepOf(c.other)
				other.whole.Store(nil)
				at.value(other, at.halo)
				other.whole.Store(shape.Nothing(shape.Region))
				at.outcomeOf(root)
			})
			requireSame(t, nodes, inShards(t, options, 0, nodes, c.after), plainly(t, nodes, c.after))
		})
	}
}

// To compare such an outcome, the pass for the whole layer would wait for itself.
func TestNoStoredOutcomeRestsOnItsOwnWholeLayer(t *testing.T) {
	var g graph.Graph
	node := g.Must(graph.Size, graph.Params{X: 1, Y: 1, Mode: shape.SquareCorners}, drawnOn(&g, 0))
	chip, options := chipOf([]layout.Box{box(0, 0, 200, 4)}), Options{Side: 50, Jobs: 1, Store: new(Store)}
	whole, err := sessionOn(t, Options{}, chip).Flat(t.Context(), node)
	must(t, err)
	onEachTile(t, sessionOn(t, options, chip), node, func(at *tile, root *step) {
		root.whole.Store(whole)
		at.value(root, maxHalo/2+1) // as for another rule, which reaches far
		at.outcomeOf(root)
	})
	again, err := sessionOn(t, options, chip).Flat(t.Context(), node)
	if must(t, err); again.Area() != 202*6 {
		t.Errorf("an area of %v", again.Area())
	}
}

func TestAnEditToOneLayerIsSeenThroughAStore(t *testing.T) {
	var g graph.Graph
	nodes := []*graph.Node{g.Must(graph.Not, graph.Params{}, drawnOn(&g, 0), drawnOn(&g, 1))}
	options := Options{Side: 50, Store: new(Store)}
	for _, x := range []int32{20, 21, 120} {
		chip := chipOf([]layout.Box{box(0, 0, 200, 4)}, []layout.Box{box(x, 0, x+9, 4)})
		requireSame(t, nodes, inShards(t, options, 0, nodes, chip), plainly(t, nodes, chip))
	}
}

func TestAWrongGuessAtARailIsMended(t *testing.T) {
	var g graph.Graph
	var nodes []*graph.Node
	for _, test := range []shape.Test{shape.Interacting, shape.Inside} {
		for _, invert := range []bool{false, true} {
			chosen := g.Must(graph.Select, graph.Params{Test: test, Invert: invert}, drawnOn(&g, 0), drawnOn(&g, 1))
			// A rail that only some tiles keep would be noticed by its open outline.
			nodes = append(nodes, g.Must(graph.And, graph.Params{}, chosen, drawnOn(&g, 2)))
		}
	}
	rails, options := []layout.Box{box(0, 0, 2000, 4), box(0, 20, 2000, 24)}, Options{Side: 50, Store: new(Store)}
	vias := []layout.Box{box(900, 0, 904, 4), box(900, 20, 904, 24)}
	for _, y := range []int32{0, 10, 0} {
		chip := chipOf(rails, []layout.Box{box(1990, y, 1994, y+4), box(0, 20, 2000-y, 24)}, vias)
		requireSame(t, nodes, inShards(t, options, 0, nodes, chip), plainly(t, nodes, chip))
	}
}

func TestALoopThatHeedsTheGridIsNotReusedOffIt(t *testing.T) {
	var g graph.Graph
	loop := new(graph.Loop)
	loop.Add(graph.OffGrid, graph.Params{X: 7, Y: 1}, loop.Add(graph.Operand, graph.Params{}))
	nodes := []*graph.Node{g.Must(graph.Where, graph.Params{Further: graph.Further{Loop: loop}}, drawnOn(&g, 0))}
	chip := chipOf([]layout.Box{box(0, 0, 7, 7), box(0, 0, 14, 1)})
	array := &layout.Array{Columns: 40, Rows: 1, ColumnStep: [2]float64{48, 0}}
	chip.Cells = append(chip.Cells, &layout.Cell{Placements: []layout.Placement{{Cell: chip.Cells[0], Array: array}}})
	requireSame(t, nodes, inShards(t, Options{Side: 48}, 0, nodes, chip), plainly(t, nodes, chip))
}

func TestLayersOfOneNameAreToldApart(t *testing.T) {
	var g graph.Graph
	chip := chipOf([]layout.Box{box(0, 0, 1, 1)}, []layout.Box{box(0, 0, 2, 2)})
	chip.Layers[1] = chip.Layers[0]
	if s := sessionOn(t, Options{}, chip); s.stepOf(drawnOn(&g, 0)).name == s.stepOf(drawnOn(&g, 1)).name {
		t.Error("the store would take one for the other")
	}
}

func TestTheCornersOfALongPolygonAreCounted(t *testing.T) {
	var g graph.Graph
	params := graph.Params{Measure: shape.PointCount, Range: shape.AtLeast(6)}
	nodes := []*graph.Node{g.Must(graph.Filter, params, drawnOn(&g, 0))}
	chip := chipOf([]layout.Box{box(0, 0, 2000, 4), box(0, 0, 4, 9)})
	requireSame(t, nodes, inShards(t, Options{Side: 50}, 0, nodes, chip), plainly(t, nodes, chip))
}

func TestALabelFarFromTheShapesOfItsLayerIsSeen(t *testing.T) {
	var g graph.Graph
	chip := chipOf([]layout.Box{box(0, 0, 10, 10)})
	chip.Cells[0].Labels = []layout.Label{{Text: "on"}, {At: layout.Point{X: 500}, Text: "off"}}
	labels := g.Must(graph.Input, graph.Params{Layers: []int{0}, Kind: shape.Texts})
	astray := g.Must(graph.Select, graph.Params{Test: shape.Interacting, Invert: true}, labels, drawnOn(&g, 0))
	l, err := sessionOn(t, Options{}, chip).Flat(t.Context(), astray)
	must(t, err)
	if texts := l.Objects(false).Texts; len(texts) != 1 || texts[0].Text != "off" {
		t.Errorf("got %v", texts)
	}
}

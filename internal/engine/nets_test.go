package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

func TestNetsDoNotDependOnTheTiles(t *testing.T) {
	for seed := range uint64(2 * *seeds) {
		rng := rand.New(rand.NewPCG(seed, 11))
		style := chiptest.Style{Layers: 3, Extent: 40, Shapes: 4, Levels: 1, Slants: chiptest.Slants(seed % 4 % 3)}
		chip := chiptest.Random(rng, style)
		var g graph.Graph
		var inputs []*graph.Node
		for _, layer := range []int{0, 0, 1, 2} {
			inputs = append(inputs, g.Must(graph.Input, graph.Params{Layers: []int{layer}}))
		}
		var labels shape.Objects
		for range 60 {
			at := shape.Point{X: rng.Int32N(120) - 40, Y: rng.Int32N(120) - 40}
			labels.Texts = append(labels.Texts, shape.Text{At: at, Text: fmt.Sprint(rng.IntN(30))})
		}
		inputs = append(inputs, g.Must(graph.Literal, graph.Params{Kind: shape.Texts, Objects: &labels}))
		wiring := &nets.Wiring{Connections: [][2]int{{1, 2}, {3, 2}}, Labels: [][2]int{{4, 1}}}
		wiring.Joins = pick(rng, nil, []nets.Join{{Pattern: "^1"}})
		wiring.Globals = pick(rng, nil, nil, []nets.Global{{Layer: 3, Name: "1"}})
		asked := 1 + rng.IntN(3)
		node := g.Must(graph.Nets, graph.Params{Layers: []int{asked}, Further: graph.Further{Wiring: wiring}}, inputs...)
		spell := func(options Options, flat bool) (lines []string) {
			s := sessionOn(t, options, chip)
			s.patchesOf(s.stepOf(node)).global.Store(flat)
			n, err := s.netlist(t.Context(), s.stepOf(node))
			must(t, err)
			for _, net := range n.Of(asked) {
				lines = append(lines, fmt.Sprint(net, " of ", n.Count, " ", n.Name(net)))
			}
			return lines
		}
		first, second := new(Store), new(Store)
		want, side := spell(Options{}, true), 3+rng.Int64N(20)
		filling := spell(Options{Side: side, Store: first}, false)
		if data := first.Encode(nil); data != nil {
			must(t, second.Decode(data, nil))
		}
		if again := spell(Options{Side: side, Store: second}, false); !slices.Equal(filling, want) || !slices.Equal(again, want) {
			t.Fatalf("seed %d: got\n%q\nand from the store\n%q\nwant\n%q", seed, filling, again, want)
		}
	}
}

func TestATipOnTheBorderOfATileJoinsWhatItTouches(t *testing.T) {
	var g graph.Graph
	params := graph.Params{Layers: []int{1}, Further: graph.Further{Wiring: &nets.Wiring{Connections: [][2]int{{1, 2}}}}}
	node := g.Must(graph.Nets, params, drawnOn(&g, 0), drawnOn(&g, 0), drawnOn(&g, 1))
	for manner := range 8 {
		// Along the row, the tip lies at each distance from a border.
		for x := range int32(12) {
			chip := chipOf(nil, []layout.Box{box(-30, -30, 60, -20), box(x, -20, x+3, 4), box(-30, -20, -29, 60)})
			chip.Cells[0].Shapes[0].Polygons = []layout.Polygon{{Points: []layout.Point{{X: x}, {X: x - 3}, {X: x - 3, Y: 3}}}}
			placement := layout.Placement{Cell: chip.Cells[0], Quarters: uint8(manner % 4), Mirror: manner > 3}
			chip.Cells = append(chip.Cells, &layout.Cell{Name: "turned", Placements: []layout.Placement{placement}})
			s := sessionOn(t, Options{Side: 12}, chip)
			n, err := s.netlist(t.Context(), s.stepOf(node))
			if must(t, err); n.Count != 1 {
				t.Errorf("manner %d, tip at %d: %d nets", manner, x, n.Count)
			}
		}
	}
}

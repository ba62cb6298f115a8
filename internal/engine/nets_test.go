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

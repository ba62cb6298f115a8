package engine

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

var seeds = flag.Int("seeds", 30, "how many random chips each property test tries")

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		*seeds = 6
	}
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sessionOn(t *testing.T, options Options, chips ...*layout.Chip) *Session {
	t.Helper()
	s := New(options)
	for _, chip := range chips {
		_, err := s.AddSource(t.Context(), Source{Chip: chip, Top: chiptest.Top(chip)})
		must(t, err)
	}
	return s
}

// lines spells out the objects whose first point is owned.
func lines(l *shape.Layer, owns func(shape.Point) bool) (all []string) {
	add := func(at shape.Point, object any) {
		if owns(at) {
			all = append(all, fmt.Sprint(object))
		}
	}
	o := l.Objects(false)
	for _, p := range o.Polygons {
		add(p.Hull[0], p)
	}
	for _, e := range o.Edges {
		add(e.From, e)
	}
	for _, p := range o.Pairs {
		add(p.First.From, p)
	}
	return all
}

// plainly is the twin of the engine: it flattens the chips, and does each operation once on whole layers.
func plainly(t *testing.T, nodes []*graph.Node, chips ...*layout.Chip) [][]string {
	t.Helper()
	layers := map[*graph.Node]*shape.Layer{}
	graph.Each(func(n *graph.Node) {
		if n.Op == graph.Input {
			var canvas shape.Canvas
			for _, drawn := range chiptest.Flatten(chips[n.Source]).Cells[0].Shapes {
				for _, p := range drawn.Polygons {
					if slices.Contains(n.Layers, drawn.Layer) {
						canvas.AddRing(p.Points)
					}
				}
			}
			layers[n] = canvas.Region()
			return
		}
		var operands []*shape.Layer
		for _, input := range n.Inputs {
			operands = append(operands, layers[input])
		}
		var err error
		layers[n], _, err = apply(t.Context(), n, operands, shape.Whole(), [2]int64{})
		must(t, err)
	}, nodes...)
	found := make([][]string, len(nodes))
	for i, n := range nodes {
		if layers[n].Kind != shape.Region {
			layers[n] = shape.Assemble(n.Kind, []*shape.Layer{layers[n]})
		}
		found[i] = lines(layers[n], func(shape.Point) bool { return true })
	}
	return found
}

// inShards runs each shard in a session of its own.
func inShards(t *testing.T, options Options, shards int, nodes []*graph.Node, chips ...*layout.Chip) [][]string {
	t.Helper()
	found := make([][]string, len(nodes))
	for index := range max(shards, 1) {
		must(t, sessionOn(t, options, chips...).Run(t.Context(), nodes, result.Shard{Index: index, Count: shards},
			func(position int, l *shape.Layer, owns func(shape.Point) bool) error {
				found[position] = append(found[position], lines(l, owns)...)
				return nil
			}))
	}
	return found
}

// missing returns the lines of want that got lacks, counting repeats.
func missing(got, want []string) []string {
	counts := map[string]int{}
	for _, line := range got {
		counts[line]++
	}
	return slices.DeleteFunc(slices.Clone(want), func(line string) bool {
		counts[line]--
		return counts[line] >= 0
	})
}

// requireSame stops at the first node that differs, which is the one at fault.
func requireSame(t *testing.T, nodes []*graph.Node, got, want [][]string) {
	t.Helper()
	for i, n := range nodes {
		if lost, extra := missing(got[i], want[i]), missing(want[i], got[i]); len(lost)+len(extra) > 0 {
			t.Fatalf("%s\nof %d objects, %d are lost and %d extra\n lost %v\nextra %v",
				spelled(n), len(want[i]), len(lost), len(extra), lost[:min(len(lost), 3)], extra[:min(len(extra), 3)])
		}
	}
}

func TestResultsDoNotDependOnHowTheWorkIsCut(t *testing.T) {
	for seed := range uint64(*seeds) {
		slants := chiptest.Slants(seed % 3)
		t.Run(fmt.Sprintf("slants%d/%d", slants, seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 4))
			style := chiptest.Style{Layers: 2, Extent: 24, Shapes: 6, Levels: 1, Slants: slants}
			if slants == chiptest.None {
				style.Levels += rng.IntN(2)
			}
			chip := chiptest.Random(rng, style)
			for i := range chiptest.Top(chip).Placements {
				chiptest.Top(chip).Placements[i].Free = nil // which Flatten does not know
			}
			nodes := randomNodes(rng, 24)
			options := Options{
				Side:    9 + rng.Int64N(40),
				Jobs:    1 + rng.IntN(3),
				Index:   boxindex.Kind(rng.IntN(3)),
				NoReuse: rng.IntN(4) == 0,
			}
			// On a chip this small the tiles would soon give up, and hide their faults.
			options.patient = rng.IntN(4) > 0
			requireSame(t, nodes, inShards(t, options, rng.IntN(4), nodes, chip), plainly(t, nodes, chip))
		})
	}
}

func TestALongPieceIsKeptWhereTheOtherLayerIsFarAway(t *testing.T) {
	var g graph.Graph
	wire, near := g.Must(graph.Input, graph.Params{Layers: []int{0}}), g.Must(graph.Input, graph.Params{Layers: []int{1}})
	outline := func(n *graph.Node) *graph.Node { return g.Must(graph.EdgesOf, graph.Params{}, n) }
	nodes := []*graph.Node{
		outline(g.Must(graph.Select, graph.Params{Test: shape.Interacting}, wire, near)),
		outline(g.Must(graph.ShortOfMargin, graph.Params{Range: shape.Below(3)}, wire, near)),
	}
	chip := &layout.Chip{Layers: []layout.Layer{{Number: 1}, {Number: 2}}, Cells: []*layout.Cell{{
		Name: "top", Shapes: []layout.Shapes{
			{Layer: 0, Rects: []layout.Box{{MaxX: 2000, MaxY: 4}}},
			{Layer: 1, Rects: []layout.Box{{MinX: -1, MinY: -1, MaxX: 9, MaxY: 5}}},
		},
	}}}
	whole := plainly(t, []*graph.Node{outline(wire)}, chip)[0]
	requireSame(t, nodes, inShards(t, Options{Side: 40, patient: true}, 0, nodes, chip), [][]string{whole, whole})
}

func TestAPairIsJudgedByAPolygonInAnotherTile(t *testing.T) {
	var g graph.Graph
	a, b := g.Must(graph.Input, graph.Params{Layers: []int{0}}), g.Must(graph.Input, graph.Params{Layers: []int{1}})
	pairs := g.Must(graph.Check, graph.Params{Check: shape.Check{Relation: shape.Space, Distance: 100}}, a, b)
	sides := graph.Further{Sides: &shape.Sides{Opposite: shape.NotOpposite}}
	nodes := []*graph.Node{g.Must(graph.SecondEdges, graph.Params{}, g.Must(graph.BySides, graph.Params{Further: sides}, pairs, a))}
	chip := &layout.Chip{Layers: []layout.Layer{{Number: 1}, {Number: 2}}, Cells: []*layout.Cell{{
		Name: "top", Shapes: []layout.Shapes{
			{Layer: 0, Rects: []layout.Box{{MaxX: 10, MaxY: 10}, {MinX: 2000, MaxX: 2010, MaxY: 10}}},
			{Layer: 1, Rects: []layout.Box{{MinX: 100, MaxX: 110, MaxY: 10}}},
		},
	}}}
	requireSame(t, nodes, inShards(t, Options{Side: 20, patient: true}, 0, nodes, chip), [][]string{{"{{100 0} {100 10}}"}})
}

func TestFlatAndIsEmptyAgreeWithTheTwin(t *testing.T) {
	for seed := range uint64(*seeds / 4) {
		rng := rand.New(rand.NewPCG(seed, 5))
		chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 24, Shapes: 6, Levels: 1})
		nodes, s := randomNodes(rng, 16), sessionOn(t, Options{Side: 30}, chip)
		got, want := make([][]string, len(nodes)), plainly(t, nodes, chip)
		for _, i := range rng.Perm(len(nodes)) {
			empty, err := s.IsEmpty(t.Context(), nodes[i])
			must(t, err)
			if empty != (len(want[i]) == 0) {
				t.Fatalf("seed %d: %s has %d objects, but IsEmpty is %t", seed, spelled(nodes[i]), len(want[i]), empty)
			}
			l, err := s.Flat(t.Context(), nodes[i])
			must(t, err)
			got[i] = lines(l, func(shape.Point) bool { return true })
		}
		requireSame(t, nodes, got, want)
	}
}

func TestRepeatedContentIsWorkedOutOnce(t *testing.T) {
	const pitch, count = 48, 24
	for seed := range uint64(1 + *seeds/30) {
		rng := rand.New(rand.NewPCG(seed, 7))
		chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 16, Shapes: 4, Slants: chiptest.Slants(seed % 2)})
		array := &layout.Array{Columns: count, Rows: count, ColumnStep: [2]float64{pitch, 0}, RowStep: [2]float64{0, pitch}}
		chip.Cells = append(chip.Cells, &layout.Cell{
			Name: "top", Placements: []layout.Placement{{Cell: chip.Cells[0], Array: array}},
			Shapes: []layout.Shapes{{Rects: []layout.Box{{MinX: 100, MinY: 200, MaxX: 700, MaxY: 202}}}},
		})
		nodes := randomNodes(rng, 10)
		requireSame(t, nodes, inShards(t, Options{Side: 2 * pitch}, 0, nodes, chip), plainly(t, nodes, chip))

		s := sessionOn(t, Options{Side: 2 * pitch}, chip)
		_, err := s.Flat(t.Context(), nodes[3])
		must(t, err)
		if reused, worked := s.Reuse(); reused < 4*worked {
			t.Errorf("seed %d: %d results were reused and %d worked out", seed, reused, worked)
		}
	}
}

func TestACrowdOfTinyPlacementsIsDrawnWhereItLies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 400, Shapes: 3})
	top := chiptest.Top(chip)
	via := &layout.Cell{Name: "via", Shapes: []layout.Shapes{
		{Layer: 0, Rects: []layout.Box{{MinX: 1, MaxX: 4, MaxY: 2}}},
		{Layer: 1, Rects: []layout.Box{{MaxX: 5, MaxY: 1}, {MaxX: 1, MaxY: 3}}},
	}}
	for i := range 1200 {
		p := layout.Placement{
			Cell:     via,
			Origin:   layout.Point{X: rng.Int32N(900), Y: rng.Int32N(900)},
			Quarters: uint8(i % 4),
			Mirror:   i%8 > 3,
		}
		if i%5 == 0 {
			p.Array = &layout.Array{Columns: 2, Rows: 3, ColumnStep: [2]float64{70, 3}, RowStep: [2]float64{-1, 9}}
		}
		top.Placements = append(top.Placements, p)
	}
	chip.Cells = []*layout.Cell{via, top}
	nodes := randomNodes(rng, 4)
	requireSame(t, nodes, inShards(t, Options{Side: 200}, 0, nodes, chip), plainly(t, nodes, chip))
}

func TestTwoChipsDifferWhereTheirPixelsDo(t *testing.T) {
	var g graph.Graph
	input := func(source int) *graph.Node {
		return g.Must(graph.Input, graph.Params{Source: source, Layers: []int{0}})
	}
	added := g.Must(graph.Not, graph.Params{}, input(1), input(0))
	for seed := range uint64(*seeds / 2) {
		style := chiptest.Style{Layers: 1, Extent: 16, Shapes: 6, Levels: 2}
		before, after := chiptest.Random(
			rand.New(rand.NewPCG(seed, 8)),
			style,
		), chiptest.Random(
			rand.New(rand.NewPCG(seed, 8)),
			style,
		)
		edited := &after.Cells[seed%3].Shapes[0]
		edited.Rects = append(edited.Rects, layout.Box{MinX: 3, MinY: 3, MaxX: 20, MaxY: 4})
		if seed%2 == 0 {
			after = chiptest.Flatten(after)
		}
		paint := func(chip *layout.Chip) chiptest.Pixels {
			return chiptest.Paint(chiptest.Flatten(chip).Cells[0].Shapes[0].Polygons)
		}
		got, err := sessionOn(t, Options{Side: 25}, before, after).Flat(t.Context(), added)
		must(t, err)
		want := paint(after).Not(paint(before))
		if int(got.Area()) != len(want) || len(got.Pieces(false)) != len(want.Pieces(true)) {
			t.Fatalf("seed %d: an area of %v, want %d", seed, got.Area(), len(want))
		}
	}
}

package drc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

// spot is a place in a rule's violation, in halves of a database unit.
type spot struct {
	rule, kind string
	x, y       int32
}

// spotsOf gives the points of a rectilinear finding's edges, or the middle of each pixel that it covers.
func spotsOf(f *Finding) (spots []spot) {
	whole := func(v float64) int32 { return int32(math.Round(v * 1000)) }
	kind := ""
	if f.Kind == "added" || f.Kind == "removed" {
		kind = f.Kind
	}
	for _, e := range f.Edges {
		for x := 2 * whole(min(e[0][0], e[1][0])); x <= 2*whole(max(e[0][0], e[1][0])); x++ {
			for y := 2 * whole(min(e[0][1], e[1][1])); y <= 2*whole(max(e[0][1], e[1][1])); y++ {
				spots = append(spots, spot{f.Rule, kind, x, y})
			}
		}
	}
	outline := f.Outline
	if b := f.Box; outline == nil && f.Edges == nil {
		outline = [][][][2]float64{{{{b[0], b[1]}, {b[2], b[1]}, {b[2], b[3]}, {b[0], b[3]}}}}
	}
	for _, polygon := range outline {
		var rings []layout.Polygon
		for _, ring := range polygon {
			var points []layout.Point
			for _, p := range ring {
				points = append(points, layout.Point{X: whole(p[0]), Y: whole(p[1])})
			}
			rings = append(rings, layout.Polygon{Points: points})
		}
		for p := range chiptest.Paint(rings[:1]).Not(chiptest.Paint(rings[1:])) {
			spots = append(spots, spot{f.Rule, kind, 2*p.X + 1, 2*p.Y + 1})
		}
	}
	return spots
}

// edited returns a flat copy in which a few shapes are deleted, moved, stretched or added.
func edited(rng *rand.Rand, chip *layout.Chip) *layout.Chip {
	flat := chiptest.Flatten(chip)
	for range 1 + rng.IntN(4) {
		shapes := &flat.Cells[0].Shapes[rng.IntN(len(flat.Layers))]
		at := rng.IntN(len(shapes.Polygons))
		points, by, part := slices.Clone(shapes.Polygons[at].Points), rng.Int32N(5)-2, rng.IntN(2) == 0
		for i, p := range shapes.Polygons[at].Points {
			if !part || p.X == shapes.Polygons[at].Points[0].X {
				points[i].X += by
			}
		}
		switch moved := (layout.Polygon{Points: points}); rng.IntN(4) {
		case 0:
			shapes.Polygons[at] = shapes.Polygons[0]
		case 1:
			shapes.Polygons = append(shapes.Polygons, moved)
		default:
			shapes.Polygons[at] = moved
		}
	}
	return flat
}

func TestABaselineAcceptsNoPointThatWasNoViolation(t *testing.T) {
	rules := deckOf(t,
		`kind = "width"; layer = "1/0"; min = 0.004`, `kind = "space"; layer = "1/0"; min = 0.004`,
		`kind = "separation"; layer = "1/0"; other = "2/0"; min = 0.003`, `kind = "enclosure"; layer = "1/0"; other = "2/0"; min = 0.002`,
		`kind = "forbidden"; layer = "1/0 & 2/0"`, `kind = "area"; layer = "2/0"; min = 0.00006`, `kind = "size"; layer = "2/0"; size = 0.003`,
		`kind = "angle"; layer = "2/0"; allowed = [0]`, `kind = "overlap"; layer = "1/0"`)
	path := filepath.Join(t.TempDir(), "baseline.json")
	var parts, fresh int
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		base := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 14, Shapes: 4, Levels: 1})
		run := func(chip *layout.Chip, o Options) []Finding {
			if seed%3 > 0 {
				return violationsIn(t, &layout.File{Chip: chip}, rules, o)
			}
			r, err := Diff(t.Context(), &layout.File{Chip: base}, &layout.File{Chip: chip}, DiffOptions{Options: o})
			if err != nil {
				t.Fatal(err)
			}
			return listOf(t, r)
		}
		old := edited(rng, base)
		path := fmt.Sprint(path, seed)
		before, known := map[spot]bool{}, map[string]bool{}
		name := func(f *Finding) string { return fmt.Sprint(f.Rule, f.Box, f.Edges, f.Outline) }
		for _, f := range run(old, Options{WriteBaseline: path}) {
			known[name(&f)] = true
			for _, s := range spotsOf(&f) {
				before[s] = true
			}
		}
		baseline, err := ReadBaseline(path)
		if err != nil {
			t.Fatal(err)
		}
		if left := run(old, Options{Baseline: baseline, Tile: 0.01}); left != nil {
			t.Fatalf("seed %d: with no edit, %+v is new", seed, left[0])
		}
		now, reported := edited(rng, old), map[string]bool{}
		for _, f := range run(now, Options{Baseline: baseline}) {
			reported[name(&f)] = true
		}
		fresh += len(reported)
		for _, f := range run(now, Options{}) {
			if reported[name(&f)] {
				continue
			}
			if slices.ContainsFunc(spotsOf(&f), func(s spot) bool { return !before[s] }) {
				t.Fatalf("seed %d: %+v is accepted, though some of it is new", seed, f)
			}
			if !known[name(&f)] {
				parts++
			}
		}
	}
	if parts < 30 || fresh < 30 {
		t.Errorf("only %d parts were accepted, and %d findings new", parts, fresh)
	}
}

// The baselines in testdata/version1 were written there by the first release:
//
//	rectcheck check chip.lay --rules deck.toml --write-baseline check.json
//	rectcheck diff empty.lay chip.lay --write-baseline diff.json
func TestBaselinesOfVersion1AcceptWhatTheyDid(t *testing.T) {
	const folder = "testdata/version1/"
	chip, rules := must(formats.Open(t.Context(), folder+"chip.lay", formats.Options{})), must(LoadDeck(folder+"deck.toml"))
	empty := must(formats.Open(t.Context(), folder+"empty.lay", formats.Options{}))
	for _, r := range []*Result{
		must(Check(t.Context(), chip, rules, CheckOptions{Options: Options{Baseline: must(ReadBaseline(folder + "check.json"))}})),
		must(Diff(t.Context(), empty, chip, DiffOptions{Options: Options{Baseline: must(ReadBaseline(folder + "diff.json"))}})),
	} {
		if r.Count != 0 || r.Gate.Accepted == 0 || len(r.Warnings) != 1 {
			t.Errorf("%s accepts %d, with the warnings %q, and finds %+v", r.Command, r.Gate.Accepted, r.Warnings, listOf(t, r))
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

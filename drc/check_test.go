package drc

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

// deckOf makes a deck of rules written as inline tables without ids.
func deckOf(t *testing.T, rules ...string) *Deck {
	t.Helper()
	var text strings.Builder
	for i, rule := range rules {
		fmt.Fprintf(&text, "[[rule]]\nid = \"r%d\"\n%s\n", i, strings.ReplaceAll(rule, "; ", "\n"))
	}
	deck, err := ParseDeck("test.toml", []byte(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	return deck
}

func violationsIn(t *testing.T, file *layout.File, deck *Deck, options Options) []Finding {
	t.Helper()
	result, err := Check(t.Context(), file, deck, CheckOptions{Options: options})
	if err != nil {
		t.Fatal(err)
	}
	defer result.Close()
	return listOf(t, result)
}

func realChip(t *testing.T, name string) *layout.File {
	t.Helper()
	file, err := formats.Open(t.Context(), "../../shared/layouts/"+name, formats.Options{})
	if errors.Is(err, os.ErrNotExist) {
		t.Skip("../shared is absent")
	} else if err != nil {
		t.Fatal(err)
	}
	return file
}

func randomChip(seed uint64, slants chiptest.Slants) *layout.File {
	chip := chiptest.Random(rand.New(rand.NewPCG(seed, 9)), chiptest.Style{Layers: 2, Extent: 16, Shapes: 5, Levels: 2, Slants: slants})
	return &layout.File{Path: "random", Chip: chip}
}

// sharded merges the parts that run gives for each of count shards.
func sharded(t *testing.T, count int, run func(Options) (*Result, error)) []Finding {
	t.Helper()
	var parts [][]byte
	for index := range count {
		result, err := run(Options{Shard: Shard{index, count}, Tile: 0.03})
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, partText(t, result))
	}
	whole, err := mergeTexts(t, t.TempDir(), Options{}, parts...)
	if err != nil {
		t.Fatal(err)
	}
	return listOf(t, whole)
}

func TestShardsOfACheckAndADiffGiveTheSingleRun(t *testing.T) {
	deck := deckOf(t, `kind = "space"; layer = "1/0"; min = 0.003`, `kind = "area"; layer = "2/0"; min = 0.0002`,
		`kind = "enclosure"; layer = "2/0"; other = "1/0"; min = 0.002`, `kind = "hole_area"; layer = "1/0 | 2/0"; min = 0.00004`,
		`kind = "density"; layer = "1/0"; window = 0.04; step = 0.02; min = 0.2`, `kind = "overlap"; layer = "2/0"`)
	for seed := range uint64(6) {
		file, other := randomChip(seed, chiptest.Slants(seed%3)), randomChip(seed+100, chiptest.None)
		for name, run := range map[string]func(Options) (*Result, error){
			"check": func(o Options) (*Result, error) { return Check(t.Context(), file, deck, CheckOptions{Options: o}) },
			"diff":  func(o Options) (*Result, error) { return Diff(t.Context(), file, other, DiffOptions{Options: o}) },
		} {
			single, err := run(Options{})
			if err != nil {
				t.Fatal(err)
			}
			count := []int{1, 2, 3, 5, 8, 40}[seed]
			if got, want := sharded(t, count, run), listOf(t, single); len(want) == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("seed %d, %s: %d shards give %d findings, the single run %d or others", seed, name, count, len(got), len(want))
			}
		}
	}
}

func TestAreaAndDensityEqualPixels(t *testing.T) {
	const step, window = 10, 30
	deck := deckOf(t, `kind = "density"; layer = "1/0"; window = 0.03; step = 0.01; min = 0.15; max = 0.4`)
	for seed := range uint64(10) {
		file := randomChip(seed, chiptest.None)
		flat := chiptest.Flatten(file.Chip).Cells[0].Shapes
		pixels := chiptest.Paint(flat[0].Polygons)
		summary, err := Info(t.Context(), file, InfoOptions{Area: true})
		if err != nil || summary.Layers[0].Area != file.Chip.SquareMicrons(float64(len(pixels))) {
			t.Fatalf("seed %d: %v, %+v; want %d pixels", seed, err, summary, len(pixels))
		}
		var want, got []string
		all := pixels.Bounds().Union(chiptest.Paint(flat[1].Polygons).Bounds())
		for x := all.MinX; x == all.MinX || x+window-step < all.MaxX; x += step {
			for y := all.MinY; y == all.MinY || y+window-step < all.MaxY; y += step {
				right, top, covered := min(x+window, all.MaxX), min(y+window, all.MaxY), 0.0
				for p := range pixels {
					if x <= p.X && p.X < right && y <= p.Y && p.Y < top {
						covered++
					}
				}
				if density := covered / float64((right-x)*(top-y)); density < 0.15 || density > 0.4 {
					want = append(want, fmt.Sprint(Box{float64(x) / 1000, float64(y) / 1000, float64(right) / 1000, float64(top) / 1000}))
				}
			}
		}
		for _, f := range violationsIn(t, file, deck, Options{}) {
			got = append(got, fmt.Sprint(f.Box))
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("seed %d: windows %v, want %v", seed, got, want)
		}
	}
}

func TestLimitsUseTheFilesOwnGrid(t *testing.T) {
	for _, c := range []struct {
		dbu, min string
		want     int
	}{
		{"0.001", "0.2", 0}, {"0.0009999999999999998", "0.2", 0}, {"0.005", "0.2", 0},
		{"0.001", "0.2004", 1}, {"0.1", "0.21", 1},
	} {
		file := layText(t, "dbu "+c.dbu+"\nrect 1/0 0 0 0.2 5\n")
		if got := violationsIn(t, file, deckOf(t, `kind = "width"; layer = "1/0"; min = `+c.min), Options{}); len(got) != c.want {
			t.Errorf("a wire of 0.2 on a grid of %s, against %s: %+v", c.dbu, c.min, got)
		}
	}
}

func TestCheckRefusesWhatItCannotJudge(t *testing.T) {
	file := layText(t, "dbu 0.01\nrect 1/0 0 0 1 5\n")
	for rule, want := range map[string]error{
		`kind = "width"; layer = "2/0"; min = 1`:              ErrLayer,
		`kind = "width"; layer = "grow(1/0, 0.005)"; min = 1`: ErrDeck,
	} {
		if _, err := Check(t.Context(), file, deckOf(t, rule), CheckOptions{}); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", rule, err, want)
		}
	}
}

func TestAViolationNamesTheCellThatHoldsItsShapes(t *testing.T) {
	file := layText(t, `cell bit
  rect 1/0 0 0 1 1
  rect 1/0 1.1 0 2 1
end
cell row
  array bit 0 0  2 1  5 0  0 0
end
ref row 100 0 rotate 90
rect 1/0 99 7.1 100 8
`)
	var got []string
	for _, f := range violationsIn(t, file, deckOf(t, `kind = "space"; layer = "1/0"; min = 0.2`), Options{Tile: 0.7}) {
		got = append(got, fmt.Sprint(len(f.Parents), f.Cell == "bit", f.CellBox, f.Line, f.Measured, f.Required))
	}
	want := []string{"2 true [1 0 1.1 1] 3 0.1 0.2", "2 true [1 0 1.1 1] 3 0.1 0.2", "0 false [99 7 100 7.1] 9 0.1 0.2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChecksAtTheEndsOfTheCoordinateRange(t *testing.T) {
	file := layText(t, "rect 1/0 -2147483.647 2147483.547 2147483.647 2147483.647\nrect 1/0 -2147483.647 -2147483.647 -2147483 -2147483\n")
	got := violationsIn(t, file, deckOf(t, `kind = "width"; layer = "1/0"; min = 0.2`), Options{})
	if len(got) != 1 || got[0].Box != (Box{-2147483.647, 2147483.547, 2147483.647, 2147483.647}) {
		t.Errorf("got %+v", got)
	}
}

// The counts are those of KLayout 0.28.5, for the rules where both make one marker of each fault.
func TestARealChipHasKLayoutsViolationsOnAnyTiles(t *testing.T) {
	file := realChip(t, "sky130_tt_simon.gds")
	deck, err := LoadDeck("../../shared/decks/sky130-tight.toml")
	if err != nil {
		t.Fatal(err)
	}
	want, counts := violationsIn(t, file, deck, Options{}), map[string]int{}
	for _, f := range want {
		counts[f.Rule]++
	}
	delete(counts, "m1.space")
	delete(counts, "m3.space")
	wantCounts := map[string]int{
		"gate.width": 14383, "m2.width": 3288, "via.inside.m3": 2332, "m1.area": 1253, "stacked": 767,
		"via2.enclosure": 737, "via.mcon": 160, "poly.hole": 83, "m3.area": 18, "wide4.space": 9,
	}
	if !maps.Equal(counts, wantCounts) {
		t.Errorf("counts %v", counts)
	}
	for _, options := range []Options{{Tile: 5, Jobs: 3, Index: "mdinterval"}, {Tile: 1000, Jobs: 1}} {
		if !reflect.DeepEqual(violationsIn(t, file, deck, options), want) {
			t.Errorf("%+v gives other findings", options)
		}
	}
	if !reflect.DeepEqual(violationsIn(t, realChip(t, "sky130_tt_simon.oas"), deck, Options{}), want) {
		t.Error("the OASIS twin gives other findings")
	}
}

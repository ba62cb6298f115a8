package tile

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

const wholeChip = 1 << 27

var seeds = flag.Int("seeds", 36, "how many random chips each property test tries")

func input(slot int) *Layer { return &Layer{Slots: []int{slot}} }

func sourceOf(t *testing.T, chip *layout.Chip) Source {
	t.Helper()
	tree, err := hierarchy.Build(t.Context(), chip, chiptest.Top(chip), hierarchy.Options{})
	if err != nil {
		t.Fatal(err)
	}
	source := Source{Tree: tree}
	for slot := range chip.Layers {
		source.Slots = append(source.Slots, slot)
	}
	return source
}

// findings runs each shard of a job, passes the fragments through JSON, and joins them.
func findings(t *testing.T, job Job) []Finding {
	t.Helper()
	var lock sync.Mutex
	var found []Finding
	var fragments []Fragment
	emit := func(_ int, f *Finding) {
		lock.Lock()
		defer lock.Unlock()
		found = append(found, *f)
	}
	for job.Shard = range max(job.Shards, 1) {
		left, err := job.Run(t.Context(), emit)
		if err != nil || job.Shards == 0 && len(left) > 0 {
			t.Fatalf("error %v, and %d fragments left", err, len(left))
		}
		saved, err := json.Marshal(left)
		if err != nil {
			t.Fatal(err)
		}
		left = nil
		if err := json.Unmarshal(saved, &left); err != nil {
			t.Fatal(err)
		}
		fragments = append(fragments, left...)
	}
	if err := Join(fragments, func(f *Finding) { emit(0, f) }); err != nil {
		t.Fatal(err)
	}
	return found
}

func report(t *testing.T, job Job) []string {
	t.Helper()
	var lines []string
	for _, f := range findings(t, job) {
		lines = append(lines, fmt.Sprintf("%+v", f))
	}
	slices.Sort(lines)
	return lines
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

func requireEqual(t *testing.T, what string, got, want []string) {
	t.Helper()
	if lost, extra := missing(got, want), missing(want, got); len(lost)+len(extra) > 0 {
		t.Fatalf("%s: of %d findings, %d are lost and %d extra\n lost %v\nextra %v",
			what, len(want), len(lost), len(extra), lost[:min(len(lost), 3)], extra[:min(len(extra), 3)])
	}
}

// everyTest has each test on drawn and on derived layers. A finding's Report is its rule's position.
func everyTest(rng *rand.Rand) []Rule {
	a, b := input(0), input(1)
	length := func() float64 { return float64(2+rng.IntN(9)) / 2 }
	size := func(op deck.Op, l *Layer) *Layer { return &Layer{Op: op, A: l, Distance: 1 + rng.Int64N(2)} }
	wide := size(deck.Grow, size(deck.Shrink, a))
	rules := []Rule{
		{Test: Width, Layer: a, Limit: length()},
		{Test: Space, Layer: a, Limit: length()},
		{Test: Separation, Layer: a, Other: b, Limit: length()},
		{Test: Enclosure, Layer: b, Other: a, Limit: length()},
		{Test: EndEnclosure, Layer: b, Other: a, Limit: length()},
		{Test: Area, Layer: a, Limit: 30 * length()},
		{Test: Area, Layer: &Layer{Op: deck.Xor, A: a, B: b}, Limit: 4 * length(), Except: wide},
		{Test: HoleArea, Layer: &Layer{Op: deck.Or, A: a, B: b}, Limit: 8 * length()},
		{Test: HoleArea, Layer: a, Limit: 8 * length(), Nested: true},
		{Test: Size, Layer: b, Limit: 2},
		{Test: Present, Layer: &Layer{Op: deck.And, A: a, B: size(deck.Grow, b)}},
		{Test: Space, Layer: wide, Limit: length(), Except: b},
		{Test: Uncovered, Layer: &Layer{Op: deck.Not, A: a, B: wide}},
		{Test: Grid, Layer: b, Limit: 3, Except: a},
		{Test: Angle, Layer: b, Angles: []float64{0, 45}},
		{Test: EndEnclosure, Layer: b, Other: a, Limit: 2.5, AtCorners: true},
	}
	for i := range rules {
		rules[i].Report = i
	}
	return rules
}

func TestFindingsDoNotDependOnHowTheWorkIsCut(t *testing.T) {
	for seed := range uint64(*seeds) {
		rng := rand.New(rand.NewPCG(seed, 4))
		style := chiptest.Style{Layers: 2, Extent: 20, Shapes: 5, Levels: 1 + rng.IntN(2), Slants: chiptest.Slants(seed % 3)}
		chip := chiptest.Random(rng, style)
		whole := Job{Sources: []Source{sourceOf(t, chip)}, Rules: everyTest(rng), Side: wholeChip, NoReuse: true}
		want := report(t, whole)
		job := whole
		job.Side, job.NoReuse, job.Jobs, job.Index = 9+rng.Int64N(40), false, 1+rng.IntN(3), boxindex.Kind(rng.IntN(3))
		job.Shards = rng.IntN(4)
		requireEqual(t, fmt.Sprintf("seed %d, tiles of %d", seed, job.Side), report(t, job), want)
		if style.Slants != chiptest.Any {
			whole.NoCells = true
			flat := whole
			flat.Sources = []Source{sourceOf(t, chiptest.Flatten(chip))}
			requireEqual(t, fmt.Sprintf("seed %d, flattened", seed), report(t, flat), report(t, whole))
		}
	}
}

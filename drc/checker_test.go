package drc_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/report"
)

// editable is a chip and a deck whose rules look near and far.
type editable struct {
	*testing.T
	rng    *rand.Rand
	chip   *layout.Chip
	limits [6]int          // in nm
	script string          // where the rules are saved, if they are a script
	broken map[string]bool // for each rule, whether any check found something
}

func newEditable(t *testing.T, seed uint64) *editable {
	rng := rand.New(rand.NewPCG(seed, 17))
	style := chiptest.Style{Layers: 2, Extent: 40, Shapes: 6, Levels: 2, Slants: chiptest.Slants(seed % 4 / 3)}
	return &editable{t, rng, chiptest.Random(rng, style), [6]int{3, 3, 2, 4, 3, 2}, "", map[string]bool{}}
}

// farScript has rules whose answers on one tile depend on others.
const farScript = `report("far")
a, b = input(1, 0), input(2, 0)
connect(a, b)
a.interacting(b).width(%d.nm).output("touching")
(a.not_inside(b.sized(20.nm)).with_area(%d * 100e-6, nil) & b).output("large")
a.nets.space(%d.nm + 2.nm, props_ne).output("nets")
antenna_check(b, a, %d * 0.25).output("antenna")
a.edges.centers(0, %d * 0.1).not_interacting(b).output("middles")
(b.not_interacting(a.with_bbox_max(%d * 30.nm, nil)) & a).output("apart")
`

func (e *editable) deck() *drc.Deck {
	if l := e.limits; e.script != "" {
		e.must(os.WriteFile(e.script, fmt.Appendf(nil, farScript, l[0], l[1], l[2], l[3], l[4], l[5]), 0o600))
		deck, err := drc.LoadDeck(e.script)
		e.must(err)
		return deck
	}
	var text string
	for i, rule := range []string{
		`kind = "space", layer = "1/0", min = %de-3`,
		`kind = "width", layer = "interacting(1/0, 2/0)", min = %de-3`,
		`kind = "enclosure", layer = "not_inside(2/0, 1/0)", other = "grow(1/0, 0.02)", min = %de-3`,
		`kind = "hole_area", layer = "1/0 | 2/0", min = %de-5`,
		`kind = "forbidden", layer = "not_with_area(1/0, %de-4) & extents(2/0)"`,
		`kind = "grid", layer = "not_rectangles(2/0)", step = %de-3`,
	} {
		text += fmt.Sprintf("{id = \"r%d\", "+rule+"},\n", i, e.limits[i])
	}
	deck, err := drc.ParseDeck("rules.toml", []byte("rule = [\n"+text+"]"))
	e.must(err)
	return deck
}

func (e *editable) must(err error) {
	e.Helper()
	if err != nil {
		e.Fatal(err)
	}
}

func (e *editable) edit() {
	rng, top := e.rng, chiptest.Top(e.chip)
	cell := e.chip.Cells[rng.IntN(len(e.chip.Cells))]
	drawn, placed := &cell.Shapes[rng.IntN(2)], &top.Placements[rng.IntN(len(top.Placements))]
	x, y := rng.Int32N(150), rng.Int32N(150)
	switch rng.IntN(7) {
	case 0:
		drawn.Rects = append(drawn.Rects, layout.Box{MinX: x, MinY: y, MaxX: x + 1 + rng.Int32N(9), MaxY: y + 1 + rng.Int32N(9)})
	case 1: // joins what lies far apart
		top.Shapes[0].Rects = append(top.Shapes[0].Rects, layout.Box{MinX: x - 100, MinY: y, MaxX: x + 100, MaxY: y + 2})
	case 2:
		drawn.Rects = drawn.Rects[:max(len(drawn.Rects)-1, 0)]
	case 3:
		placed.Origin.X += rng.Int32N(9) - 4
	case 4:
		top.Placements = append(top.Placements, layout.Placement{Cell: e.chip.Cells[0], Origin: layout.Point{X: x, Y: y}})
	case 5:
		slices.Reverse(top.Placements)
		slices.Reverse(drawn.Rects)
	default:
		e.limits[rng.IntN(len(e.limits))] = 2 + rng.IntN(4)
	}
}

// report checks with a checker, or afresh if that is nil.
func (e *editable) report(checker *drc.Checker) ([]byte, drc.Work) {
	e.Helper()
	check, options := drc.Check, drc.CheckOptions{Options: drc.Options{NoReuse: true}}
	if checker != nil {
		check, options = checker.Check, drc.CheckOptions{Options: drc.Options{Tile: 0.06}}
	}
	result, err := check(e.Context(), &layout.File{Path: "chip", Chip: e.chip}, e.deck(), options)
	e.must(err)
	defer result.Close()
	for _, rule := range result.Rules {
		e.broken[rule.ID] = e.broken[rule.ID] || rule.Count > 0
	}
	var out bytes.Buffer
	e.must(report.Write(e.Context(), &out, "json", result, report.Options{}))
	return out.Bytes(), result.Work
}

func TestACheckerGivesTheFreshReportAfterEachEdit(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("deck", seed), func(t *testing.T) { newEditable(t, seed).compareAfterEdits(12) })
	}
	broken := map[string]bool{}
	for _, seed := range []uint64{0, 3} {
		t.Run(fmt.Sprint("script", seed), func(t *testing.T) {
			if _, err := exec.LookPath("ruby"); err != nil {
				t.Skip("ruby is not installed")
			}
			e := newEditable(t, seed)
			e.script = filepath.Join(t.TempDir(), "far.drc")
			e.broken = broken
			e.compareAfterEdits(6)
		})
	}
	for id, is := range broken {
		if !is {
			t.Errorf("the script's rule %q never found anything", id)
		}
	}
}

// compareAfterEdits holds a checker in memory and one on disk to fresh runs. Now and then it damages the disk.
func (e *editable) compareAfterEdits(steps int) {
	folder, inMemory := e.TempDir(), new(drc.Checker)
	path := filepath.Join(folder, "rectcheck.cache")
	var reused int64
	for step := range steps {
		want, _ := e.report(nil)
		onDisk := drc.OpenChecker(folder)
		for _, checker := range []*drc.Checker{inMemory, onDisk} {
			got, work := e.report(checker)
			if reused += work.Reused; !bytes.Equal(got, want) {
				e.Fatalf("after %d edits the report is not the fresh one", step)
			}
		}
		e.must(onDisk.Save())
		saved, err := os.ReadFile(path)
		e.must(err)
		switch e.rng.IntN(6) {
		case 0:
			saved[e.rng.IntN(len(saved))] ^= 1 << e.rng.IntN(8)
		case 1:
			saved = saved[:e.rng.IntN(len(saved))]
		default:
			e.edit()
			continue
		}
		if e.must(os.WriteFile(path, saved, 0o600)); drc.OpenChecker(folder).Loaded() == nil {
			e.Fatal("a damaged cache was taken")
		}
	}
	if reused == 0 {
		e.Error("nothing was reused")
	}
}

func TestAChipThatIsWrittenAnewNeedsNoWork(t *testing.T) {
	e, folder := newEditable(t, 1), t.TempDir()
	// What tiles learn on the way depends on their order, so the second run may still add to the cache.
	for range 2 {
		first := drc.OpenChecker(folder)
		e.report(first)
		e.must(first.Save())
	}
	for _, cell := range e.chip.Cells {
		slices.Reverse(cell.Placements)
		slices.Reverse(cell.Shapes[0].Rects)
	}
	if _, work := e.report(drc.OpenChecker(folder)); work.Done*10 > work.Reused {
		t.Errorf("%d results were worked out and %d reused", work.Done, work.Reused)
	}
}

func TestACacheThatCannotBeWrittenOnlyCostsTime(t *testing.T) {
	e, blocked := newEditable(t, 2), filepath.Join(t.TempDir(), "file")
	e.must(os.WriteFile(blocked, nil, 0o600))
	checker := drc.OpenChecker(blocked)
	got, _ := e.report(checker)
	if want, _ := e.report(nil); !bytes.Equal(got, want) || checker.Save() == nil {
		t.Error("the report differs, or saving into a file did not fail")
	}
}

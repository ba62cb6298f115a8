package collect_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/baseline"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/gate"
)

// gated passes findings through the gate of the options.
func gated(t *testing.T, r result.Result, options request.Options, findings ...result.Finding) (*result.Result, error) {
	t.Helper()
	r.Rules = slices.Clone(r.Rules)
	c := collect.New(&r, &options)
	defer c.Discard()
	for _, f := range findings {
		c.Batch(0).Add(slices.IndexFunc(r.Rules, func(rule result.RuleSummary) bool { return rule.ID == f.Rule }), &f)
	}
	return c.Finish(t.Context())
}

// gateTrial is a baseline file, and the runs that write and read it.
type gateTrial struct {
	*testing.T
	path string
	run  result.Result
}

func newGateTrial(t *testing.T) *gateTrial {
	return &gateTrial{t, filepath.Join(t.TempDir(), "baseline.json"), result.Result{
		Command: "check", DBU: 0.001, Rules: []result.RuleSummary{{ID: "m1.1", Kind: "width"}, {ID: "m2.1", Kind: "width"}},
	}}
}

func (g *gateTrial) must(err error) {
	g.Helper()
	if err != nil {
		g.Fatal(err)
	}
}

func (g *gateTrial) with(options request.Options, findings ...result.Finding) *result.Result {
	g.Helper()
	r, err := gated(g.T, g.run, options, findings...)
	g.must(err)
	return r
}

func (g *gateTrial) record(findings ...result.Finding) *result.Result {
	return g.with(request.Options{WriteBaseline: g.path}, findings...)
}

func (g *gateTrial) baseline() *gate.Baseline {
	b, err := gate.ReadBaseline(g.path)
	g.must(err)
	return b
}

func (g *gateTrial) want(fresh, accepted int64, stale int, findings ...result.Finding) (listed []result.Finding) {
	g.Helper()
	for _, options := range []request.Options{{CountOnly: true}, {MaxFindings: 1}, {}} {
		options.Baseline = g.baseline()
		r := g.with(options, findings...)
		if r.Count != fresh || r.Gate.Accepted != accepted || len(r.Gate.Stale) != stale || r.Failed() != (fresh > 0) {
			g.Errorf("%d new and %+v, want %d new, %d accepted and %d stale", r.Count, r.Gate, fresh, accepted, stale)
		}
		listed = nil
		for f, err := range r.Findings {
			g.must(err)
			listed = append(listed, f)
		}
	}
	return listed
}

func (g *gateTrial) text() string {
	data, err := os.ReadFile(g.path)
	g.must(err)
	return string(data)
}

func (g *gateTrial) entries() []baseline.Entry {
	file, _, err := baseline.Parse([]byte(g.text()))
	g.must(err)
	return file.Entries
}

func (g *gateTrial) edit(old, with string) {
	g.must(os.WriteFile(g.path, []byte(strings.Replace(g.text(), old, with, 1)), 0o600))
}

func thinWire(rule string, x, width float64) result.Finding {
	return result.Finding{Rule: rule, Box: result.Box{x, 0, x + width, 5}, Measured: width, Required: 0.14, Cell: "bit", Parents: []string{"top", "ram_4k"}}
}

func TestBaselineAcceptsTheOldAndFailsTheNew(t *testing.T) {
	g := newGateTrial(t)
	a, b := thinWire("m1.1", 1, 0.1), thinWire("m2.1", 1, 0.1)
	if r := g.record(a, a, b); r.Failed() || r.Count != 3 || r.Gate.WrittenEntries != 3 {
		t.Errorf("recording gave %+v", r)
	}
	flattened := b
	flattened.Cell, flattened.Parents, flattened.Line = "other", nil, 9
	g.want(0, 3, 0, flattened, a, a)
	g.want(0, 2, 1, a, b)
	g.want(2, 3, 0, a, a, a, b, b)
	g.want(1, 2, 1, a, a, thinWire("m2.1", 1, 0.09))
	g.want(1, 2, 1, a, a, thinWire("m2.1", 1, 0.12)) // no worse, but in part where there was no fault

	// This one comes first, and would pass for what is left of b if b were gone.
	beside := b
	beside.Box[3] = 2
	if listed := g.want(1, 3, 0, a, a, beside, b); len(listed) != 1 || listed[0].Box != beside.Box {
		t.Errorf("listed %v", listed)
	}
}

func TestOnlyAPartThatIsKnownToBeNoWorseIsAccepted(t *testing.T) {
	strip := func(from, to float64, edges int) result.Finding {
		f := result.Finding{Rule: "m1.1", Box: result.Box{from, 0, to, 1}}
		if edges == 1 {
			f.Box[3] = 0
		}
		for y := range edges {
			f.Edges = append(f.Edges, [2][2]float64{{from, float64(y)}, {to, float64(y)}})
		}
		return f
	}
	for _, c := range []struct {
		kind     string
		edges    int
		accepted int64
	}{{"width", 2, 2}, {"script", 2, 2}, {"forbidden", 0, 2}, {"angle", 1, 2}, {"script", 0, 0}, {"script", 1, 0}, {"size", 0, 0}} {
		t.Run(c.kind, func(t *testing.T) {
			g := newGateTrial(t)
			g.run.Rules[0].Kind = c.kind
			g.record(strip(0, 9, c.edges))
			g.want(0, 1, 0, strip(0, 9, c.edges))
			g.want(2-c.accepted, c.accepted, int(1-c.accepted/2), strip(0, 3, c.edges), strip(5, 9, c.edges))
		})
	}
}

func TestAPartialRunKeepsEntriesOfVersion1AsTheyAre(t *testing.T) {
	g := newGateTrial(t)
	g.record(thinWire("m1.1", 1, 0.1), thinWire("m2.1", 1, 0.1))
	g.edit(`"version": 2`, `"version": 1`)
	wider := []result.Finding{thinWire("m1.1", 1, 0.12), thinWire("m2.1", 1, 0.12)}
	g.want(0, 2, 0, wider...)
	whole := g.run
	g.run.Rules, g.run.Partial = g.run.Rules[:1], true
	g.record(thinWire("m1.1", 1, 0.1))
	g.run = whole
	g.want(1, 1, 1, wider...)
	for _, want := range []int{1, 0} {
		r := g.with(request.Options{Baseline: g.baseline(), WriteBaseline: g.path}, wider...)
		if len(r.Warnings) != want || want == 1 && !strings.Contains(r.Warnings[0], "--write-baseline") {
			t.Errorf("got the warnings %q, want %d on renewing", r.Warnings, want)
		}
	}
}

func TestBaselineTellsTopCellsApart(t *testing.T) {
	g := newGateTrial(t)
	g.run.Tops = []string{"inv", "nand"}
	here, there := thinWire("m1.1", 1, 0.1), thinWire("m1.1", 1, 0.1)
	here.Top, there.Top = "inv", "nand"
	g.record(here)
	g.want(1, 0, 1, there)
}

func TestBaselineFollowsIDs(t *testing.T) {
	g := newGateTrial(t)
	pair := func(a, b string, area, x float64) result.Finding {
		return result.Finding{Rule: g.run.Rules[0].ID, Kind: "partial", A: &result.Shape{ID: a}, B: &result.Shape{ID: b}, Area: area, Box: result.Box{x, 0, x + 2, 2}}
	}
	g.run = result.Result{Command: "overlaps", IDField: "name", Rules: []result.RuleSummary{{ID: "parcels"}}}
	g.record(pair("east", "west", 2, 0))
	g.run.Rules[0].ID = "parcels_saved_again"
	g.want(0, 1, 0, pair("west", "east", 2, 0))
	g.want(1, 0, 1, pair("west", "east", 2, 7))
	g.want(1, 0, 1, pair("east", "west", 2.001, 0))
	g.want(1, 0, 1, pair("east", "north", 2, 0))
	g.run.IDField = ""
	g.want(0, 1, 0, pair("", "", 2, 0))
	g.want(1, 0, 1, pair("", "", 2, 7))
	g.run.Partial = true
	g.want(1, 0, 0, pair("", "", 2, 0))
}

func TestRewritingKeepsReasons(t *testing.T) {
	g := newGateTrial(t)
	g.record(thinWire("m1.1", 1, 0.1), thinWire("m1.1", 3, 0.1), thinWire("m1.1", 5, 0.1), thinWire("m2.1", 1, 0.1))
	for _, reason := range []string{"same", "worse", "fixed", "not run"} {
		g.edit(`"reason": ""`, `"reason": "`+reason+`"`)
	}
	g.run.Rules, g.run.Partial = g.run.Rules[:1], true
	g.want(0, 1, 2, thinWire("m1.1", 1, 0.1))
	g.record(thinWire("m1.1", 3, 0.05), thinWire("m1.1", 1, 0.1), thinWire("m1.1", 0, 0.1))
	var reasons []string
	for _, e := range g.entries() {
		reasons = append(reasons, e.Reason)
	}
	if !slices.Equal(reasons, []string{"", "same", "worse", "not run"}) {
		t.Errorf("got\n%s", g.text())
	}
}

func TestAnUnusableBaselineIsLeftUntouched(t *testing.T) {
	for _, change := range [][2]string{{`"version": 2`, `"version": 3`}, {"]\n}\n", ""}, {`"check"`, `"overlaps"`}} {
		g := newGateTrial(t)
		g.record(thinWire("m1.1", 1, 0.1))
		g.edit(change[0], change[1])
		before := g.text()
		if _, err := gated(t, g.run, request.Options{WriteBaseline: g.path}); !errors.Is(err, fault.ErrBaseline) || g.text() != before {
			t.Errorf("%q: %v, and\n%s", change, err, g.text())
		}
	}
}

func TestWaivers(t *testing.T) {
	g := newGateTrial(t)
	findings := []result.Finding{thinWire("m1.1", 1, 0.1), thinWire("m2.1", 1, 0.1), thinWire("m2.1", 9, 0.1)}
	findings[0].Cell, findings[0].Parents = "top", nil
	for want, waivers := range [][]result.Waiver{
		{{Rule: "m1"}, {Rule: "m1x1"}, {Rule: `m1\*`}, {Cell: "ram"}, {Region: &result.Box{0, 0, 1.05, 9}}, {Rule: "m1.1", Cell: "bit"}},
		{{Rule: "m1.1"}, {Cell: "ram_*", Region: &result.Box{1, 0, 1.1, 5}}},
		{{Rule: "m2.?"}, {Cell: "bit"}, {Cell: "ram_4k"}, {Region: &result.Box{1, 0, 1.1, 5}}},
		{{Rule: "*"}, {Cell: "top"}},
	} {
		for _, waiver := range waivers {
			waiver.Reason = "known"
			r := g.with(request.Options{Waivers: []result.Waiver{waiver, waiver}, WriteBaseline: g.path}, findings...)
			if left := int64(3 - want); !slices.Equal(r.Gate.Waived, []int64{int64(want), 0}) || r.Listed != left || r.Gate.WrittenEntries != left {
				t.Errorf("%+v gave %+v, want %d waived", waiver, r.Gate, want)
			}
		}
	}
	for _, waiver := range []result.Waiver{{Rule: "m1.1"}, {Reason: "everything"}} {
		if _, err := gated(t, g.run, request.Options{Waivers: []result.Waiver{waiver}}); !errors.Is(err, fault.ErrOption) {
			t.Errorf("%+v gave %v", waiver, err)
		}
	}
}

package report

import (
	"bytes"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

// hostile would act as markup, a formula or an escape in one format or another.
const hostile = "=cmd|'x' </script><script>alert(1)</script><img src=x onerror=alert(1)> \"q\" & ]]> [a](http://b) `c` @all {0}\\ \x1b[31m\r\n\x00\xff"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// withFindings lists and counts findings, which must come in the order of the rules.
func withFindings(r *drc.Result, findings ...drc.Finding) *drc.Result {
	for _, f := range findings {
		for i := range r.Rules {
			if r.Rules[i].ID == f.Rule {
				r.Rules[i].Count++
			}
		}
	}
	r.Count, r.Listed = int64(len(findings)), int64(len(findings))
	r.Findings = func(yield func(drc.Finding, error) bool) {
		for _, f := range findings {
			if !yield(f, nil) {
				return
			}
		}
	}
	return r
}

func readText(t testing.TB, name, text string) *layout.File {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(text), name, formats.Options{})
	check(t, err)
	return file
}

func chipResult(file *layout.File, rules ...drc.RuleSummary) *drc.Result {
	return &drc.Result{
		Command: "check", Inputs: []drc.Input{{Path: "my chip.lay", Format: "lay", File: file}}, Deck: "demo",
		Tops: []string{"top"}, Unit: "µm", DBU: 0.001, Rules: rules,
	}
}

// sampleCheck has a fault in three placements of a cell, one in the top cell, and a warning.
func sampleCheck(t testing.TB) *drc.Result {
	t.Helper()
	r := chipResult(readText(t, "chip.lay", `
		cell bit
		rect 68/20 0 0 0.12 1
		end
		cell top
		array bit 0 0 3 1 2 0 0 0
		rect 68/20 8 0 8.1 1
		rect 69/20 0 2 9 6
		end`),
		drc.RuleSummary{ID: "m1.1", Kind: "width", Description: "met1 width", Unit: "µm", Layers: []string{"68/20"}},
		drc.RuleSummary{ID: "m1.2", Kind: "space", Unit: "µm", Layers: []string{"68/20"}},
		drc.RuleSummary{ID: "68/20 x", Kind: "forbidden", Unit: "µm²", Warning: true, Layers: []string{"69/20"}})
	r.EmptyLayers, r.Notes = []string{"70/20"}, []string{"No antenna rules."}
	findings := make([]drc.Finding, 3)
	for i := range findings {
		x := 2 * float64(i)
		findings[i] = drc.Finding{Rule: "m1.1", Box: drc.Box{x, 0, x + 0.12, 1}, Measured: 0.12, Required: 0.14, Cell: "bit", CellBox: drc.Box{0, 0, 0.12, 1}, Line: 3}
	}
	return withFindings(r, append(findings,
		drc.Finding{Rule: "m1.1", Box: drc.Box{8, 0, 8.1, 1}, Measured: 0.1, Required: 0.14, Cell: "top", Line: 7},
		drc.Finding{Rule: "68/20 x", Box: drc.Box{0, 2, 4, 6}, Measured: 15, Cell: "top", Outline: [][][][2]float64{{
			{{0, 2}, {4, 2}, {4, 6}, {0, 6}, {0, 2}}, {{1, 3}, {1, 4}, {2, 4}, {2, 3}, {1, 3}},
		}}})...)
}

// sampleMap has name in every place that text from an input can reach.
func sampleMap(t testing.TB, name string) *drc.Result {
	t.Helper()
	file, err := formats.FromBoxes([]float64{400000, 100000, 400020, 100020, 400015, 100000, 400035, 100020})
	check(t, err)
	file.Map.Tables[0].Name = name
	r := &drc.Result{
		Command: "overlaps", Inputs: []drc.Input{{Path: name, Format: "csv", File: file}}, Unit: "m", IDField: name,
		CRS: layout.CRS{Code: "EPSG:27700", Planar: true, Metres: 1}, Deck: name,
		Rules:    []drc.RuleSummary{{ID: name, Kind: "overlap", Description: name}},
		Warnings: []string{name}, Notes: []string{name}, EmptyLayers: []string{name},
		Waivers: []drc.Waiver{{Rule: name, Cell: name, Reason: name}},
		Gate:    drc.Gate{Waived: []int64{2}, Baseline: name, Accepted: 7, Stale: []drc.StaleEntry{{Rule: name, A: name, Reason: name}}},
	}
	return withFindings(r, drc.Finding{
		Rule: name, Kind: "partial", Box: drc.Box{400015, 100000, 400020, 100020}, Area: 100, Share: 0.25,
		A: &drc.Shape{ID: name, Layer: name, Line: 2}, B: &drc.Shape{Index: 1, ID: "-5", Layer: name, Line: 3},
	})
}

func render(t testing.TB, format string, r *drc.Result) string {
	t.Helper()
	var text bytes.Buffer
	check(t, Write(t.Context(), &text, format, r, Options{}))
	return text.String()
}

func wantText(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%.3000s", want, got)
		}
	}
}

// sampleScript has a pair of edges, an edge, and an edge without length, under a rule that measures nothing.
func sampleScript() *drc.Result {
	const id = "m1.2 (a.b)"
	r := chipResult(nil, drc.RuleSummary{ID: id, Kind: "script", Description: "met1 space", File: "rules.drc", Line: 12})
	return withFindings(r,
		drc.Finding{Rule: id, Box: drc.Box{0, 0, 0.1, 2}, Edges: [][2][2]float64{{{0, 0}, {0, 2}}, {{0.1, 2}, {0.1, 0}}}},
		drc.Finding{Rule: id, Box: drc.Box{3, 0, 4, 1}, Edges: [][2][2]float64{{{3, 1}, {4, 0}}}},
		drc.Finding{Rule: id, Box: drc.Box{5, 5, 6, 5}, Edges: [][2][2]float64{{{5, 5}, {5, 5}}, {{6, 5}, {5.5, 5}}}})
}

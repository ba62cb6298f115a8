package write

import (
	"bytes"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// withFindings lists and counts findings, which must come in the order of the rules.
func withFindings(r *result.Result, findings ...result.Finding) *result.Result {
	for _, f := range findings {
		for i := range r.Rules {
			if r.Rules[i].ID == f.Rule {
				r.Rules[i].Count++
			}
		}
	}
	r.Count, r.Listed = int64(len(findings)), int64(len(findings))
	r.Findings = func(yield func(result.Finding, error) bool) {
		for _, f := range findings {
			if !yield(f, nil) {
				return
			}
		}
	}
	return r
}

func chipResult(file *layout.File, rules ...result.RuleSummary) *result.Result {
	return &result.Result{
		Command: "check", Inputs: []result.Input{{Path: "my chip.lay", Format: "lay", File: file}}, Deck: "demo",
		Tops: []string{"top"}, Unit: "µm", DBU: 0.001, Rules: rules,
	}
}

func render(t testing.TB, format string, r *result.Result) string {
	t.Helper()
	var text bytes.Buffer
	check(t, Result(t.Context(), &text, format, r, Options{}))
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

package write

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rectcheck/rectcheck/internal/result"
)

// crowded has so many rules with so many findings each, a last rule with one, and name in every text.
func crowded(rules, each int, name string) *result.Result {
	r := chipResult(nil)
	r.Deck, r.Inputs[0].Path = name, clipped(name, 200)
	for i := range rules + 1 {
		r.Rules = append(r.Rules, result.RuleSummary{ID: strconv.Itoa(i) + name, Description: name, Count: int64(each)})
	}
	r.Rules[rules].Count = 1
	r.Count = int64(rules*each + 1)
	r.Listed = r.Count
	for i := range 200 {
		r.Rules = append(r.Rules, result.RuleSummary{ID: "clean" + strconv.Itoa(i) + name})
		r.Notes, r.Warnings, r.EmptyLayers = append(r.Notes, name), append(r.Warnings, name), append(r.EmptyLayers, name)
	}
	r.Findings = func(yield func(result.Finding, error) bool) {
		for _, rule := range r.Rules {
			for i := range rule.Count {
				box := result.Box{float64(i), 0, float64(i) + 0.1, 1}
				if !yield(result.Finding{Rule: rule.ID, Box: box, CellBox: box, Cell: name, Required: 1}, nil) {
					return
				}
			}
		}
	}
	return r
}

func TestMarkdownFitsInAComment(t *testing.T) {
	for _, r := range []*result.Result{
		crowded(1, 2000, strings.Repeat("sky130_fd_sc_hd__", 15)), crowded(700, 3, "m1"), crowded(3000, 1, "m1"),
		crowded(30, 30, strings.Repeat("@ ", 3000)), crowded(30, 30, strings.Repeat("\x01é", 3000)),
	} {
		for _, examples := range []int{0, 100_000} {
			var text strings.Builder
			check(t, Result(t.Context(), &text, "markdown", r, Options{Examples: examples}))
			got := text.String()
			if n := utf8.RuneCountInString(got); n > 65_536 || strings.Count(got, "<details") != strings.Count(got, "</details>") {
				t.Errorf("%d rules gave %d characters:\n%.1000s", len(r.Rules), n, got)
			}
			wantText(t, got, "### Failed", commas(r.Count)+" violations", "left out here")
		}
	}
}

func TestMarkdownCountsWhatItLeavesOut(t *testing.T) {
	got := render(t, "markdown", crowded(1, 200, strings.Repeat("long_name_", 29)))
	first, _, _ := strings.Cut(got, "</details>")
	shown := strings.Count(first, "| measured")
	wantText(t, first, fmt.Sprintf("And %d more, left out", 200-shown))
	if shown == 0 || strings.Count(got, "| measured") != shown+1 {
		t.Errorf("the first rule shows %d faults, and the second must show its one:\n%s", shown, got)
	}
}

func TestJUnitStaysWithinLibxml2(t *testing.T) {
	for _, r := range []*result.Result{crowded(1, 40_000, "m1"), crowded(40, 200, strings.Repeat("\x01", 3000))} {
		var got struct {
			Cases []struct {
				Failure string `xml:"failure"`
			} `xml:"testsuite>testcase"`
			Out string `xml:"testsuite>system-out"`
		}
		text := render(t, "junit", r)
		check(t, xml.Unmarshal([]byte(text), &got))
		var total int64
		for _, c := range got.Cases {
			total += int64(strings.Count(c.Failure, "measured"))
			if left := regexp.MustCompile(`(?m)^([\d,]+) left out$`).FindStringSubmatch(c.Failure); left != nil {
				n, _ := strconv.ParseInt(strings.ReplaceAll(left[1], ",", ""), 10, 64)
				total += n
			}
			if len(c.Failure) > 1e6 {
				t.Errorf("a failure has %d bytes", len(c.Failure))
			}
		}
		if total != r.Count || len(got.Out) > 1e6 || len(text) > 10e6 {
			t.Errorf("%d of %d findings are accounted for, in %d bytes", total, r.Count, len(text))
		}
	}
}

func TestSARIFStaysWithinGitHub(t *testing.T) {
	for _, r := range []*result.Result{crowded(3, 10_000, "m1"), crowded(25_100, 1, "m1")} {
		var got struct {
			Runs []struct {
				Tool struct {
					Driver struct{ Rules []struct{ ID string } }
				}
				Properties struct{ Count, Omitted int64 }
				Results    []struct {
					RuleID    string
					RuleIndex int
				}
			}
		}
		text := render(t, "sarif", r)
		check(t, json.Unmarshal([]byte(text), &got))
		wantText(t, text, "lists 25,000 of "+commas(r.Count))
		run, seen := got.Runs[0], map[string]bool{}
		rules := run.Tool.Driver.Rules
		for _, found := range run.Results {
			if seen[found.RuleID] = true; rules[found.RuleIndex].ID != found.RuleID {
				t.Fatalf("%+v points to %s", found, rules[found.RuleIndex].ID)
			}
		}
		if len(run.Results) != 25_000 || len(rules) > 25_000 || len(seen) != min(25_000, len(r.Rules)-200) ||
			run.Properties.Count != r.Count || run.Properties.Omitted != r.Count-25_000 {
			t.Errorf("%d results of %d rules, %d declared, and %+v", len(run.Results), len(seen), len(rules), run.Properties)
		}
	}
}

package gate

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/result"
)

// waiverSet applies waivers and counts what each one excuses.
type waiverSet struct {
	waivers      []result.Waiver
	rules, cells []*pattern
	counts       []int64

	rule    string // of the last finding
	forRule []int  // the waivers that hold for that rule; nil before the first finding
}

func newWaiverSet(waivers []result.Waiver) (*waiverSet, error) {
	s := &waiverSet{waivers: waivers, counts: make([]int64, len(waivers))}
	for i, w := range waivers {
		if strings.TrimSpace(w.Reason) == "" || w.Rule == "" && w.Cell == "" && w.Region == nil {
			return nil, fault.Errorf(fault.ErrOption, "waiver %d needs a reason, and a rule, a cell or a region", i+1)
		}
		s.rules, s.cells = append(s.rules, newPattern(w.Rule)), append(s.cells, newPattern(w.Cell))
	}
	return s, nil
}

// warnOfTops tells of a waiver that is meant for a cell, and holds for the whole chip.
func (s *waiverSet) warnOfTops(r *result.Result) {
	for i, cell := range s.cells {
		if cell == nil {
			continue
		}
		if at := slices.IndexFunc(r.Tops, cell.matches); at >= 0 {
			r.WarnOnce(fmt.Sprintf("the waiver for cell %q matches the top cell %s, so it holds for all that is in it",
				s.waivers[i].Cell, r.Tops[at]))
		}
	}
}

// excuse reports whether a waiver holds for the finding, and counts it for the first that does.
func (s *waiverSet) excuse(f *result.Finding) bool {
	if s.forRule == nil || f.Rule != s.rule {
		s.rule, s.forRule = f.Rule, []int{}
		for i, rule := range s.rules {
			if rule == nil || rule.matches(f.Rule) {
				s.forRule = append(s.forRule, i)
			}
		}
	}
	for _, i := range s.forRule {
		if inRegion(f.Box, s.waivers[i].Region) && inCell(f, s.cells[i]) {
			s.counts[i]++
			return true
		}
	}
	return false
}

// inRegion allows for the last digit of a product of grid steps.
func inRegion(box result.Box, region *result.Box) bool {
	atMost := func(a, b float64) bool { return a <= b+1e-15*math.Abs(b) }
	return region == nil ||
		atMost(region[0], box[0]) && atMost(region[1], box[1]) && atMost(box[2], region[2]) && atMost(box[3], region[3])
}

func inCell(f *result.Finding, cell *pattern) bool {
	return cell == nil || f.Cell != "" && cell.matches(f.Cell) || slices.ContainsFunc(f.Parents, cell.matches)
}

// pattern is a name in which * stands for any text and ? for any character.
type pattern struct {
	expression *regexp.Regexp
	verdicts   map[string]bool
}

// newPattern gives nil for no text.
func newPattern(text string) *pattern {
	if text == "" {
		return nil
	}
	expression := strings.NewReplacer(`\*`, ".*", `\?`, ".", `\\`, `\\`).Replace(regexp.QuoteMeta(strings.ToValidUTF8(text, "\ufffd")))
	return &pattern{regexp.MustCompile("(?s)^" + expression + "$"), map[string]bool{}}
}

func (p *pattern) matches(name string) bool {
	verdict, known := p.verdicts[name]
	if !known {
		verdict = p.expression.MatchString(name)
		p.verdicts[name] = verdict
	}
	return verdict
}

package drc

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Waiver excuses the findings for which all of its conditions hold.
type Waiver struct {
	Rule   string // a rule's id, or the layer of an overlap or a difference; * and ? are wildcards
	Cell   string // a cell that holds the finding, at any depth; * and ? are wildcards
	Region *Box   // holds the whole finding
	Reason string
}

// waiverSet applies waivers and counts what each one excuses.
type waiverSet struct {
	waivers      []Waiver
	rules, cells []*pattern
	counts       []int64

	rule    string // of the last finding
	forRule []int  // the waivers that hold for that rule; nil before the first finding
}

func newWaiverSet(waivers []Waiver) (*waiverSet, error) {
	s := &waiverSet{waivers: waivers, counts: make([]int64, len(waivers))}
	for i, w := range waivers {
		if strings.TrimSpace(w.Reason) == "" || w.Rule == "" && w.Cell == "" && w.Region == nil {
			return nil, errorOf(ErrOption, "waiver %d needs a reason, and a rule, a cell or a region", i+1)
		}
		s.rules, s.cells = append(s.rules, newPattern(w.Rule)), append(s.cells, newPattern(w.Cell))
	}
	return s, nil
}

// excuse reports whether a waiver holds for the finding, and counts it for the first that does.
func (s *waiverSet) excuse(f *Finding) bool {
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
func inRegion(box Box, region *Box) bool {
	atMost := func(a, b float64) bool { return a <= b+1e-15*math.Abs(b) }
	return region == nil ||
		atMost(region[0], box[0]) && atMost(region[1], box[1]) && atMost(box[2], region[2]) && atMost(box[3], region[3])
}

func inCell(f *Finding, cell *pattern) bool {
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

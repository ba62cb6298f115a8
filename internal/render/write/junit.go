package write

import (
	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/result"
)

// The room for findings and remarks, in bytes before escaping. libxml2, which GitLab uses, refuses a
// text of over 10 MB, and GitLab a file of over 30 MB.
const (
	junitRoom     = 4 << 20   // shared among the rules
	junitTextRoom = 500 << 10 // for one rule, or for the remarks
	junitLongest  = 2000      // for one line or name
)

// writeJUnit writes a test case for each rule, whose text lists the findings.
// A rule that does not fail the gate passes, with its findings as output.
func writeJUnit(d *document) {
	rules := d.result.Rules
	failures, broken := 0, 0
	for i := range rules {
		if rules[i].Count > 0 {
			broken++
		}
		if d.fails(&rules[i]) {
			failures++
		}
	}
	d.raw(xmlHeader)
	d.printf(`<testsuites name="rectcheck" tests="%d" failures="%d" errors="0">`+"\n", len(rules), failures)
	d.raw(` <testsuite name="`).xmlText(d.title())
	d.printf(`" tests="%d" failures="%d" errors="0" skipped="0">`+"\n", len(rules), failures)
	cases := junitCases{document: d, open: -1, share: min(junitTextRoom, junitRoom/max(1, broken))}
	for rule, f := range d.findings() {
		cases.advanceTo(rule)
		if cases.room > 0 {
			line := clipped(d.sentence(&rules[rule], f), junitLongest)
			if cases.room -= len(safetext.Line(line)) + 1; cases.room >= 0 {
				d.xmlText(line).raw("\n")
				cases.listed++
			}
		}
	}
	cases.advanceTo(len(rules))
	d.raw("  <system-out>").xmlText(d.summary()).raw("\n")
	remarks := append(d.remarks(), d.warnings(100)...)
	for i, remark := range remarks {
		remarks[i] = safetext.Line(clipped(remark, junitTextRoom/100))
	}
	if n := fitting(remarks, junitTextRoom); n < len(remarks) {
		remarks = append(remarks[:n], andMore(len(remarks)-n, "remark"))
	}
	for _, remark := range remarks {
		d.xmlText(remark).raw("\n")
	}
	d.raw("</system-out>\n </testsuite>\n</testsuites>\n")
}

func (d *document) fails(rule *result.RuleSummary) bool {
	return rule.Count > 0 && !rule.Warning && d.result.Failed()
}

// junitCases opens and closes the test cases in turn.
type junitCases struct {
	*document
	open        int // the rule whose case is open
	listed      int64
	share, room int // the bytes that each case may take, and what is left of them
}

func (c *junitCases) advanceTo(rule int) {
	for rules := c.result.Rules; c.open < rule; {
		if c.open >= 0 {
			c.end(&rules[c.open])
		}
		if c.open++; c.open < len(rules) {
			c.begin(&rules[c.open])
		}
	}
}

func (c *junitCases) begin(rule *result.RuleSummary) {
	c.listed, c.room = 0, c.share
	heading := clipped(c.ruleCount(rule)+": "+about(rule), junitLongest)
	c.raw(`  <testcase classname="`).xmlText(c.subject().Path).raw(`" name="`).xmlText(clipped(rule.ID, junitLongest)).raw(`">`)
	switch {
	case c.fails(rule):
		c.raw(`<failure type="`).xmlText(rule.Kind).raw(`" message="`).xmlText(heading).raw(`">`)
	case rule.Count > 0:
		c.raw("<system-out>").xmlText(heading).raw("\n")
	}
}

func (c *junitCases) end(rule *result.RuleSummary) {
	if left := rule.Count - c.listed; left > 0 {
		c.raw(commas(left) + " left out\n")
	}
	switch {
	case c.fails(rule):
		c.raw("</failure>")
	case rule.Count > 0:
		c.raw("</system-out>")
	}
	c.raw("</testcase>\n")
}

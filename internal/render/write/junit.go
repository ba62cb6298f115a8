package write

import (
	"github.com/rectcheck/rectcheck/internal/result"
)

// writeJUnit writes a test case for each rule, whose text lists the findings.
// A rule that does not fail the gate passes, with its findings as output.
func writeJUnit(d *document) {
	rules := d.result.Rules
	failures := 0
	for i := range rules {
		if d.fails(&rules[i]) {
			failures++
		}
	}
	d.raw(xmlHeader)
	d.printf(`<testsuites name="rectcheck" tests="%d" failures="%d" errors="0">`+"\n", len(rules), failures)
	d.raw(` <testsuite name="`).xmlText(d.title())
	d.printf(`" tests="%d" failures="%d" errors="0" skipped="0">`+"\n", len(rules), failures)
	cases := junitCases{document: d, open: -1}
	for rule, f := range d.findings() {
		cases.advanceTo(rule)
		d.xmlText(d.sentence(&rules[rule], f)).raw("\n")
		cases.listed++
	}
	cases.advanceTo(len(rules))
	d.raw("  <system-out>").xmlText(d.summary()).raw("\n")
	for _, remark := range d.remarks() {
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
	open   int // the rule whose case is open
	listed int64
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
	c.listed = 0
	c.raw(`  <testcase classname="`).xmlText(c.subject().Path).raw(`" name="`).xmlText(rule.ID).raw(`">`)
	switch {
	case c.fails(rule):
		c.raw(`<failure type="`).xmlText(rule.Kind).raw(`" message="`).xmlText(c.ruleCount(rule) + ": " + about(rule)).raw(`">`)
	case rule.Count > 0:
		c.raw("<system-out>").xmlText(c.ruleCount(rule) + ": " + about(rule)).raw("\n")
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

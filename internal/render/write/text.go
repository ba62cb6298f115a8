package write

import (
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/result"
)

// The styles of a terminal.
const (
	bold   = "1"
	faint  = "2"
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
)

// writeText ends with the verdict, which is what stays on the screen.
func writeText(d *document) {
	d.line(bold, d.title())
	if scope := d.scope(); scope != "" {
		d.line("", scope)
	}
	for i, faults := range d.faults(d.examples()) {
		if rule := &d.result.Rules[i]; rule.Count > 0 && d.result.Listed > 0 {
			d.textFaults(rule, faults)
		}
	}
	d.raw("\n")
	d.textRules()
	for _, remark := range d.remarks() {
		d.line("", remark)
	}
	d.textWork()
	d.textSeconds(d.options, d.result.Seconds)
	style := green
	if d.result.Failed() {
		style = red
	}
	d.line(style, d.verdict()+": "+d.summary())
}

func (o *output) textSeconds(options Options, s result.Seconds) {
	if options.Stats {
		o.printf("Seconds: read %.3f, index %.3f, search %.3f\n", s.Read, s.Index, s.Search)
	}
}

func (d *document) examples() int {
	if d.options.Examples > 0 {
		return d.options.Examples
	}
	return 10
}

func (d *document) textFaults(rule *result.RuleSummary, faults []*fault) {
	d.raw("\n")
	d.styled(ruleStyle(rule), rule.ID)
	d.line("", " ("+about(rule)+"): "+d.ruleCount(rule))
	var list table
	for _, g := range faults {
		f := &g.first
		list.add(d.pair(f), d.amount(rule, f), "at "+window(f.Box), d.home(f, g.placements), d.lineLabel(f))
	}
	list.write(d.output, "  ")
	if left := leftOut(rule, faults); left > 0 {
		d.line(faint, "  and "+commas(left)+" more, left out here")
	}
}

// ruleCount gives "3 violations", or "3 warnings".
func (d *document) ruleCount(rule *result.RuleSummary) string {
	if rule.Warning {
		return counted(rule.Count, "warning")
	}
	return counted(rule.Count, d.noun())
}

// lineLabel gives "file:12", or nothing if the input is not text.
func (d *document) lineLabel(f *result.Finding) string {
	input, line := d.sourceLine(f)
	if line == 0 || input >= len(d.result.Inputs) {
		return ""
	}
	return d.result.Inputs[input].Path + ":" + strconv.Itoa(line)
}

// textRules counts the findings of each rule that has any, and names the others.
func (d *document) textRules() {
	counts := table{rightAligned: []bool{false, true}}
	var styles, clean []string
	for _, rule := range d.result.Rules {
		if rule.Count == 0 {
			clean = append(clean, rule.ID)
			continue
		}
		number, noun, _ := strings.Cut(d.ruleCount(&rule), " ")
		counts.add(rule.ID, number, noun, rule.Description)
		styles = append(styles, ruleStyle(&rule))
	}
	// One rule has just had its count in its heading.
	if lines := counts.lines(); len(lines) > 1 || d.result.Listed == 0 && len(lines) > 0 {
		for i, line := range lines {
			d.line(styles[i], line)
		}
		d.raw("\n")
	}
	if len(clean) > 0 {
		d.line(faint, "Nothing to report in "+strings.Join(clean, ", "))
	}
}

func ruleStyle(rule *result.RuleSummary) string {
	if rule.Warning {
		return yellow
	}
	return red
}

func (d *document) line(style, text string) {
	d.styled(style, text)
	d.raw("\n")
}

func (d *document) styled(style, text string) {
	if text = safetext.Line(text); d.options.Color && style != "" {
		text = "\x1b[" + style + "m" + text + "\x1b[0m"
	}
	d.raw(text)
}

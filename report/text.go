package report

import (
	"strconv"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/safetext"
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
		if len(faults) > 0 {
			d.textFaults(&d.result.Rules[i], faults)
		}
	}
	d.raw("\n")
	d.textRules()
	d.raw("\n")
	for _, remark := range d.remarks() {
		d.line("", remark)
	}
	if s := d.result.Seconds; d.options.Stats {
		d.printf("Seconds: read %.3f, index %.3f, search %.3f\n", s.Read, s.Index, s.Search)
	}
	style := green
	if d.result.Failed() {
		style = red
	}
	d.line(style, d.verdict()+": "+d.summary())
}

func (d *document) examples() int {
	if d.options.Examples > 0 {
		return d.options.Examples
	}
	return 10
}

func (d *document) textFaults(rule *drc.RuleSummary, faults []*fault) {
	d.raw("\n")
	d.styled(ruleStyle(rule), rule.ID)
	d.line("", " ("+purpose(rule)+"): "+d.ruleCount(rule))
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
func (d *document) ruleCount(rule *drc.RuleSummary) string {
	if rule.Warning {
		return counted(rule.Count, "warning")
	}
	return counted(rule.Count, d.noun())
}

// lineLabel gives "file:12", or nothing if the input is not text.
func (d *document) lineLabel(f *drc.Finding) string {
	input, line := d.sourceLine(f)
	if line == 0 || input >= len(d.result.Inputs) {
		return ""
	}
	return d.result.Inputs[input].Path + ":" + strconv.Itoa(line)
}

func (d *document) textRules() {
	list := table{rightAligned: []bool{false, true}}
	list.add(d.ruleNoun(), d.noun()+"s")
	for _, rule := range d.result.Rules {
		note := rule.Description
		if d.result.Command == "check" {
			note = purpose(&rule)
		}
		if rule.Warning {
			note += " (warning)"
		}
		list.add(rule.ID, commas(rule.Count), note)
	}
	lines := list.lines()
	d.line(faint, lines[0])
	for i, line := range lines[1:] {
		d.line(ruleStyle(&d.result.Rules[i]), line)
	}
}

func ruleStyle(rule *drc.RuleSummary) string {
	switch {
	case rule.Count == 0:
		return ""
	case rule.Warning:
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

package write

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/result"
)

// document is one result on its way to one output.
type document struct {
	*output
	result  *result.Result
	options Options
}

// findings yields each finding after the position of its rule in the result. The finding is
// only valid until the next. The sequence ends early once the document has failed.
func (d *document) findings() iter.Seq2[int, *result.Finding] {
	return func(yield func(int, *result.Finding) bool) {
		if d.result.Findings == nil {
			return
		}
		var current result.Finding
		rules := d.result.Rules
		rule, seen := 0, 0
		for f, err := range d.result.Findings {
			for rule < len(rules) && rules[rule].ID != f.Rule {
				rule++
			}
			if seen++; seen%4096 == 0 {
				d.fail(d.ctx.Err())
			}
			if d.fail(err); rule == len(rules) {
				d.fail(fmt.Errorf("a finding of %q is not in the order of the result's rules", f.Rule))
			}
			if current = f; d.err != nil || !yield(rule, &current) {
				return
			}
		}
	}
}

func (d *document) isMap() bool { return d.result.DBU == 0 }

// omitted is how many findings the result counts but does not list.
func (d *document) omitted() int64 { return d.result.Count - d.result.Listed }

// subject is the input that findings point into: for a diff, the new one.
func (d *document) subject() result.Input {
	switch inputs := d.result.Inputs; {
	case len(inputs) == 0:
		return result.Input{}
	case d.result.Command == "diff":
		return inputs[len(inputs)-1]
	default:
		return inputs[0]
	}
}

// title names the command and its inputs.
func (d *document) title() string {
	words := []string{"rectcheck", d.result.Command}
	for _, input := range d.result.Inputs {
		words = append(words, input.Path)
	}
	return strings.Join(words, " ")
}

// scope names the top cells and the deck. It is empty if there are none.
func (d *document) scope() string {
	var parts []string
	switch tops := d.result.Tops; {
	case len(tops) > 1:
		parts = append(parts, counted(int64(len(tops)), "top cell"))
	case len(tops) == 1 && tops[0] != "":
		parts = append(parts, "top cell "+tops[0])
	}
	if d.result.Deck != "" {
		parts = append(parts, "deck "+d.result.Deck)
	}
	return strings.Join(parts, ", ")
}

// noun is what the command calls a finding.
func (d *document) noun() string {
	switch d.result.Command {
	case "overlaps":
		return "overlap"
	case "diff":
		return "difference"
	}
	return "violation"
}

// ruleNoun is what the command's rules are.
func (d *document) ruleNoun() string {
	if d.result.Command == "check" {
		return "rule"
	}
	return "layer"
}

// verdict is the outcome in a word.
func (d *document) verdict() string {
	switch gate := d.result.Gate; {
	case gate.Written != "" && gate.Baseline == "":
		return "Recorded"
	case d.result.Failed():
		return "Failed"
	}
	return "Passed"
}

// summary counts the findings, and what the gate made of them, in one sentence.
func (d *document) summary() string {
	var warnings, broken int64
	for _, rule := range d.result.Rules {
		if rule.Warning {
			warnings += rule.Count
		}
		if rule.Count > 0 {
			broken++
		}
	}
	gate, adjective := &d.result.Gate, ""
	if gate.Baseline != "" {
		adjective = "new "
	}
	text := counted(d.result.Count-warnings, adjective+d.noun())
	if warnings > 0 {
		text += " and " + counted(warnings, adjective+"warning")
	}
	text += " in "
	if broken > 0 && len(d.result.Rules) > 1 {
		text += commas(broken) + " of "
	}
	text += counted(int64(len(d.result.Rules)), d.ruleNoun())
	if gate.Baseline != "" {
		text += fmt.Sprintf("; %s accepted, %s stale", commas(gate.Accepted), commas(int64(len(gate.Stale))))
	}
	if len(d.result.Waivers) > 0 {
		text += fmt.Sprintf("; %s waived", commas(gate.WaivedTotal()))
	}
	return text + "."
}

// remarks is what a reader must know to trust the verdict.
func (d *document) remarks() []string {
	var lines []string
	if empty := d.result.EmptyLayers; len(empty) > 0 {
		lines = append(lines, "Empty layers: "+strings.Join(empty, ", "))
	}
	for _, note := range d.result.Notes {
		lines = append(lines, "Note: "+strings.Join(strings.Fields(note), " "))
	}
	gate := &d.result.Gate
	for i, n := range gate.Waived {
		waiver := &d.result.Waivers[i]
		outcome := "Waived " + commas(n)
		if n == 0 && d.result.Partial {
			continue
		} else if n == 0 {
			outcome = "Stale waiver, which matched nothing"
		}
		lines = append(lines, fmt.Sprintf("%s (%s): %s", outcome, conditions(waiver), waiver.Reason))
	}
	if len(gate.Stale) > 0 {
		lines = append(lines, fmt.Sprintf("Stale in %s: %s no longer found; --write-baseline drops them.",
			gate.Baseline, counted(int64(len(gate.Stale)), "accepted finding")))
	}
	if gate.Written != "" {
		lines = append(lines, fmt.Sprintf("Wrote %s to %s.", counted(gate.WrittenEntries, "accepted finding"), gate.Written))
	}
	if d.omitted() > 0 && !d.result.CountOnly {
		lines = append(lines, fmt.Sprintf("The list stops after %s findings and leaves out %s.", commas(d.result.Listed), commas(d.omitted())))
	}
	return lines
}

// warnings gives the first of the input's warnings, and counts the rest.
func (d *document) warnings(most int) (lines []string) {
	for i, warning := range d.result.Warnings {
		if i == most {
			return append(lines, andMore(len(d.result.Warnings)-most, "warning"))
		}
		lines = append(lines, "Warning: "+warning)
	}
	return lines
}

func conditions(waiver *result.Waiver) string {
	var parts []string
	if waiver.Rule != "" {
		parts = append(parts, "rule "+waiver.Rule)
	}
	if waiver.Cell != "" {
		parts = append(parts, "cell "+waiver.Cell)
	}
	if waiver.Region != nil {
		parts = append(parts, "region "+window(*waiver.Region))
	}
	return strings.Join(parts, ", ")
}

func severity(rule *result.RuleSummary) string {
	if rule.Warning {
		return "warning"
	}
	return "error"
}

// purpose is a rule's description, or else its kind.
func purpose(rule *result.RuleSummary) string {
	if rule.Description != "" {
		return rule.Description
	}
	return rule.Kind
}

// about is a rule's purpose, and where a script states it.
func about(rule *result.RuleSummary) string {
	if rule.File == "" {
		return purpose(rule)
	}
	return purpose(rule) + ", " + origin(rule)
}

// origin gives "rules.drc:12", or nothing for a rule that no script states.
func origin(rule *result.RuleSummary) string {
	if rule.File == "" || rule.Line == 0 {
		return rule.File
	}
	return rule.File + ":" + strconv.Itoa(rule.Line)
}

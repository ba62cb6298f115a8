package write

import (
	"cmp"
	"fmt"
	"slices"
)

// slowest lists the positions of the rules that took the most time.
func (d *document) slowest() (rules []int) {
	const listed = 10
	seconds := d.result.Work.Seconds
	for rule := range min(len(seconds), len(d.result.Rules)) {
		if seconds[rule] > 0 {
			rules = append(rules, rule)
		}
	}
	slices.SortStableFunc(rules, func(a, b int) int { return cmp.Compare(seconds[b], seconds[a]) })
	return rules[:min(len(rules), listed)]
}

func (d *document) textWork() {
	work := &d.result.Work
	if all := work.Reused + work.Done; !d.options.Stats || all == 0 {
		return
	}
	for i, position := range d.slowest() {
		if i == 0 {
			d.line("", "Slowest rules, in seconds of all workers:")
		}
		rule := &d.result.Rules[position]
		line := fmt.Sprintf("%9.3f  %s", work.Seconds[position], rule.ID)
		if rule.File != "" {
			line += fmt.Sprintf("  %s:%d", rule.File, rule.Line)
		}
		d.line("", line)
	}
	d.printf("Reused: %d of %d results of a rule on a tile\n", work.Reused, work.Reused+work.Done)
}

func (d *document) jsonWork() {
	work := &d.result.Work
	if work.Reused+work.Done == 0 {
		return
	}
	d.member("reuse").printf(`{"reused": %d, "done": %d}`, work.Reused, work.Done)
	slowest := d.slowest()
	d.jsonList("slowest", len(slowest), func(i int) {
		d.raw(`{"rule": `).jsonString(d.result.Rules[slowest[i]].ID)
		d.printf(`, "seconds": %.6f}`, work.Seconds[slowest[i]])
	})
}

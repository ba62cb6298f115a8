package where

import (
	"fmt"
	"slices"
)

// choice is a condition that is no single range: a list of values, or one with "!=".
// No index answers it, so it is tried on the rows that the ranges leave.
type choice struct {
	among   []test
	negated bool
}

func (c *choice) holds(passes func(*test) bool) bool {
	for i := range c.among {
		if passes(&c.among[i]) {
			return !c.negated
		}
	}
	return c.negated
}

// meets reports whether something that passes those tests meets every condition.
func (f *Filter) meets(passes func(*test) bool) bool {
	for i := range f.tests {
		if !passes(&f.tests[i]) {
			return false
		}
	}
	for i := range f.choices {
		if !f.choices[i].holds(passes) {
			return false
		}
	}
	return true
}

// alternatives returns a condition for each value of a list. Text with commas that a cell holds
// just so, such as "Washington, D.C.", is one value.
func (c Condition) alternatives(f *field, warn func(string)) []Condition {
	if len(c.list) == 0 {
		return []Condition{c}
	}
	if f.numbers == nil && f.measure == noMeasure && slices.Contains(f.texts(), c.low) {
		if slices.ContainsFunc(f.texts(), func(text string) bool { return slices.Contains(c.list, text) }) {
			warn(fmt.Sprintf("condition %q: a cell holds %q, so that is taken as one value; "+
				"for a list, put each value in double quotes", c.written, c.low))
		}
		return []Condition{c}
	}
	var all []Condition
	if f.measure == labelText { // a chip's labels are not at hand, so it may be either
		all = append(all, c)
	}
	for _, value := range c.list {
		c.low, c.high = value, value
		all = append(all, c)
	}
	return all
}

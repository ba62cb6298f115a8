package where

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/pointindex"
)

// Filter is conditions tied to the fields of one source. A nil Filter matches everything.
type Filter struct {
	source  *Source
	tests   []test
	choices []choice
	never   bool // the source lacks a field, which is thus empty in every row
}

// test is one condition. Neither range holds an empty cell.
type test struct {
	field   *field
	numbers pointindex.Range
	texts   pointindex.TextRange
	// exactLow and exactHigh are set for ends so large that whole numbers share a float64.
	exactLow, exactHigh *big.Float
}

// Bind returns a filter for each source. Each name must be known to at least one of them.
// warn is told of a condition that may not mean what it seems to.
func Bind(sources []*Source, conditions []Condition, warn func(string)) ([]*Filter, error) {
	filters := make([]*Filter, len(sources))
	if len(conditions) == 0 {
		return filters, nil
	}
	for i, s := range sources {
		filters[i] = &Filter{source: s}
	}
	for _, c := range conditions {
		if err := addToAll(filters, c, sources, warn); err != nil {
			return nil, err
		}
	}
	return filters, nil
}

// addToAll lists the columns of the sources in its errors.
func addToAll(filters []*Filter, c Condition, sources []*Source, warn func(string)) error {
	known := false
	for _, f := range filters {
		found, err := f.add(c, warn)
		if err != nil {
			return c.errorf("%w; the columns are %s", err, namesOf(sources))
		}
		known = known || found
	}
	if !known {
		return c.errorf("there is no column %q; the columns are %s", c.name, namesOf(sources))
	}
	return nil
}

func (f *Filter) add(c Condition, warn func(string)) (found bool, err error) {
	fields := f.source.find(c.name)
	switch {
	case len(fields) == 0:
		f.never = f.never || !c.negated
		return false, nil
	case len(fields) > 1:
		return true, fmt.Errorf("the name could mean %q or %q", fields[0].name, fields[1].name)
	case fields[0].unread:
		return true, fmt.Errorf("column %q was left out when the file was read", fields[0].name)
	}
	var tests []test
	for _, one := range c.alternatives(fields[0], warn) {
		t := test{field: fields[0]}
		if t.field.numbers != nil {
			err = t.setNumbers(one)
		} else {
			err = t.setTexts(one, warn)
		}
		if tests = append(tests, t); err != nil {
			return true, err
		}
	}
	if fields[0].numbers != nil && fields[0].mayHaveDecimalComma(c) {
		return true, fmt.Errorf("%q holds fractions, and %q is not one; write %s for a fraction, or %q for a list",
			fields[0].name, c.low, strings.Join(c.list, "."), strings.Join(c.list, ", "))
	}
	if c.negated || len(tests) > 1 {
		f.choices = append(f.choices, choice{tests, c.negated})
	} else {
		f.tests = append(f.tests, tests...)
	}
	return true, nil
}

// mayHaveDecimalComma reports whether a list such as "2,5" is for a field that has fractions.
func (f *field) mayHaveDecimalComma(c Condition) bool {
	hasFraction := func(text string) bool { return strings.ContainsAny(text, ".eE") }
	return len(c.list) == 2 && !strings.ContainsAny(c.low, `. "`) &&
		(f.texts == nil || slices.ContainsFunc(f.texts(), hasFraction))
}

func (t *test) setNumbers(c Condition) (err error) {
	if t.numbers.Low, t.exactLow, err = t.end(c.low, -math.MaxFloat64); err != nil {
		return err
	}
	if t.numbers.High, t.exactHigh, err = t.end(c.high, math.MaxFloat64); err != nil {
		return err
	}
	if t.numbers.Low > t.numbers.High || t.exactLow != nil && t.exactHigh != nil && t.exactLow.Cmp(t.exactHigh) > 0 {
		return fmt.Errorf("the range is reversed: %s is above %s", c.low, c.high)
	}
	return nil
}

func (t *test) end(text string, open float64) (x float64, exact *big.Float, err error) {
	if text == "" {
		return open, nil, nil
	}
	x, ok := parseNumber(text)
	if !ok {
		return 0, nil, fmt.Errorf("%q holds numbers, and %q is not one", t.field.name, text)
	}
	if t.field.texts != nil && math.Abs(x) >= 1<<53 {
		exact = parseExactly(text)
	}
	return x, exact, nil
}

// parseNumber takes decimal numbers only. One beyond a float64 becomes the largest there is.
func parseNumber(text string) (x float64, ok bool) {
	text = strings.TrimSpace(text)
	x, err := strconv.ParseFloat(text, 64)
	decimal := !strings.ContainsFunc(text, func(r rune) bool { return r > '9' && r != 'e' && r != 'E' })
	return finite(x), decimal && (err == nil || errors.Is(err, strconv.ErrRange))
}

// parseExactly holds any whole number below the largest float64, and is nil for a larger one.
func parseExactly(text string) *big.Float {
	if x, _ := parseNumber(text); math.Abs(x) == math.MaxFloat64 {
		return nil
	}
	exact, _, _ := big.ParseFloat(strings.TrimSpace(text), 10, 1024, big.ToNearestEven)
	return exact
}

func (t *test) setTexts(c Condition, warn func(string)) error {
	t.texts = pointindex.TextRange{Low: max(c.low, "\x00"), High: c.high, NoHigh: c.high == ""}
	reason := ""
	if c.low != c.high && looksNumeric(c.low) && looksNumeric(c.high) {
		reason = fmt.Sprintf("%q holds text%s, so it is compared as text, in which 100 comes before 20", t.field.name, t.field.example())
	}
	switch reversed := c.high != "" && c.low > c.high; {
	case reversed && reason != "":
		return fmt.Errorf("the range is reversed: %s", reason)
	case reversed:
		return fmt.Errorf("the range is reversed: %q sorts after %q", c.low, c.high)
	case reason != "":
		warn(reason)
	}
	return nil
}

func looksNumeric(text string) bool {
	_, ok := parseNumber(text)
	return ok || text == ""
}

// example quotes the first cell that makes a column one of text.
func (f *field) example() string {
	if f.measure != noMeasure {
		return ""
	}
	texts := f.texts()
	if row := slices.IndexFunc(texts, func(s string) bool { return !looksNumeric(s) }); row >= 0 {
		return fmt.Sprintf(" (%q at index %d)", texts[row], row)
	}
	return ""
}

// Match reports whether a row of the source meets every condition.
func (f *Filter) Match(row int) bool {
	return f == nil || !f.never && f.meets(func(t *test) bool { return t.match(row) })
}

func (t *test) match(row int) bool {
	if t.field.numbers == nil {
		return t.holdsText(t.field.texts()[row])
	}
	x := t.field.numbers()[row]
	return t.holdsNumber(x) &&
		(x != t.numbers.Low || t.compareExactly(row, t.exactLow) >= 0) &&
		(x != t.numbers.High || t.compareExactly(row, t.exactHigh) <= 0)
}

func (t *test) holdsNumber(x float64) bool { return t.numbers.Low <= x && x <= t.numbers.High }

func (t *test) holdsText(s string) bool {
	return t.texts.Low <= s && (t.texts.NoHigh || s <= t.texts.High)
}

// compareExactly orders a cell and an end that are equal as float64.
func (t *test) compareExactly(row int, end *big.Float) int {
	if end == nil {
		return 0
	}
	return parseExactly(t.field.texts()[row]).Cmp(end)
}

// isLoose reports whether a search of the ranges, on float64, can find rows that do not match.
func (f *Filter) isLoose() bool {
	return len(f.choices) > 0 ||
		slices.ContainsFunc(f.tests, func(t test) bool { return t.exactLow != nil || t.exactHigh != nil })
}

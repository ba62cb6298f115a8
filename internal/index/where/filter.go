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
	source *Source
	tests  []test
	never  bool // the source lacks a field, which is thus empty in every row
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
		known := false
		for _, f := range filters {
			found, err := f.add(c, warn)
			if err != nil {
				return nil, c.errorf("%w; the columns are %s", err, namesOf(sources))
			}
			known = known || found
		}
		if !known {
			return nil, c.errorf("there is no column %q; the columns are %s", c.name, namesOf(sources))
		}
	}
	return filters, nil
}

func (f *Filter) add(c Condition, warn func(string)) (found bool, err error) {
	t := test{}
	switch fields := f.source.find(c.name); len(fields) {
	case 0:
		f.never = true
		return false, nil
	case 1:
		t.field = fields[0]
	default:
		return true, fmt.Errorf("the name could mean %q or %q", fields[0].name, fields[1].name)
	}
	switch {
	case t.field.unread:
		err = fmt.Errorf("column %q was left out when the file was read", t.field.name)
	case t.field.numbers != nil:
		err = t.setNumbers(c)
	default:
		err = t.setTexts(c, warn)
	}
	f.tests = append(f.tests, t)
	return true, err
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
	if f == nil {
		return true
	}
	for i := range f.tests {
		if !f.tests[i].match(row) {
			return false
		}
	}
	return !f.never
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

// rounds reports whether a search on float64 can find rows that do not match.
func (f *Filter) rounds() bool {
	return slices.ContainsFunc(f.tests, func(t test) bool { return t.exactLow != nil || t.exactHigh != nil })
}

package deck

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"
)

// maxNumber is far above any length or area on a chip, and keeps arithmetic on them finite.
const maxNumber = 1e15

// fields reads the keys of one table. It keeps the first mistake in err, and gives zero values
// for keys that are absent or wrong.
type fields struct {
	table  value
	values map[string]value
	err    error
}

// keyword is a key or a kind however it was typed: "Hole-Area " is "hole_area".
func keyword(word string) string {
	return strings.Map(func(c rune) rune {
		if c == '-' || c == ' ' {
			return '_'
		}
		return unicode.ToLower(c)
	}, strings.TrimSpace(word))
}

func newFields(table value, known []string) *fields {
	f := &fields{table: table, values: make(map[string]value)}
	for _, v := range table.items {
		key := keyword(v.key)
		if first, repeated := f.values[key]; repeated {
			f.failAt(v.line, "%.80q is already set on line %d", v.key, first.line)
		} else if f.err == nil && !slices.Contains(known, key) {
			f.failAt(v.line, "%s", unknown("key", v.key, known))
		}
		f.values[key] = v
	}
	return f
}

func (f *fields) has(key string) bool {
	_, ok := f.values[key]
	return ok
}

// lineOf gives the line of a table's key, or of the table if the key is absent.
func (v value) lineOf(key string) int {
	for _, item := range v.items {
		if keyword(item.key) == key {
			return item.line
		}
	}
	return v.line
}

func (f *fields) fail(key, format string, args ...any) {
	f.failAt(f.table.lineOf(key), format, args...)
}

func (f *fields) failAt(line int, format string, args ...any) {
	if f.err == nil {
		f.err = mistake(line, format, args...)
	}
}

// text also takes a bare number, as in id = 7.
func (f *fields) text(key string) string {
	v, ok := f.values[key]
	if ok && !v.isText() {
		f.fail(key, "%s must be text in quotes", key)
		return ""
	}
	return strings.TrimSpace(v.text)
}

func (v value) isText() bool {
	return v.kind == unstable.String || v.kind == unstable.Integer || v.kind == unstable.Float
}

func (f *fields) flag(key string) bool {
	word := keyword(f.values[key].text)
	if f.has(key) && word != "true" && word != "false" {
		f.fail(key, "%s must be true or false", key)
	}
	return word == "true"
}

// amount reads a number that is not negative.
func (f *fields) amount(key string) float64 {
	v, ok := f.values[key]
	if !ok {
		return 0
	}
	x := f.number(key, v)
	if x < 0 {
		f.fail(key, "%s is %v; it must not be negative", key, x)
	}
	return x
}

func (f *fields) numbers(key string) []float64 {
	v, ok := f.values[key]
	if ok && (v.kind != unstable.Array || len(v.items) == 0) {
		f.fail(key, "%s must be a list of numbers in brackets", key)
		return nil
	}
	var list []float64
	for _, item := range v.items {
		list = append(list, f.number(key, item))
	}
	return list
}

// thousands matches what is a whole number in some countries and a fraction in others.
var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// number also takes a number in quotes, and a decimal comma.
func (f *fields) number(key string, v value) float64 {
	text := strings.TrimSpace(v.text)
	if !v.isText() {
		f.fail(key, "%s must be a number", key)
		return 0
	}
	if thousands.MatchString(text) {
		f.fail(key, "%s is %s, which can be read in two ways; write %s or %s",
			key, text, strings.Replace(text, ",", ".", 1), strings.Replace(text, ",", "", 1))
	}
	x, ok := parseNumber(strings.Replace(text, ",", ".", 1))
	if !ok {
		f.fail(key, "%s is %.80q; it must be a finite number without a unit (lengths are µm)", key, text)
	}
	return x
}

func parseNumber(text string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || math.IsNaN(x) || math.Abs(x) > maxNumber {
		return 0, false
	}
	return x + 0, true // the sum turns -0 into 0
}

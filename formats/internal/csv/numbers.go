package csv

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// spelling is how a cell writes a number.
type spelling struct {
	valid bool
	// plain has a decimal point and no thousands separators. For an unclear cell, it is the
	// reading in which the mark is the decimal one.
	plain   []byte
	decimal byte // the decimal mark that the cell shows or implies; otherwise 0
	grouped bool // it has thousands separators
	unclear byte // the only mark of a cell such as 1,234, which could be either
}

// isMissing reports whether a cell is empty, or is how a statistics program writes that.
func isMissing(cell []byte) bool {
	switch string(cell) {
	case "", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", `\N`:
		return true
	}
	return false
}

func spell(cell []byte) spelling {
	text := bytes.Map(func(char rune) rune {
		switch char {
		case '−':
			return '-'
		case '\u00a0', '\u202f', '\u2009', '\'', '’':
			return ' '
		}
		return char
	}, cell)
	var s spelling
	whole, fraction := text, []byte(nil)
	if last := bytes.LastIndexAny(text, ".,"); last >= 0 && bytes.IndexByte(text, text[last]) == last {
		whole, fraction, s.decimal = text[:last], text[last+1:], text[last]
		if isGrouped(text, s.decimal) {
			s.unclear, s.decimal = s.decimal, 0
		}
	}
	if i := bytes.IndexAny(whole, "., "); i >= 0 {
		if !isGrouped(whole, whole[i]) {
			return spelling{}
		}
		if s.grouped = true; s.decimal == 0 && whole[i] != ' ' {
			s.decimal = otherMark(whole[i])
		}
		whole = bytes.ReplaceAll(whole, whole[i:i+1], nil)
	}
	if s.plain = whole; fraction != nil {
		s.plain = slices.Concat(whole, []byte{'.'}, fraction)
	}
	_, s.valid = decimal.Whole(s.plain)
	return s
}

func isNumber(cell []byte) bool { return spell(cell).valid }

func otherMark(mark byte) byte { return '.' + ',' - mark }

// isGrouped reports whether text is a whole number with that separator between its thousands.
func isGrouped(text []byte, separator byte) bool {
	text = bytes.TrimLeft(text, "+-")
	if len(text) < len("1,000") || len(text)%4 == 0 || text[0] == '0' {
		return false
	}
	for i, char := range text {
		if (len(text)-i)%4 == 0 && char != separator || (len(text)-i)%4 != 0 && char-'0' > 9 {
			return false
		}
	}
	return true
}

// style is what a file's clear numbers show, and so decides its unclear ones.
type style struct {
	point, comma bool // seen as the decimal mark
	grouped      bool
	semicolons   bool // the delimiter, which goes with decimal commas
}

func (st *style) learn(s spelling) {
	st.point = st.point || s.valid && s.decimal == '.'
	st.comma = st.comma || s.valid && s.decimal == ','
	st.grouped = st.grouped || s.valid && s.grouped
}

// resolve returns the number with a decimal point, or false if it stays unclear.
func (st *style) resolve(s spelling) (plain []byte, ok bool) {
	same, other := st.point, st.comma
	if s.unclear == ',' {
		same, other = other, same
	}
	switch {
	case s.unclear == 0, !other && (same || s.unclear == '.' || st.semicolons):
		return s.plain, true
	case other && !same && st.grouped:
		return bytes.ReplaceAll(s.plain, []byte{'.'}, nil), true
	}
	return nil, false
}

func unclearNumber(cell string) string {
	return fmt.Sprintf("%q could have a decimal mark or a thousands separator: save the file without thousands separators, "+
		"and with decimal points", cell)
}

// number reads a coordinate.
func (st *style) number(cell []byte) (float64, error) {
	if value, ok := decimal.Whole(cell); ok && !st.comma {
		return value, nil
	}
	s := spell(cell)
	if len(cell) == 0 {
		return 0, input.Malformed("the cell is empty, but needs a number")
	} else if !s.valid {
		return 0, input.Malformed("%q is not a finite number", maptable.Excerpt(cell))
	}
	plain, ok := st.resolve(s)
	if !ok {
		return 0, input.Malformed("%s", unclearNumber(string(cell)))
	}
	value, _ := decimal.Whole(plain)
	return value, nil
}

// seconds reads an ISO 8601 date or time, in UTC unless it says otherwise, as Unix time.
func seconds(cell []byte) (float64, error) {
	for _, form := range [...]string{time.DateOnly, time.RFC3339, time.DateTime, "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00"} {
		if t, err := time.Parse(form, string(cell)); err == nil {
			return float64(t.Unix()) + float64(t.Nanosecond())/1e9, nil
		}
	}
	return 0, input.Malformed("%q is not a date such as 2024-12-31 or 2024-12-31T23:59:00Z", maptable.Excerpt(cell))
}

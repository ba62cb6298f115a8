package coverage

import (
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// Filter keeps the pairs whose rows agree in an attribute, or those whose rows differ in it.
type Filter struct {
	same  bool
	codes [2][]int32 // for the rows of each side: equal if their values are
}

// NewFilter compares numbers by value if both columns hold numbers, and otherwise texts.
// A missing value is one value like any other.
func NewFilter(a, b *layout.Column, same bool) Filter {
	f, known, columns := Filter{same: same}, map[string]int32{}, columnPair{a, b}
	for side, column := range columns {
		f.codes[side] = make([]int32, len(column.Values))
		for row := range column.Values {
			value := columns.value(side, row)
			code, ok := known[value]
			if !ok {
				code = int32(len(known))
				known[value] = code
			}
			f.codes[side][row] = code
		}
	}
	return f
}

// admits reports whether a row of A and one of B are two features that pass the filters.
func (s Search) admits(a, b int) bool {
	for i := range s.Filters {
		if f := &s.Filters[i]; (f.codes[0][a] == f.codes[1][b]) != f.same {
			return false
		}
	}
	return a != b || !s.isOneTable()
}

// pairs is admits for a rule to which a and b are the same pair as b and a. It takes just one of those.
func (s Search) pairs(a, b int) bool {
	twice := a > b && s.isOneTable() && (s.A == s.B || s.A.has(b) && s.B.has(a))
	return !twice && s.admits(a, b)
}

func (s Search) isOneTable() bool { return s.A == s.B || s.OneTable }

func (l *Layer) has(row int) bool {
	_, found := slices.BinarySearch(l.rows, int32(row))
	return found || l.rows == nil
}

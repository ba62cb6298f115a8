package csv

import (
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/layout"
)

// tidyColumns rewrites each column of numbers in a local spelling as plain numbers. It returns
// a warning where that was a guess, or could not be done.
func tidyColumns(columns []layout.Column, st style) (warnings []string) {
	expected := st.comma || st.semicolons
	numbers := make([]bool, len(columns))
	for i, column := range columns {
		numbers[i] = !column.Numeric && st.learnColumn(column.Values)
	}
	for i := range columns {
		// Beside decimal commas, even 1.234 is in doubt.
		own := st
		if local := numbers[i] || st.comma && own.learnColumn(columns[i].Values); !local {
			continue
		}
		if warning := own.rewrite(&columns[i], expected); warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// learnColumn learns from a column if it holds numbers, and reports whether it does.
func (st *style) learnColumn(values []string) bool {
	learnt := *st
	var numbers, marks, groups bool
	for _, value := range values {
		s := spell([]byte(value))
		if !s.valid && !isMissing([]byte(value)) {
			return false
		}
		learnt.learn(s)
		numbers, marks, groups = numbers || s.valid, marks || s.decimal != 0 || s.unclear != 0, groups || s.grouped
	}
	if !numbers || groups && !marks { // digits in groups alone may be telephone numbers
		return false
	}
	*st = learnt
	return true
}

func (st *style) rewrite(column *layout.Column, expected bool) (warning string) {
	values := slices.Clone(column.Values)
	literal := true
	for i, value := range values {
		s := spell([]byte(value))
		plain, ok := st.resolve(s)
		switch {
		case !s.valid:
			values[i] = ""
			continue
		case !ok && column.Numeric:
			return fmt.Sprintf("column %q was read with decimal points, but %s", column.Name, unclearNumber(value))
		case !ok:
			return fmt.Sprintf("column %q was read as text: %s", column.Name, unclearNumber(value))
		case warning == "" && !expected && string(plain) != value:
			warning = fmt.Sprintf("column %q was read as numbers: %q as %s", column.Name, value, plain)
		}
		values[i], literal = string(plain), literal && maptable.IsJSONNumber(plain)
	}
	column.Values, column.Numeric, column.Literal = values, true, literal
	return warning
}

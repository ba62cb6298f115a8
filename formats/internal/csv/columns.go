package csv

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/layout"
)

// declaredKinds reads the line of a .csvt, in which GDAL and QGIS keep the type of each field.
// One that does not fit the header is not used.
func declaredKinds(types []byte, fields int) []maptable.Kind {
	kinds := slices.Repeat([]maptable.Kind{maptable.Untyped}, fields)
	names := strings.FieldsFunc(strings.ToLower(string(types)), func(char rune) bool {
		return strings.ContainsRune(delimiters, char)
	})
	for i, name := range names {
		if len(names) == fields && strings.HasPrefix(strings.Trim(name, "\ufeff\" "), "string") {
			kinds[i] = maptable.Text
		}
	}
	return kinds
}

// settleTypes keeps text that is declared, and codes such as 01234, from being taken for numbers.
func (r *reader) settleTypes(columns []layout.Column) (warnings []string) {
	untyped := slices.Clone(columns)
	for i, column := range columns {
		if r.kinds[r.attributes[i]] == maptable.Text || slices.ContainsFunc(column.Values, isCode) {
			untyped[i].Values, columns[i].Numeric, columns[i].Literal = nil, false, false
		}
	}
	warnings = tidyColumns(untyped, r.style)
	for i, column := range untyped {
		if column.Values != nil {
			columns[i] = column
		}
	}
	return warnings
}

func isCode(value string) bool {
	return len(value) > 1 && value[0] == '0' && strings.Trim(value, "0123456789") == ""
}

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

// Package tabletest helps to test the readers of maps and tables.
package tabletest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Options has the default limits.
func Options() maptable.Options { return maptable.Options{Limits: input.WithDefaults(input.Limits{})} }

// Show prints what a reader returned: the error, or a line for each row and each warning.
// Numbers are bare, and text is quoted.
func Show(table *layout.Table, warnings []string, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	var lines []string
	for row := range table.Len() {
		parts := showGeometry(table, row)
		for _, column := range table.Columns {
			if column.Numeric {
				parts = append(parts, column.Name+"="+column.Values[row])
			} else if column.Values != nil {
				parts = append(parts, fmt.Sprintf("%s=%q", column.Name, column.Values[row]))
			}
		}
		lines = append(lines, strings.Join(parts, " "))
	}
	for _, warning := range warnings {
		lines = append(lines, "warning: "+warning)
	}
	return strings.Join(lines, "\n")
}

func showGeometry(table *layout.Table, row int) (parts []string) {
	if table.Boxes != nil {
		size := 2 * table.Axes()
		return []string{fmt.Sprint("box", table.Boxes[row*size:][:size])}
	}
	for _, polygon := range table.Features[row].Polygons {
		parts = append(parts, fmt.Sprint("polygon", polygon))
	}
	for _, line := range table.Features[row].Lines {
		parts = append(parts, fmt.Sprint("line", line))
	}
	if parts == nil {
		return []string{"none"}
	}
	return parts
}

// Expect fails unless got is want; "…" in want stands for any text.
func Expect(t *testing.T, name, got, want string) {
	t.Helper()
	pieces := strings.Split(want, "…")
	rest, ok := strings.CutPrefix(got, pieces[0])
	for _, piece := range pieces[1:] {
		var found bool
		_, rest, found = strings.Cut(rest, piece)
		ok = ok && found
	}
	if !ok || rest != "" && pieces[len(pieces)-1] != "" || len(pieces) == 1 && got != want {
		t.Errorf("%s:\n got %s\nwant %s", name, got, want)
	}
}

// CheckModel fails if a table breaks a promise of package layout.
func CheckModel(t *testing.T, table *layout.Table) {
	t.Helper()
	names := map[string]bool{}
	for _, column := range table.Columns {
		notNumber := func(value string) bool {
			_, ok := decimal.Whole([]byte(value))
			return !ok && value != ""
		}
		if names[column.Name] || len(column.Values) != table.Len() || column.Numeric && slices.ContainsFunc(column.Values, notNumber) {
			t.Fatalf("in %d rows, bad column %+v", table.Len(), column)
		}
		names[column.Name] = true
	}
	for row := range table.Len() {
		f := table.Feature(row)
		box, ok := table.Bounds(row)
		if ok != (len(f.Polygons)+len(f.Lines) > 0) || ok && (box[0] > box[2] || box[1] > box[3] || math.IsInf(box[0], 0) || math.IsInf(box[3], 0)) {
			t.Fatalf("row %d is %v with the bounds %v", row, f, box)
		}
	}
}

// Package dataset chooses the tables of a map, and names their features in findings and messages.
package dataset

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Choose returns the tables of a map that have those names, in the file's order.
// No names choose all.
func Choose(file *layout.File, names []string) ([]*layout.Table, error) {
	tables := file.Map.Tables
	if len(names) == 0 {
		return tables, nil
	}
	all, chosen := make([]string, len(tables)), map[*layout.Table]bool{}
	for i, table := range tables {
		all[i] = table.Name
	}
	for _, name := range names {
		at := FindName(all, name)
		if at < 0 {
			return nil, fault.Errorf(fault.ErrLayer, "%s has no layer %q; it has %s", file.Path, name, fault.List(all))
		}
		chosen[tables[at]] = true
	}
	return slices.DeleteFunc(slices.Clone(tables), func(t *layout.Table) bool { return !chosen[t] }), nil
}

// LayerNames lists what a deck can call the tables of a map: their names, and after them, if there
// is one table, the name of the file without its extensions.
func LayerNames(file *layout.File) (names []string) {
	for _, table := range file.Map.Tables {
		names = append(names, table.Name)
	}
	if len(names) == 1 {
		name := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(file.Path), ".gz"), ".zst")
		names = append(names, strings.TrimSuffix(name, filepath.Ext(name)))
	}
	return names
}

// findColumn returns nil if the table has no such attribute.
func findColumn(table *layout.Table, name string) *layout.Column {
	if at := FindName(columnNames(table), name); at >= 0 {
		return &table.Columns[at]
	}
	return nil
}

func columnNames(table *layout.Table) []string {
	names := make([]string, len(table.Columns))
	for i := range table.Columns {
		names[i] = table.Columns[i].Name
	}
	return names
}

// FindName prefers the exact name to one in other letter case, and returns -1 without either.
func FindName(names []string, name string) int {
	if at := slices.Index(names, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// Table is a table that a call looks at.
type Table struct {
	*layout.Table
	csv   bool
	Label string   // for messages: the file, and the table if there are several
	IDs   []string // nil without the id field
	Keep  []bool   // nil for all rows
}

func Wrap(file *layout.File, tables []*layout.Table) []*Table {
	all := make([]*Table, len(tables))
	for i, table := range tables {
		if all[i] = (&Table{Table: table, csv: file.Format == "csv", Label: file.Path}); len(file.Map.Tables) > 1 {
			all[i].Label += ", layer " + table.Name
		}
	}
	return all
}

func (t *Table) Shape(row int) result.Shape {
	s := result.Shape{Index: row, Layer: t.Name}
	if box, ok := t.Bounds(row); ok {
		s.Box = box
	}
	if t.IDs != nil {
		s.ID = t.IDs[row]
	}
	if t.Boxes == nil {
		s.Line = int(t.Features[row].Line)
	} else if t.BoxLines != nil {
		s.Line = int(t.BoxLines[row])
	}
	return s
}

// CheckLocated refuses a CSV file in which no column was taken for geometry: it would look clean.
func (t *Table) CheckLocated() error {
	located := func(f layout.Feature) bool { return len(f.Polygons)+len(f.Lines) > 0 }
	if !t.csv || len(t.Features) == 0 || slices.ContainsFunc(t.Features, located) {
		return nil
	}
	return fault.Errorf(fault.ErrLayer, "%s has no geometry: it needs the columns xmin, ymin, xmax and ymax, or one of WKT, and has %s",
		t.Label, fault.List(columnNames(t.Table)))
}

// feature names a row for a message.
func (t *Table) feature(row int) string {
	if t.IDs == nil || t.IDs[row] == "" {
		return strconv.Itoa(row)
	}
	return fmt.Sprintf("%d (%s)", row, t.IDs[row])
}

// features names rows for a message, and cuts a long list short.
func (t *Table) features(rows []int) string {
	if len(rows) == 1 {
		return "feature " + t.feature(rows[0])
	}
	const most = 20
	var names []string
	for _, row := range rows[:min(len(rows), most)] {
		names = append(names, t.feature(row))
	}
	if len(rows) > most {
		return fmt.Sprintf("features %s and %d more", strings.Join(names, ", "), len(rows)-most)
	}
	return "features " + strings.Join(names, ", ")
}

// WarnOf names the features that may not be taken as they were meant.
func (t *Table) WarnOf(r *result.Result, l *coverage.Layer) {
	earlier := r.Warnings // a table can be searched more than once
	warn := func(format string, args ...any) {
		if text := t.Label + ": " + fmt.Sprintf(format, args...); !slices.Contains(earlier, text) {
			r.Warnings = append(r.Warnings, text)
		}
	}
	for _, fault := range l.Invalid {
		warn("feature %s is an invalid polygon (%s); it is checked by the non-zero fill rule", t.feature(fault.Row), fault.Reason)
	}
	if len(l.Wrapping) > 0 {
		warn("%s: an edge spans over 180° of longitude, and is taken as drawn, the long way round; cut shapes that cross the antimeridian", t.features(l.Wrapping))
	}
	if len(l.Arealess) > 0 {
		warn("%s: left out, since only what has an area can overlap", t.features(l.Arealess))
	}
	if l.Len() == 0 && !slices.Contains(r.EmptyLayers, t.Name) {
		r.EmptyLayers = append(r.EmptyLayers, t.Name)
	}
}

// FindIDs fails if no table has the id field, and warns of each that lacks it.
func FindIDs(r *result.Result, tables []*Table) error {
	var names []string
	var found, lacking bool
	for _, t := range tables {
		column := findColumn(t.Table, r.IDField)
		switch {
		case column != nil && len(column.Values) == t.Len():
			t.IDs, found = column.Values, true
		case column != nil:
			return fault.Errorf(fault.ErrOption, "%s: the attribute %q was not read", t.Label, r.IDField)
		case t.Len() > 0:
			lacking, names = true, append(names, columnNames(t.Table)...)
			r.WarnOnce(fmt.Sprintf("%s has no attribute %q, so its features have no ids", t.Label, r.IDField))
		}
	}
	if lacking && !found {
		slices.Sort(names)
		return fault.Errorf(fault.ErrOption, "--id-field %q is not among the attributes: %s", r.IDField, cmp.Or(fault.List(slices.Compact(names)), "there are none"))
	}
	return nil
}

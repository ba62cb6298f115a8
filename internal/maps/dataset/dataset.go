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
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Choose returns the tables of a map that have those names, in the file's order.
// No names choose all that were read.
func Choose(file *layout.File, names []string) ([]*layout.Table, error) {
	tables := file.Map.Tables
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(tables), func(t *layout.Table) bool { return t.Unread }), nil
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
		if chosen[tables[at]] = true; tables[at].Unread {
			return nil, fault.Errorf(fault.ErrLayer, "%s: the layer %q was not read", file.Path, name)
		}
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

// Find returns the table of several maps that a deck's name stands for. A table's own name counts
// for more than its file's, and both for most.
func Find(files []*layout.File, name string) (*Table, error) {
	var best []*Table
	most := 1
	for input, file := range files {
		names := LayerNames(file)
		at, score := FindName(names[:len(file.Map.Tables)], name), 0
		if at >= 0 {
			score = 2
		}
		if len(file.Map.Tables) == 1 && strings.EqualFold(names[1], name) {
			at, score = 0, score+1
		}
		if score < most {
			continue
		}
		tables, err := Choose(file, names[at:at+1])
		if err != nil {
			return nil, err
		}
		if score > most {
			best, most = nil, score
		}
		best = append(best, Wrap(file, input, tables)...)
	}
	switch len(best) {
	case 0:
		return nil, fault.Errorf(fault.ErrLayer, "%s has no layer %q; it has %s",
			files[0].Path, name, fault.List(slices.Compact(LayerNames(files[0]))))
	case 1:
		return best[0], nil
	}
	return nil, fault.Errorf(fault.ErrLayer, "both %s and %s have a layer %q; rename one of them",
		best[0].File.Path, best[1].File.Path, name)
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
	File  *layout.File
	input int      // the position of File among the inputs of a check
	Label string   // for messages: the file, and the table if there are several
	IDs   []string // nil without the id field
	Keep  []bool   // nil for all rows
}

// Wrap takes tables of one file.
func Wrap(file *layout.File, input int, tables []*layout.Table) []*Table {
	all := make([]*Table, len(tables))
	for i, table := range tables {
		if all[i] = (&Table{Table: table, File: file, input: input, Label: file.Path}); len(file.Map.Tables) > 1 {
			all[i].Label += ", layer " + table.Name
		}
	}
	return all
}

// IsEmptied reports whether the table has rows, of which none is kept.
func (t *Table) IsEmptied() bool { return len(t.Keep) > 0 && !slices.Contains(t.Keep, true) }

// Shape names a row in a finding.
func (t *Table) Shape(row int) result.Shape {
	s := result.Shape{Index: row, Layer: t.Name, Input: t.input}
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
	if t.File.Format != "csv" || len(t.Features) == 0 || slices.ContainsFunc(t.Features, located) {
		return nil
	}
	return fault.Errorf(fault.ErrLayer,
		"%s has no geometry: it needs the columns xmin, ymin, xmax and ymax, or one of WKT, and has %s",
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
	earlier := map[string]bool{} // a table can be searched more than once
	for _, text := range r.Warnings {
		earlier[text] = true
	}
	warn := func(format string, args ...any) {
		if text := t.Label + ": " + fmt.Sprintf(format, args...); !earlier[text] {
			r.Warnings = append(r.Warnings, text)
		}
	}
	for _, fault := range l.Invalid {
		warn("feature %s is an invalid polygon (%s); it is checked by the non-zero fill rule",
			t.feature(fault.Row), fault.Reason)
	}
	if len(l.Wrapping) > 0 {
		warn("%s: an edge spans over 180° of longitude, and is taken as drawn, the long way round; "+
			"cut shapes that cross the antimeridian", t.features(l.Wrapping))
	}
	if len(l.Arealess) > 0 && l.Parts == coverage.Polygons {
		warn("%s: left out, since only what has an area can overlap", t.features(l.Arealess))
	} else if len(l.Arealess) > 0 {
		warn("%s: left out, for want of a %s", t.features(l.Arealess), l.Parts)
	}
	if l.Len() == 0 {
		t.noteEmpty(r)
	}
}

func (t *Table) noteEmpty(r *result.Result) {
	if !slices.Contains(r.EmptyLayers, t.Name) {
		r.EmptyLayers = append(r.EmptyLayers, t.Name)
	}
}

// WarnOfMissing names the features without geometry, and reports whether there are others.
func (t *Table) WarnOfMissing(r *result.Result) (others bool) {
	var missing []int
	for row := range t.Features {
		if f := &t.Features[row]; len(f.Polygons)+len(f.Lines) == 0 {
			missing = append(missing, row)
		}
	}
	if len(missing) > 0 {
		r.WarnOnce(fmt.Sprintf("%s: %s: left out, for want of a %s", t.Label, t.features(missing), coverage.Anything))
	}
	if len(missing) == t.Len() {
		t.noteEmpty(r)
	}
	return len(missing) < t.Len()
}

// Column returns the attribute that an option names.
func (t *Table) Column(option, name string) (*layout.Column, error) {
	switch column := findColumn(t.Table, name); {
	case t.Len() == 0:
		return &layout.Column{}, nil
	case column == nil:
		return nil, fault.Errorf(fault.ErrOption, "%s %q is not among the attributes of %s: %s",
			option, name, t.Label, cmp.Or(fault.List(columnNames(t.Table)), "there are none"))
	case len(column.Values) != t.Len():
		return nil, fault.Errorf(fault.ErrOption, "%s: the attribute %q was not read", t.Label, name)
	default:
		return column, nil
	}
}

// FindIDs names the features by a field, if that is not empty, and warns of each table that lacks it.
// It fails if no table has it.
func FindIDs(r *result.Result, option, field string, tables []*Table) error {
	if field == "" {
		return nil
	}
	r.IDField = cmp.Or(r.IDField, field)
	var names []string
	var found, lacking bool
	for _, t := range tables {
		if findColumn(t.Table, field) != nil {
			column, err := t.Column(option, field)
			if err != nil {
				return err
			}
			t.IDs, found = column.Values, true
		} else if t.Len() > 0 {
			lacking, names = true, append(names, columnNames(t.Table)...)
			r.WarnOnce(fmt.Sprintf("%s has no attribute %q, so its features have no ids", t.Label, field))
		}
	}
	if lacking && !found {
		slices.Sort(names)
		return fault.Errorf(fault.ErrOption, "%s %q is not among the attributes: %s",
			option, field, cmp.Or(fault.List(slices.Compact(names)), "there are none"))
	}
	return nil
}

// Side describes the table for crs.Match.
func (t *Table) Side() crs.Side { return crs.Side{Label: t.Label, File: t.File, Table: t.Table} }

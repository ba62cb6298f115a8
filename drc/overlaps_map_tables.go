package drc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// mapTable is a table that a call looks at.
type mapTable struct {
	*layout.Table
	csv   bool
	label string   // for messages: the file, and the table if there are several
	ids   []string // nil without the id field
	keep  []bool   // nil for all rows
}

func mapTables(file *layout.File, tables []*layout.Table) []*mapTable {
	all := make([]*mapTable, len(tables))
	for i, table := range tables {
		if all[i] = (&mapTable{Table: table, csv: file.Format == "csv", label: file.Path}); len(file.Map.Tables) > 1 {
			all[i].label += ", layer " + table.Name
		}
	}
	return all
}

func (t *mapTable) shape(row int) Shape {
	s := Shape{Index: row, Layer: t.Name}
	if box, ok := t.Bounds(row); ok {
		s.Box = box
	}
	if t.ids != nil {
		s.ID = t.ids[row]
	}
	if t.Boxes == nil {
		s.Line = int(t.Features[row].Line)
	} else if t.BoxLines != nil {
		s.Line = int(t.BoxLines[row])
	}
	return s
}

// checkLocated refuses a CSV file in which no column was taken for geometry: it would look clean.
func (t *mapTable) checkLocated() error {
	located := func(f layout.Feature) bool { return len(f.Polygons)+len(f.Lines) > 0 }
	if !t.csv || len(t.Features) == 0 || slices.ContainsFunc(t.Features, located) {
		return nil
	}
	return errorOf(ErrLayer, "%s has no geometry: it needs the columns xmin, ymin, xmax and ymax, or one of WKT, and has %s",
		t.label, listed(columnNames(t.Table)))
}

// feature names a row for a message.
func (t *mapTable) feature(row int) string {
	if t.ids == nil || t.ids[row] == "" {
		return strconv.Itoa(row)
	}
	return fmt.Sprintf("%d (%s)", row, t.ids[row])
}

// features names rows for a message, and cuts a long list short.
func (t *mapTable) features(rows []int) string {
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

// warnOf names the features that may not be taken as they were meant.
func (t *mapTable) warnOf(r *Result, l *coverage.Layer) {
	earlier := r.Warnings // a table can be searched more than once
	warn := func(format string, args ...any) {
		if text := t.label + ": " + fmt.Sprintf(format, args...); !slices.Contains(earlier, text) {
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

func (r *Result) warnOnce(text string) {
	if !slices.Contains(r.Warnings, text) {
		r.Warnings = append(r.Warnings, text)
	}
}

// tablePair is two tables to compare, or the same one twice.
type tablePair struct{ a, b *mapTable }

func (p tablePair) layers() []string { return slices.Compact([]string{p.a.Name, p.b.Name}) }

func (p tablePair) name() string { return strings.Join(p.layers(), " & ") }

// system is the first table's, unless that does not know what its unit is.
func (p tablePair) system() layout.CRS {
	if a := p.a.CRS; a.Code == "" && a.WKT == "" && !a.Degrees && a.Metres == 0 && p.b.CRS != (layout.CRS{}) {
		return p.b.CRS
	}
	return p.a.CRS
}

// pairTables pairs each chosen table with itself, with the one to go against, or with those
// of the other file: its namesake if layers are chosen and there are several.
func (o *OverlapOptions) pairTables(file, other *layout.File) (pairs []tablePair, err error) {
	chosen, err := chooseTables(file, o.Layers)
	if err != nil {
		return nil, err
	}
	first := mapTables(file, chosen)
	if other == nil && o.Against == "" {
		for _, t := range first {
			pairs = append(pairs, tablePair{t, t})
		}
		return pairs, nil
	}
	opposite := cmp.Or(other, file)
	var names []string
	namesakes := o.Against == "" && len(o.Layers) > 0 && len(opposite.Map.Tables) > 1
	if o.Against != "" {
		names = []string{o.Against}
	} else if namesakes {
		names = o.Layers
	}
	if chosen, err = chooseTables(opposite, names); err != nil {
		return nil, err
	}
	for _, b := range mapTables(opposite, chosen) {
		for _, a := range first {
			switch itself := other == nil && a.Table == b.Table; {
			case itself && (len(o.Layers) > 0 || len(first) == 1):
				pairs = append(pairs, tablePair{a, a})
			case !itself && (!namesakes || strings.EqualFold(a.Name, b.Name)):
				pairs = append(pairs, tablePair{a, b})
			}
		}
	}
	return pairs, nil
}

// tablesOf lists each table of the pairs once.
func tablesOf(pairs []tablePair) (tables []*mapTable) {
	for _, pair := range pairs {
		for _, t := range []*mapTable{pair.a, pair.b} {
			if !slices.Contains(tables, t) {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

// describeTables records the coordinate system and the id field, and refuses a pair of
// tables whose systems are known to differ.
func describeTables(r *Result, pairs []tablePair, idField string) error {
	mixed := false
	for _, p := range pairs {
		if crs.Differ(p.a.CRS, p.b.CRS) {
			return errorOf(ErrMismatch, "%s is in %s, but %s is in %s; reproject one of them, as with ogr2ogr -t_srs",
				p.a.label, crs.Describe(p.a.CRS), p.b.label, crs.Describe(p.b.CRS))
		}
		mixed = mixed || crs.Differ(p.system(), pairs[0].system())
	}
	if mixed {
		r.warnOnce("the layers are in different coordinate systems, and each finding is in that of its layer; choose one with --layer")
	} else if len(pairs) > 0 {
		r.setCRS(pairs[0].system())
	}
	if idField == "" {
		return nil
	}
	r.IDField = idField
	return findIDs(r, tablesOf(pairs))
}

// findIDs fails if no table has the id field, and warns of each that lacks it.
func findIDs(r *Result, tables []*mapTable) error {
	var names []string
	var found, lacking bool
	for _, t := range tables {
		column := findColumn(t.Table, r.IDField)
		switch {
		case column != nil && len(column.Values) == t.Len():
			t.ids, found = column.Values, true
		case column != nil:
			return errorOf(ErrOption, "%s: the attribute %q was not read", t.label, r.IDField)
		case t.Len() > 0:
			lacking, names = true, append(names, columnNames(t.Table)...)
			r.warnOnce(fmt.Sprintf("%s has no attribute %q, so its features have no ids", t.label, r.IDField))
		}
	}
	if lacking && !found {
		slices.Sort(names)
		return errorOf(ErrOption, "--id-field %q is not among the attributes: %s", r.IDField, cmp.Or(listed(slices.Compact(names)), "there are none"))
	}
	return nil
}

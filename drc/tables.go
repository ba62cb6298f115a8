package drc

import (
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

// chooseTables returns the tables of a map that have those names, in the file's order.
// No names choose all.
func chooseTables(file *layout.File, names []string) ([]*layout.Table, error) {
	tables := file.Map.Tables
	if len(names) == 0 {
		return tables, nil
	}
	all, chosen := make([]string, len(tables)), map[*layout.Table]bool{}
	for i, table := range tables {
		all[i] = table.Name
	}
	for _, name := range names {
		at := findName(all, name)
		if at < 0 {
			return nil, errorOf(ErrLayer, "%s has no layer %q; it has %s", file.Path, name, listed(all))
		}
		chosen[tables[at]] = true
	}
	return slices.DeleteFunc(slices.Clone(tables), func(t *layout.Table) bool { return !chosen[t] }), nil
}

// findColumn returns nil if the table has no such attribute.
func findColumn(table *layout.Table, name string) *layout.Column {
	if at := findName(columnNames(table), name); at >= 0 {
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

// findName prefers the exact name to one in other letter case, and returns -1 without either.
func findName(names []string, name string) int {
	if at := slices.Index(names, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

package drc

import (
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

// layersNamed returns the chip's layers that have one of the names, in order; all for no name.
func layersNamed(file *layout.File, names []string) ([]int, error) {
	return positionsNamed(file, file.Chip.Layers, names, layout.Layer.Matches, layout.Layer.String)
}

// tablesNamed is layersNamed for a map.
func tablesNamed(file *layout.File, names []string) ([]*layout.Table, error) {
	positions, err := positionsNamed(file, file.Map.Tables, names,
		func(t *layout.Table, name string) bool { return strings.EqualFold(t.Name, name) },
		func(t *layout.Table) string { return t.Name })
	tables := make([]*layout.Table, len(positions))
	for i, position := range positions {
		tables[i] = file.Map.Tables[position]
	}
	return tables, err
}

func positionsNamed[L any](file *layout.File, layers []L, names []string, matches func(L, string) bool, nameOf func(L) string) ([]int, error) {
	for _, name := range names {
		if slices.ContainsFunc(layers, func(layer L) bool { return matches(layer, name) }) {
			continue
		}
		var known []string
		for _, layer := range layers {
			known = append(known, nameOf(layer))
		}
		return nil, errorOf(ErrLayer, "%s has no layer %q; its layers are %s", file.Path, name, listed(known))
	}
	positions := []int{}
	for i, layer := range layers {
		if len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return matches(layer, name) }) {
			positions = append(positions, i)
		}
	}
	return positions, nil
}

// columnNamed prefers the exact name, and then takes any letter case. It returns nil for none.
func columnNamed(table *layout.Table, name string) (found *layout.Column) {
	for i := range table.Columns {
		if column := &table.Columns[i]; name != "" && (column.Name == name || found == nil && strings.EqualFold(column.Name, name)) {
			found = column
		}
	}
	return found
}

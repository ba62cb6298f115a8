package drc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

// tops returns the cells of a chip that Top and AllTops choose: at least one, sorted by name.
func (o *Options) tops(file *layout.File) ([]*layout.Cell, error) {
	tops := unplacedCells(file.Chip)
	slices.SortFunc(tops, func(a, b *layout.Cell) int { return strings.Compare(a.Name, b.Name) })
	switch {
	case len(tops) == 0:
		return nil, errorOf(ErrTop, "%s: the layout has no cell", file.Path)
	case o.Top != "":
		for _, cell := range file.Chip.Cells {
			if cell.Name == o.Top {
				return []*layout.Cell{cell}, nil
			}
		}
		return nil, errorOf(ErrTop, "%s: no cell is named %q; the top cells are %s", file.Path, o.Top, listed(cellNames(tops)))
	case len(tops) > 1 && !o.AllTops:
		return nil, errorOf(ErrTop, "%s has %d top cells; choose one with --top, or give --all-tops: %s",
			file.Path, len(tops), listed(cellNames(tops)))
	}
	return tops, nil
}

func unplacedCells(chip *layout.Chip) []*layout.Cell {
	placed := map[*layout.Cell]bool{}
	for _, cell := range chip.Cells {
		for _, p := range cell.Placements {
			placed[p.Cell] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(chip.Cells), func(c *layout.Cell) bool {
		return placed[c] || c.Name == "$$$CONTEXT_INFO$$$"
	})
}

func cellNames(cells []*layout.Cell) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = cell.Name
	}
	return names
}

// listed joins names for a message, and cuts a long list short.
func listed(names []string) string {
	const most = 50
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

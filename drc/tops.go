package drc

import (
	"fmt"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

// tops returns the cells of a chip that Top and AllTops choose: at least one, sorted by name.
func (o *Options) tops(file *layout.File) ([]*layout.Cell, error) {
	if o.AllTops {
		withoutMain := layout.Chip{Cells: file.Chip.Cells} // its tops are all cells that none places
		if tops := withoutMain.Tops(); len(tops) > 0 {
			return tops, nil
		}
	}
	top, err := file.Chip.Top(o.Top)
	if err != nil {
		return nil, errorOf(ErrTop, "%s: %w", file.Path, err)
	}
	return []*layout.Cell{top}, nil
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

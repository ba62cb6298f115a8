// Package choose finds the top cells and the layers of a chip that options name.
package choose

import (
	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/layout"
)

// Tops returns the cells of a chip that Top and AllTops choose: at least one, sorted by name.
func Tops(file *layout.File, o *request.Options) ([]*layout.Cell, error) {
	if o.AllTops {
		withoutMain := layout.Chip{Cells: file.Chip.Cells} // its tops are all cells that none places
		if tops := withoutMain.Tops(); len(tops) > 0 {
			return tops, nil
		}
	}
	top, err := file.Chip.Top(o.Top)
	if err != nil {
		return nil, fault.Errorf(fault.ErrTop, "%s: %w", file.Path, err)
	}
	return []*layout.Cell{top}, nil
}

func CellNames(cells []*layout.Cell) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = cell.Name
	}
	return names
}

// PairTops pairs top cells by name, where one may be nil. Two lone tops pair whatever their names.
func PairTops(files [2]*layout.File, o *request.Options) (map[string][2]*layout.Cell, error) {
	var tops [2][]*layout.Cell
	pairs := map[string][2]*layout.Cell{}
	for side, file := range files {
		var err error
		if tops[side], err = Tops(file, o); err != nil {
			return nil, err
		}
		for _, top := range tops[side] {
			pair := pairs[top.Name]
			pair[side] = top
			pairs[top.Name] = pair
		}
	}
	if len(tops[0]) == 1 && len(tops[1]) == 1 {
		return map[string][2]*layout.Cell{tops[1][0].Name: {tops[0][0], tops[1][0]}}, nil
	}
	return pairs, nil
}

package layout

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The reasons why Chip.Top finds no cell, for errors.Is.
var (
	ErrNoCell      = errors.New("no such cell")
	ErrSeveralTops = errors.New("several top cells")
)

// Tops returns the cells that no other cell places, by name, or just Main if that is set.
func (c *Chip) Tops() []*Cell {
	if c.Main != nil {
		return []*Cell{c.Main}
	}
	placed := make(map[*Cell]bool, len(c.Cells))
	for _, cell := range c.Cells {
		for i := range cell.Placements {
			placed[cell.Placements[i].Cell] = true
		}
	}
	tops := slices.DeleteFunc(slices.Clone(c.Cells), func(cell *Cell) bool { return placed[cell] })
	slices.SortStableFunc(tops, func(a, b *Cell) int { return strings.Compare(a.Name, b.Name) })
	return tops
}

// Top returns the cell of that name, whether or not it is placed in another.
// Without a name it returns the only top cell; if there are several, the error lists them.
func (c *Chip) Top(name string) (*Cell, error) {
	if name != "" {
		return c.named(name)
	}
	switch tops := c.Tops(); len(tops) {
	case 0:
		return nil, fmt.Errorf("%w: the layout has no cells", ErrNoCell)
	case 1:
		return tops[0], nil
	default:
		return nil, fmt.Errorf("%w: %s; choose one with --top, or all with --all-tops", ErrSeveralTops, listCells(tops))
	}
}

func (c *Chip) named(name string) (*Cell, error) {
	var alike []*Cell
	for _, cell := range c.Cells {
		if cell.Name == name {
			return cell, nil
		}
		if strings.Contains(strings.ToLower(cell.Name), strings.ToLower(name)) {
			alike = append(alike, cell)
		}
	}
	switch {
	case len(alike) > 0:
		return nil, fmt.Errorf("%w: %q; similar names: %s", ErrNoCell, name, listCells(alike))
	case len(c.Cells) > 0:
		return nil, fmt.Errorf("%w: %q; top cells: %s", ErrNoCell, name, listCells(c.Tops()))
	default:
		return nil, fmt.Errorf("%w: %q; the layout has no cells", ErrNoCell, name)
	}
}

func listCells(cells []*Cell) string {
	const most = 10
	var names []string
	for _, cell := range cells[:min(len(cells), most)] {
		names = append(names, strconv.Quote(cell.Name))
	}
	list := strings.Join(names, ", ")
	if len(cells) > most {
		list += fmt.Sprintf(" and %d more", len(cells)-most)
	}
	return list
}

// ParseLayer reads "68/20", or "68" for 68/0. Any other text is a layer's name.
func ParseLayer(text string) Layer {
	text = strings.TrimSpace(text)
	first, second, both := strings.Cut(text, "/")
	if !both {
		second = "0"
	}
	number, err1 := strconv.ParseUint(strings.TrimSpace(first), 10, 32)
	datatype, err2 := strconv.ParseUint(strings.TrimSpace(second), 10, 32)
	if err1 != nil || err2 != nil {
		return Layer{Number: -1, Datatype: -1, Name: text}
	}
	return Layer{Number: int(number), Datatype: int(datatype)}
}

// Matches reports whether text, as ParseLayer reads it, gives l's numbers or, in any letter case, its name.
func (l Layer) Matches(text string) bool {
	wanted := ParseLayer(text)
	if wanted.Number >= 0 {
		return wanted.Number == l.Number && wanted.Datatype == l.Datatype
	}
	return l.Name != "" && strings.EqualFold(wanted.Name, l.Name)
}

// FindLayers returns the index in Layers of each layer that Matches text.
// There can be several, since OASIS may give one name to a range of layers.
func (c *Chip) FindLayers(text string) []int {
	var found []int
	for i, layer := range c.Layers {
		if layer.Matches(text) {
			found = append(found, i)
		}
	}
	return found
}

package library

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// contextCell is where KLayout keeps the parameters of generated cells. It draws nothing.
const contextCell = "$$$CONTEXT_INFO$$$"

const mostWarnings = 20

// Finish checks the hierarchy and returns the file, without its path.
func (b *Builder) Finish(format string) (*layout.File, error) {
	b.End()
	if i := slices.IndexFunc(b.chip.Cells, func(c *layout.Cell) bool { return c.Name == contextCell }); i >= 0 {
		delete(b.defined, b.chip.Cells[i])
		*b.chip.Cells[i] = layout.Cell{Name: contextCell}
		b.chip.Cells = slices.Delete(b.chip.Cells, i, i+1)
		b.Omit("KLayout's record of generated cells", 1)
	}
	b.resolveAliases()
	walk := walk{Builder: b, sizes: make(map[*layout.Cell]size, len(b.chip.Cells)), allowUndefined: b.AllowUndefined}
	if b.Top != "" {
		if top := b.byName[b.Top]; b.defined[top] {
			if _, err := walk.visit(top); err != nil {
				return nil, err
			}
		}
		walk.allowUndefined = true
	}
	for _, cell := range b.chip.Cells {
		if _, err := walk.visit(cell); err != nil {
			return nil, err
		}
	}
	b.warnOfOddPaths()
	chip := b.chip
	chip.Omitted = b.omitted.list(len(b.omitted))
	return &layout.File{Format: format, Chip: &chip, Warnings: b.warnings.list(mostWarnings)}, nil
}

func (b *Builder) resolveAliases() {
	if len(b.aliases) == 0 {
		return
	}
	for _, cell := range b.chip.Cells {
		for i := range cell.Placements {
			for p := &cell.Placements[i]; b.aliases[p.Cell] != nil; {
				p.Cell = b.aliases[p.Cell]
			}
		}
	}
}

// size describes a cell with all that it places.
type size struct {
	shapes float64 // with labels; exact up to 2^53, and cannot wrap
	depth  int     // 0 while the cell is being visited
	// absolute is set if it holds a path of absolute width.
	absolute bool
}

type walk struct {
	*Builder
	sizes          map[*layout.Cell]size
	path           []*layout.Cell
	allowUndefined bool
}

func (w *walk) visit(cell *layout.Cell) (size, error) {
	if known, ok := w.sizes[cell]; ok {
		return known, nil
	}
	if len(w.path) >= w.Limits.Nesting {
		return size{}, w.tooDeep(w.path[0])
	}
	w.sizes[cell], w.path = size{}, append(w.path, cell)
	total := size{shapes: float64(len(cell.Labels)), depth: 1, absolute: w.absolute[cell]}
	for _, s := range cell.Shapes {
		total.shapes += float64(len(s.Rects) + len(s.Polygons) + len(s.Paths))
	}
	for i := range cell.Placements {
		placed, err := w.visitPlacement(cell, &cell.Placements[i])
		if err != nil {
			return size{}, err
		}
		total = size{total.shapes + placed.shapes, max(total.depth, placed.depth+1), total.absolute || placed.absolute}
	}
	if total.depth > w.Limits.Nesting {
		return size{}, w.tooDeep(cell)
	}
	if total.shapes > float64(w.Limits.Shapes) {
		return size{}, input.Errorf(input.ErrLimit, "cell %q holds %.4g shapes when flat, more than %d (--max-shapes raises the limit)",
			cell.Name, total.shapes, w.Limits.Shapes)
	}
	w.sizes[cell], w.path = total, w.path[:len(w.path)-1]
	return total, nil
}

func (w *walk) visitPlacement(parent *layout.Cell, p *layout.Placement) (size, error) {
	placed, known := w.sizes[p.Cell]
	if known && placed.depth == 0 {
		return size{}, input.Malformed("cells place each other in a cycle: %s", w.cycle(p.Cell)).AtLine(int(p.Line))
	}
	if !known {
		err := w.requireDefined(parent, p)
		if err != nil {
			return size{}, err
		}
		if placed, err = w.visit(p.Cell); err != nil {
			return size{}, err
		}
	}
	if placed.absolute && TurnOf(*p).Scale != 1 {
		w.Warn("a path of absolute width is scaled with cell %q, as KLayout does, so its width is not the one stated", p.Cell.Name)
	}
	if p.Array != nil {
		placed.shapes *= float64(p.Array.Columns) * float64(p.Array.Rows)
	}
	return placed, nil
}

func (w *walk) requireDefined(parent *layout.Cell, p *layout.Placement) error {
	if w.defined[p.Cell] {
		return nil
	}
	cause := fmt.Sprintf("cell %q is placed in %q but never defined", p.Cell.Name, parent.Name)
	if !w.allowUndefined {
		return input.Errorf(input.ErrUndefinedCell, "%s (--allow-undefined reads it as empty)", cause).AtLine(int(p.Line))
	}
	w.Warn("%s; it is read as empty", cause)
	p.Cell.Undefined = true
	w.Adopt(p.Cell)
	return nil
}

func (w *walk) tooDeep(top *layout.Cell) error {
	return input.TooDeep("cells", w.Limits.Nesting).At("cell %q", top.Name)
}

func (w *walk) cycle(first *layout.Cell) string {
	var names []string
	for _, cell := range append(w.path[slices.Index(w.path, first):], first) {
		names = append(names, strconv.Quote(cell.Name))
	}
	return strings.Join(names, " > ")
}

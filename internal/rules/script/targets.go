package script

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// drawing is a node that the script has output to a layout.
type drawing struct {
	cellNumber
	Layer, Node int
	Replace     bool // the layer is first cleared in all cells
}

// change gives a layout a copy of its chip, which shares the cells, for edit to work on.
func (r *run) change(number int, edit func(*layout.Chip)) error {
	b, err := numbered(r.books, number, "layout")
	if err != nil {
		return err
	}
	file, chip := *b.file, *b.file.Chip
	chip.Layers, chip.Cells = slices.Clip(chip.Layers), slices.Clip(chip.Cells)
	edit(&chip)
	file.Chip, b.file = &chip, &file
	return nil
}

func (r *run) setUnit(f struct {
	Layout int
	DBU    float64
}) error {
	return cmp.Or(vetUnit(f.DBU), r.change(f.Layout, func(chip *layout.Chip) { chip.DBU = f.DBU }))
}

func (r *run) addCell(f struct {
	Layout int
	Name   string
}) error {
	return r.change(f.Layout, func(chip *layout.Chip) {
		chip.Cells, chip.Main = append(chip.Cells, &layout.Cell{Name: f.Name}), nil
	})
}

func (r *run) addLayer(f struct {
	Layout int
	Layer  layout.Layer
}) error {
	return r.change(f.Layout, func(chip *layout.Chip) { chip.Layers = append(chip.Layers, f.Layer) })
}

func (r *run) addPlacement(f struct {
	cellNumber
	Placed         int
	Transformation transformation
}) error {
	b, parent, err := r.cell(f.cellNumber)
	if err != nil {
		return err
	}
	placed, err := numbered(b.file.Chip.Cells, f.Placed, "cell")
	if err != nil {
		return err
	}
	if slices.Contains(bottomUp(placed), parent) {
		return mistake("cell %q would place itself", parent.Name)
	}
	cells := copyCells(b.file.Chip.Cells)
	p, err := f.Transformation.placing(cells[f.Placed])
	if err != nil {
		return err
	}
	cells[f.Cell].Placements = append(cells[f.Cell].Placements, p)
	return r.change(f.Layout, func(chip *layout.Chip) { chip.Cells, chip.Main = cells, nil })
}

func (r *run) draw(d drawing) error {
	b, _, err := r.cell(d.cellNumber)
	if err == nil {
		_, err = numbered(b.file.Chip.Layers, d.Layer, "layer")
	}
	if err == nil {
		b.pending = append(b.pending, d)
	}
	return err
}

// settle works out what was drawn into a layout, and adds it.
func (r *run) settle(b *book) error {
	if len(b.pending) == 0 {
		return nil
	}
	nodes, found := make([]int, len(b.pending)), make([][]shape.Objects, len(b.pending))
	for i, d := range b.pending {
		nodes[i] = d.Node
	}
	if err := r.together(nodes, func(i int, some shape.Objects) { found[i] = append(found[i], some) }); err != nil {
		return err
	}
	cells := copyCells(b.file.Chip.Cells)
	for i, d := range b.pending {
		if d.Replace {
			clearLayer(cells, d.Layer)
		}
		drawInto(cells[d.Cell], d.Layer, found[i])
	}
	b.pending = nil
	return r.change(slices.Index(r.books, b), func(chip *layout.Chip) {
		if chip.Main != nil {
			chip.Main = cells[slices.Index(chip.Cells, chip.Main)]
		}
		chip.Cells = cells
	})
}

// copyCells returns cells that place each other, and to which shapes can be added.
func copyCells(cells []*layout.Cell) []*layout.Cell {
	copies, copyOf := make([]*layout.Cell, len(cells)), map[*layout.Cell]*layout.Cell{}
	for i, cell := range cells {
		copies[i] = &layout.Cell{
			Name: cell.Name, Undefined: cell.Undefined, Labels: slices.Clone(cell.Labels),
			Shapes: slices.Clone(cell.Shapes), Placements: slices.Clone(cell.Placements),
		}
		copyOf[cell] = copies[i]
	}
	for _, cell := range copies {
		for i := range cell.Placements {
			cell.Placements[i].Cell = copyOf[cell.Placements[i].Cell]
		}
	}
	return copies
}

func clearLayer(cells []*layout.Cell, layer int) {
	for _, cell := range cells {
		cell.Shapes = slices.DeleteFunc(cell.Shapes, func(drawn layout.Shapes) bool { return drawn.Layer == layer })
		cell.Labels = slices.DeleteFunc(cell.Labels, func(label layout.Label) bool { return label.Layer == layer })
	}
}

func shapesOn(cell *layout.Cell, layer int) *layout.Shapes {
	at := slices.IndexFunc(cell.Shapes, func(drawn layout.Shapes) bool { return drawn.Layer == layer })
	if at < 0 {
		at, cell.Shapes = len(cell.Shapes), append(cell.Shapes, layout.Shapes{Layer: layer})
	}
	return &cell.Shapes[at]
}

// drawInto adds objects to a cell. As in KLayout, an edge becomes a path of no width.
func drawInto(cell *layout.Cell, layer int, found []shape.Objects) {
	drawn := shapesOn(cell, layer)
	drawn.Polygons, drawn.Paths = slices.Clip(drawn.Polygons), slices.Clip(drawn.Paths)
	addEdge := func(e shape.Edge) {
		drawn.Paths = append(drawn.Paths, layout.Path{Points: []layout.Point{e.From, e.To}})
	}
	for _, objects := range found {
		for _, polygon := range objects.Polygons {
			drawn.Polygons = append(drawn.Polygons, layout.Polygon{Points: rings.Keyhole(polygon.Hull, polygon.Holes)})
		}
		for _, edge := range objects.Edges {
			addEdge(edge)
		}
		for _, pair := range objects.Pairs {
			addEdge(pair.First)
			addEdge(pair.Second)
		}
		for _, text := range objects.Texts {
			cell.Labels = append(cell.Labels, layout.Label{Layer: layer, At: text.At, Text: text.Text})
		}
	}
}

func (r *run) write(f struct {
	Layout int
	Path   string
}) (bool, error) {
	b, err := numbered(r.books, f.Layout, "layout")
	if err != nil {
		return false, err
	}
	if r.File != nil && samePath(f.Path, r.File.Path) {
		return false, mistake("will not write %s: it is the file that is checked", f.Path)
	}
	if err := r.settle(b); err != nil {
		return false, err
	}
	changes, err := formats.WriteFile(r.ctx, f.Path, b.file, formats.WriteOptions{})
	for _, change := range changes {
		r.warn("%s: %s", f.Path, change)
	}
	clear(r.opened)
	return true, err
}

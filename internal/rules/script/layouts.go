package script

import (
	"os"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// book is a layout that the script holds. Its chip may be in use elsewhere, so a change makes a new one.
// Cells and layers keep their positions.
type book struct {
	file    *layout.File
	pending []drawing // what is yet to be worked out and added

	properties input.Properties // nil unless the file was read for them
}

// cellNumber is a cell as Ruby knows it.
type cellNumber struct{ Layout, Cell int }

type layoutFacts struct {
	Number int            `json:"number"`
	DBU    float64        `json:"dbu"`
	Layers []layout.Layer `json:"layers"`
	Cells  []string       `json:"cells"`
}

// openLayout reads a file. Without a path it makes an empty layout.
func (r *run) openLayout(f struct{ Path *string }) (facts layoutFacts, err error) {
	b := &book{file: &layout.File{Chip: &layout.Chip{DBU: 0.001}}}
	if f.Path != nil {
		if b.file, err = r.read(*f.Path); err != nil {
			return facts, err
		}
	}
	r.books = append(r.books, b)
	facts = layoutFacts{Number: len(r.books) - 1, DBU: b.file.Chip.DBU, Layers: b.file.Chip.Layers}
	for _, cell := range b.file.Chip.Cells {
		facts.Cells = append(facts.Cells, cell.Name)
	}
	return facts, nil
}

// read opens each file once, however often the script does, unless it has written it since.
func (r *run) read(path string) (*layout.File, error) {
	if r.File != nil && samePath(path, r.File.Path) {
		return r.File, nil
	}
	if r.opened[path] != nil {
		return r.opened[path], nil
	}
	if path == "" || path == "-" {
		return nil, mistake("the script names no layout to read")
	}
	file, err := r.Open(r.ctx, path)
	if err != nil {
		return nil, err
	}
	if file.Chip == nil {
		return nil, mistake("%s is a map, and a script works on chips", path)
	}
	r.outcome.Warnings = append(r.outcome.Warnings, file.Warnings...)
	r.opened[path] = file
	return file, nil
}

func samePath(path, other string) bool {
	a, errA := os.Stat(path)
	b, errB := os.Stat(other)
	return path == other || errA == nil && errB == nil && os.SameFile(a, b)
}

func (r *run) cell(number cellNumber) (*book, *layout.Cell, error) {
	b, err := numbered(r.books, number.Layout, "layout")
	if err != nil {
		return nil, nil, err
	}
	cell, err := numbered(b.file.Chip.Cells, number.Cell, "cell")
	return b, cell, err
}

// settledCell is cell, once all that the script has drawn is in the layout.
func (r *run) settledCell(number cellNumber) (*book, *layout.Cell, error) {
	b, _, err := r.cell(number)
	if err == nil {
		err = r.settle(b)
	}
	if err != nil {
		return nil, nil, err
	}
	return r.cell(number)
}

// top finds a cell by name, or else the one that the task gives, or else the only top cell.
func (r *run) top(f struct {
	Layout int
	Name   string
}) (int, error) {
	b, err := numbered(r.books, f.Layout, "layout")
	if err != nil {
		return 0, err
	}
	if f.Name == "" && r.Top != nil && b.file.Path == r.File.Path {
		f.Name = r.Top.Name
	}
	cell, err := b.file.Chip.Top(f.Name)
	if err != nil {
		return 0, fault.Errorf(fault.ErrTop, "%s: %w", b.file.Path, err)
	}
	return slices.Index(b.file.Chip.Cells, cell), nil
}

func (r *run) tops(f struct{ Layout int }) ([]int, error) {
	b, err := numbered(r.books, f.Layout, "layout")
	if err != nil {
		return nil, err
	}
	positions := []int{}
	for _, top := range b.file.Chip.Tops() {
		positions = append(positions, slices.Index(b.file.Chip.Cells, top))
	}
	return positions, nil
}

func (r *run) cellBounds(f cellNumber) ([]int32, error) {
	_, cell, err := r.settledCell(f)
	if err != nil {
		return nil, err
	}
	return sidesOf(boundsOfCells(cell)[cell]), nil
}

// bottomUp lists a cell and those below it, each after all that it places.
func bottomUp(top *layout.Cell) (cells []*layout.Cell) {
	seen := map[*layout.Cell]bool{}
	var descend func(*layout.Cell)
	descend = func(cell *layout.Cell) {
		seen[cell] = true
		for i := range cell.Placements {
			if placed := cell.Placements[i].Cell; !seen[placed] {
				descend(placed)
			}
		}
		cells = append(cells, cell)
	}
	descend(top)
	return cells
}

// boundsOfCells gives KLayout's box of a cell and of each below it: labels count, and a placement
// turns the box of its cell.
func boundsOfCells(top *layout.Cell) map[*layout.Cell]layout.Box {
	bounds := map[*layout.Cell]layout.Box{}
	for _, cell := range bottomUp(top) {
		box := ownBounds(cell)
		for i := range cell.Placements {
			if p := &cell.Placements[i]; !bounds[p.Cell].Empty() {
				box = box.Union(placedBounds(p, bounds[p.Cell]))
			}
		}
		bounds[cell] = box
	}
	return bounds
}

func ownBounds(cell *layout.Cell) layout.Box {
	box := layout.EmptyBox()
	for _, drawn := range cell.Shapes {
		for _, rect := range drawn.Rects {
			box = box.Union(rect)
		}
		for _, polygon := range drawn.Polygons {
			box = box.Union(layout.BoxAround(polygon.Points))
		}
		for _, path := range drawn.Paths {
			box = box.Union(layout.BoxAround(path.Outline()))
		}
	}
	for _, label := range cell.Labels {
		box = box.Union(layout.BoxAround([]layout.Point{label.At}))
	}
	return box
}

func placedBounds(p *layout.Placement, inner layout.Box) layout.Box {
	columns, rows := membersOf(p)
	box, child := layout.EmptyBox(), hierarchy.Child{Placement: p}
	for _, member := range [][2]int32{{0, 0}, {columns - 1, 0}, {0, rows - 1}, {columns - 1, rows - 1}} {
		corners := inner.Corners()
		box = box.Union(layout.BoxAround(transformed(child.Member(member[0], member[1]), corners[:])))
	}
	return box
}

func membersOf(p *layout.Placement) (columns, rows int32) {
	if p.Array == nil {
		return 1, 1
	}
	return p.Array.Columns, p.Array.Rows
}

func transformed(t hierarchy.Transform, points []layout.Point) []layout.Point {
	images := make([]layout.Point, len(points))
	for i, p := range points {
		x, y := t.Point(int64(p.X), int64(p.Y))
		images[i] = layout.Point{X: int32(x), Y: int32(y)}
	}
	return images
}

// drawnShapes is what a cell holds on one layer.
type drawnShapes struct {
	Rects    [][]int32        `json:"rects"`
	Polygons [][]layout.Point `json:"polygons"`
	Paths    []layout.Path    `json:"paths"`
	Texts    []shape.Text     `json:"texts"`
}

func (r *run) shapes(f struct {
	cellNumber
	Layer int
}) (found drawnShapes, err error) {
	_, cell, err := r.settledCell(f.cellNumber)
	if err == nil {
		r.outcome.Looked = true
		found.add(cell, f.Layer, hierarchy.Transform{})
	}
	return found, err
}

// add takes a cell's own shapes, and those that the file repeats, which stand in cells without a name.
func (d *drawnShapes) add(cell *layout.Cell, layer int, t hierarchy.Transform) {
	for _, drawn := range cell.Shapes {
		if drawn.Layer != layer {
			continue
		}
		for _, rect := range drawn.Rects {
			d.Rects = append(d.Rects, sidesOf(t.Box(hierarchy.Widen(rect)).Narrow()))
		}
		for _, polygon := range drawn.Polygons {
			d.Polygons = append(d.Polygons, transformed(t, polygon.Points))
		}
		for _, path := range drawn.Paths {
			path.Points = transformed(t, path.Points)
			d.Paths = append(d.Paths, path)
		}
	}
	for _, label := range cell.Labels {
		if label.Layer == layer {
			d.Texts = append(d.Texts, shape.Text{At: transformed(t, []layout.Point{label.At})[0], Text: label.Text})
		}
	}
	for i := range cell.Placements {
		if p := &cell.Placements[i]; p.Cell.Name == "" {
			eachMember(p, func(inner hierarchy.Transform) { d.add(p.Cell, layer, t.After(inner)) })
		}
	}
}

func eachMember(p *layout.Placement, visit func(hierarchy.Transform)) {
	columns, rows := membersOf(p)
	child := hierarchy.Child{Placement: p}
	for row := range rows {
		for column := range columns {
			visit(child.Member(column, row))
		}
	}
}

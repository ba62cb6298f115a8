// Package chipquery answers window and range queries on a chip, without flattening it.
package chipquery

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/queries"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// searchedCell is what a Source keeps of a top cell. In its tree a label is a rectangle of no
// size, on a layer numbered one whole list of layers past its own.
type searchedCell struct {
	chip       *layout.Chip
	tree       *hierarchy.Tree
	layerNames []string
	labels     map[labelList][]*layout.Label

	// source has two rows for each shape of each node: first all of the node's shapes upright,
	// then all turned on their sides. Those are all the sizes that they have on the grid.
	source   *where.Source
	firstRow []int // for each node
}

type searchedCellKey struct {
	top    *layout.Cell
	layers string
	kind   boxindex.Kind
}

type topChoice struct {
	name string
	all  bool
}

// labelList names the labels of one cell on one layer.
type labelList struct {
	cell  *layout.Cell
	layer int
}

// cellFinder is the finder of a top cell.
type cellFinder struct {
	*searchedCell
	run      *queries.Run
	windows  []float64
	filters  queries.FilterList
	selector *where.Selector
	walks    []*cellWalk // for each worker
}

// Source keeps the indexes of a chip between queries.
type Source struct {
	file *layout.File

	lock  sync.Mutex
	cells map[searchedCellKey]*searchedCell
	tops  map[topChoice][]*layout.Cell // finding them takes a pass over all placements
}

// New does no work yet.
func New(file *layout.File) *Source {
	return &Source{file: file, cells: map[searchedCellKey]*searchedCell{}, tops: map[topChoice][]*layout.Cell{}}
}

// Prepare adds a finder for each top cell that the run asks for.
func (s *Source) Prepare(ctx context.Context, run *queries.Run) (err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	choice := topChoice{run.Top, run.AllTops}
	if s.tops[choice] == nil {
		if s.tops[choice], err = choose.Tops(s.file, &run.Options); err != nil {
			return err
		}
	}
	layers, err := choose.Layers(s.file, run.Layers)
	if err != nil {
		return err
	}
	if run.IDField != "" {
		return fault.Errorf(fault.ErrOption, "%s: --id-field is for maps; a chip's shapes have no attributes", s.file.Path)
	}
	run.About.Tops = choose.CellNames(s.tops[choice])
	for _, top := range s.tops[choice] {
		key := searchedCellKey{top, fmt.Sprint(layers), run.BoxKind}
		if s.cells[key] == nil {
			options := hierarchy.Options{Layers: layers, Index: run.BoxKind, Jobs: run.Jobs}
			if s.cells[key], err = newSearchedCell(ctx, s.file.Chip, top, options); err != nil {
				return fmt.Errorf("%s: %w", s.file.Path, err)
			}
		}
		f := &cellFinder{searchedCell: s.cells[key], run: run, walks: make([]*cellWalk, run.Workers())}
		if err := f.prepare(ctx); err != nil {
			return err
		}
		run.Finders = append(run.Finders, f)
	}
	return nil
}

func (f *cellFinder) prepare(ctx context.Context) (err error) {
	if f.windows, err = f.run.Queries.WindowsOn(nil); err != nil {
		return fault.Errorf(fault.ErrOption, "%s: %w", f.run.Result.Input.Path, err)
	}
	filters, err := f.run.Bind([]*where.Source{f.source})
	if err != nil {
		return err
	}
	f.filters = filters[0]
	f.selector, err = f.run.Selector(ctx, f.source, f.filters)
	return err
}

func newSearchedCell(ctx context.Context, chip *layout.Chip, top *layout.Cell, options hierarchy.Options) (c *searchedCell, err error) {
	c = &searchedCell{chip: chip, labels: map[labelList][]*layout.Label{}}
	for _, layer := range chip.Layers {
		c.layerNames = append(c.layerNames, layer.String())
	}
	chosen := make([]bool, len(chip.Layers))
	for _, layer := range options.Layers {
		chosen[layer] = true
		options.Layers = append(options.Layers, len(chip.Layers)+layer)
	}
	doubled := &layout.Chip{DBU: chip.DBU, Layers: slices.Repeat(chip.Layers, 2)}
	top = c.withLabelsDrawn(top, chosen, map[*layout.Cell]*layout.Cell{})
	if c.tree, err = hierarchy.Build(ctx, doubled, top, options); err != nil {
		return nil, err
	}
	rows := 0
	for _, node := range c.tree.Nodes {
		c.firstRow = append(c.firstRow, rows)
		rows += 2 * len(node.Shapes)
	}
	c.source = where.OfChip(chip, rows, c.eachRow)
	return c, nil
}

// withLabelsDrawn returns a copy of a cell that shares its shapes.
func (c *searchedCell) withLabelsDrawn(cell *layout.Cell, chosen []bool, copies map[*layout.Cell]*layout.Cell) *layout.Cell {
	if copies[cell] != nil {
		return copies[cell]
	}
	drawn := &layout.Cell{Name: cell.Name, Shapes: slices.Clone(cell.Shapes), Placements: slices.Clone(cell.Placements)}
	copies[cell] = drawn
	for i := range drawn.Placements {
		drawn.Placements[i].Cell = c.withLabelsDrawn(cell.Placements[i].Cell, chosen, copies)
	}
	for i := range cell.Labels {
		label := &cell.Labels[i]
		if !chosen[label.Layer] {
			continue
		}
		list := labelList{drawn, len(chosen) + label.Layer}
		at := slices.IndexFunc(drawn.Shapes, func(s layout.Shapes) bool { return s.Layer == list.layer })
		if at < 0 {
			at, drawn.Shapes = len(drawn.Shapes), append(drawn.Shapes, layout.Shapes{Layer: list.layer})
		}
		place := layout.Box{MinX: label.At.X, MinY: label.At.Y, MaxX: label.At.X, MaxY: label.At.Y}
		drawn.Shapes[at].Rects = append(drawn.Shapes[at].Rects, place)
		c.labels[list] = append(c.labels[list], label)
	}
	return drawn
}

// drawn returns a node's shape, or the label that it stands for.
func (c *searchedCell) drawn(node *hierarchy.Node, position int, t hierarchy.Transform) where.Drawn {
	d := where.Drawn{Node: node, Shape: &node.Shapes[position], Transform: t}
	if layer := int(d.Shape.Layer); layer >= len(c.layerNames) {
		d.Label = c.labels[labelList{node.Cell, layer}][d.Shape.Index]
	}
	return d
}

// standing returns a transform on the grid that turns shapes on their sides, or does not.
func standing(sideways bool) hierarchy.Transform {
	var quarters uint8
	if sideways {
		quarters = 1
	}
	return (&hierarchy.Child{Placement: &layout.Placement{Quarters: quarters}}).Member(0, 0)
}

func (c *searchedCell) eachRow(yield func(*where.Drawn)) {
	var d where.Drawn
	for _, node := range c.tree.Nodes {
		for _, t := range []hierarchy.Transform{standing(false), standing(true)} {
			for position := range node.Shapes {
				d = c.drawn(node, position, t)
				yield(&d)
			}
		}
	}
}

func (f *cellFinder) Count(ctx context.Context, worker, query int) (int64, error) {
	if f.walks[worker] == nil {
		f.walks[worker] = &cellWalk{cellFinder: f}
	}
	w := f.walks[worker]
	w.answer(ctx, query, nil)
	return w.hits, w.err
}

func (f *cellFinder) Lister() queries.ListFunc {
	w := &cellWalk{cellFinder: f}
	return func(ctx context.Context, query int, yield func(result.Hit) bool) (bool, error) {
		more := w.answer(ctx, query, yield)
		return more, w.err
	}
}

package scene

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// chipReach is the least distance, in µm, that is kept around a window.
const chipReach = 3

// chipSource numbers its items node by node: the shapes, and then the children.
type chipSource struct {
	top         string
	tree        *hierarchy.Tree
	dbu         float64
	firstLayer  int
	starts      []int          // of each node's items
	layerStarts map[[2]int]int // of the shapes of a node and a layer
	walker      hierarchy.Walker
	outline     []layout.Point
}

func (st *Stage) addChip(ctx context.Context, input int, chip *layout.Chip, tops []string) error {
	for _, name := range tops {
		top, err := chip.Top(name)
		if err != nil {
			// The second of two files may call its only top cell something else.
			if top, err = chip.Top(""); err != nil {
				continue
			}
		}
		tree, err := hierarchy.Build(ctx, chip, top, hierarchy.Options{})
		if err != nil {
			return err
		}
		src := &chipSource{top: name, tree: tree, dbu: chip.DBU, firstLayer: len(st.layers), starts: []int{0}, layerStarts: map[[2]int]int{}}
		for i, node := range tree.Nodes {
			src.starts = append(src.starts, src.starts[i]+len(node.Shapes)+len(node.Children))
		}
		st.sources = append(st.sources, src)
	}
	for _, layer := range chip.Layers {
		st.layers = append(st.layers, Layer{layer, input})
	}
	return nil
}

func (c *chipSource) items(visit func(cost int, area float64)) {
	for _, node := range c.tree.Nodes {
		scale := node.Uses * c.dbu * c.dbu
		for i := range node.Shapes {
			shape, cost := &node.Shapes[i], 4
			if !shape.IsRect() {
				cost += 2 * len(c.outlineOf(node, shape))
			}
			visit(cost, hierarchy.Widen(shape.Box).Area()*scale)
		}
		for _, child := range node.Children {
			cost := 2
			if child.Placement.Array != nil {
				cost += 6
			}
			visit(cost, hierarchy.Widen(child.Bounds).Area()*scale)
		}
	}
}

func (c *chipSource) outlineOf(node *hierarchy.Node, shape *hierarchy.Shape) []layout.Point {
	c.outline = node.AppendOutline(c.outline[:0], shape, hierarchy.Transform{})
	return c.outline
}

func (c *chipSource) near(window Window, visit func(item int)) {
	if window.Top != c.top {
		return
	}
	left := mostNear
	c.walker.Visit = func(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
		visit(c.starts[in.Node.Number] + c.positionOf(in.Node, shape))
		for ; in.Parent != nil; in = in.Parent {
			parent := in.Parent.Node
			at, _ := slices.BinarySearchFunc(parent.Children, in.Child.Index, func(child hierarchy.Child, index int32) int {
				return cmp.Compare(child.Index, index)
			})
			visit(c.starts[parent.Number] + len(parent.Shapes) + at)
		}
		left--
		return left > 0
	}
	b := surroundings(window.Box, chipReach)
	steps := func(v float64) int64 { return int64(v / c.dbu) }
	c.walker.Walk(&c.tree.Top, hierarchy.Box{MinX: steps(b[0]), MinY: steps(b[1]), MaxX: steps(b[2]), MaxY: steps(b[3])})
}

// positionOf finds a shape among those of its node, which come layer by layer in the order of
// their Index, less any that has no points.
func (c *chipSource) positionOf(node *hierarchy.Node, shape *hierarchy.Shape) int {
	key := [2]int{node.Number, int(shape.Layer)}
	start, known := c.layerStarts[key]
	if !known {
		start = slices.IndexFunc(node.Shapes, func(s hierarchy.Shape) bool { return s.Layer == shape.Layer })
		c.layerStarts[key] = start
	}
	at := min(start+int(shape.Index), len(node.Shapes)-1)
	for &node.Shapes[at] != shape {
		at--
	}
	return at
}

func (c *chipSource) draw(s *Scene, kept []bool) {
	if c.tree.Bounds().Empty() {
		return
	}
	first := len(s.Cells)
	for _, node := range c.tree.Nodes {
		kept, b := kept[c.starts[node.Number]:], node.Bounds
		cell := Cell{Shapes: c.shapesOf(node, kept), Groups: groupsOf(node, kept[len(node.Shapes):], first)}
		if !b.Empty() {
			cell.Bounds = result.Box{float64(b.MinX), float64(b.MinY), float64(b.MaxX), float64(b.MaxY)}
		}
		s.Cells = append(s.Cells, cell)
	}
	s.LeastView = chipReach
	s.Roots = append(s.Roots, Root{c.top, len(s.Cells) - 1, c.dbu})
}

// shapesOf sorts rectangles, as groupsOf does origins, so that their differences compress well.
func (c *chipSource) shapesOf(node *hierarchy.Node, kept []bool) (all []Shapes) {
	for i := range node.Shapes {
		shape := &node.Shapes[i]
		if !kept[i] {
			continue
		}
		if layer := c.firstLayer + int(shape.Layer); len(all) == 0 || all[len(all)-1].Layer != layer {
			all = append(all, Shapes{Layer: layer})
		}
		if last := &all[len(all)-1]; shape.IsRect() {
			last.Rects = append(last.Rects, shape.Box)
		} else {
			last.Figures = append(last.Figures, figureOf(c.outlineOf(node, shape)))
		}
	}
	for _, shapes := range all {
		slices.SortFunc(shapes.Rects, func(a, b layout.Box) int {
			return cmp.Or(cmp.Compare(a.MinY, b.MinY), cmp.Compare(a.MinX, b.MinX), cmp.Compare(a.MaxY, b.MaxY), cmp.Compare(a.MaxX, b.MaxX))
		})
	}
	return all
}

func figureOf(outline []layout.Point) Figure {
	ring := make([]layout.XY, len(outline))
	for i, p := range outline {
		ring[i] = layout.XY{X: float64(p.X), Y: float64(p.Y)}
	}
	if !isAnticlockwise(ring) {
		slices.Reverse(ring)
	}
	return Figure{Rings: [][]layout.XY{ring}}
}

func groupsOf(node *hierarchy.Node, kept []bool, firstCell int) (groups []Group) {
	type likeness struct {
		cell  int
		turn  hierarchy.Affine
		array layout.Array
	}
	positions := map[likeness]int{}
	for i := range node.Children {
		child := &node.Children[i]
		if !kept[i] {
			continue
		}
		key := likeness{firstCell + child.Node.Number, child.Member(0, 0).Affine(), layout.Array{Columns: 1, Rows: 1}}
		key.turn.X, key.turn.Y = 0, 0
		if array := child.Placement.Array; array != nil {
			key.array = *array
		}
		at, known := positions[key]
		if !known {
			at, positions[key] = len(groups), len(groups)
			groups = append(groups, Group{Cell: key.cell, Turn: key.turn, Array: key.array})
		}
		groups[at].Origins = append(groups[at].Origins, child.Placement.Origin)
	}
	for _, group := range groups {
		slices.SortFunc(group.Origins, func(a, b layout.Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) })
	}
	return groups
}

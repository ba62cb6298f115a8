package hierarchy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Options says what to prepare.
type Options struct {
	Layers []int // indexes into Chip.Layers; nil for all
	Index  boxindex.Kind
	Jobs   int
	// Dissolve lets a crowded cell take the rectangles of tiny placements, such as vias, as its own. Walks
	// are then quicker, but cannot tell in which cell or on which line a shape was drawn.
	Dissolve bool
	Scale    int64 // if above 1, the top's frame is this many times as fine as the chip's grid
}

// ErrRange is wrapped by the error for a coordinate that does not fit in 32 bits.
var ErrRange = errors.New("a coordinate is beyond ±2147483647 database units")

const (
	crowded      = 1000    // placements
	scanLimit    = 48      // up to this many boxes, a scan beats an index
	parallelFrom = 1 << 16 // from this many boxes, one index is built on all workers
)

// Build prepares a top cell of a chip. Its errors name the placement path, but not the file.
func Build(ctx context.Context, chip *layout.Chip, top *layout.Cell, options Options) (*Tree, error) {
	s, err := NewSkeleton(chip, top)
	if err != nil {
		return nil, err
	}
	return s.Build(ctx, options)
}

// Build is like the function of that name.
func (s *Skeleton) Build(ctx context.Context, options Options) (*Tree, error) {
	tree := &Tree{Shapes: map[int]int64{}, Nodes: make([]*Node, len(s.cells))}
	nodes := make([]Node, len(s.cells))
	for i, cell := range s.cells {
		nodes[i], tree.Nodes[i] = Node{Cell: cell, Number: i, Bounds: Nowhere(), Uses: s.uses[i]}, &nodes[i]
	}
	layers := slices.Sorted(slices.Values(options.Layers))
	chosen := func(layer int) bool {
		_, listed := slices.BinarySearch(layers, layer)
		return listed || options.Layers == nil
	}
	drafters := make([]drafter, pool.Workers(options.Jobs))
	err := pool.Run(ctx, options.Jobs, len(tree.Nodes), func(worker, i int) error {
		drafters[worker].draw(tree.Nodes[i], chosen)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, node := range tree.Nodes {
		if err := tree.place(node, s.placed[node.Number], options.Dissolve); err != nil {
			return nil, err
		}
	}
	tree.Top.Node = &nodes[len(nodes)-1]
	if scale := float64(options.Scale); scale > 1 {
		tree.Top.Transform = Transform{free: &Affine{XX: scale, YY: scale}, coarse: int32(options.Scale)}
		if !Everywhere().Contains(tree.Bounds()) {
			return nil, fmt.Errorf("cell %q on a grid %d times as fine: %w", tree.Top.Node.Cell.Name, options.Scale, ErrRange)
		}
	}
	tree.count()
	return tree, tree.index(ctx, options)
}

// place gives a node its children, whose own nodes must be complete.
func (t *Tree) place(node *Node, numbers []int32, dissolve bool) error {
	dissolve = dissolve && len(numbers) > crowded
	children, shapes := 0, 0
	for i, number := range numbers {
		switch placed := t.Nodes[number]; {
		case placed.Weight == 0:
		case dissolve && placed.isTiny(&node.Cell.Placements[i]):
			shapes += len(placed.Shapes) * int(members(&node.Cell.Placements[i]))
		default:
			children++
		}
	}
	node.Children, node.Shapes = make([]Child, 0, children), slices.Grow(node.Shapes, shapes)
	for i, number := range numbers {
		p := &node.Cell.Placements[i]
		child := Child{Node: t.Nodes[number], Placement: p, Index: int32(i)}
		if child.Node.Bounds.Empty() {
			continue
		}
		bounds := placed(p).Box(child.Node.Bounds)
		if a := p.Array; a != nil {
			bounds = bounds.Union(bounds.Moved(a.Offset(a.Columns-1, 0)))
			bounds = bounds.Union(bounds.Moved(a.Offset(0, a.Rows-1)))
		}
		if !Everywhere().Contains(bounds) {
			return fmt.Errorf("placement %q: %w", fmt.Sprintf("%s/%s#%d", t.pathTo(node), p.Cell.Name, i), ErrRange)
		}
		if child.Bounds = bounds.Narrow(); dissolve && child.Node.isTiny(p) {
			node.absorb(&child)
		} else {
			node.Children = append(node.Children, child)
			node.childWeight += child.Node.Weight * child.Members()
			node.heavyChild = node.heavyChild || child.Node.Weight > detailedWeight || p.Array != nil
		}
		node.Bounds = node.Bounds.Union(bounds)
		node.Weight += child.Node.Weight * child.Members()
		node.OffGrid = node.OffGrid || child.Node.OffGrid || p.Free != nil
	}
	return nil
}

// isTiny reports whether a placement of the node is just a few rectangles.
func (n *Node) isTiny(p *layout.Placement) bool {
	const mostShapes, mostMembers = 2, 64
	return len(n.Shapes) <= mostShapes && len(n.Children)+len(n.figures) == 0 && p.Free == nil && members(p) <= mostMembers
}

func (n *Node) absorb(child *Child) {
	first, array := placed(child.Placement), child.Placement.Array
	if array == nil {
		array = &layout.Array{Columns: 1, Rows: 1}
	}
	for _, s := range child.Node.Shapes {
		box := first.Box(Widen(s.Box))
		for row := range array.Rows {
			for column := range array.Columns {
				n.Shapes = append(n.Shapes, Shape{Box: box.Moved(array.Offset(column, row)).Narrow(), Layer: s.Layer})
			}
		}
	}
	n.ownWeight += child.Node.Weight * child.Members()
}

// pathTo names one way from the top to a node.
func (t *Tree) pathTo(node *Node) string {
	for _, parent := range t.Nodes[node.Number+1:] {
		for i := range parent.Cell.Placements {
			if parent.Cell.Placements[i].Cell == node.Cell {
				return fmt.Sprintf("%s/%s#%d", t.pathTo(parent), node.Cell.Name, i)
			}
		}
	}
	return node.Cell.Name
}

// count finds the flat count of each layer, and whether anything slants.
func (t *Tree) count() {
	t.Slanted = t.Top.Node.OffGrid
	for _, node := range t.Nodes {
		t.Slanted = t.Slanted || slices.ContainsFunc(node.figures, func(f figure) bool { return f.slanted })
		for first, end := 0, 0; first < len(node.Shapes); first = end {
			layer := node.Shapes[first].Layer
			for end < len(node.Shapes) && node.Shapes[end].Layer == layer {
				end++
			}
			t.Shapes[int(layer)] = int64(math.Min(float64(t.Shapes[int(layer)])+node.Uses*float64(end-first), far))
		}
	}
}

// index builds the large indexes one after another on all workers, then the small side by side.
func (t *Tree) index(ctx context.Context, options Options) error {
	var small []*Node
	for _, node := range t.Nodes {
		if len(node.Shapes)+len(node.Children) < parallelFrom {
			small = append(small, node)
			continue
		}
		node.index(options.Index, pool.Workers(options.Jobs))
	}
	return pool.Run(ctx, options.Jobs, len(small), func(_, i int) error {
		small[i].index(options.Index, 1)
		return nil
	})
}

func (n *Node) index(kind boxindex.Kind, jobs int) {
	build := func(count int, box func(i int) layout.Box) *boxindex.Index[int32] {
		if count <= scanLimit {
			return nil
		}
		flat := make([]int32, 4*count)
		for i := range count {
			*(*[4]int32)(flat[4*i:]) = cornersOf(box(i))
		}
		index := boxindex.Build(kind, 2, flat, jobs)
		return &index
	}
	n.shapeIndex = build(len(n.Shapes), func(i int) layout.Box { return n.Shapes[i].Box })
	n.childIndex = build(len(n.Children), func(i int) layout.Box { return n.Children[i].Bounds })
}

// Package extent finds the flat shape count and the exact bounding box of each layer of a cell.
// It visits each cell once, however often that is placed.
package extent

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Layer is what a cell, with all that it places, holds on one layer.
type Layer struct {
	Layer          int // index into Chip.Layers
	Shapes, Labels int64
	box            overlay.Box // leaves out shapes without width or height
}

// Bounds returns the box around the shapes, rounded to the grid as their vertices are.
// It is empty if none of them has both width and height.
func (l Layer) Bounds() hierarchy.Box {
	if isEmpty(l.box) {
		return hierarchy.Nowhere()
	}
	whole := func(v float64) int64 { return int64(math.Round(v)) }
	return hierarchy.Box{MinX: whole(l.box.MinX), MinY: whole(l.box.MinY), MaxX: whole(l.box.MaxX), MaxY: whole(l.box.MaxY)}
}

// Survey measures the cells of one chip, and remembers them.
type Survey struct {
	layers  map[*layout.Cell][]Layer
	open    map[*layout.Cell]bool
	hulls   map[hullKey][]point
	sum     []Layer // scratch, for each layer of the chip
	touched []int
	outline []layout.Point
	path    []step
}

// step is a placement on the way down from the top.
type step struct {
	parent *layout.Cell
	index  int
}

// New starts a survey.
func New(chip *layout.Chip) *Survey {
	return &Survey{
		layers: map[*layout.Cell][]Layer{}, open: map[*layout.Cell]bool{}, hulls: map[hullKey][]point{},
		sum: make([]Layer, len(chip.Layers)),
	}
}

// Layers returns the layers on which a cell holds anything, in the chip's order. A coordinate
// that leaves 32 bits in the frame of any cell is an error, after which the survey is of no more use.
func (s *Survey) Layers(ctx context.Context, cell *layout.Cell) ([]Layer, error) {
	if layers, ok := s.layers[cell]; ok {
		return layers, nil
	}
	if s.open[cell] {
		return nil, fmt.Errorf("cell %q places itself", cell.Name)
	}
	s.open[cell] = true
	s.path = append(s.path, step{parent: cell})
	for i := range cell.Placements {
		s.path[len(s.path)-1].index = i
		if _, err := s.Layers(ctx, cell.Placements[i].Cell); err != nil {
			return nil, err
		}
	}
	s.addOwn(cell)
	for i := range cell.Placements {
		s.path[len(s.path)-1].index = i
		if err := s.addPlaced(ctx, &cell.Placements[i]); err != nil {
			return nil, fmt.Errorf("placement %q: %w", s.pathName(), err)
		}
	}
	s.path = s.path[:len(s.path)-1]
	delete(s.open, cell)
	s.layers[cell] = s.takeSum()
	return s.layers[cell], ctx.Err()
}

func (s *Survey) pathName() string {
	names := []string{s.path[0].parent.Name}
	for _, step := range s.path {
		names = append(names, fmt.Sprintf("%s#%d", step.parent.Placements[step.index].Cell.Name, step.index))
	}
	return strings.Join(names, "/")
}

// of returns the running sum for a layer, to which the caller must add a shape or a label.
func (s *Survey) of(layer int) *Layer {
	sum := &s.sum[layer]
	if sum.Shapes == 0 && sum.Labels == 0 {
		*sum = Layer{Layer: layer, box: nowhere()}
		s.touched = append(s.touched, layer)
	}
	return sum
}

func (s *Survey) takeSum() []Layer {
	slices.Sort(s.touched)
	layers := make([]Layer, len(s.touched))
	for i, layer := range s.touched {
		layers[i], s.sum[layer] = s.sum[layer], Layer{}
	}
	s.touched = s.touched[:0]
	return layers
}

func (s *Survey) addOwn(cell *layout.Cell) {
	for i := range cell.Shapes {
		shapes := &cell.Shapes[i]
		if count := len(shapes.Rects) + len(shapes.Polygons) + len(shapes.Paths); count > 0 {
			sum, bounds := s.of(shapes.Layer), layout.EmptyBox()
			sum.Shapes += int64(count)
			s.eachShape(shapes, func(b layout.Box, _ []layout.Point) { bounds = bounds.Union(b) })
			if !bounds.Empty() {
				sum.box = including(sum.box, corners(bounds)...)
			}
		}
	}
	for _, label := range cell.Labels {
		s.of(label.Layer).Labels++
	}
}

// eachShape visits the shapes that have both width and height. A rectangle comes without a ring.
func (s *Survey) eachShape(shapes *layout.Shapes, visit func(bounds layout.Box, ring []layout.Point)) {
	offer := func(b layout.Box, ring []layout.Point) {
		if b.MinX < b.MaxX && b.MinY < b.MaxY {
			visit(b, ring)
		}
	}
	for _, rect := range shapes.Rects {
		offer(rect, nil)
	}
	for _, polygon := range shapes.Polygons {
		offer(layout.BoxAround(polygon.Points), polygon.Points)
	}
	for _, path := range shapes.Paths {
		s.outline = path.AppendOutline(s.outline[:0])
		offer(layout.BoxAround(s.outline), s.outline)
	}
}

func (s *Survey) addPlaced(ctx context.Context, p *layout.Placement) error {
	offsets := lattice(p)
	matrix, reach, members := matrixOf(p), including(nowhere(), offsets[:]...), uint64(1)
	if p.Array != nil {
		members = uint64(p.Array.Columns) * uint64(p.Array.Rows)
	}
	for _, placed := range s.layers[p.Cell] {
		sum := s.of(placed.Layer)
		if !addTimes(&sum.Shapes, placed.Shapes, members) || !addTimes(&sum.Labels, placed.Labels, members) {
			return errors.New("there are too many shapes to count in 64 bits")
		}
		if isEmpty(placed.box) {
			continue
		}
		// Right angles keep a box tight. Other angles need the outermost points themselves.
		outermost := []point{low(placed.box), high(placed.box)}
		if p.Free != nil {
			outermost = s.hull(ctx, p.Cell, placed.Layer)
		}
		image := nowhere()
		for _, q := range outermost {
			image = including(image, q.mapped(matrix))
		}
		sum.box = including(sum.box, low(image).plus(low(reach)), high(image).plus(high(reach)))
		if err := ctx.Err(); err != nil {
			return err
		}
		if !fits32(sum.box) {
			return hierarchy.ErrRange
		}
	}
	return nil
}

// addTimes adds count × times to sum, and reports false if that overflows.
func addTimes(sum *int64, count int64, times uint64) bool {
	high, low := bits.Mul64(uint64(count), times)
	if high != 0 || low > uint64(math.MaxInt64-*sum) {
		return false
	}
	*sum += int64(low)
	return true
}

func matrixOf(p *layout.Placement) hierarchy.Affine {
	child := hierarchy.Child{Placement: p}
	return child.Member(0, 0).Affine()
}

// lattice returns the offsets of the members at the corners of an array.
func lattice(p *layout.Placement) (corners [4]point) {
	if a := p.Array; a != nil {
		for i := range corners {
			x, y := a.Offset(int32(i&1)*(a.Columns-1), int32(i>>1)*(a.Rows-1))
			corners[i] = point{float64(x), float64(y)}
		}
	}
	return corners
}

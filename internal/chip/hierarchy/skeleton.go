package hierarchy

import (
	"fmt"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// Skeleton is the cells under a top cell, without their shapes. Trees on many layers can share one.
type Skeleton struct {
	chip   *layout.Chip
	cells  []*layout.Cell // each after all that it places, so the top comes last
	placed [][]int32      // for each placement of each cell, the position of the cell that it places
	uses   []float64      // how often the top holds each cell
}

// NewSkeleton fails if a cell places itself.
func NewSkeleton(chip *layout.Chip, top *layout.Cell) (*Skeleton, error) {
	s := &Skeleton{chip: chip}
	if err := s.collect(top, map[*layout.Cell]int32{}); err != nil {
		return nil, err
	}
	s.uses = make([]float64, len(s.cells))
	s.uses[len(s.uses)-1] = 1
	for number, cell := range slices.Backward(s.cells) {
		for i, child := range s.placed[number] {
			s.uses[child] += s.uses[number] * members(&cell.Placements[i])
		}
	}
	return s, nil
}

func (s *Skeleton) collect(cell *layout.Cell, numbers map[*layout.Cell]int32) error {
	const beingCollected = -1
	numbers[cell] = beingCollected
	placed := make([]int32, len(cell.Placements))
	for i := range cell.Placements {
		child := cell.Placements[i].Cell
		if i > 0 && child == cell.Placements[i-1].Cell {
			placed[i] = placed[i-1]
			continue
		}
		if number, seen := numbers[child]; !seen {
			if err := s.collect(child, numbers); err != nil {
				return err
			}
		} else if number == beingCollected {
			return fmt.Errorf("cell %q places itself, through %q", child.Name, cell.Name)
		}
		placed[i] = numbers[child]
	}
	numbers[cell] = int32(len(s.cells))
	s.cells, s.placed = append(s.cells, cell), append(s.placed, placed)
	return nil
}

// Counts returns the flat number of shapes, and of labels, on each layer of the chip.
func (s *Skeleton) Counts() (shapes, labels []int64) {
	add := func(sum *int64, count float64) { *sum = int64(math.Min(float64(*sum)+count, far)) }
	shapes, labels = make([]int64, len(s.chip.Layers)), make([]int64, len(s.chip.Layers))
	for number, cell := range s.cells {
		for _, drawn := range cell.Shapes {
			add(&shapes[drawn.Layer], s.uses[number]*float64(len(drawn.Rects)+len(drawn.Polygons)+len(drawn.Paths)))
		}
		for i := range cell.Labels {
			add(&labels[cell.Labels[i].Layer], s.uses[number])
		}
	}
	return shapes, labels
}

// EachLabel visits every placement of each label on the given layers, with its position in the top's frame.
func (s *Skeleton) EachLabel(layers []int, visit func(label *layout.Label, x, y int64)) {
	labelled := make([]bool, len(s.cells))
	wanted := func(l layout.Label) bool { return slices.Contains(layers, l.Layer) }
	for number, cell := range s.cells {
		labelled[number] = slices.ContainsFunc(cell.Labels, wanted) ||
			slices.ContainsFunc(s.placed[number], func(child int32) bool { return labelled[child] })
	}
	var descend func(number int32, t Transform)
	descend = func(number int32, t Transform) {
		cell := s.cells[number]
		for i := range cell.Labels {
			if label := &cell.Labels[i]; slices.Contains(layers, label.Layer) {
				x, y := t.Point(int64(label.At.X), int64(label.At.Y))
				visit(label, x, y)
			}
		}
		for i, placed := range s.placed[number] {
			if !labelled[placed] {
				continue
			}
			child, columns, rows := Child{Placement: &cell.Placements[i]}, int32(1), int32(1)
			if a := child.Placement.Array; a != nil {
				columns, rows = a.Columns, a.Rows
			}
			for row := range rows {
				for column := range columns {
					descend(placed, t.After(child.Member(column, row)))
				}
			}
		}
	}
	descend(int32(len(s.cells)-1), Transform{})
}

package where

import (
	"sync"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Drawn is a shape of a chip where it is placed, or a label.
type Drawn struct {
	Node      *hierarchy.Node
	Shape     *hierarchy.Shape
	Transform hierarchy.Transform // to the top's frame
	Label     *layout.Label       // if set, the shape only marks the label's place
}

// Outline returns the shape's ring in the top's frame, in database units.
func (d *Drawn) Outline() layout.Ring {
	var buffer [16]layout.Point
	points := d.Node.AppendOutline(buffer[:0], d.Shape, d.Transform)
	ring := make(layout.Ring, len(points))
	for i, p := range points {
		ring[i] = layout.XY{X: float64(p.X), Y: float64(p.Y)}
	}
	return ring
}

// OfChip offers the width, height and area of shapes, in µm, and the text of labels.
// each yields the rows, and is called only if a Selector needs them.
func OfChip(chip *layout.Chip, rows int, each func(yield func(*Drawn))) *Source {
	s := &Source{rows: rows, chip: chip}
	for m := width; m <= area; m++ {
		s.add(&field{name: m.String(), measure: m, numbers: sync.OnceValue(func() []float64 {
			numbers := make([]float64, 0, rows)
			each(func(d *Drawn) { numbers = append(numbers, m.ofDrawn(d, chip)) })
			return numbers
		})})
	}
	s.add(&field{name: labelText.String(), measure: labelText, texts: sync.OnceValue(func() []string {
		texts := make([]string, 0, rows)
		each(func(d *Drawn) { texts = append(texts, d.text()) })
		return texts
	})})
	return s
}

// ForShapes returns a filter for MatchDrawn alone, which is nil if there are no conditions.
func ForShapes(conditions []Condition, chip *layout.Chip) (*Filter, error) {
	filters, err := Bind([]*Source{OfChip(chip, 0, nil)}, conditions, func(string) {})
	if err != nil {
		return nil, err
	}
	return filters[0], nil
}

// MatchDrawn reports whether a shape or a label meets every condition of a chip's filter.
func (f *Filter) MatchDrawn(d *Drawn) bool {
	return f == nil || f.meets(func(t *test) bool {
		if t.field.measure == labelText {
			return t.holdsText(d.text())
		}
		return t.holdsNumber(t.field.measure.ofDrawn(d, f.source.chip))
	})
}

func (d *Drawn) text() string {
	if d.Label == nil {
		return ""
	}
	return d.Label.Text
}

func (m measure) ofDrawn(d *Drawn, chip *layout.Chip) float64 {
	switch {
	case d.Label != nil:
		return missing()
	case m == width:
		return chip.Microns(float64(d.Node.BoxOf(d.Shape, d.Transform).Width()))
	case m == height:
		return chip.Microns(float64(d.Node.BoxOf(d.Shape, d.Transform).Height()))
	}
	return chip.SquareMicrons(d.area())
}

func (d *Drawn) area() (sum float64) {
	if !d.Transform.OnGrid() || d.Node.Slanted(d.Shape) {
		shape := overlay.NewShape([][]layout.Ring{{d.Outline()}})
		return shape.Area()
	}
	var buffer [16]layout.Box
	for _, rect := range d.Node.AppendRects(buffer[:0], d.Shape) {
		sum += hierarchy.Widen(rect).Area()
	}
	return sum
}

package gds

import (
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/layout"
)

func (e *emitter) placement(p layout.Placement) {
	a := p.Array
	if a == nil || a.Columns == 1 && a.Rows == 1 {
		e.reference(SRef, p)
		e.end(p.Origin)
		return
	}
	columnEnd, columnsFit := stepped(p.Origin, a.ColumnStep, a.Columns)
	rowEnd, rowsFit := stepped(p.Origin, a.RowStep, a.Rows)
	switch {
	case e.err != nil:
	case (int64(a.Columns)/mostInARow+1)*(int64(a.Rows)/mostInARow+1) > mostOfArrays:
		e.refuse("an array of %d by %d", a.Columns, a.Rows)
	case a.Columns > mostInARow || a.Columns > 1 && !columnsFit:
		e.split(p, func(a *layout.Array) (*int32, [2]float64) { return &a.Columns, a.ColumnStep })
	case a.Rows > mostInARow || a.Rows > 1 && !rowsFit:
		e.split(p, func(a *layout.Array) (*int32, [2]float64) { return &a.Rows, a.RowStep })
	default:
		if a.Columns > 1 && columnEnd == p.Origin || a.Rows > 1 && rowEnd == p.Origin {
			e.Note("wrote an array with a step of zero, whose stacked copies are read as one")
		}
		e.reference(ARef, p)
		e.shorts(ColRow, uint16(a.Columns), uint16(a.Rows))
		e.end(p.Origin, columnEnd, rowEnd)
	}
}

// stepped returns from + count × step, or from and false if that leaves the grid.
func stepped(from layout.Point, step [2]float64, count int32) (layout.Point, bool) {
	x := float64(from.X) + math.Round(step[0]*float64(count))
	y := float64(from.Y) + math.Round(step[1]*float64(count))
	if min(x, y) < math.MinInt32 || max(x, y) > math.MaxInt32 {
		return from, false
	}
	return layout.Point{X: int32(x), Y: int32(y)}, true
}

// split writes an array as two halves, along the axis that it chooses.
func (e *emitter) split(p layout.Placement, axis func(*layout.Array) (count *int32, step [2]float64)) {
	first, second := p, p
	first.Array, second.Array = new(*p.Array), new(*p.Array)
	count, step := axis(first.Array)
	rest, _ := axis(second.Array)
	*count /= 2
	*rest -= *count
	var fits bool
	if second.Origin, fits = stepped(p.Origin, step, *count); !fits || step != [2]float64{math.Round(step[0]), math.Round(step[1])} {
		e.refuse("an array of cell %q, which is too long", e.Name(p.Cell))
		return
	}
	e.placement(first)
	e.placement(second)
}

func (e *emitter) reference(kind Type, p layout.Placement) {
	e.shorts(kind)
	e.text(SName, e.Name(p.Cell))
	turn := library.TurnOf(p)
	if p.Mirror {
		e.shorts(STrans, mirrorBit)
	} else if turn != (layout.Free{Scale: 1}) {
		e.shorts(STrans, 0)
	}
	if turn.Scale != 1 {
		e.reals(Mag, turn.Scale)
	}
	if turn.Degrees != 0 {
		e.reals(Angle, turn.Degrees)
	}
}

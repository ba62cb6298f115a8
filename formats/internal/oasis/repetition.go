package oasis

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

// repetition is a lattice, or a list of offsets as one row. The zero value is not set.
type repetition struct {
	columns, rows       int64
	columnStep, rowStep xy
	offsets             []xy // empty for a lattice
	stacks              bool // a step is zero
}

func (p *repetition) regular() bool { return len(p.offsets) == 0 }

func (p *repetition) count() int64 { return p.columns * p.rows }

func (p *repetition) offset(column, row int64) xy {
	if p.regular() {
		return p.columnStep.times(column).plus(p.rowStep.times(row))
	}
	return p.offsets[column]
}

func (p *repetition) array() layout.Array {
	return layout.Array{
		Columns: int32(p.columns), ColumnStep: [2]float64{float64(p.columnStep.x), float64(p.columnStep.y)},
		Rows: int32(p.rows), RowStep: [2]float64{float64(p.rowStep.x), float64(p.rowStep.y)},
	}
}

func (r *reader) repetition(p *repetition) {
	kind := r.unsigned()
	if kind == 0 {
		if p.rows == 0 {
			r.unset("repetition")
		}
		return
	}
	*p = repetition{columns: 1, rows: 1, offsets: p.offsets[:0]}
	switch kind {
	case 1:
		p.columns, p.rows = r.dimension(), r.dimension()
		p.columnStep.x, p.rowStep.y = r.length(), r.length()
	case 2:
		p.columns, p.columnStep.x = r.dimension(), r.length()
	case 3:
		p.rows, p.rowStep.y = r.dimension(), r.length()
	case 8:
		p.columns, p.rows = r.dimension(), r.dimension()
		p.columnStep, p.rowStep = r.delta(), r.delta()
	case 9:
		p.columns, p.columnStep = r.dimension(), r.delta()
	case 4, 5, 6, 7, 10, 11:
		r.offsets(p, kind)
		return
	default:
		r.malformed("OASIS has no repetition of type %d", kind)
	}
	p.stacks = p.columns > 1 && p.columnStep == xy{} || p.rows > 1 && p.rowStep == xy{}
	// Only the check for range is wanted here.
	r.stepped(r.stepped(xy{}, p.columnStep, p.columns-1), p.rowStep, p.rows-1)
}

// unstacked returns p, which may be nil, without its steps of zero.
func (r *reader) unstacked(p *repetition, what string) *repetition {
	if p == nil || !p.stacks {
		return p
	}
	r.b.Warn("%s that is repeated with a step of zero is read once, as KLayout does", what)
	r.charge(nameSize)
	q := *p
	q.stacks = false
	if !q.regular() {
		r.charge(16 * q.columns)
		q.offsets = slices.Compact(slices.Clone(q.offsets))
		q.columns = int64(len(q.offsets))
		return &q
	}
	if q.columnStep == (xy{}) {
		q.columns = 1
	}
	if q.rowStep == (xy{}) {
		q.rows = 1
	}
	return &q
}

func (r *reader) dimension() int64 {
	n := r.unsigned()
	if n > math.MaxInt32-2 {
		r.malformed("a repetition has more than %d members in a row", math.MaxInt32)
		return 1
	}
	return int64(n) + 2
}

// offsets reads the steps of an uneven repetition: along x (types 4 and 5), along y (6 and 7)
// or in any direction. Those of the odd types are multiples of a grid.
func (r *reader) offsets(p *repetition, kind uint64) {
	steps, grid := r.count()+1, int64(1)
	if kind&1 == 1 {
		grid = r.length()
	}
	p.offsets = append(room(r, p.offsets, steps+1), xy{})
	var at, step xy
	for ; steps > 0 && r.err == nil; steps-- {
		switch {
		case kind < 6:
			step.x = r.length()
		case kind < 8:
			step.y = r.length()
		default:
			step = r.delta()
		}
		p.stacks = p.stacks || step == xy{} || grid == 0
		at = r.stepped(at, step, grid)
		p.offsets = append(p.offsets, at)
	}
	p.columns = int64(len(p.offsets))
}

package layout

import "math"

// Placement draws a cell inside another: mirrored in the x axis, then scaled and turned
// anticlockwise, then moved to Origin.
type Placement struct {
	Cell     *Cell
	Origin   Point
	Mirror   bool
	Quarters uint8  // the turn, in right angles from 0 to 3; 0 when Free is set
	Line     int32  // in a text file; otherwise 0
	Free     *Free  // nil unless the cell is scaled, or turned by other than right angles
	Array    *Array // nil for a single placement
}

// Free is a turn and a scale that take shapes off the grid.
type Free struct{ Degrees, Scale float64 }

// Array repeats a placement on a lattice. The steps are in the parent's frame, so turning
// and mirroring the cell leave them alone. GDSII allows steps that are not whole.
type Array struct {
	Columns, Rows       int32      // at least 1
	ColumnStep, RowStep [2]float64 // x and y
}

// Offset returns how far a member lies from the placement's origin.
func (a *Array) Offset(column, row int32) (x, y int64) {
	along := func(axis int) int64 {
		return int64(math.Round(float64(column)*a.ColumnStep[axis])) + int64(math.Round(float64(row)*a.RowStep[axis]))
	}
	return along(0), along(1)
}

// Package scene turns chips and maps into one kind of drawing of bounded size. A chip keeps
// its hierarchy, so that one of many millions of shapes usually fits whole.
package scene

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Scene is a drawing. Coordinates in its cells are whole numbers.
type Scene struct {
	Layers []Layer
	Cells  []Cell // each after all that it places
	Roots  []Root
	// LeastView is the side of the smallest view that still shows what a place is; 0 if unknown.
	LeastView float64

	Items, Omitted int // the shapes and placements that the inputs store, and those left out
	Cost           int // about how many numbers the scene holds
	Surrounded     int // if any were left out, the windows whose surroundings were kept
}

// Layer is a layer of a chip or a table of a map.
type Layer struct {
	layout.Layer
	Input int // which of the files it is in
}

// Root is a cell to draw, whose coordinates times Scale are in the unit of the findings.
type Root struct {
	Top   string // the top cell that it stands for; empty for a map
	Cell  int
	Scale float64
}

// Cell holds shapes, and placements of other cells.
type Cell struct {
	Bounds result.Box
	Shapes []Shapes
	Groups []Group
}

// Shapes is what a cell draws on one layer.
type Shapes struct {
	Layer   int
	Rects   []layout.Box
	Figures []Figure
}

// Figure is a polygon, whose outlines run anticlockwise and holes clockwise, or a set of lines.
type Figure struct {
	Feature int // the position in a map's table; 0 on a chip
	Lines   bool
	Rings   [][]layout.XY
}

// Group is the placements of one cell that differ only in their origin.
type Group struct {
	Cell    int
	Turn    hierarchy.Affine // with no shift
	Array   layout.Array     // 1 by 1 for single placements
	Origins []layout.Point
}

// Window is a place whose surroundings matter most, in the unit of the findings.
type Window struct {
	Top string
	Box result.Box
}

// Nowhere returns the box that a Union leaves out.
func Nowhere() result.Box { return result.Box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)} }

// Union returns the smallest box around both.
func Union(a, b result.Box) result.Box {
	return result.Box{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}
}

// Size is the longer side of a box.
func Size(b result.Box) float64 { return max(b[2]-b[0], b[3]-b[1]) }

// Bounds returns the box around a root in the unit of the findings.
func (s *Scene) Bounds(root Root) result.Box {
	b := s.Cells[root.Cell].Bounds
	return result.Box{b[0] * root.Scale, b[1] * root.Scale, b[2] * root.Scale, b[3] * root.Scale}
}

// isAnticlockwise measures from the first point, so that a small ring far out keeps its digits.
func isAnticlockwise(ring []layout.XY) bool {
	area := 0.0
	for i := 2; i < len(ring); i++ {
		area += (ring[i-1].X-ring[0].X)*(ring[i].Y-ring[0].Y) - (ring[i].X-ring[0].X)*(ring[i-1].Y-ring[0].Y)
	}
	return area >= 0
}

package extent

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

// point is not rounded, since a shape is rounded only once, in the top cell's frame.
type point struct{ x, y float64 }

func (p point) plus(q point) point { return point{p.x + q.x, p.y + q.y} }

func (p point) mapped(matrix hierarchy.Affine) point {
	x, y := matrix.Point(p.x, p.y)
	return point{x, y}
}

type hullKey struct {
	cell  *layout.Cell
	layer int
}

// hull returns the convex hull of a layer of a cell that has been surveyed. It is not whole if ctx ends.
func (s *Survey) hull(ctx context.Context, cell *layout.Cell, layer int) []point {
	if hull, ok := s.hulls[hullKey{cell, layer}]; ok {
		return hull
	}
	var c cloud
	for i := range cell.Shapes {
		if cell.Shapes[i].Layer == layer {
			s.eachShape(&cell.Shapes[i], c.addShape)
		}
	}
	for i := 0; i < len(cell.Placements) && ctx.Err() == nil; i++ {
		p := &cell.Placements[i]
		matrix, offsets := matrixOf(p), lattice(p)
		distinct := slices.Compact(offsets[:])
		for _, q := range s.hull(ctx, p.Cell, layer) {
			for _, offset := range distinct {
				c.add(q.mapped(matrix).plus(offset))
			}
		}
	}
	c.reduce()
	s.hulls[hullKey{cell, layer}] = slices.Clone(c.points)
	return s.hulls[hullKey{cell, layer}]
}

// cloud is a set of points, which from time to time drops those inside its hull.
type cloud struct {
	points []point
	kept   int // by the last reduction
}

func (c *cloud) addShape(bounds layout.Box, ring []layout.Point) {
	if ring == nil {
		for _, corner := range corners(bounds) {
			c.add(corner)
		}
	}
	for _, p := range ring {
		c.add(point{float64(p.X), float64(p.Y)})
	}
}

func (c *cloud) add(p point) {
	if c.points = append(c.points, p); len(c.points) > 2*c.kept+1024 {
		c.reduce()
	}
}

// reduce keeps the lower and the upper chain of the hull, by Andrew's method.
func (c *cloud) reduce() {
	if len(c.points) < 3 {
		return
	}
	slices.SortFunc(c.points, func(p, q point) int { return cmp.Or(cmp.Compare(p.x, q.x), cmp.Compare(p.y, q.y)) })
	var hull []point
	for range 2 {
		start := len(hull)
		for _, p := range c.points {
			for len(hull) >= start+2 && !turnsLeft(hull[len(hull)-2], hull[len(hull)-1], p) {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(c.points)
	}
	c.points, c.kept = append(c.points[:0], hull...), len(hull)
}

func turnsLeft(a, b, c point) bool {
	return float64((b.x-a.x)*(c.y-a.y)) > float64((b.y-a.y)*(c.x-a.x))
}

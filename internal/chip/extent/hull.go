package extent

import (
	"cmp"
	"context"
	"math"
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

type box struct{ low, high point }

func nowhere() box { return box{point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}} }

func widen(b layout.Box) box {
	return box{point{float64(b.MinX), float64(b.MinY)}, point{float64(b.MaxX), float64(b.MaxY)}}
}

func (b box) empty() bool { return b.low.x > b.high.x }

func (b box) fits32() bool {
	return min(b.low.x, b.low.y) > math.MinInt32-0.5 && max(b.high.x, b.high.y) < math.MaxInt32+0.5
}

func (b box) corners() [4]point {
	return [4]point{b.low, {b.high.x, b.low.y}, b.high, {b.low.x, b.high.y}}
}

func (b box) with(p point) box {
	return box{point{min(b.low.x, p.x), min(b.low.y, p.y)}, point{max(b.high.x, p.x), max(b.high.y, p.y)}}
}

func (b box) around(points [4]point) box {
	for _, p := range points {
		b = b.with(p)
	}
	return b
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
		corners := slices.Compact(offsets[:])
		for _, q := range s.hull(ctx, p.Cell, layer) {
			for _, offset := range corners {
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
		for _, corner := range widen(bounds).corners() {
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

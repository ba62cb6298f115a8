package engine

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// follow goes on into the tiles of other shards, until the objects that touch this shard's tiles are whole.
func (p *pass) follow(ctx context.Context, own []int, roots []*step, harvests []harvest) error {
	index := p.indexed(p.all())
	for i := range roots {
		h, done := &harvests[i], map[int]bool{}
		for _, number := range own {
			done[number] = true
		}
		for len(h.crossing) > 0 {
			var next []int
			for _, b := range h.crossing {
				for _, number := range index(b) {
					if !done[number] {
						done[number], next = true, append(next, number)
					}
				}
			}
			h.crossing = nil
			if err := p.reap(ctx, next, roots[i:i+1], harvests[i:i+1], nil); err != nil {
				return err
			}
		}
	}
	return nil
}

// indexed returns a function that lists which of some tiles touch a box.
func (p *pass) indexed(numbers []int) func(hierarchy.Box) []int {
	cornersOf := func(b shape.Box) []int32 { return []int32{b.MinX, b.MinY, b.MaxX, b.MaxY} }
	var corners []int32
	for _, number := range numbers {
		corners = append(corners, cornersOf(p.tiles[number].Core.Narrow())...)
	}
	index := boxindex.Build(p.session.options.Index, 2, corners, 1)
	return func(b hierarchy.Box) (touching []int) {
		for _, i := range index.Append(nil, cornersOf(b.Narrow()), true) {
			touching = append(touching, numbers[i])
		}
		return touching
	}
}

// owner tells whether a point is in one of some tiles. One on a border belongs to the tile above or to the right.
func (p *pass) owner(numbers []int) func(shape.Point) bool {
	index := p.indexed(numbers)
	return func(at shape.Point) bool {
		x, y := int64(at.X), int64(at.Y)
		return slices.ContainsFunc(index(hierarchy.Box{MinX: x, MinY: y, MaxX: x, MaxY: y}), func(number int) bool {
			core := p.tiles[number].Core
			return x < core.MaxX && y < core.MaxY
		})
	}
}

package engine

import (
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// Cover measures regions without putting them together. It visits the area of each in each of some boxes
// that cover them, from one goroutine and in an order that does not depend on the number of workers.
// Of the cutting it heeds Lattice and Within.
func (s *Session) Cover(ctx context.Context, nodes []*graph.Node, cutting tiling.Cutting,
	visit func(position int, box hierarchy.Box, area float64),
) error {
	var roots []*step
	for _, node := range nodes {
		roots = append(roots, s.stepOf(node))
	}
	p, err := s.plan(ctx, roots, cutting)
	if err != nil {
		return err
	}
	areas := make([][]float64, len(p.tiles))
	var known sync.Map // the area by the key of a tile, where nothing else matters
	err = p.run(ctx, p.all(), s.options.Progress, func(t *tile, number int) error {
		areas[number] = make([]float64, len(roots))
		for i, root := range roots {
			var key digest
			if p.store != nil {
				key = t.keyOf(root)
			}
			if area, found := known.Load(key); found {
				areas[number][i] = area.(float64)
				continue
			}
			v := t.value(root, rootHalo)
			if areas[number][i] = v.AreaIn(t.window(0)); p.store != nil && len(v.uses) == 0 {
				known.Store(key, areas[number][i])
			}
		}
		return nil
	})
	for number, list := range areas {
		for i, area := range list {
			if area > 0 && err == nil {
				visit(i, p.tiles[number].Core, area)
			}
		}
	}
	return err
}

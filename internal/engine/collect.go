package engine

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/result"
)

// outcome is what a tile finds of a root, in the tile's frame.
type outcome struct {
	fragments *shape.Layer
	bounds    shape.Box // of the root's layer near the core
	uses      []use
	notes     []bool      // of largeParts
	patch     *nets.Patch // of netPatches
}

// reporter gets a root's layer. A shard has the objects whose first point it owns, and may have others.
type reporter func(root *step, found *shape.Layer, owns func(shape.Point) bool) error

// collect works out roots in one pass, and reports each. For guards it only notes whether they are empty.
func (s *Session) collect(
	ctx context.Context,
	roots, guards []*step,
	shard result.Shard,
	progress func(done, total int),
	report reporter,
) error {
	settle(slices.Concat(roots, guards))
	// Shards must cut the same tiles, whatever each has learned so far.
	skipped := func(st *step) bool {
		return !st.local || shard.Count <= 1 && (st.whole.Load() != nil || st.global.Load())
	}
	tiled := slices.DeleteFunc(slices.Concat(roots, guards), skipped)
	p, err := s.plan(ctx, tiled, tiling.Cutting{})
	if err != nil {
		return err
	}
	first, end := tiling.Share(p.tiles, shard.Index, shard.Count)
	own := p.all()[first:end]
	harvests := make([]harvest, len(tiled))
	for i, st := range tiled {
		harvests[i].isGuard = !slices.Contains(roots, st)
	}
	if err := p.reap(ctx, own, tiled, harvests, progress); err != nil {
		return err
	}
	owns := func(shape.Point) bool { return true }
	if shard.Count > 1 {
		if err := p.follow(ctx, own, tiled, harvests); err != nil {
			return err
		}
		owns = p.owner(own)
	}
	for i, st := range tiled {
		// Tiles can disagree about a sliver that rounding makes or removes.
		if st.Kind == shape.Region && !shape.Closed(harvests[i].fragments) {
			st.global.Store(true)
			st.nonEmpty.Store(false)
		}
		if shard.Count <= 1 && !st.global.Load() && !st.nonEmpty.Load() {
			st.whole.CompareAndSwap(nil, shape.Nothing(st.Kind))
		}
	}
	untiled := slices.DeleteFunc(slices.Clone(roots), func(root *step) bool { return root.local && !root.global.Load() })
	err = pool.Run(ctx, s.options.Jobs, len(untiled), func(_, i int) error {
		_, err := s.flat(ctx, untiled[i], true)
		return err
	})
	if err != nil {
		return err
	}
	for _, root := range roots {
		var found *shape.Layer
		rootOwns := owns
		if i := slices.Index(tiled, root); i >= 0 && !root.global.Load() {
			found, harvests[i].fragments = shape.Assemble(root.Kind, harvests[i].fragments), nil
		} else if found, err = s.flat(ctx, root, false); err != nil {
			return err
		} else if i < 0 && shard.Count > 1 {
			rootOwns = func(shape.Point) bool { return shard.Index == 0 }
		}
		if err := report(root, found, rootOwns); err != nil {
			return err
		}
	}
	return nil
}

// workOut finds a root's outcome on the tile at hand. It is nothing once the tiles have given up on the root.
func (t *tile) workOut(root *step) (o outcome, found bool) {
	switch root.Op {
	case largeParts:
		return t.largeParts(root)
	case netPatches:
		return t.patch(root)
	}
	for need := int64(rootHalo); t.err == nil && !root.global.Load(); {
		var v value
		if at := slices.IndexFunc(t.values[root], func(v value) bool { return v.halo >= need }); at >= 0 {
			v = t.values[root][at]
		} else {
			v = t.compute(root, need)
		}
		view := shape.View{Known: t.window(v.halo), Wanted: t.window(0)}
		near := shape.Cut(v.Bounds(), t.window(rootHalo))
		if root.Check.WholeEdges {
			// A pair is found where its edges are too close, and they may lie anywhere.
			return outcome{fragments: v.Layer, bounds: near, uses: v.uses}, true
		}
		if fragments, whole := v.Fragments(view); whole {
			return outcome{fragments: fragments, bounds: near, uses: v.uses}, true
		}
		if need = max(2*v.halo, t.halo/4); t.coversMuch(need) {
			root.global.Store(true)
		}
	}
	return noOutcome(root), false
}

func noOutcome(root *step) outcome {
	nothing := shape.Nothing(root.Kind)
	return outcome{fragments: nothing, bounds: nothing.Bounds()}
}

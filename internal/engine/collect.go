package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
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

// harvest is what the tiles found of one root, in the top's frame.
type harvest struct {
	lock      sync.Mutex
	fragments []*shape.Layer
	isGuard   bool            // only whether there is anything matters
	crossing  []hierarchy.Box // what reaches a core's border, so that other tiles hold more of it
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

// reap adds what some tiles find of each root to its harvest.
func (p *pass) reap(
	ctx context.Context,
	numbers []int,
	roots []*step,
	harvests []harvest,
	progress func(done, total int),
) error {
	type awaiting struct {
		root int
		outcome
	}
	// The verdicts need the parts of all tiles.
	var g *guessing
	if len(numbers) == len(p.tiles) {
		g = &guessing{gathered: map[*step]*gathering{}}
	}
	unconfirmed := make([][]awaiting, len(p.tiles))
	err := p.run(ctx, numbers, progress, func(t *tile, number int) error {
		t.guessing = g
		for n := range roots {
			// Workers start at different roots, so that they seldom wait for the same whole layer.
			i := (n + t.turn*len(roots)/t.turns) % len(roots)
			if harvests[i].isGuard && roots[i].nonEmpty.Load() {
				continue
			}
			if g != nil && slices.ContainsFunc(roots[i].wholes, func(st *step) bool { return st.busy.Load() }) {
				unconfirmed[number] = append(unconfirmed[number], awaiting{root: i}) // rather than wait
			} else if o := t.outcomeOf(roots[i]); g != nil && o.restsOnGuess() {
				unconfirmed[number] = append(unconfirmed[number], awaiting{i, o})
			} else {
				harvests[i].add(t, roots[i], o)
			}
		}
		t.gather(number)
		return nil
	})
	if err != nil || g == nil {
		return err
	}
	g.finish()
	numbers = slices.DeleteFunc(p.all(), func(number int) bool { return unconfirmed[number] == nil })
	return p.run(ctx, numbers, nil, func(t *tile, number int) error {
		for _, a := range unconfirmed[number] {
			harvests[a.root].add(t, roots[a.root], t.confirmed(roots[a.root], a.outcome))
		}
		return nil
	})
}

// add takes a root's outcome on the tile at hand.
func (h *harvest) add(t *tile, root *step, o outcome) {
	if !o.fragments.Empty() {
		root.nonEmpty.Store(true)
	}
	if o.bounds.Empty() || h.isGuard {
		return
	}
	fragments := o.fragments.Moved(int32(t.core.MinX), int32(t.core.MinY))
	h.lock.Lock()
	defer h.lock.Unlock()
	if !fragments.Empty() {
		h.fragments = append(h.fragments, fragments)
	}
	if !shape.Within(o.bounds, t.window(0)) {
		h.crossing = append(h.crossing, hierarchy.Widen(o.bounds).Moved(t.core.MinX, t.core.MinY))
	}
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

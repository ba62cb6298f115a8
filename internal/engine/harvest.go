package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// harvest is what the tiles found of one root, in the top's frame.
type harvest struct {
	lock      sync.Mutex
	fragments []*shape.Layer
	isGuard   bool            // only whether there is anything matters
	crossing  []hierarchy.Box // what reaches a core's border, so that other tiles hold more of it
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

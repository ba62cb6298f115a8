// Package engine works out the nodes of a graph on chips.
//
// A pass cuts the chip into tiles. A tile asks for a node's value within some distance of its core,
// its halo; the node asks its inputs for that halo plus its own reach, down to the drawn shapes.
// Where a window cannot decide, say about a polygon that leaves it, the tile looks further. Once that
// costs too much, the node is decided from the parts that all tiles see, or else on its whole inputs.
// Tiles with the same content are worked out once. No result depends on the tiles.
package engine

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// Options says how to do the work. None of them changes a result.
type Options struct {
	Jobs     int
	Index    boxindex.Kind
	Side     int64 // of a tile, in database units; 0 lets the tiles follow the content
	NoReuse  bool
	Store    *Store // keeps results beyond the session; may be nil
	Progress func(done, total int)

	patient bool // for tests: tiles look as far as they must, whatever that costs
}

// Session holds chips that share a frame, and what is known of nodes on them.
// Its methods are for one goroutine at a time.
type Session struct {
	options Options
	sources []*source
	store   *Store // nil without reuse

	expected chan *sheet // while Foresee is on

	lock      sync.Mutex // for steps and guards
	steps     map[[32]byte]*step
	guards    graph.Graph
	measuring []*step          // the operations that measure nets
	asked     map[digest][]int // for each wiring, the inputs that some operation measures

	guesses        sync.Map // the layers of guesses, by their digests
	keptBytes      atomic.Int64
	reused, worked atomic.Int64
}

// New returns a session without chips.
func New(options Options) *Session {
	s := &Session{options: options, steps: map[[32]byte]*step{}, asked: map[digest][]int{}}
	if !options.NoReuse {
		s.store = cmp.Or(options.Store, new(Store))
		s.store.startRun()
	}
	return s
}

// Flat returns a node's whole layer, in the top's frame.
func (s *Session) Flat(ctx context.Context, node *graph.Node) (*shape.Layer, error) {
	return s.flat(ctx, s.stepOf(node), false)
}

// IsEmpty reports whether a node's layer holds nothing. It stops at the first thing that it finds.
func (s *Session) IsEmpty(ctx context.Context, node *graph.Node) (bool, error) {
	return s.isEmpty(ctx, s.stepOf(node))
}

// Run works out many nodes together, and emits the layer of each that is not empty, from one goroutine.
// A shard's layer may hold more than its share, which is the objects whose first point it owns.
func (s *Session) Run(ctx context.Context, nodes []*graph.Node, shard result.Shard,
	emit func(position int, found *shape.Layer, owns func(shape.Point) bool) error,
) error {
	positions := map[*step][]int{}
	var early, late []*step
	for i, node := range nodes {
		root := s.stepOf(node)
		if positions[root] = append(positions[root], i); len(positions[root]) > 1 {
			continue
		}
		if root.late || root.needsWhole && shard.Count > 1 {
			late = append(late, root)
		} else {
			early = append(early, root)
		}
	}
	report := func(root *step, found *shape.Layer, owns func(shape.Point) bool) error {
		for _, position := range positions[root] {
			if found.Empty() {
				break
			}
			if err := emit(position, found, owns); err != nil {
				return err
			}
		}
		return nil
	}
	// The guards of the late roots join the first pass, since they read the same layers.
	var guards []*step
	if shard.Count <= 1 {
		guards = guardsUnder(late)
	} else {
		late = shareOf(late, shard)
	}
	if err := s.collect(ctx, early, guards, shard, s.options.Progress, report); err != nil {
		return err
	}
	return s.collect(ctx, late, nil, result.Shard{}, s.options.Progress, report)
}

// shareOf deals out rules that need the whole chip.
func shareOf(roots []*step, shard result.Shard) (share []*step) {
	for i, root := range roots {
		if shard.Owns(i) {
			share = append(share, root)
		}
	}
	return share
}

// Reuse returns how many results of one node on one tile were found in the store, and how many were worked out.
func (s *Session) Reuse() (reused, worked int64) { return s.reused.Load(), s.worked.Load() }

// Costs returns the processor time spent on each list of nodes. Lists that share a node share its time evenly.
func (s *Session) Costs(lists [][]*graph.Node) []time.Duration {
	users := map[*step][]int{}
	for i, nodes := range lists {
		var roots []*step
		for _, node := range nodes {
			roots = append(roots, s.stepOf(node))
		}
		each(slices.Concat(roots, guardsUnder(roots)), func(st *step) bool {
			users[st] = append(users[st], i)
			return true
		})
	}
	costs := make([]time.Duration, len(lists))
	for st, list := range users {
		for _, i := range list {
			costs[i] += time.Duration(st.spent.Load() / int64(len(list)))
		}
	}
	return costs
}

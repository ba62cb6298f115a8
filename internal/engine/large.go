package engine

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// verdicts is the two steps by which tiles agree on the large pieces that a selection or a filter keeps.
type verdicts struct {
	size  int64 // from which on a piece is large
	parts *step // its outcome on a tile is the parts of large pieces there
	kept  *step // its whole layer is shape.Verdicts.Kept
}

// The operations of those steps.
const (
	largeParts graph.Op = "large_parts"
	keptParts  graph.Op = "kept_parts"
)

// judgeOf returns nil for a node that cannot be decided by parts.
func judgeOf(n *graph.Node) shape.Judge {
	switch {
	case n.Kind != shape.Region:
	case n.Op == graph.Select && selectionOf(n).ByParts():
		return selectionOf(n)
	case n.Op == graph.Filter && filterOf(n).ByParts():
		return filterOf(n)
	}
	return nil
}

// verdictsOf makes the steps for pieces that are longer than size. It works nothing out.
func (s *Session) verdictsOf(st *step, size int64) *verdicts {
	s.lock.Lock()
	defer s.lock.Unlock()
	v := &verdicts{size: size}
	made := func(op graph.Op) *step {
		key := sha256.Sum256(fmt.Appendf(nil, "%s %d %x", op, size, st.Key))
		if s.steps[key] == nil {
			s.steps[key] = &step{
				Node: &graph.Node{Op: op, Key: key}, inputs: st.inputs, period: st.period, weight: st.weight, drawn: st.drawn,
				local: op == largeParts, serves: st, size: size,
				name: digestOf(fmt.Appendf(nil, "%s %d %x", op, size, st.name)),
			}
		}
		return s.steps[key]
	}
	v.parts, v.kept = made(largeParts), made(keptParts)
	return v
}

// applyWithVerdicts is apply that settles large pieces, if the step has verdicts. It adds what that takes to v.uses.
func (t *tile) applyWithVerdicts(st *step, layers []*shape.Layer, view shape.View, seen int64, v *value,
) (l *shape.Layer, decided bool, err error) {
	verdicts := st.verdicts.Load()
	if verdicts != nil && t.mayGuess(verdicts) {
		view.Large = &shape.Verdicts{Size: verdicts.size}
	}
	l, decided, err = apply(t.ctx, st.Node, layers, view, [2]int64{-t.core.MinX, -t.core.MinY})
	switch {
	case decided && view.Large != nil && len(view.Large.Guesses) > 0:
		v.uses = joined(v.uses, []use{t.guessed(verdicts, view.Large.Guesses)})
	case !decided && verdicts != nil && (view.Large == nil || view.Large.NoRoom):
		kept := t.value(verdicts.kept, seen)
		view.Large, v.uses = &shape.Verdicts{Size: verdicts.size, Kept: kept.Layer}, joined(v.uses, kept.uses)
		if !st.global.Load() {
			return apply(t.ctx, st.Node, layers, view, [2]int64{})
		}
	}
	return l, decided, err
}

// errBent ends the work by parts, where the border of a core would bend an edge.
var errBent = errors.New("a slanted edge has no grid point on the border of a tile")

// decideLarge works out the whole layer of a step of keptParts.
func (s *Session) decideLarge(ctx context.Context, kept *step) (*shape.Layer, error) {
	st := kept.serves
	parts := s.verdictsOf(st, kept.size).parts
	gathered := parts.gathered.Swap(nil)
	if gathered == nil {
		p, err := s.plan(ctx, []*step{parts}, tiling.Cutting{})
		if err != nil {
			return nil, err
		}
		gathered = &gathering{p, make([]outcome, len(p.tiles))}
	}
	tiles := make([]shape.Parts, len(gathered.tiles))
	err := gathered.run(ctx, gathered.all(), nil, func(t *tile, number int) error {
		o := t.confirmed(parts, gathered.outcomes[number])
		if tiles[number] = (shape.Parts{Core: t.core.Narrow(), Layer: o.fragments, Notes: o.notes}); parts.global.Load() {
			st.global.Store(true)
			return errBent
		}
		return nil
	})
	switch {
	case errors.Is(err, errBent):
		return shape.Nothing(shape.Region), nil
	case err != nil:
		return nil, err
	}
	return shape.Decide(tiles, judgeOf(st.Node), kept.size, st.Apart), nil
}

// partsKey lets the steps that judge one layer share its large parts on a tile.
type partsKey struct {
	layer *shape.Layer
	size  int64
	apart bool
}

// largeParts finds the outcome of a step of that operation.
func (t *tile) largeParts(parts *step) (o outcome, found bool) {
	st := parts.serves
	subjects, core := t.withWholeSlants(st.inputs[0]), t.window(0)
	var other value
	key := partsKey{subjects.Layer, parts.size, st.Apart}
	if _, known := t.parts[key]; !known {
		t.parts[key], _ = shape.LargeParts(subjects.Layer, core, parts.size, st.Apart)
	}
	o.fragments, found = t.parts[key], t.parts[key] != nil
	if found && !o.fragments.Empty() && len(st.inputs) > 1 {
		other = t.withWholeSlants(st.inputs[1])
		found = !shape.BendsAcross(subjects.Layer, other.Layer, core)
	}
	if o.uses = joined(subjects.uses, other.uses); !found {
		parts.global.Store(true)
		return noOutcome(parts), false
	}
	defer st.clock(time.Now())
	if o.bounds = o.fragments.Bounds(); !o.fragments.Empty() {
		o.notes = judgeOf(st.Node).Notes(o.fragments, other.Layer)
	}
	return o, true
}

// withWholeSlants returns a value that shows all of each slanted edge in the core.
func (t *tile) withWholeSlants(st *step) value {
	v := t.value(st, rootHalo)
	for v.halo < maxHalo/4 && v.Clearance(t.window(0), t.window(v.halo), true) < rootHalo {
		v = t.value(st, 2*v.halo)
	}
	return v
}

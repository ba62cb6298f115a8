package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

const (
	keptLimit = 256 << 20 // bytes of whole layers that are kept in case they are asked for again
	flatLimit = 6e7       // shapes or labels that are taken one by one; more would exhaust memory
)

var errTooFar = errors.New("a rule reaches over 268 million database units, which is too far")

// flat returns a step's whole layer. With keep it stays at hand, whatever its size.
func (s *Session) flat(ctx context.Context, st *step, keep bool) (*shape.Layer, error) {
	if whole := st.whole.Load(); whole != nil {
		return whole, nil
	}
	if !st.local || st.global.Load() {
		return s.global(ctx, st)
	}
	st.passLock.Lock()
	defer st.passLock.Unlock()
	whole := st.whole.Load()
	if whole != nil {
		return whole, nil
	}
	take := func(_ *step, l *shape.Layer, _ func(shape.Point) bool) error {
		whole = l
		return nil
	}
	err := s.collect(ctx, []*step{st}, nil, result.Shard{}, nil, take)
	if err == nil {
		s.remember(st, whole, keep)
	}
	return whole, err
}

func (s *Session) remember(st *step, whole *shape.Layer, always bool) {
	if size := int64(whole.Bytes()); always || whole.Empty() || s.keptBytes.Load()+size <= keptLimit {
		s.keptBytes.Add(size)
		st.whole.CompareAndSwap(nil, whole)
	}
}

// global works a step out at once, from its whole inputs.
func (s *Session) global(ctx context.Context, st *step) (*shape.Layer, error) {
	st.globalLock.Lock()
	defer st.globalLock.Unlock()
	if whole := st.whole.Load(); whole != nil {
		return whole, nil
	}
	st.busy.Store(true)
	defer st.busy.Store(false)
	whole, err := s.fromWholeInputs(ctx, st)
	if err != nil {
		return nil, err
	}
	if st.local && st.Kind != shape.Region { // the same objects as tiles would have given
		whole = shape.Assemble(st.Kind, []*shape.Layer{whole})
	}
	s.remember(st, whole, true)
	return whole, nil
}

func (s *Session) fromWholeInputs(ctx context.Context, st *step) (l *shape.Layer, err error) {
	if st.Op == graph.Input {
		return s.wholeInput(ctx, st)
	}
	if needsSession(st.Op) {
		return s.withProperties(ctx, st)
	}
	if st.Op == keptParts {
		return s.decideLarge(ctx, st)
	}
	if st.guard != nil {
		if empty, err := s.isEmpty(ctx, st.guard); empty || err != nil {
			return shape.Nothing(st.Kind), err
		}
	}
	operands := make([]*shape.Layer, len(st.inputs))
	operand := func(i int) *shape.Layer {
		if operands[i] == nil && err == nil {
			operands[i], err = s.flat(ctx, st.inputs[i], false)
		}
		if err != nil {
			return shape.Nothing(st.inputs[i].Kind)
		}
		return operands[i]
	}
	// A selection by nothing is settled without a look at its subjects.
	if st.Op == graph.Select && operand(1).Empty() {
		if st.Shortcut(func(i int) bool { return i == 1 }) == graph.GivesNothing {
			return shape.Nothing(st.Kind), err
		}
	}
	switch keep := st.shortcut(func(i int) bool { return operand(i).Empty() }); {
	case keep == graph.GivesNothing:
		return shape.Nothing(st.Kind), err
	case keep >= 0:
		l = operand(keep)
		return l, err
	}
	growth, _ := growthOf(st.Node)
	for i := range operands {
		o := operand(i)
		if !o.Empty() && growth > 0 && !hierarchy.Everywhere().Contains(hierarchy.Widen(o.Bounds()).Grown(growth)) {
			return nil, fmt.Errorf("%s: %w", st.Op, hierarchy.ErrRange)
		}
	}
	if err != nil {
		return nil, err
	}
	defer st.clock(time.Now())
	l, _, err = apply(ctx, st.Node, operands, shape.Whole(), [2]int64{})
	return l, err
}

func (s *Session) wholeInput(ctx context.Context, st *step) (*shape.Layer, error) {
	if st.Kind == shape.Texts {
		return s.sources[st.Source].texts(st.Layers)
	}
	if st.weight > flatLimit {
		return nil, fmt.Errorf("a rule needs all %.0f shapes of a layer at once, which is too many", st.weight)
	}
	if err := s.prepare(ctx, st.sheets); err != nil {
		return nil, err
	}
	defer st.clock(time.Now())
	var w drafter
	if st.Kind == shape.Region {
		var d drawing
		w.draw(&d, st.sheets, hierarchy.Everywhere(), 0, 0)
		return w.merge(&d), nil
	}
	var polygons []shape.Polygon
	w.walker.Visit = func(in *hierarchy.Instance, drawn *hierarchy.Shape) bool {
		polygons = append(polygons, shape.PolygonIn(in.Node.AppendOutline(nil, drawn, in.Transform)))
		return true
	}
	for _, sheet := range st.sheets {
		w.walker.Walk(&sheet.tree.Top, hierarchy.Everywhere())
	}
	return shape.Assemble(shape.Raw, []*shape.Layer{shape.New(shape.Raw, shape.Objects{Polygons: polygons})}), nil
}

func (s *source) texts(layers []int) (l *shape.Layer, err error) {
	for _, layer := range layers {
		if s.labels[layer] > flatLimit {
			count, name := s.labels[layer], s.Chip.Layers[layer]
			return nil, fmt.Errorf("a rule needs all %d labels of layer %s, which is too many", count, name)
		}
	}
	var texts []shape.Text
	s.skeleton.EachLabel(layers, func(label *layout.Label, x, y int64) {
		if x, y = x*max(s.Scale, 1), y*max(s.Scale, 1); x != int64(int32(x)) || y != int64(int32(y)) {
			err = fmt.Errorf("label %q: %w", label.Text, hierarchy.ErrRange)
		}
		texts = append(texts, shape.Text{At: shape.Point{X: int32(x), Y: int32(y)}, Text: label.Text})
	})
	return shape.Assemble(shape.Texts, []*shape.Layer{shape.New(shape.Texts, shape.Objects{Texts: texts})}), err
}

// errFound ends a pass that only asks whether there is anything.
var errFound = errors.New("the layer is not empty")

func (s *Session) isEmpty(ctx context.Context, st *step) (bool, error) {
	if settle([]*step{st}); st.nonEmpty.Load() {
		return false, nil
	}
	if st.whole.Load() != nil || !st.local || st.global.Load() {
		whole, err := s.flat(ctx, st, false)
		return err == nil && whole.Empty(), err
	}
	p, err := s.plan(ctx, []*step{st}, tiling.Cutting{})
	if err != nil {
		return false, err
	}
	err = p.run(ctx, p.all(), nil, func(t *tile, _ int) error {
		if !t.outcomeOf(st).fragments.Empty() {
			return errFound
		}
		return nil
	})
	switch {
	case errors.Is(err, errFound):
		st.nonEmpty.Store(true)
		return false, nil
	case err != nil:
		return false, err
	case st.global.Load():
		return s.isEmpty(ctx, st)
	}
	st.whole.CompareAndSwap(nil, shape.Nothing(st.Kind))
	return true, nil
}

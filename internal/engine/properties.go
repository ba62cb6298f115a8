package engine

import (
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/formula"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// needsSession reports whether an operation works on more than plain layers: on properties or on nets.
func needsSession(op graph.Op) bool {
	return slices.Contains([]graph.Op{
		graph.Nets, graph.NetAt, graph.Antenna, graph.EvaluateNets,
		graph.ForEach, graph.Annotated, graph.Evaluate, graph.JoinTagged, graph.Fuse, graph.Rename,
	}, op)
}

// withProperties works such a step out, and leaves the properties of the result with the step.
func (s *Session) withProperties(ctx context.Context, st *step) (plain *shape.Layer, err error) {
	keep := st.Shortcut(func(i int) bool {
		var operand *shape.Layer
		operand, err = s.flat(ctx, st.inputs[i], true)
		return err != nil || operand.Empty()
	})
	if keep == graph.GivesNothing || err != nil {
		return shape.Nothing(st.Kind), err
	}
	switch st.Op {
	case graph.Annotated:
		st.tagged = tagged.New(shape.New(st.Kind, *st.Objects), st.Properties)
	case graph.ForEach:
		st.tagged, plain, err = s.forEach(ctx, st)
	case graph.Nets, graph.NetAt, graph.Antenna, graph.EvaluateNets:
		st.tagged, plain, err = s.onNets(ctx, st)
	default:
		st.tagged, err = s.retagged(ctx, st)
	}
	if err == nil && plain == nil {
		plain = st.tagged.Plain(st.Kind)
	}
	return plain, err
}

func (s *Session) retagged(ctx context.Context, st *step) (l *tagged.Layer, err error) {
	operands := make([]*tagged.Layer, len(st.inputs))
	for i, input := range st.inputs {
		if operands[i], err = s.taggedOf(ctx, input); err != nil {
			return nil, err
		}
	}
	defer st.clock(time.Now())
	switch st.Op {
	case graph.JoinTagged:
		return tagged.Join(operands[0], operands[1]), nil
	case graph.Fuse:
		return operands[0].Fused(st.Count, formula.Less), nil
	case graph.Rename:
		return operands[0].Renamed(st.Names), nil
	default:
		return st.Program.OnShapes(ctx, operands[0], st.Unit, st.Invert)
	}
}

// taggedOf returns a step's whole layer with its properties, which may be none.
func (s *Session) taggedOf(ctx context.Context, st *step) (*tagged.Layer, error) {
	plain, err := s.flat(ctx, st, true)
	switch {
	case err != nil:
		return nil, err
	case st.tagged != nil:
		return st.tagged, nil
	}
	return tagged.New(plain, nil), nil
}

// objectsOf returns a step's whole layer, and if they are wanted the properties of its objects.
// Polygons that differ in them stay apart in any case.
func (s *Session) objectsOf(ctx context.Context, st *step, wanted bool) (*shape.Layer, []tagged.Properties, error) {
	plain, err := s.flat(ctx, st, true)
	if err != nil || st.tagged == nil && !wanted {
		return plain, nil, err
	}
	l, err := s.taggedOf(ctx, st)
	if err != nil {
		return nil, nil, err
	}
	objects, properties := l.Objects()
	return objects, properties, nil
}

// Properties returns, for each piece of a region, those of a node's polygons that it touches.
func (s *Session) Properties(ctx context.Context, node *graph.Node, region *shape.Layer) ([]tagged.Properties, error) {
	objects, properties, err := s.objectsOf(ctx, s.stepOf(node), true)
	if err != nil {
		return nil, err
	}
	of := make([]tagged.Properties, region.Count(false))
	for _, c := range shape.Contacts(region, objects) {
		of[c.First] = properties[c.Second]
	}
	return of, nil
}

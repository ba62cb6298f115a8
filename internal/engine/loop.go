package engine

import (
	"context"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// crowd is an input of a loop, whose objects can be looked up by their boxes.
type crowd struct {
	*shape.Layer
	properties []tagged.Properties // nil if they do not matter
	boxes      func() []shape.Box
	objects    func() []*shape.Layer
	index      func() boxindex.Index[int32]
}

func crowdOf(l *shape.Layer, properties []tagged.Properties, apart bool) *crowd {
	c := &crowd{Layer: l, properties: properties}
	c.boxes = sync.OnceValue(func() []shape.Box { return l.Boxes(apart) })
	c.objects = sync.OnceValue(func() []*shape.Layer { return l.Separate(apart) })
	c.index = sync.OnceValue(func() boxindex.Index[int32] {
		var corners []int32
		for _, b := range c.boxes() {
			corners = append(corners, b.MinX, b.MinY, b.MaxX, b.MaxY)
		}
		return boxindex.Build(boxindex.Default, 2, corners, 1)
	})
	return c
}

func (c *crowd) near(b shape.Box, touching bool) []int32 {
	numbers := c.index().Append(nil, []int32{b.MinX, b.MinY, b.MaxX, b.MaxY}, touching)
	slices.Sort(numbers)
	return numbers
}

// loop works out a node's body for one primary at a time.
type loop struct {
	*graph.Node
	body   *graph.Node
	inputs []*crowd
	origin [2]int64
}

func (l *loop) primaries() *crowd { return l.inputs[l.Primaries()] }

// result returns the body's value for a primary. It keeps the values of the steps in a map, which it clears.
func (l *loop) result(ctx context.Context, primary int, values map[*graph.Node]*shape.Layer) (*shape.Layer, error) {
	clear(values)
	err := ctx.Err()
	var valueOf func(n *graph.Node) *shape.Layer
	valueOf = func(n *graph.Node) (value *shape.Layer) {
		if value = values[n]; value != nil {
			return value
		}
		switch {
		case err != nil || n.IsNothing():
			value = shape.Nothing(n.Kind)
		case n.Op == graph.Operand:
			value = l.operand(n, primary)
		default:
			if keep := n.Shortcut(func(i int) bool { return valueOf(n.Inputs[i]).Empty() }); keep >= 0 {
				value = valueOf(n.Inputs[keep])
			} else if keep == graph.NoShortcut {
				operands := make([]*shape.Layer, len(n.Inputs))
				for i, input := range n.Inputs {
					operands[i] = valueOf(input)
				}
				if err == nil {
					value, _, err = apply(ctx, n, operands, shape.Whole(), l.origin)
				}
			}
		}
		if value == nil {
			value = shape.Nothing(n.Kind)
		}
		values[n] = value
		return value
	}
	value := valueOf(l.body)
	return value, err
}

func (l *loop) operand(n *graph.Node, primary int) *shape.Layer {
	from, own := l.inputs[n.Source], n.Source == l.Primaries()
	if own && !n.Invert {
		return from.objects()[primary]
	}
	window := shape.Grown(l.primaries().boxes()[primary], l.Loop.Reach)
	if !own && n.Kind == shape.Region && from.Kind == shape.Region && l.Loop.Neighbours == graph.AllNeighbours {
		return cutTo(from.Layer, window)
	}
	var near []*shape.Layer
	for _, i := range from.near(window, false) {
		if own && int(i) == primary || l.Loop.Neighbours != graph.AllNeighbours &&
			slices.Equal(from.properties[i], l.primaries().properties[primary]) != (l.Loop.Neighbours == graph.SameProperties) {
			continue
		}
		switch object := from.objects()[i]; n.Kind {
		case shape.Region:
			near = append(near, cutTo(object, window))
		case shape.Raw:
			near = append(near, shape.Split(object, false))
		default:
			near = append(near, object)
		}
	}
	return shape.JoinAll(n.Kind, near)
}

// cutTo leaves out what lies well beyond a window, without bending a slanted edge that enters it.
func cutTo(region *shape.Layer, window shape.Box) *shape.Layer {
	return region.Clip(shape.Grown(region.SlantReach(window), 1))
}

// where keeps the primaries for which the body gives anything.
func where(ctx context.Context, n *graph.Node, operands []*shape.Layer, view shape.View, origin [2]int64,
) (kept *shape.Layer, decided bool, err error) {
	l := &loop{Node: n, origin: origin}
	if l.body, err = n.Body(); err != nil {
		return nil, false, err
	}
	for _, o := range operands {
		l.inputs = append(l.inputs, crowdOf(o, nil, n.Apart))
	}
	boxes, values := l.primaries().boxes(), map[*graph.Node]*shape.Layer{}
	marked := make([]bool, len(boxes))
	// Alone, rectangles of one size are all judged alike.
	alone, verdicts := len(operands) == 1 && n.SeesOnlyRegions(), map[[2]int32]bool{}
	for i, b := range boxes {
		if !shape.Touch(b, view.Wanted) {
			continue
		}
		if view != shape.Whole() && !seesAround(operands, shape.Grown(b, n.Loop.Reach), view.Known) {
			return nil, false, nil
		}
		primary, size := l.primaries().objects()[i], [2]int32{b.MaxX - b.MinX, b.MaxY - b.MinY}
		alike := alone && primary.Len() == 4 && primary.Rectilinear()
		if verdict, known := verdicts[size]; alike && known {
			marked[i] = verdict
			continue
		}
		value, err := l.result(ctx, i, values)
		if err != nil {
			return nil, false, err
		}
		if marked[i] = !value.Empty(); alike {
			verdicts[size] = marked[i]
		}
	}
	return operands[0].Only(marked, n.Apart), true, nil
}

// seesAround reports whether a window, and each slanted edge that enters it, is within what is known.
func seesAround(operands []*shape.Layer, window, known shape.Box) bool {
	return !slices.ContainsFunc(operands, func(o *shape.Layer) bool { return !shape.Within(o.SlantReach(window), known) })
}

// forEach gathers the body's results.
func (s *Session) forEach(ctx context.Context, st *step) (made *tagged.Layer, plain *shape.Layer, err error) {
	l := &loop{Node: st.Node}
	if l.body, err = st.Body(); err != nil {
		return nil, nil, err
	}
	for i, input := range st.inputs {
		heeded := i > 0 && (st.Loop.Copy || st.Loop.Neighbours != graph.AllNeighbours)
		objects, properties, err := s.objectsOf(ctx, input, heeded)
		if err != nil {
			return nil, nil, err
		}
		l.inputs = append(l.inputs, crowdOf(objects, properties, st.Apart && properties == nil))
	}
	const batch = 256
	boxes := l.primaries().boxes()
	results := make([]*shape.Layer, len(boxes))
	err = pool.Run(ctx, s.options.Jobs, (len(boxes)+batch-1)/batch, func(_, job int) (err error) {
		values := map[*graph.Node]*shape.Layer{}
		for i := job * batch; i < min((job+1)*batch, len(boxes)) && err == nil; i++ {
			results[i] = shape.Nothing(l.body.Kind)
			if st.inputs[0] == st.inputs[1] || len(l.inputs[0].near(boxes[i], true)) > 0 {
				results[i], err = l.result(ctx, i, values)
			}
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	kind := st.Kind
	if st.Loop.Copy && kind == shape.Raw {
		kind = shape.Region
	}
	for i, result := range results {
		if result.Kind == shape.Raw && kind == shape.Region {
			results[i] = shape.Merge(result, 1)
		} else if result.Kind == shape.Region && kind == shape.Raw {
			results[i] = shape.Split(result, st.Apart)
		} else if st.Loop.Copy && kind == shape.Pairs && !result.Empty() {
			results[i] = shape.LedBy(result, l.primaries().objects()[i])
		}
	}
	if st.Loop.Copy {
		return tagged.Gather(kind, results, l.primaries().properties), nil, nil
	}
	if plain = shape.JoinAll(kind, results); kind == shape.Pairs { // two primaries find the pair between them
		plain = shape.Assemble(kind, []*shape.Layer{plain})
	}
	return nil, plain, nil
}

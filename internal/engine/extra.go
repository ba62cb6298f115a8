package engine

import (
	"context"
	"fmt"
	"regexp"

	"github.com/rectcheck/rectcheck/internal/geom/reshape"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// applyExtra is apply for the operations that few rules need.
func applyExtra(ctx context.Context, n *graph.Node, operands []*shape.Layer, view shape.View, origin [2]int64,
) (l *shape.Layer, decided bool, err error) {
	switch a := operands[0]; n.Op {
	case graph.BySides:
		l, decided = n.Sides.Run(a, operands[1], n.Apart, view)
		return l, decided, nil
	case graph.Segments:
		l, decided = segments(n, a, view, origin)
		return l, decided, nil
	case graph.Where:
		return where(ctx, n, operands, view, origin)
	case graph.Transform:
		l, err = n.Transformation.Run(a)
	case graph.Density:
		l, err = windows(n, a, append(operands[:len(operands):len(operands)], nil)[1])
	default:
		if l = reshaped(n, operands); l == nil {
			err = fmt.Errorf("the engine lacks the operation %q", n.Op)
		}
	}
	return l, true, err
}

// reshaped returns nil for an operation that it does not know.
func reshaped(n *graph.Node, operands []*shape.Layer) *shape.Layer {
	switch a := operands[0]; n.Op {
	case graph.Corners:
		return shape.Corners{Turn: n.Range, Absolute: n.Measure == shape.AbsoluteAngle, Invert: n.Invert,
			Apart: n.Apart}.Run(a, n.Kind)
	case graph.BentEdges:
		return shape.BentEdges(a, n.Bend, n.Invert, n.Apart)
	case graph.References:
		return n.Reference.Run(a, n.X, n.Apart, n.Kind)
	case graph.Joined:
		return reshape.Joined(a, shape.Extension{Begin: n.Begin, End: n.End, Out: n.Out, In: n.In}, n.Kind)
	case graph.Rounded:
		return reshape.Rounding{Inner: float64(n.In), Outer: float64(n.Out), Points: n.Count}.Run(a, n.Apart)
	case graph.Smoothed:
		return reshape.Smoothing{Tolerance: float64(n.X), KeepsUpright: n.Both}.Run(a, n.Apart)
	case graph.OddParts:
		return shape.OddParts(a)
	case graph.Matching:
		return matching(a, regexp.MustCompile(n.Pattern), n.Invert)
	case graph.Unbroken:
		return n.Check.Unbroken(a, operands[1], operands[2])
	case graph.Doubled:
		return shape.Doubled(a)
	case graph.If:
		return provided(a, operands[1].Empty() == n.Invert)
	case graph.Total:
		return provided(a, n.Range.Holds(total(a, n.Measure, n.Apart)) != n.Invert)
	}
	return nil
}

// extraReach is reachOf for those operations. One that is not local is done once, on whole layers in
// the top's frame.
func extraReach(n *graph.Node) (reach int64, local bool) {
	switch n.Op {
	case graph.Corners:
		return 2, n.Kind == shape.Edges
	case graph.Segments: // others can leave their edge
		return 2, n.Segment.Length == 0 && n.Segment.Fraction > 0 && n.Segment.Fraction <= 1
	case graph.BySides:
		return 2, true
	case graph.Where:
		return int64(n.Loop.Reach) + 2, n.SeesOnlyRegions()
	}
	return 0, false
}

// segments needs whole edges, and rounds in the top's frame.
func segments(n *graph.Node, edges *shape.Layer, view shape.View, origin [2]int64) (l *shape.Layer, decided bool) {
	if isLocal(n) {
		edges = shape.Assemble(shape.Edges, []*shape.Layer{edges})
	}
	if edges, decided = edges.SeenWhole(view); !decided {
		return nil, false
	}
	x, y := int32(origin[0]), int32(origin[1])
	return n.Segment.Run(edges.Moved(-x, -y)).Moved(x, y), true
}

func provided(l *shape.Layer, condition bool) *shape.Layer {
	if condition {
		return l
	}
	return shape.Nothing(l.Kind)
}

func total(l *shape.Layer, m shape.Measure, apart bool) float64 {
	switch m {
	case shape.Area:
		return float64(int64(l.Area()))
	case shape.Length:
		return float64(int64(l.Length() + 0.5))
	default:
		return float64(l.Count(apart))
	}
}

func matching(l *shape.Layer, pattern *regexp.Regexp, invert bool) *shape.Layer {
	texts := l.Objects(false).Texts
	marked := make([]bool, len(texts))
	for i, text := range texts {
		marked[i] = pattern.MatchString(text.Text) != invert
	}
	return l.Only(marked, false)
}

func windows(n *graph.Node, region, boundary *shape.Layer) (*shape.Layer, error) {
	boxes, err := n.Windows.Run(region, boundary, func(density float64) bool { return n.Range.Holds(density) != n.Invert })
	polygons := make([]shape.Polygon, len(boxes))
	for i, b := range boxes {
		polygons[i] = reshape.Rectangle(b)
	}
	return shape.New(shape.Raw, shape.Objects{Polygons: polygons}), err
}

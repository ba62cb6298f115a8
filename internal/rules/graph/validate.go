package graph

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// MaxReach is the longest distance that an operation may measure or move an edge by.
const MaxReach = 1 << 26

// ErrReach is the error for a longer one.
var ErrReach = errors.New("a distance of over 67 million database units is too far")

func (n *Node) validate() error {
	for _, length := range []int32{n.X, n.Y, n.Begin, n.End, n.Out, n.In} {
		if length > MaxReach || length < -MaxReach {
			return ErrReach
		}
	}
	switch n.Op {
	case Size:
		return oneOf("corner mode", n.Mode, 0, 1, 2, 3, 4, 5)
	case Snap, OffGrid:
		if n.X < 0 || n.Y < 0 {
			return errors.New("a grid cannot be negative")
		}
	case Check:
		if n.Check.InOrder && !n.withinPolygons() {
			return errors.New("only pairs within a polygon have an order")
		}
		return validateCheck(&n.Check, len(n.Inputs))
	case Select:
		if n.Test == shape.Outlined && n.Inputs[1].Kind == shape.Region && n.Kind != shape.Raw {
			return nil
		}
		return oneOf("test", n.Test, testsOf(n.Inputs[0].Kind, n.Inputs[1].Kind)...)
	case SmallVoids, ShortOfMargin:
		if n.Range.Max == nil || n.Op == ShortOfMargin && *n.Range.Max > MaxReach {
			return ErrReach
		}
	case Filter:
		return oneOf("measure", n.Measure, measuresOf(n.Kind)...)
	}
	return n.validateFurther()
}

func validateCheck(c *shape.Check, inputs int) error {
	if !(c.Distance <= MaxReach) {
		return ErrReach
	}
	relations := []shape.Relation{shape.Width, shape.Space, shape.Enclosing, shape.Enclosed}
	return errors.Join(
		oneOf("relation", c.Relation, relations[:2*inputs]...),
		oneOf("metric", c.Metric, shape.Euclidean, shape.Square, shape.Projection),
		oneOf("way of touching", c.Touching, shape.TouchingCounts, shape.CollinearCounts, shape.OverlappingCounts,
			shape.NoneCounts),
		oneOf("choice of polygons", c.Among, shape.AnyPolygons, shape.SamePolygon, shape.OtherPolygons))
}

func isPolygons(k shape.Kind) bool { return k == shape.Region || k == shape.Raw }

func testsOf(subject, other shape.Kind) []shape.Test {
	switch {
	case isPolygons(subject) && isPolygons(other):
		return []shape.Test{shape.Interacting, shape.Overlapping, shape.Inside, shape.Covering, shape.Equal}
	case subject == shape.Edges && other == shape.Edges:
		return []shape.Test{shape.Interacting, shape.Overlapping, shape.Inside, shape.Equal}
	case subject != shape.Texts && isPolygons(other):
		return []shape.Test{shape.Interacting, shape.Overlapping, shape.Inside}
	}
	return []shape.Test{shape.Interacting}
}

func measuresOf(kind shape.Kind) []shape.Measure {
	ofEdges := []shape.Measure{
		shape.Length, shape.Angle, shape.AbsoluteAngle, shape.IsOrthogonal, shape.IsDiagonal, shape.IsOctilinear,
	}
	switch kind {
	case shape.Edges:
		return ofEdges
	case shape.Pairs:
		return append(ofEdges, shape.Gap, shape.InternalAngle, shape.Area)
	}
	return []shape.Measure{
		shape.Area, shape.Perimeter, shape.BoxWidth, shape.BoxHeight, shape.BoxMin, shape.BoxMax, shape.AreaRatio,
		shape.AspectRatio, shape.RelativeHeight, shape.HoleCount, shape.IsRectangle, shape.IsSquare, shape.IsRectilinear,
		shape.PointCount,
	}
}

func oneOf[T comparable](what string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("the %s %q does not suit this kind of layer", what, fmt.Sprint(value))
}

package reshape

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

func eachRegion(t *testing.T, holds func(l *shape.Layer) bool) {
	t.Helper()
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		var c shape.Canvas
		for range 4 { // no two boxes share a line, so no corners meet
			x, y := 100*r.Int32N(20), 100*r.Int32N(20)
			c.AddBox(shape.Box{MinX: x, MinY: y, MaxX: x + 150 + 100*r.Int32N(9), MaxY: y + 150 + 100*r.Int32N(9)})
		}
		if !holds(c.Region()) {
			t.Fatalf("it fails for seed %d", seed)
		}
	}
}

func same(a, b *shape.Layer) bool { return shape.Xor(a, b).Empty() }

func TestJoinedAgainstSizing(t *testing.T) {
	eachRegion(t, func(l *shape.Layer) bool {
		edges := shape.EdgesOf(l)
		open := edges.Only(append([]bool{false}, slices.Repeat([]bool{true}, edges.Len()-1)...), false)
		square := shape.Extension{Begin: 9, End: 9, Out: 9, In: 9}
		return same(Joined(edges, shape.Extension{Out: 9, In: 5}, shape.Region),
			shape.Not(shape.Size(l, 9, 9, 2), shape.Size(l, -5, -5, 2))) &&
			same(Joined(open, square, shape.Region), square.Run(open, shape.Region))
	})
}

func TestTransformationAgainstTurning(t *testing.T) {
	eachRegion(t, func(l *shape.Layer) bool {
		got, err := Transformation{Mirror: true, Degrees: 90, Scale: 2, X: 7}.Run(shape.EdgesOf(l))
		want := l.Turned(func(p shape.Point) shape.Point { return shape.Point{X: 2*p.Y + 7, Y: 2 * p.X} }, true)
		return err == nil && slices.Equal(got.Objects(false).Edges, shape.EdgesOf(want).Objects(false).Edges)
	})
	if _, err := (Transformation{Scale: 1e9}).Run(shape.Rect(shape.Box{MaxX: 9, MaxY: 9})); !errors.Is(err, ErrRange) {
		t.Errorf("a huge scale gives %v", err)
	}
}

func TestPartsAgainstWholes(t *testing.T) {
	eachRegion(t, func(l *shape.Layer) bool {
		edges := shape.EdgesOf(l)
		first, second := Segment{Fraction: 0.5}.Run(edges), Segment{Anchor: 1, Fraction: 0.5}.Run(edges)
		middles := Segment{Anchor: 0.5, Length: 2}.Run(edges)
		return same(shape.Join(first, second), edges) && shape.And(first, second).Empty() &&
			shape.And(middles, first).Length() == float64(edges.Len()) &&
			shape.And(middles, second).Length() == float64(edges.Len()) &&
			same(Reference{0, 1, 1, 0}.Run(l, 3, false, shape.Region), shape.Extents(l, 3, 3, false, shape.Region))
	})
}

func TestSmoothingStaysNear(t *testing.T) {
	dropped := 0
	eachRegion(t, func(l *shape.Layer) bool {
		smooth := Smoothing{Tolerance: 160}.Run(l, false)
		dropped += l.Len() - smooth.Len()
		near := shape.Extension{Begin: 161, End: 161, Out: 161, In: 161}.Run(shape.EdgesOf(smooth), shape.Region)
		return shape.Not(shape.Xor(l, smooth), near).Empty() && same(Smoothing{160, true}.Run(l, false), l)
	})
	if dropped < 50 {
		t.Errorf("only %d vertices went", dropped)
	}
}

// The polygon of n edges around a circle has the area n·r²·tan(π/n).
func TestRoundingAgainstCircle(t *testing.T) {
	square := shape.Rect(shape.Box{MaxX: 2e6, MaxY: 2e6})
	for _, radius := range []float64{4e5, 1e6, 5e6} {
		for _, n := range []float64{8, 16, 100} {
			r := min(radius, 1e6)
			want := 4e12 - 4*r*r + n*r*r*math.Tan(math.Pi/n)
			if got := (Rounding{Outer: radius, Points: int(n)}).Run(square, false).Area(); math.Abs(got-want) > 8e6 {
				t.Errorf("radius %v, %v points: area %v, want %v", radius, n, got, want)
			}
		}
	}
}

package shape

import (
	"math"
	"testing"
)

func TestSizeKeepsAFineCircleRound(t *testing.T) {
	const radius, count = 20000, 20000
	circle := circleOf(radius, count)
	// Near the axes a step of one unit in six stays between long edges, and its moved corner sticks out.
	overshoot := 1/math.Cos(math.Atan(1.0/6)/2) - 1
	for _, by := range []int32{-10000, -3000, 10000} {
		polygons := Size(circle, by, by, SquareCorners).polygons(false)
		if len(polygons) != 1 || len(polygons[0].Holes) != 0 {
			t.Fatalf("sized by %d, it is %d polygons", by, len(polygons))
		}
		for _, p := range polygons[0].Hull {
			if got := way(Point{}, p).length(); math.Abs(got-float64(radius+by)) > 2+overshoot*math.Abs(float64(by)) {
				t.Fatalf("sized by %d, it has a point at a radius of %v", by, got)
			}
		}
	}
	if l := Size(circle, -2*radius, -2*radius, SquareCorners); !l.Empty() {
		t.Errorf("%d edges are left", l.Len())
	}
}

// Corners reach further than the distance, by no more than their mode allows.
func TestSizeLiesBetweenTwoDistances(t *testing.T) {
	seeded(t, 40, func(t *testing.T, d dice) {
		d.scale, d.skews = 15, d.slants
		l, by, mode := d.region(), d.length(-3, 3), 1+d.IntN(3)
		sized, distance := Size(l, by, by, mode), math.Abs(float64(by))
		for range 200 {
			p, nearest := pt(d.length(-16, 16), d.length(-16, 16)), math.Inf(1)
			for i := range l.Len() {
				nearest = min(nearest, l.Edge(i).distanceTo(p))
			}
			want := l.windingAt(p, false) > 0
			if nearest < distance-3 {
				want = by > 0
			} else if nearest < float64(SizeReach(by, by, mode, true))+3 {
				continue
			}
			if (sized.windingAt(p, false) > 0) != want {
				t.Fatalf("sized by %d in mode %d, %v is wrong at %v", by, mode, show(l), p)
			}
		}
	})
}

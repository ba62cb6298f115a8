package density

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

func TestAgainstClipping(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		even := func(n int32) int32 { return 4 * r.Int32N(n) } // so that diagonals cross on the grid
		var c shape.Canvas
		for range 6 {
			x, y, side := even(20), even(20), 4+even(8)
			c.AddBox(shape.Box{MinX: y, MinY: x, MaxX: y + side, MaxY: x + 4 + even(8)})
			c.AddRing([]shape.Point{{X: x, Y: y}, {X: x + side, Y: y + side}, {X: x + 2*side, Y: y}})
		}
		region, boundary := c.Region(), shape.Rect(shape.Box{MaxX: 100, MaxY: 90})
		axis := func() Axis { return Axis{Size: float64(8 + even(9)), Step: float64(8 + even(4))} }
		w := Windows{X: axis(), Y: axis(), Within: seed%2 == 0}
		var densities []float64
		boxes, err := w.Run(region, boundary, func(d float64) bool {
			densities = append(densities, d)
			return true
		})
		if err != nil || len(boxes) < 4 {
			t.Fatalf("seed %d: %d windows, %v", seed, len(boxes), err)
		}
		for i, b := range boxes {
			window := shape.Rect(b)
			covered := shape.And(region, window).Area()
			if w.Within {
				window = shape.And(window, boundary)
			}
			if want := covered / window.Area(); math.Abs(densities[i]-want) > 1e-9 {
				t.Fatalf("seed %d: %v has density %v, want %v", seed, b, densities[i], want)
			}
		}
	}
}

func TestPlacing(t *testing.T) {
	for _, c := range []struct {
		Axis
		want []span
	}{
		{Axis{Size: 30, Step: 30}, []span{{-7, 23}, {23, 53}}},
		{Axis{Size: 30, Step: 20}, []span{{-12, 18}, {8, 38}, {28, 58}}},
		{Axis{Size: 30, Step: 20, Origin: new(0.0), Count: 2}, []span{{-5, 25}, {15, 45}}},
	} {
		if got, err := c.spans(0, 45); !slices.Equal(got, c.want) {
			t.Errorf("%+v: %v, %v", c, got, err)
		}
	}
	tiny := Axis{Size: 1, Step: 1}
	_, err := Windows{X: tiny, Y: tiny}.Run(shape.Rect(shape.Box{MaxX: 1e5, MaxY: 1e5}), nil, nil)
	if !errors.Is(err, ErrTooMany) {
		t.Errorf("ten billion windows give %v", err)
	}
}

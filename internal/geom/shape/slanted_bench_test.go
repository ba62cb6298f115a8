package shape

import (
	"math"
	"testing"
)

func circleOf(radius float64, count int) *Layer {
	ring := make([]Point, count)
	for i := range ring {
		sine, cosine := math.Sincos(2 * math.Pi * float64(i) / float64(count))
		ring[i] = shifted(Point{}, radius*cosine, radius*sine)
	}
	return FillRing(ring)
}

func BenchmarkShrinkCircle(b *testing.B) {
	circle := circleOf(100000, 100000)
	for b.Loop() {
		Size(circle, -50000, -50000, SquareCorners)
	}
}

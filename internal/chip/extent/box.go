package extent

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

func nowhere() overlay.Box {
	return overlay.Box{MinX: math.Inf(1), MinY: math.Inf(1), MaxX: math.Inf(-1), MaxY: math.Inf(-1)}
}

func isEmpty(b overlay.Box) bool { return b.MinX > b.MaxX }

func fits32(b overlay.Box) bool {
	return min(b.MinX, b.MinY) > math.MinInt32-0.5 && max(b.MaxX, b.MaxY) < math.MaxInt32+0.5
}

func low(b overlay.Box) point  { return point{b.MinX, b.MinY} }
func high(b overlay.Box) point { return point{b.MaxX, b.MaxY} }

func corners(b layout.Box) []point {
	left, bottom, right, top := float64(b.MinX), float64(b.MinY), float64(b.MaxX), float64(b.MaxY)
	return []point{{left, bottom}, {right, bottom}, {right, top}, {left, top}}
}

// including returns b, grown to hold the points.
func including(b overlay.Box, points ...point) overlay.Box {
	for _, p := range points {
		b = overlay.Box{MinX: min(b.MinX, p.x), MinY: min(b.MinY, p.y), MaxX: max(b.MaxX, p.x), MaxY: max(b.MaxY, p.y)}
	}
	return b
}

package write

import (
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// markerOf returns a finding's outline, or else its box, which may be a line or a point.
func markerOf(f *result.Finding) layout.Feature {
	if len(f.Outline) == 0 {
		return (&layout.Table{Boxes: f.Box[:]}).Feature(0)
	}
	polygons := make([][]layout.Ring, len(f.Outline))
	for i, polygon := range f.Outline {
		for _, points := range polygon {
			if last := len(points) - 1; last > 0 && points[0] == points[last] {
				points = points[:last]
			}
			ring := make(layout.Ring, len(points))
			for k, p := range points {
				ring[k] = layout.XY{X: p[0], Y: p[1]}
			}
			polygons[i] = append(polygons[i], ring)
		}
	}
	return layout.Feature{Polygons: polygons}
}

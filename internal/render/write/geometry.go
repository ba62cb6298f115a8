package write

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// markerKind names the kind of geometry that marks a finding.
func markerKind(f *result.Finding) string {
	switch {
	case len(f.Edges) > 1:
		return "edge pair"
	case len(f.Edges) == 1:
		return "edge"
	}
	return "polygon"
}

// drawnRings returns what a picture outlines: a finding's rings, its edge, or the four corners of
// its pair of edges. It is nil for a box.
func drawnRings(f *result.Finding) [][][2]float64 {
	switch len(f.Edges) {
	case 0:
		rings := slices.Concat(f.Outline...)
		for _, line := range f.Lines { // there and back, so that it encloses nothing
			back := slices.Clone(line)
			slices.Reverse(back)
			rings = append(rings, slices.Concat(line, back[1:]))
		}
		return rings
	case 1:
		return [][][2]float64{f.Edges[0][:]}
	}
	a, b := f.Edges[0], f.Edges[1]
	if (a[1][0]-a[0][0])*(b[1][0]-b[0][0])+(a[1][1]-a[0][1])*(b[1][1]-b[0][1]) > 0 {
		b[0], b[1] = b[1], b[0] // the ring must come back along the second edge
	}
	return [][][2]float64{{a[0], a[1], b[0], b[1]}}
}

func ringOf(points [][2]float64) layout.Ring {
	ring := make(layout.Ring, len(points))
	for i, p := range points {
		ring[i] = layout.XY{X: p[0], Y: p[1]}
	}
	return ring
}

// markerOf returns a finding's edges, its outline and lines, or else its box, which may be a line or a point.
func markerOf(f *result.Finding) layout.Feature {
	if len(f.Edges) > 0 {
		var lines [][]layout.XY
		for _, edge := range f.Edges {
			lines = append(lines, slices.Compact(ringOf(edge[:])))
		}
		return layout.Feature{Lines: lines}
	}
	if len(f.Outline)+len(f.Lines) == 0 {
		return (&layout.Table{Boxes: f.Box[:]}).Feature(0)
	}
	polygons := make([][]layout.Ring, len(f.Outline))
	for i, polygon := range f.Outline {
		for _, points := range polygon {
			if last := len(points) - 1; last > 0 && points[0] == points[last] {
				points = points[:last]
			}
			polygons[i] = append(polygons[i], ringOf(points))
		}
	}
	marker := layout.Feature{Polygons: polygons}
	for _, line := range f.Lines {
		marker.Lines = append(marker.Lines, ringOf(line))
	}
	return marker
}

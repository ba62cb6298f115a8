package reshape

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Joined returns a polygon along each line of edges that follow each other. Only the two ends of an
// open line are drawn out.
func Joined(l *shape.Layer, x shape.Extension, kind shape.Kind) *shape.Layer {
	var bands []shape.Polygon
	for _, line := range lines(l) {
		var band *shape.Layer
		switch last := len(line) - 1; {
		case last == 1:
			band = x.Run(shape.New(shape.Edges, shape.Objects{Edges: []shape.Edge{{From: line[0], To: line[1]}}}), shape.Region)
		case line[0] == line[last]:
			band = closedBand(line[:last], x)
		default:
			band = openBand(line, x)
		}
		bands = append(bands, band.Objects(false).Polygons...)
	}
	return shape.New(kind, shape.Objects{Polygons: bands})
}

// lines strings edges together, first from the points at which none arrives.
func lines(l *shape.Layer) (all [][]shape.Point) {
	leaving, arriving := map[shape.Point][]shape.Point{}, map[shape.Point]int{}
	edges := l.Objects(false).Edges
	for _, e := range edges {
		if e.IsDot() {
			all = append(all, []shape.Point{e.From, e.To})
			continue
		}
		leaving[e.From] = append(leaving[e.From], e.To)
		arriving[e.To]++
	}
	for _, closed := range []bool{false, true} {
		for _, e := range edges {
			if len(leaving[e.From]) == 0 || !closed && len(leaving[e.From]) <= arriving[e.From] {
				continue
			}
			line := []shape.Point{e.From}
			for p := e.From; len(leaving[p]) > 0 && (len(line) == 1 || p != e.From); {
				p, leaving[p] = leaving[p][0], leaving[p][1:]
				line = append(line, p)
				arriving[p]--
			}
			all = append(all, line)
		}
	}
	return all
}

func closedBand(ring []shape.Point, x shape.Extension) *shape.Layer {
	twiceArea := 0.0
	for i, p := range ring {
		twiceArea += at(p).minus(at(ring[0])).cross(at(ring[(i+1)%len(ring)]).minus(at(ring[0])))
	}
	if twiceArea > 0 { // a hole
		x.Out, x.In = x.In, x.Out
	}
	filled := shape.FillRing(ring)
	return shape.Not(shape.Size(filled, x.Out, x.Out, shape.SquareCorners),
		shape.Size(filled, -x.In, -x.In, shape.SquareCorners))
}

// openBand draws the ends out to grid points first, as KLayout does.
func openBand(line []shape.Point, x shape.Extension) *shape.Layer {
	drawnOut := func(end, before shape.Point, by int32) shape.Point {
		return at(end).plus(at(at(end).minus(at(before)).unit().times(float64(by)).point())).point()
	}
	last := len(line) - 1
	line[0], line[last] = drawnOut(line[0], line[1], x.Begin), drawnOut(line[last], line[last-1], x.End)
	if line = slices.Compact(line); len(line) < 2 {
		return shape.Nothing(shape.Region)
	}
	right := shape.Beside(line, -x.In)
	slices.Reverse(right)
	return shape.FillRing(append(shape.Beside(line, x.Out), right...))
}

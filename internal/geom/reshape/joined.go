package reshape

import (
	"math"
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
			right := beside(line, -float64(x.In), x)
			slices.Reverse(right)
			band = shape.FillRing(append(beside(line, float64(x.Out), x), right...))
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

// beside returns an open line moved to its left. A corner sharper than a right angle is cut off.
func beside(line []shape.Point, distance float64, x shape.Extension) []shape.Point {
	direction := func(i int) vector { return at(line[i+1]).minus(at(line[i])).unit() }
	moved := func(i int, way vector, ahead float64) shape.Point {
		return at(line[i]).plus(way.left().times(distance)).plus(way.times(ahead)).point()
	}
	last := len(line) - 1
	points := []shape.Point{moved(0, direction(0), -float64(x.Begin))}
	for i := 1; i < last; i++ {
		in, out := direction(i-1), direction(i)
		ahead := -distance * math.Tan(math.Atan2(in.cross(out), in.dot(out))/2)
		if most := math.Abs(distance); ahead > most+1e-9 || in.dot(out) < -1+1e-9 {
			points = append(points, moved(i, in, most), moved(i, out, -most))
		} else {
			points = append(points, moved(i, in, ahead))
		}
	}
	return append(points, moved(last, direction(last-1), float64(x.End)))
}

// Package density measures how much of each window of a grid a region covers.
package density

import (
	"errors"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// mostWindows bounds the memory that a step in the wrong unit can ask for.
const mostWindows = 1 << 24

// Errors of Run.
var (
	ErrTooMany = errors.New("the density is asked for in over 16 million windows")
	ErrRange   = errors.New("a density window lies outside the range of coordinates")
)

// Axis places windows along x or y as KLayout does: each is centred on a tile as long as Step.
type Axis struct {
	Size   float64  `json:"size"`
	Step   float64  `json:"step"`
	Origin *float64 `json:"origin,omitempty"` // of the first tile; otherwise the tiles are centred
	Count  int      `json:"count,omitempty"`  // otherwise as many as cover the layers
}

// Windows is a grid of windows.
type Windows struct {
	X Axis `json:"x"`
	Y Axis `json:"y"`
	// Within has only the part of a window count that is in the boundary, or without one in the
	// box around the region.
	Within bool `json:"within,omitempty"`
}

// span is a window along one axis.
type span struct{ low, high float64 }

func (a Axis) spans(low, high int32) ([]span, error) {
	border := math.Trunc((a.Size-a.Step)/2 + math.Copysign(1e-6, a.Size-a.Step))
	count := float64(a.Count)
	if count == 0 {
		count = math.Ceil((float64(high)-float64(low)+max(a.Size-a.Step, 0))/a.Step - 1e-10)
	}
	if count > mostWindows {
		return nil, ErrTooMany
	}
	origin := math.Floor((float64(low)+float64(high)-count*a.Step)/2 + 0.5 + 1e-6)
	if a.Origin != nil {
		origin = *a.Origin
	}
	var spans []span
	for i := range int(count) {
		s := span{math.Round(origin+float64(i)*a.Step) - border, math.Round(origin+float64(i+1)*a.Step) + border}
		if s.low < math.MinInt32 || s.high > math.MaxInt32 {
			return nil, ErrRange
		}
		spans = append(spans, s)
	}
	return spans, nil
}

// Run returns the windows whose density is wanted. The boundary may be nil. As in KLayout, a grid of
// just one window gives nothing.
func (w Windows) Run(region, boundary *shape.Layer, wanted func(density float64) bool) ([]shape.Box, error) {
	if boundary == nil {
		boundary = shape.Rect(region.Bounds())
	}
	all := region.Bounds().Union(boundary.Bounds())
	if all.Empty() && (w.X.Count == 0 || w.X.Origin == nil) {
		return nil, nil
	}
	columns, errX := w.X.spans(all.MinX, all.MaxX)
	rows, errY := w.Y.spans(all.MinY, all.MaxY)
	switch count := len(columns) * len(rows); {
	case errX != nil || errY != nil:
		return nil, errors.Join(errX, errY)
	case count > mostWindows:
		return nil, ErrTooMany
	case count <= 1:
		return nil, nil
	}
	covered := tableOf(region, columns, rows)
	whole := func(x, y span) float64 { return (x.high - x.low) * (y.high - y.low) }
	if w.Within {
		whole = tableOf(boundary, columns, rows).area
	}
	var found []shape.Box
	for _, x := range columns {
		for _, y := range rows {
			if area := whole(x, y); area > 0.25 && wanted(covered.area(x, y)/area) {
				found = append(found, shape.Box{MinX: int32(x.low), MinY: int32(y.low), MaxX: int32(x.high), MaxY: int32(y.high)})
			}
		}
	}
	return found, nil
}

// table holds the area of a region below and to the left of each crossing of some lines.
type table struct {
	xs, ys []float64
	sums   [][]float64 // by y and then x
}

func linesOf(spans []span) []float64 {
	var lines []float64
	for _, s := range spans {
		lines = append(lines, s.low, s.high)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func position(lines []float64, v float64) int {
	i, _ := slices.BinarySearch(lines, v)
	return i
}

// tableOf adds up, for each band between two lines, the area to the right of each edge by its sense.
func tableOf(region *shape.Layer, columns, rows []span) *table {
	t := &table{xs: linesOf(columns), ys: linesOf(rows)}
	heights := make([][]float64, len(t.ys))
	for range t.ys {
		heights[len(t.sums)], t.sums = make([]float64, len(t.xs)), append(t.sums, make([]float64, len(t.xs)))
	}
	for i := range region.Len() {
		e, sense := region.Edge(i), 1.0
		if e.From.Y == e.To.Y {
			continue
		} else if e.From.Y > e.To.Y {
			e, sense = e.Reversed(), -1
		}
		bottom, top := float64(e.From.Y), float64(e.To.Y)
		slope := (float64(e.To.X) - float64(e.From.X)) / (top - bottom)
		for band := max(position(t.ys, bottom+0.5), 1); band < len(t.ys) && t.ys[band-1] < top; band++ {
			low, high := max(bottom, t.ys[band-1]), min(top, t.ys[band])
			a, b := float64(e.From.X)+slope*(low-bottom), float64(e.From.X)+slope*(high-bottom)
			t.add(t.sums[band], heights[band], min(a, b), max(a, b), sense*(high-low))
		}
	}
	for band := 1; band < len(t.ys); band++ {
		area, height := 0.0, heights[band][0]
		for k := 1; k < len(t.xs); k++ {
			area += t.sums[band][k] + height*(t.xs[k]-t.xs[k-1])
			height += heights[band][k]
			t.sums[band][k] = area + t.sums[band-1][k]
		}
	}
	return t
}

// add notes a piece of an edge that runs from left to right within one band. Cell k lies left of line k.
func (t *table) add(areas, heights []float64, left, right, height float64) {
	for k := position(t.xs, left); k < len(t.xs); k++ {
		end, part := min(right, t.xs[k]), height
		if end < right {
			part *= (end - left) / (right - left)
		}
		if heights[k] += part; k > 0 {
			areas[k] += part * (t.xs[k] - (left+end)/2)
		}
		if left, height = end, height-part; end == right {
			return
		}
	}
}

func (t *table) area(x, y span) float64 {
	left, right := position(t.xs, x.low), position(t.xs, x.high)
	below, above := t.sums[position(t.ys, y.low)], t.sums[position(t.ys, y.high)]
	return above[right] - above[left] - below[right] + below[left]
}

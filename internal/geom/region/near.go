package region

import (
	"sort"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// AppendNear appends the edges of r whose box touches a box.
func (w *Workspace) AppendNear(dst []int32, r *Region, b Box) []int32 {
	if !r.slanted() {
		dst = appendWithin(dst, r.vertical, 0, b)
		return appendWithin(dst, r.horizontal, len(r.vertical), Box{MinX: b.MinY, MinY: b.MinX, MaxX: b.MaxY, MaxY: b.MaxX})
	}
	if r.index == nil {
		index := w.indexEdges(r, 0)
		r.index = &index
	}
	return r.index.Append(dst, []float64{b.MinX, b.MinY, b.MaxX, b.MaxY}, true)
}

// appendWithin takes spans as vertical. They are sorted, so a small box needs no index.
func appendWithin(dst []int32, spans []span, firstNumber int, b Box) []int32 {
	i := sort.Search(len(spans), func(i int) bool { return float64(spans[i].at) >= b.MinX })
	for ; i < len(spans) && float64(spans[i].at) <= b.MaxX; i++ {
		if e := spans[i]; float64(e.low) <= b.MaxY && float64(e.high) >= b.MinY {
			dst = append(dst, int32(firstNumber+i))
		}
	}
	return dst
}

func (w *Workspace) indexEdges(r *Region, margin float64) boxindex.Index[float64] {
	w.boxes = w.boxes[:0]
	for i := range int32(r.Len()) {
		e := r.Edge(i)
		b := Grown(Between(e.From, e.To), margin)
		w.boxes = append(w.boxes, b.MinX, b.MinY, b.MaxX, b.MaxY)
	}
	return boxindex.Build(w.Index, 2, w.boxes, 1)
}

// Pinches returns the points where corners of r meet, some perhaps more than once.
func (r *Region) Pinches() []XY {
	var points []XY
	for i := 1; i < len(r.vertical); i++ {
		if below, above := r.vertical[i-1], r.vertical[i]; below.at == above.at && below.high == above.low {
			points = append(points, XY{X: float64(above.at), Y: float64(above.low)})
		}
	}
	seen := make(map[XY]bool, len(r.edges))
	for _, e := range r.edges {
		if seen[e.From] {
			points = append(points, e.From)
		}
		seen[e.From] = true
	}
	return points
}

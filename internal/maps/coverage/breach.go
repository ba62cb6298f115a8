package coverage

import (
	"context"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/layout"
)

// Breach is a finding of one of the rules other than overlap.
type Breach struct {
	Kind       string // empty for a distance
	A, B       int    // rows of the two layers, or Absent
	Patch             // its Box is around Lines too
	Lines      [][]layout.XY
	Measured   float64 // a distance, the length of Lines, or their number if all are points
	Share      float64
	Reason     string
	Neighbours [2][]int // rows of each layer
}

// Report takes a breach from one of the workers.
type Report func(worker int, b *Breach)

func nowhere() box { return box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)} }

func boxAround(lines ...[]layout.XY) box {
	around, _ := (&layout.Table{Features: []layout.Feature{{Lines: lines}}}).Bounds(0)
	return around
}

// show adds lines and points to the marker.
func (b *Breach) show(lines ...[]layout.XY) *Breach {
	if b.Outline == nil && b.Lines == nil {
		b.Box = nowhere()
	}
	b.Lines, b.Box = append(b.Lines, lines...), join(b.Box, boxAround(lines...))
	return b
}

// extent is the length of some lines, in metres on the globe, or their number if all are points.
func (s *Settings) extent(lines [][]layout.XY) (length float64) {
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			length += Limit{OnGlobe: s.Degrees}.between(line[i-1], line[i])
		}
	}
	if length == 0 {
		return float64(len(lines))
	}
	return length
}

// worker is one goroutine's number and its buffers.
type worker struct {
	number        int
	found         []int32
	window        box
	first, second figure
	_             [64]byte // so that two never share a cache line
}

// eachMember gives the members of A that are in this share to the workers.
func (s Search) eachMember(ctx context.Context, do func(w *worker, a int32)) error {
	workers := make([]worker, pool.Workers(s.Jobs))
	members := s.A.Len()
	size := jobSize(members)
	return s.Run(ctx, (members+size-1)/size, func(number, job int) error {
		w := &workers[number]
		w.number = number
		for a := int32(job * size); int(a) < min(members, (job+1)*size); a++ {
			if s.owns(s.A.row(a)) {
				do(w, a)
			}
		}
		return ctx.Err()
	})
}

// near lists the members of a layer that may be within reach of a box. The list is good until the next call.
func (w *worker) near(l *Layer, b box, reach Limit) []int32 {
	w.found = w.found[:0]
	b = reach.around(b)
	for _, turn := range reach.turns() {
		if w.window = shifted(b, turn); meet(&w.window, &l.bounds) {
			w.found = l.index.Append(w.found, w.window[:], true)
		}
	}
	slices.Sort(w.found)
	return slices.Compact(w.found)
}

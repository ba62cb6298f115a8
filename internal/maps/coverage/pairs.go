package coverage

import (
	"context"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Pair is two rows that overlap or touch.
type Pair struct {
	A, B   int
	Kind   overlay.Kind
	Share  float64 // of the smaller shape
	Volume float64 // of boxes with more than two axes
	Patch          // for two that only touch, Box is where their boxes meet
}

// Search pairs the members of A with those of B, or with each other if B is the same layer.
// Both must have been prepared with its Settings.
type Search struct {
	*Settings
	A, B *Layer
}

// Count returns the number of pairs.
func (s Search) Count(ctx context.Context) (total int64, err error) {
	if s.boxesOnly() && !s.filters() && s.Owns == nil && len(s.Filters) == 0 && (s.A == s.B || !s.OneTable) {
		if s.A == s.B {
			return s.A.index.CountPairs(ctx, s.Touching, s.Jobs)
		}
		return s.A.index.CountJoin(ctx, s.B.index, s.Touching, s.Jobs)
	}
	counts := make([]struct {
		n int64
		_ [56]byte // a cache line for each worker
	}, pool.Workers(s.Jobs))
	err = s.each(ctx, s.filters(), func(worker int, _ *Pair) { counts[worker].n++ })
	for _, count := range counts {
		total += count.n
	}
	return total, err
}

// Each visits the pairs in no particular order. A pair is good until visit returns.
func (s Search) Each(ctx context.Context, visit func(worker int, p *Pair)) error {
	return s.each(ctx, true, visit)
}

func (s Search) boxesOnly() bool { return s.A.shapes == nil && s.B.shapes == nil }

func (s Search) each(ctx context.Context, measured bool, visit func(worker int, p *Pair)) error {
	pairs := make([]struct {
		Pair
		_ [64]byte
	}, pool.Workers(s.Jobs))
	judge := s.judgeShapes
	if s.boxesOnly() {
		judge = s.judgeBoxes
	}
	candidate := func(worker int, a, b int32) bool {
		p := &pairs[worker].Pair
		*p = Pair{A: s.A.row(a), B: s.B.row(b)}
		if s.owns(p.A+p.B) && s.pairs(p.A, p.B) && judge(p, a, b, measured) {
			visit(worker, p)
		}
		return true
	}
	switch {
	case !s.boxesOnly():
		return s.neighbours(ctx, candidate)
	case s.A == s.B:
		return s.A.index.Pairs(ctx, s.Touching, s.Jobs, candidate)
	}
	return s.A.index.Join(ctx, s.B.index, s.Touching, s.Jobs, candidate)
}

// neighbours finds the same candidates as a join of the indexes, in jobs small enough to
// spread costly polygons over the workers and to show progress.
func (s Search) neighbours(ctx context.Context, candidate func(worker int, a, b int32) bool) error {
	members := s.A.Len()
	size := jobSize(members)
	return s.Run(ctx, (members+size-1)/size, func(worker, job int) error {
		var near []int32
		for a := int32(job * size); int(a) < min(members, (job+1)*size); a++ {
			near = s.B.index.Append(near[:0], s.A.box(a), s.Touching)
			for i, b := range near {
				if i%64 == 63 && ctx.Err() != nil {
					return ctx.Err()
				}
				if s.A != s.B || a < b {
					candidate(worker, a, b)
				}
			}
		}
		return nil
	})
}

func (s Search) judgeShapes(p *Pair, a, b int32, measured bool) (found bool) {
	first, second := s.A.shape(a), s.B.shape(b)
	if traced, ok := s.trace(first, second); ok {
		p.Kind, p.Patch = traced.Kind, patchOf(traced.Bounds, traced.Area, traced.Polygons, s.Degrees)
		found = s.MinArea.passes(&p.Patch)
	} else {
		var shared overlay.Region
		if p.Kind, shared = overlay.Relate(&first.Shape, &second.Shape); p.Kind > overlay.Touching && measured {
			p.Patch, found = s.measure(shared)
			p.Box = corners(shared.Bounds())
		}
	}
	switch {
	case p.Kind <= overlay.Touching:
		p.Patch = Patch{Box: commonBox(s.A.box(a), s.B.box(b))}
		return p.Kind == overlay.Touching && s.Touching
	case !measured:
		return true
	case !found:
		return s.demote(p, p.Box)
	}
	smaller := min(first.measure(), second.measure())
	if p.Kind != overlay.Partial || p.Area > smaller { // they may differ in the last digit
		p.Area = smaller
	}
	p.Share = p.Area / smaller
	return p.Share >= s.leastShare() || s.demote(p, p.Box)
}

// manyVertices is the size of shape from which tracing pays for the pairs on which it gives up.
const manyVertices = 1000

// trace leaves a tolerance to Relate, since that needs a region.
func (s Search) trace(a, b *shape) (t overlay.Traced, ok bool) {
	if s.Tolerance.Value > 0 || min(a.Vertices(), b.Vertices()) < manyVertices {
		return t, false
	}
	return overlay.Trace(&a.Shape, &b.Shape)
}

// demote turns an overlap that a limit dropped into a touch, and says whether to report that.
func (s Search) demote(p *Pair, box [4]float64) bool {
	p.Kind, p.Share, p.Volume, p.Patch = overlay.Touching, 0, 0, Patch{Box: box}
	return s.Touching
}

// commonBox returns what two boxes share in x and y.
func commonBox(a, b []float64) [4]float64 {
	axes := len(a) / 2
	return [4]float64{max(a[0], b[0]), max(a[1], b[1]), min(a[axes], b[axes]), min(a[axes+1], b[axes+1])}
}

// judgeBoxes takes the kind and the share from all axes, and the patch from x and y.
func (s Search) judgeBoxes(p *Pair, a, b int32, measured bool) bool {
	if !measured {
		return true
	}
	first, second := s.A.box(a), s.B.box(b)
	box := commonBox(first, second)
	if p.Kind, p.Share = relateBoxes(first, second); p.Kind == overlay.Touching {
		return s.demote(p, box)
	}
	width, height := box[2]-box[0], box[3]-box[1]
	p.Box, p.Area = box, max(min(width*height, math.MaxFloat64), math.SmallestNonzeroFloat64)
	if axes := len(first) / 2; axes > 2 {
		p.Volume = p.Area
		for low := 2; low < axes; low++ {
			p.Volume = min(p.Volume*span(max(first[low], second[low]), min(first[low+axes], second[low+axes])), math.MaxFloat64)
		}
	}
	if s.Degrees {
		p.AreaM2 = p.onGlobe([][][][2]float64{{{{box[2], box[1]}, {box[2], box[3]}}}})
	}
	scale := s.Tolerance.scale(box)
	thin := min(width*scale.X, height*scale.Y) < s.Tolerance.least()
	if thin || !s.MinArea.passes(&p.Patch) || p.Share < s.leastShare() {
		return s.demote(p, box)
	}
	return true
}

// relateBoxes compares boxes that at least touch.
func relateBoxes(a, b []float64) (kind overlay.Kind, share float64) {
	axes := len(a) / 2
	within, contains, ofA, ofB := true, true, 1.0, 1.0
	for low := range axes {
		high := low + axes
		if max(a[low], b[low]) >= min(a[high], b[high]) {
			return overlay.Touching, 0
		}
		within = within && b[low] <= a[low] && a[high] <= b[high]
		contains = contains && a[low] <= b[low] && b[high] <= a[high]
		common := span(max(a[low], b[low]), min(a[high], b[high]))
		ofA, ofB = ofA*(common/span(a[low], a[high])), ofB*(common/span(b[low], b[high]))
	}
	return overlay.Nesting(within, contains), max(ofA, ofB)
}

func span(low, high float64) float64 { return min(high-low, math.MaxFloat64) }

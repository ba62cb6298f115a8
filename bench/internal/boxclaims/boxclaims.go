// Package boxclaims repeats the experiments behind the claims of the papers on
// the 2k-d trie and the multidimensional interval tree.
package boxclaims

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// A Point holds the means for one search among N boxes.
type Point struct {
	N           int
	Hits        float64
	Nodes       float64 // nodes whose bounds were tested
	Boxes       float64 // boxes that were tested
	Seconds     float64 // to list the hits
	BytesPerBox float64
}

// Tests returns the nodes and boxes tested, which is what the papers, whose
// leaves hold one box each, call nodes visited.
func (p Point) Tests() float64 { return p.Nodes + p.Boxes }

const windowCount = 200

// Trie repeats the trie paper's experiment in dims dimensions: centres and
// sides are uniform in the unit cube, and each window hits about a tenth of
// the boxes at most. The paper claims growth as n^α, with α < 1, and α near 0.9
// in ten dimensions.
func Trie(dims int) (series []Point) {
	random := rand.New(rand.NewPCG(1, uint64(dims)))
	boxes := randomBoxes(random, dims, 100_000, func(int) float64 { return random.Float64() })
	sample := boxindex.Build(boxindex.Trie2k, dims, boxes[:2*dims*1000], 0)
	var windows []float64
	for len(windows) < 2*dims*windowCount {
		window := randomBoxes(random, dims, 1, func(int) float64 { return random.Float64() })
		if sample.Count(window, false) <= sample.Len()/10 {
			windows = append(windows, window...)
		}
	}
	for _, n := range []int{100, 300, 1000, 3000, 10_000, 30_000, 100_000} {
		series = append(series, run(boxindex.Trie2k, dims, boxes[:2*dims*n], windows))
	}
	return series
}

// Interval searches small 2-D boxes with windows that hit about 20. With lines
// set, each window is instead a line across the whole space that hits few: the
// worst case, which shows the first term of the claimed O(√n + k log n).
func Interval(lines bool) (series []Point) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, n := range []int{1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000} {
		side := 1 / math.Sqrt(float64(n))
		windowSides := [2]float64{4 * side, 4 * side}
		if lines {
			side, windowSides = 2/float64(n), [2]float64{2, 0}
		}
		boxes := randomBoxes(random, 2, n, func(int) float64 { return side * random.Float64() })
		windows := randomBoxes(random, 2, windowCount, func(axis int) float64 { return windowSides[axis] })
		series = append(series, run(boxindex.MDInterval, 2, boxes, windows))
	}
	return series
}

// randomBoxes returns boxes with uniform centres, cut to the unit cube.
func randomBoxes(random *rand.Rand, dims, n int, side func(axis int) float64) []float64 {
	boxes := make([]float64, 2*dims*n)
	for box := range slices.Chunk(boxes, 2*dims) {
		for axis := range dims {
			centre, half := random.Float64(), side(axis)/2
			box[axis], box[dims+axis] = max(centre-half, 0), min(centre+half, 1)
		}
	}
	return boxes
}

func run(kind boxindex.Kind, dims int, boxes, windows []float64) Point {
	closed := kind == boxindex.MDInterval // as in each paper
	index, bytes := measure.Retained(func() boxindex.Index[float64] { return boxindex.Build(kind, dims, boxes, 0) })
	p := Point{N: index.Len(), BytesPerBox: float64(bytes) / float64(index.Len())}
	for window := range slices.Chunk(windows, 2*dims) {
		hits, cost := index.Measure(window, closed)
		p.Hits += float64(hits) / windowCount
		p.Nodes += float64(cost.Nodes) / windowCount
		p.Boxes += float64(cost.Boxes) / windowCount
	}
	var ids []int32
	p.Seconds = measure.Best(5, func() {
		for window := range slices.Chunk(windows, 2*dims) {
			ids = index.Append(ids[:0], window, closed)
		}
	}).Seconds() / windowCount
	return p
}

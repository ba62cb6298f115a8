// Package sample makes the benchmarks' sets of 2-D boxes, each box as xmin,
// ymin, xmax, ymax. The space grows with the number of boxes, so that a box
// has as many neighbours in a large set as in a small one.
package sample

import (
	"math"
	"math/rand/v2"
)

// Coordinates are in thousandths, so that they are short as text and are no
// whole numbers.
func appendBox(boxes []float64, x, y, width, height float64) []float64 {
	for _, v := range [...]float64{x, y, x + width, y + height} {
		boxes = append(boxes, math.Round(v*1000)/1000)
	}
	return boxes
}

func side(n int) float64 { return 10 * math.Sqrt(float64(n)) }

// Uniform returns boxes with sides from 1 to 10, spread evenly.
func Uniform(n int) (boxes []float64) {
	random := rand.New(rand.NewPCG(1, 0))
	for range n {
		boxes = appendBox(boxes, side(n)*random.Float64(), side(n)*random.Float64(), 1+9*random.Float64(), 1+9*random.Float64())
	}
	return boxes
}

// Wires returns boxes 0.14 wide and from 0.3 to 300 long, in either direction.
func Wires(n int) (boxes []float64) {
	random := rand.New(rand.NewPCG(2, 0))
	for range n {
		width, height := 0.14, 0.3*math.Pow(1000, random.Float64())
		if random.IntN(2) == 0 {
			width, height = height, width
		}
		boxes = appendBox(boxes, side(n)*random.Float64(), side(n)*random.Float64(), width, height)
	}
	return boxes
}

// Clusters returns boxes in bell-shaped clusters of about 5,000, which take up
// a ten-thousandth of the space.
func Clusters(n int) (boxes []float64) {
	random := rand.New(rand.NewPCG(3, 0))
	centres := make([][2]float64, n/5000+1)
	for i := range centres {
		centres[i] = [2]float64{100 * side(n) * random.Float64(), 100 * side(n) * random.Float64()}
	}
	for range n {
		c := centres[random.IntN(len(centres))]
		boxes = appendBox(boxes, c[0]+150*random.NormFloat64(), c[1]+150*random.NormFloat64(), 1+9*random.Float64(), 1+9*random.Float64())
	}
	return boxes
}

// Windows returns n squares in no order, each on a random place of a random
// one of the boxes, so that none falls in empty space.
func Windows(boxes []float64, n int, side float64) (windows []float64) {
	random := rand.New(rand.NewPCG(4, 0))
	for range n {
		b := boxes[4*random.IntN(len(boxes)/4):]
		x, y := b[0]+(b[2]-b[0])*random.Float64(), b[1]+(b[3]-b[1])*random.Float64()
		windows = appendBox(windows, x-side*random.Float64(), y-side*random.Float64(), side, side)
	}
	return windows
}

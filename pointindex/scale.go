package pointindex

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	codeCount  = 128  // codes have 7 bits, which leaves the eighth for a carry
	sampleSize = 8192 // values of a column from which its quantiles are estimated
)

// scale is what an index knows about the values on one axis.
type scale struct {
	bounds    Range // holds every value
	quantiles [codeCount + 1]float64
}

func newScale(column []float64) scale {
	s := scale{bounds: Range{math.Inf(1), math.Inf(-1)}}
	if len(column) == 0 {
		return s
	}
	for _, x := range column {
		s.include(x)
	}
	sample := sampleOf(column)
	slices.Sort(sample)
	for i := range s.quantiles {
		s.quantiles[i] = sample[i*(len(sample)-1)/codeCount]
	}
	return s
}

// sampleOf draws at random, because a fixed stride can fall in step with a table's period.
func sampleOf(column []float64) []float64 {
	if len(column) <= sampleSize {
		return slices.Clone(column)
	}
	random := rand.New(rand.NewPCG(1, 2))
	sample := make([]float64, sampleSize)
	for i := range sample {
		sample[i] = column[random.IntN(len(column))]
	}
	return sample
}

func (s *scale) include(x float64) {
	if x < s.bounds.Low {
		s.bounds.Low = x
	}
	if x > s.bounds.High {
		s.bounds.High = x
	}
}

// code returns which of the quantile intervals holds x. It never falls as x rises.
func (s *scale) code(x float64) uint64 {
	q := &s.quantiles
	c := bit(q[64] <= x) << 6
	c |= bit(q[c|32] <= x) << 5
	c |= bit(q[c|16] <= x) << 4
	c |= bit(q[c|8] <= x) << 3
	c |= bit(q[c|4] <= x) << 2
	c |= bit(q[c|2] <= x) << 1
	return c | bit(q[c|1] <= x)
}

// offset maps x to [-0.5, 0.5], with the median at 0. It never falls as x rises, rounding
// included, which is all that the pyramids need to be exact.
func (s *scale) offset(x float64) float64 {
	c := s.code(x)
	low, high := s.quantiles[c], s.quantiles[c+1]
	position := float64(c)
	switch {
	case x > high:
		position++
	case x == low || x == high:
		position = s.middleOfRun(x, c+bit(x == high))
	case x > low:
		if share := (x - low) / (high - low); !math.IsNaN(share) {
			position += share
		}
	}
	return position/codeCount - 0.5
}

// middleOfRun places a value that fills several quantiles, up to last, in their middle.
// A constant column thus lies at the centre and decides no point's pyramid.
func (s *scale) middleOfRun(x float64, last uint64) float64 {
	first, _ := slices.BinarySearch(s.quantiles[:], x)
	return float64(uint64(first)+last) / 2
}

package boxtest

import (
	"math"
	"slices"
)

// Int32s returns ascending coordinates: a dense run, and the extremes.
func Int32s() []int32 {
	values := []int32{math.MinInt32, math.MinInt32 + 1}
	for v := range int32(300) {
		values = append(values, v-150)
	}
	return append(values, math.MaxInt32-1, math.MaxInt32)
}

// Floats returns ascending coordinates of every magnitude, neighbours that
// differ in the last bit, both zeros and both infinities.
func Floats() []float64 {
	values := []float64{0, math.SmallestNonzeroFloat64, math.MaxFloat64, math.Inf(1)}
	for i := range 40 {
		values = append(values, math.Ldexp(1, 50*i-1000), 1+float64(i)*0x1p-52, float64(i)/10)
	}
	for _, v := range values {
		values = append(values, -v)
	}
	slices.Sort(values)
	return values
}

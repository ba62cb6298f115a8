package jsonout

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumbersAreShortestAndExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		v := float64(random.Int64N(1<<random.IntN(50))+1) / math.Pow10(random.IntN(7))
		for _, v := range []float64{v, -v, math.Nextafter(v, math.Inf(1))} {
			if got, want := string(Number(nil, v)), strconv.FormatFloat(v, 'f', -1, 64); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestOddValues(t *testing.T) {
	got := String(Box(nil, [4]float64{math.Copysign(0, -1), 1e-20, math.NaN(), 1e300}), "</a>\"\\\n\u009bµ\xe9")
	if want := `[0, 1e-20, null, 1e+300]"\u003c/a>\"\\\u000a\u009bµé"`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

package decimal

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func agree(t *testing.T, number string) {
	t.Helper()
	want, err := strconv.ParseFloat(number, 64)
	valid := err == nil && strings.Trim(number, "0123456789+-.eE") == ""
	got, ok := Whole([]byte(number))
	if ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q: got %v, %v; want %v, %v", number, got, ok, want, valid)
	}
	if inside, end := Parse([]byte("["+number+strings.Repeat(", 1", windowSize)), 1); valid && (math.Float64bits(inside) != math.Float64bits(want) || end != 1+len(number)) {
		t.Fatalf("%q within text: got %v, ending at %d", number, inside, end)
	} else if !valid && end == 1+len(number) && number != "" {
		t.Fatalf("%q within text was read as %v", number, inside)
	}
}

func TestRoundsAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		agree(t, digits[:point]+"."+digits[point:])

		// Next to, or exactly on, the midpoint of two neighbouring floats.
		low := math.Ldexp(1+random.Float64(), random.IntN(66)-3)
		middle := new(big.Float).SetPrec(60).Add(big.NewFloat(low/2), big.NewFloat(math.Nextafter(low, math.Inf(1))/2))
		agree(t, "-"+middle.Text('f', 20)[:18+random.IntN(3)])
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"", "-", ".", "-0", "+.5", "5.", "1e5", "1e", "1E-400", "1e999", "0.0000000000000000", "9007199254740993", "NaN", "0x10", "1_0", "0.12345678\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, number string) { agree(t, number) })
}

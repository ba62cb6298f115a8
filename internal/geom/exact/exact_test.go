package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// colliding draws from a few values and their neighbours, at scales where products round,
// overflow and underflow.
func colliding(random *rand.Rand) func() XY {
	scale := []float64{1, 0.1, 1 << 28, 1e-170, 1e170, 1.0 / 3}[random.IntN(6)]
	origin := []float64{0, 0, 7, 185280}[random.IntN(4)] * scale
	nudge := random.IntN(2) == 0
	one := func() float64 {
		x := origin + scale*float64(random.IntN(7)-3)
		if nudge && x != 0 && random.IntN(3) == 0 {
			return math.Nextafter(x, math.Inf(random.IntN(2)-1))
		}
		return x
	}
	return func() XY { return XY{X: one(), Y: one()} }
}

type ratXY struct{ x, y *big.Rat }

func rat(p XY) ratXY { return ratXY{new(big.Rat).SetFloat64(p.X), new(big.Rat).SetFloat64(p.Y)} }

func ratCross(a, b, c, d ratXY) *big.Rat {
	span := func(from, to *big.Rat) *big.Rat { return new(big.Rat).Sub(to, from) }
	p, q := span(a.x, b.x), span(a.y, b.y)
	return p.Sub(p.Mul(p, span(c.y, d.y)), q.Mul(q, span(c.x, d.x)))
}

func ratCrossing(l, m Line) ratXY {
	a, b, c, d := rat(l.A), rat(l.B), rat(m.A), rat(m.B)
	t := new(big.Rat).Quo(ratCross(a, c, c, d), ratCross(a, b, c, d))
	axis := func(from, to *big.Rat) *big.Rat {
		x := new(big.Rat).Sub(to, from)
		return x.Add(from, x.Mul(x, t))
	}
	return ratXY{axis(a.x, b.x), axis(a.y, b.y)}
}

func TestTurnAgreesWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		draw := colliding(random)
		a, b, c, d := draw(), draw(), draw(), draw()
		if got, want := Turn(Line{a, b}, Line{c, d}), ratCross(rat(a), rat(b), rat(c), rat(d)).Sign(); got != want {
			t.Fatalf("Turn(%v %v, %v %v) = %d, want %d", a, b, c, d, got, want)
		}
	}
}

func TestOrientAcrossTheWholeChipRange(t *testing.T) {
	const low, high = math.MinInt32, math.MaxInt32
	if got := Orient(XY{X: low, Y: low}, XY{X: high, Y: high - 1}, XY{X: high - 1, Y: high - 2}); got != -1 {
		t.Errorf("a determinant of -1 between 64-bit products gave %d", got)
	}
}

func TestCrossingsAgreeWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 1500 {
		draw := colliding(random)
		lines := []Line{{draw(), draw()}, {draw(), draw()}, {draw(), draw()}}
		var points []Point
		var want []ratXY
		for i, l := range lines {
			if m := lines[(i+1)%3]; Turn(l, m) != 0 {
				points, want = append(points, Cross(l, m)), append(want, ratCrossing(l, m))
			}
		}
		for i, p := range points {
			checkRounding(t, p.X, p.Rest().X, want[i].x)
			checkRounding(t, p.Y, p.Rest().Y, want[i].y)
			for _, l := range lines {
				if got := Side(&l, &p); got != ratCross(rat(l.A), rat(l.B), rat(l.A), want[i]).Sign() {
					t.Fatalf("%v: crossing %d is not on side %d of %v", lines, i, got, l)
				}
			}
			for j, q := range points {
				if got := Compare(p, q); got != cmp.Or(want[i].x.Cmp(want[j].x), want[i].y.Cmp(want[j].y)) {
					t.Fatalf("%v: crossings %d and %d compare as %d", lines, i, j, got)
				}
			}
		}
		if len(points) == 3 {
			got := Area(func(yield func(from, to Point) bool) {
				_ = yield(points[0], points[1]) && yield(points[1], points[2]) && yield(points[2], points[0])
			})
			twice := ratCross(want[0], want[1], want[0], want[2])
			area, _ := new(big.Rat).Mul(twice, big.NewRat(1, 2)).Float64()
			if cmp.Compare(got, 0) != twice.Sign() || math.Abs(got-area) > 1e-13*math.Abs(area)+1e-320 {
				t.Fatalf("%v: area %g, want %g", lines, got, area)
			}
		}
	}
}

func checkRounding(t *testing.T, got, rest float64, want *big.Rat) {
	t.Helper()
	nearest, _ := want.Float64()
	if got != nearest || cmp.Compare(rest, 0) != want.Cmp(new(big.Rat).SetFloat64(got)) {
		t.Fatalf("%v became %v with the rest %v", want, got, rest)
	}
}

func TestCrossingsOfMirroredLinesShareTheirX(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		size := 1 << (3 + random.IntN(29))
		var lines, mirrored [2]Line
		for i := range lines {
			draw := func() XY { return XY{X: float64(random.IntN(size)) / 2, Y: float64(random.IntN(size))} }
			a, b := draw(), draw()
			lines[i], mirrored[i] = Line{a, b}, Line{XY{X: a.X, Y: 1 - a.Y}, XY{X: b.X, Y: 1 - b.Y}}
		}
		if Turn(lines[0], lines[1]) == 0 {
			continue
		}
		want := ratCrossing(lines[0], lines[1]).y.Cmp(big.NewRat(1, 2))
		if got := Compare(Cross(lines[0], lines[1]), Cross(mirrored[1], mirrored[0])); got != want {
			t.Fatalf("%v: the crossing compares with its mirror image as %d, want %d", lines, got, want)
		}
	}
}

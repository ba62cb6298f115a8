package hierarchy

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/layout"
)

// A Fingerprint stands for the flat shapes of a layer, however cells and arrays group them.
//
// It is the sum over all shapes of h·uˣ·vʸ modulo the prime 2⁶¹−1, where h is a hash of the shape's
// outline and (x, y) its position. Moving a cell multiplies its sum, so each cell is summed once.
// Two different layers give a polynomial in u and v of a degree below 2³⁴, which is zero at a random
// point with a chance below 2⁻²⁷. Three such points make that 2⁻⁸¹.
type Fingerprint struct{ a, b, c uint64 }

const prime = 1<<61 - 1

// reduced takes a number below twice the prime.
func reduced(v uint64) uint64 { return min(v, v-prime) }

func product(a, b uint64) uint64 {
	upper, lower := bits.Mul64(a, b)
	return reduced(lower&prime + (upper<<3 | lower>>61))
}

func (f Fingerprint) plus(g Fingerprint) Fingerprint {
	return Fingerprint{reduced(f.a + g.a), reduced(f.b + g.b), reduced(f.c + g.c)}
}

func (f Fingerprint) times(g Fingerprint) Fingerprint {
	return Fingerprint{product(f.a, g.a), product(f.b, g.b), product(f.c, g.c)}
}

// Printer holds the random choices. Only fingerprints from one Printer can be compared.
type Printer struct {
	seeds [3]maphash.Seed
	// powers is by axis, by sign, by the place of an 11-bit digit of a coordinate, and by that digit.
	powers [2][2][3][1 << 11]Fingerprint
}

// NewPrinter makes new choices.
func NewPrinter() *Printer {
	p, one := new(Printer), Fingerprint{1, 1, 1}
	for i := range p.seeds {
		p.seeds[i] = maphash.MakeSeed()
	}
	for axis := range p.powers {
		base, inverse := Fingerprint{1 + rand.Uint64N(prime-1), 1 + rand.Uint64N(prime-1), 1 + rand.Uint64N(prime-1)}, one
		for bit := 60; bit >= 0; bit-- { // by Fermat's little theorem
			if inverse = inverse.times(inverse); (prime-2)>>bit&1 != 0 {
				inverse = inverse.times(base)
			}
		}
		for sign, step := range [2]Fingerprint{base, inverse} {
			for place := range p.powers[axis][sign] {
				power := one
				for digit := range p.powers[axis][sign][place] {
					p.powers[axis][sign][place][digit], power = power, power.times(step)
				}
				step = power
			}
		}
	}
	return p
}

func (p *Printer) moved(f Fingerprint, x, y int64) Fingerprint {
	for axis, by := range [2]int64{x, y} {
		powers := &p.powers[axis][uint64(by)>>63]
		for place, rest := 0, max(by, -by); rest > 0; place, rest = place+1, rest>>11 {
			f = f.times(powers[place][rest&(1<<11-1)])
		}
	}
	return f
}

// printing is the work on one layer of a skeleton.
type printing struct {
	*Printer
	*Skeleton
	layer   int
	holds   []bool              // for each cell, whether there is anything in it or below it
	known   map[int]Fingerprint // by cell and orientation
	outline []layout.Point
	bytes   []byte
	rects   map[uint64]Fingerprint // by their size
	failed  bool
}

// Of returns the fingerprint of a layer. It reports false if a placement there leaves the grid.
func (p *Printer) Of(s *Skeleton, layer int) (Fingerprint, bool) {
	w := printing{
		Printer: p, Skeleton: s, layer: layer, holds: make([]bool, len(s.cells)),
		known: map[int]Fingerprint{}, rects: map[uint64]Fingerprint{},
	}
	for number, cell := range s.cells {
		for i := range cell.Shapes {
			w.holds[number] = w.holds[number] || cell.Shapes[i].Layer == layer
		}
		for _, child := range s.placed[number] {
			if w.holds[number] = w.holds[number] || w.holds[child]; w.holds[number] {
				break
			}
		}
	}
	f := w.cell(int32(len(s.cells)-1), 0)
	return f, !w.failed
}

func (w *printing) cell(number int32, o Orientation) (sum Fingerprint) {
	key, cell := 8*int(number)+int(o), w.cells[number]
	if known, seen := w.known[key]; seen {
		return known
	}
	for i := range cell.Shapes {
		if cell.Shapes[i].Layer == w.layer {
			sum = sum.plus(w.shapes(&cell.Shapes[i], o))
		}
	}
	for i, child := range w.placed[number] {
		p := &cell.Placements[i]
		if !w.holds[child] {
			continue
		}
		if w.failed = w.failed || p.Free != nil; w.failed {
			return sum
		}
		t := Transform{Orientation: o}.After(placed(p))
		f := w.moved(w.cell(child, t.Orientation), t.X, t.Y)
		if a := p.Array; a != nil {
			f = w.repeated(w.repeated(f, a.Columns, a.ColumnStep, o), a.Rows, a.RowStep, o)
		}
		sum = sum.plus(f)
	}
	w.known[key] = sum
	return sum
}

func (w *printing) repeated(f Fingerprint, count int32, step [2]float64, o Orientation) (sum Fingerprint) {
	if count == 1 {
		return f
	}
	x, y := Turn(o, step[0], step[1])
	if w.failed = w.failed || x != math.Trunc(x) || y != math.Trunc(y) || !(max(x, -x, y, -y) < 1<<32); w.failed {
		return sum
	}
	// By doubling: f holds a run of copies, and shift moves past that run.
	for shift := w.moved(Fingerprint{1, 1, 1}, int64(x), int64(y)); count > 0; count >>= 1 {
		if count&1 != 0 {
			sum = sum.times(shift).plus(f)
		}
		f, shift = f.plus(f.times(shift)), shift.times(shift)
	}
	return sum
}

func (w *printing) shapes(drawn *layout.Shapes, o Orientation) (sum Fingerprint) {
	for _, r := range drawn.Rects {
		sum = sum.plus(w.rect(r, o))
	}
	for i := range drawn.Polygons {
		sum = sum.plus(w.ring(drawn.Polygons[i].Points, o))
	}
	for i := range drawn.Paths {
		w.outline = drawn.Paths[i].AppendOutline(w.outline[:0])
		sum = sum.plus(w.ring(w.outline, o))
	}
	return sum
}

func (w *printing) rect(r layout.Box, o Orientation) Fingerprint {
	b := Transform{Orientation: o}.Box(Widen(r))
	size := uint64(b.Width())<<32 | uint64(b.Height())
	f, known := w.rects[size]
	if !known {
		f = w.hashed(binary.AppendUvarint(append(w.bytes[:0], 'r'), size))
		w.rects[size] = f
	}
	return w.moved(f, b.MinX, b.MinY)
}

func (w *printing) ring(points []layout.Point, o Orientation) Fingerprint {
	if len(points) == 0 {
		return Fingerprint{}
	}
	if rings.IsRect(points) {
		return w.rect(layout.BoxAround(points), o)
	}
	firstX, firstY := Turn(o, int64(points[0].X), int64(points[0].Y))
	data := append(w.bytes[:0], 'p')
	for _, p := range points {
		x, y := Turn(o, int64(p.X), int64(p.Y))
		data = binary.AppendVarint(binary.AppendVarint(data, x-firstX), y-firstY)
	}
	return w.moved(w.hashed(data), firstX, firstY)
}

func (w *printing) hashed(data []byte) Fingerprint {
	w.bytes = data
	by := func(seed int) uint64 { return maphash.Bytes(w.seeds[seed], data) % prime }
	return Fingerprint{by(0), by(1), by(2)}
}

package hierarchy

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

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

// printing is the work on a skeleton.
type printing struct {
	*Printer
	*Skeleton
	groups  map[int][]group             // by cell and orientation
	rects   [1 << recentBits]hashedRect // the latest ones, by their size
	outline []layout.Point
	bytes   []byte

	layer  int
	holds  []bool              // for each cell, whether there is anything in it or below it
	known  map[int]Fingerprint // by cell and orientation
	failed bool
}

const recentBits = 10

type hashedRect struct {
	size uint64
	hash Fingerprint
}

// group is the placements in one cell of another, that are turned alike. It serves all layers.
type group struct {
	cell        int32
	orientation Orientation
	places      Fingerprint // the sum of uˣ·vʸ
	offGrid     bool
}

// Of returns a function that gives the fingerprint of a layer, or false if a placement there leaves the grid.
// That function is for one goroutine.
func (p *Printer) Of(s *Skeleton) func(layer int) (Fingerprint, bool) {
	w := printing{
		Printer: p, Skeleton: s, holds: make([]bool, len(s.cells)),
		groups: map[int][]group{},
	}
	return func(layer int) (Fingerprint, bool) {
		w.layer, w.known, w.failed = layer, map[int]Fingerprint{}, false
		for number, cell := range s.cells {
			w.holds[number] = slices.ContainsFunc(cell.Shapes, func(s layout.Shapes) bool { return s.Layer == layer }) ||
				slices.ContainsFunc(w.groupsOf(int32(number), 0), func(g group) bool { return w.holds[g.cell] })
		}
		f := w.cell(int32(len(s.cells)-1), 0)
		return f, !w.failed
	}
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
	for _, g := range w.groupsOf(number, o) {
		if w.holds[g.cell] {
			w.failed = w.failed || g.offGrid
			sum = sum.plus(w.cell(g.cell, g.orientation).times(g.places))
		}
	}
	w.known[key] = sum
	return sum
}

func (w *printing) groupsOf(number int32, o Orientation) []group {
	key := 8*int(number) + int(o)
	groups, seen := w.groups[key]
	if seen || len(w.placed[number]) == 0 {
		return groups
	}
	positions := map[int]int{}
	for i, child := range w.placed[number] {
		p := &w.cells[number].Placements[i]
		turned, places, onGrid := w.places(p, o)
		at, seen := positions[8*int(child)+int(turned)]
		if !seen {
			at, groups = len(groups), append(groups, group{cell: child, orientation: turned})
			positions[8*int(child)+int(turned)] = at
		}
		groups[at].places, groups[at].offGrid = groups[at].places.plus(places), groups[at].offGrid || !onGrid
	}
	w.groups[key] = groups
	return groups
}

// places sums uˣ·vʸ over the members of a placement in a cell that is turned.
func (p *Printer) places(placement *layout.Placement, o Orientation) (turned Orientation, sum Fingerprint, onGrid bool) {
	if placement.Free != nil {
		return 0, sum, false
	}
	t := Transform{Orientation: o}.After(placed(placement))
	sum, onGrid = p.moved(Fingerprint{1, 1, 1}, t.X, t.Y), true
	if a := placement.Array; a != nil {
		if sum, onGrid = p.repeated(sum, a.Columns, a.ColumnStep, o); onGrid {
			sum, onGrid = p.repeated(sum, a.Rows, a.RowStep, o)
		}
	}
	return t.Orientation, sum, onGrid
}

func (p *Printer) repeated(f Fingerprint, count int32, step [2]float64, o Orientation) (sum Fingerprint, onGrid bool) {
	if count == 1 {
		return f, true
	}
	x, y := Turn(o, step[0], step[1])
	if x != math.Trunc(x) || y != math.Trunc(y) || !(max(x, -x, y, -y) < 1<<32) {
		return sum, false
	}
	// By doubling: f holds a run of copies, and shift moves past that run.
	for shift := p.moved(Fingerprint{1, 1, 1}, int64(x), int64(y)); count > 0; count >>= 1 {
		if count&1 != 0 {
			sum = sum.times(shift).plus(f)
		}
		f, shift = f.plus(f.times(shift)), shift.times(shift)
	}
	return sum, true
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
	recent := &w.rects[size*0x9e3779b97f4a7c15>>(64-recentBits)]
	if recent.size != size || recent.hash == (Fingerprint{}) {
		recent.size, recent.hash = size, w.hashed(binary.AppendUvarint(append(w.bytes[:0], 'r'), size))
	}
	return w.moved(recent.hash, b.MinX, b.MinY)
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

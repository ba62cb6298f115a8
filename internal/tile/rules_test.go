package tile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

// The twin of each rule, on pixels.

func describe(b layout.Box, measured float64) string {
	return fmt.Sprintf("%v %.2f", b, math.Floor(measured*100+1e-6)/100)
}

func described(t *testing.T, chip *layout.Chip, side int64, rule Rule) []string {
	t.Helper()
	var lines []string
	for _, f := range findings(t, Job{Sources: []Source{sourceOf(t, chip)}, Rules: []Rule{rule}, Side: side, Jobs: 1}) {
		lines = append(lines, describe(f.Box.Narrow(), f.Measured))
	}
	return lines
}

func pixelPieces(pieces []chiptest.Pixels, keep func(chiptest.Pixels) (measured float64, ok bool)) []string {
	var lines []string
	for _, piece := range pieces {
		if measured, ok := keep(piece); ok {
			lines = append(lines, describe(piece.Bounds(), measured))
		}
	}
	return lines
}

func smallerThan(limit float64) func(chiptest.Pixels) (float64, bool) {
	return func(p chiptest.Pixels) (float64, bool) { return float64(len(p)), float64(len(p)) < limit }
}

// pixelHoles merges all holes, as KLayout does.
func pixelHoles(a chiptest.Pixels) []chiptest.Pixels {
	all := chiptest.Pixels{}
	for _, hole := range a.Holes() {
		all = all.Combine(hole, func(_, _ bool) bool { return true })
	}
	return all.Pieces(true)
}

// pixelMargin is how far outer goes on from each side of a piece, at the least, along one axis.
func pixelMargin(piece, outer chiptest.Pixels, dx, dy int32, limit float64) float64 {
	for p := range piece {
		for _, sign := range []int32{-1, 1} {
			at := func(n int32) layout.Point { return layout.Point{X: p.X + sign*n*dx, Y: p.Y + sign*n*dy} }
			for n := int32(0); !piece[at(1)] && float64(n) < limit; n++ {
				if outer[at(n)] && !outer[at(n+1)] {
					limit = float64(n)
				}
			}
		}
	}
	return limit
}

// line is an edge as a position, an interval along it, and which way it looks.
type line struct {
	vertical           bool
	at, low, high, way int32
	outward            int32 // 1 if it looks out of the material, -1 if into it
	piece              int
}

func pixelLines(a chiptest.Pixels, way int32) []line {
	var lines []line
	for number, piece := range a.Pieces(true) {
		for _, e := range piece.Edges() {
			l := line{false, e.From.Y, e.From.X, e.To.X, way, -way, number}
			if e.From.X == e.To.X {
				l = line{true, e.From.X, e.To.Y, e.From.Y, way, -way, number}
			}
			if l.low > l.high {
				l.low, l.high, l.way = l.high, l.low, -way
			}
			lines = append(lines, l)
		}
	}
	return lines
}

func (l line) segment(low, high float64) segment {
	if l.vertical {
		return segment{xy{X: float64(l.at), Y: low}, xy{X: float64(l.at), Y: high}, xy{Y: 1}}
	}
	return segment{xy{X: low, Y: float64(l.at)}, xy{X: high, Y: float64(l.at)}, xy{X: 1}}
}

// shielded reports whether a line crosses both sides. One that ends on a side, under half a unit
// from the other, needs a second of the opposite hand.
func shielded(lines []line, first, second segment) bool {
	hands := map[bool]bool{}
	for _, l := range lines {
		s := l.segment(float64(l.low), float64(l.high))
		if !s.meets(first) || !s.meets(second) {
			continue
		}
		crossing := func(side segment) float64 { return side.left(s.from) / cross(s.unit, side.unit) }
		a, b := crossing(first), crossing(second)
		atLow := min(a, b) < 1e-3
		if math.Abs(a-b) >= 0.5-slack || !atLow && max(a, b) < s.length()-1e-3 {
			return true
		}
		runsUpward := (l.way != l.outward) != l.vertical
		hands[(a < b) == runsUpward] = true
	}
	return len(hands) == 2 && max(segmentBetween(first.from, second.from).length(), segmentBetween(first.to, second.to).length()) >= 0.5
}

// pixelPairs tries every pair of edges. shields returns the edges that may shield a pair.
func pixelPairs(first, second []line, once bool, limit float64, shields func(a, b line) []line) []string {
	var lines []string
	for _, a := range first {
		for _, b := range second {
			across, along := float64((b.at-a.at)*a.way), float64(max(a.low-b.high, b.low-a.high, 0))
			distance := math.Hypot(across, along)
			if a.vertical != b.vertical || a.way == b.way || once && a.way < 0 || across < 0 || across == 0 && along > 0 || distance >= limit {
				continue
			}
			reach := math.Sqrt(limit*limit - across*across)
			near := func(l, other line) segment {
				return l.segment(max(float64(l.low), float64(other.low)-reach), min(float64(l.high), float64(other.high)+reach))
			}
			p, q := near(a, b), near(b, a)
			if distance == 0 || !shielded(shields(a, b), segmentBetween(p.from, q.from), segmentBetween(p.to, q.to)) {
				box := roundOutward(p.box()).Union(roundOutward(q.box()))
				lines = append(lines, describe(box.Narrow(), distance))
			}
		}
	}
	return lines
}

// overEmptySpace reports whether two lines lie past each other's end, with no pixel halfway.
func overEmptySpace(a chiptest.Pixels, p, q line) bool {
	low, high := min(p.high, q.high), max(p.low, q.low)
	middle := layout.Point{X: (low + high) >> 1, Y: (p.at + q.at) >> 1}
	if p.vertical {
		middle.X, middle.Y = middle.Y, middle.X
	}
	return low < high && !a[middle]
}

func without(lines []line, drop func(line) bool) []line {
	return slices.DeleteFunc(slices.Clone(lines), drop)
}

func TestRulesEqualPixels(t *testing.T) {
	for seed := range uint64(*seeds) {
		rng := rand.New(rand.NewPCG(seed, 6))
		chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 16, Shapes: 5 + 15*int(seed%3), Levels: int(seed % 2)})
		flat := chiptest.Flatten(chip).Cells[0]
		a, b := chiptest.Paint(flat.Shapes[0].Polygons), chiptest.Paint(flat.Shapes[1].Polygons)
		side, limit := 8+rng.Int64N(30), float64(2+rng.IntN(8))/2
		got := func(test Test, other *Layer, limit float64) []string {
			return described(t, chip, side, Rule{Test: test, Layer: input(0), Other: other, Limit: limit})
		}
		what := func(rule string) string { return fmt.Sprintf("seed %d, %s %v", seed, rule, limit) }

		pieces := a.Pieces(true)
		requireEqual(t, what("area"), got(Area, nil, 9*limit), pixelPieces(pieces, smallerThan(9*limit)))
		requireEqual(t, what("holes"), got(HoleArea, nil, 5*limit), pixelPieces(pixelHoles(a), smallerThan(5*limit)))
		requireEqual(t, what("present"), got(Present, nil, 0), pixelPieces(pieces, smallerThan(math.Inf(1))))
		notSquare := pixelPieces(pieces, func(p chiptest.Pixels) (float64, bool) {
			box := p.Bounds()
			return 0, len(p) != 4 || box.MaxX-box.MinX != 2 || box.MaxY-box.MinY != 2
		})
		if found := got(Size, nil, 2); len(found) != len(notSquare) {
			t.Fatalf("%s: %d pieces, want %d", what("size"), len(found), len(notSquare))
		}
		requireEqual(t, what("end enclosure"), got(EndEnclosure, input(1), limit), pixelPieces(pieces, func(p chiptest.Pixels) (float64, bool) {
			margin := max(pixelMargin(p, b, 1, 0, limit), pixelMargin(p, b, 0, 1, limit))
			return margin, margin < limit
		}))

		outward := pixelLines(a, -1)
		requireEqual(t, what("space"), got(Space, nil, limit), pixelPairs(outward, outward, true, limit, func(p, q line) []line {
			return without(outward, func(l line) bool { return l == p || l == q })
		}))
		// Whether two edges are of one polygon is judged nearby only, so these lie between two bounds.
		inward := pixelLines(a, 1)
		requireBetween(t, what("width"), got(Width, nil, limit), func(strict bool) []string {
			var lines []string
			for piece := range pieces {
				own := without(inward, func(l line) bool { return strict && l.piece != piece })
				if strict || piece == 0 {
					for _, p := range own {
						others := without(own, func(q line) bool { return strict && overEmptySpace(a, p, q) })
						lines = append(lines, pixelPairs([]line{p}, others, true, limit, func(p, q line) []line {
							return without(inward, func(l line) bool { return l == p || l == q || !strict && l.piece != p.piece })
						})...)
					}
				}
			}
			return lines
		})
		for test, way := range map[Test]int32{Separation: -1, Enclosure: 1} {
			other := pixelLines(b, way)
			requireBetween(t, what(fmt.Sprint("test ", test)), got(test, input(1), limit), func(strict bool) []string {
				return pixelPairs(outward, other, false, limit, func(p, q line) []line {
					own := without(outward, func(l line) bool { return !strict || l == p || l.piece != p.piece })
					return append(own, without(other, func(l line) bool { return l == q })...)
				})
			})
		}
	}
}

func requireBetween(t *testing.T, what string, got []string, bound func(strict bool) []string) {
	t.Helper()
	if lost, extra := missing(got, bound(true)), missing(bound(false), got); len(lost)+len(extra) > 0 {
		t.Fatalf("%s:\n lost %v\nextra %v", what, lost, extra)
	}
}

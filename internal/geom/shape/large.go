package shape

import "slices"

// A piece that leaves every window, such as a power rail, is judged by parts. Each tile gives the parts of
// large pieces in its core, with what it sees of them. Parts that meet on a border are joined, and
// the sums decide. The piece itself is never put together.

// Verdicts tells which large pieces of a region an operation keeps.
type Verdicts struct {
	Size int64 // a piece is large if it is longer than this
	// Kept shares area with each large piece that is kept, and with no other large one.
	// If it is nil, the operation goes by what it sees of them, and says so in Guesses.
	Kept *Layer

	// Guesses has a text in each piece that was guessed at. The unit square above it and to its
	// right is part of the piece.
	Guesses []Text
	NoRoom  bool // a piece has no place for such a square, so nothing was guessed
}

const guessedKept = "kept"

// settle marks those of some pieces that are kept. It reports false if one of them may not be large.
func (v *Verdicts) settle(o objects, unsure []int, known Box, marked []bool) bool {
	if slices.ContainsFunc(unsure, func(i int) bool { return longerSide(Cut(o.box(i), known)) <= v.Size }) {
		return false
	}
	if v.Kept == nil {
		return v.noteGuesses(o, unsure, marked)
	}
	r := relate(o, v.Kept, Selection{Test: Overlapping}, false, Everywhere())
	for _, i := range unsure {
		marked[i] = r.seen[i]&overlaps != 0
	}
	return true
}

func (v *Verdicts) noteGuesses(o objects, unsure []int, marked []bool) bool {
	waiting := make([]bool, len(marked))
	for _, i := range unsure {
		waiting[i] = true
	}
	for i, s := range o.vertical {
		piece, at := o.pieces.of[i], Point{X: s.at, Y: s.low + (s.high-s.low)/2}
		if s.side < 0 || !waiting[piece] {
			continue
		}
		square := Box{MinX: at.X, MinY: at.Y, MaxX: at.X + 1, MaxY: at.Y + 1}
		if waiting[piece] = o.pieces.list[piece].slanted && o.SlantReach(square) != square; waiting[piece] {
			continue
		}
		if v.Guesses = append(v.Guesses, Text{At: at}); marked[piece] {
			v.Guesses[len(v.Guesses)-1].Text = guessedKept
		}
	}
	v.NoRoom = len(v.Guesses) < len(unsure)
	return !v.NoRoom
}

// GuessedRight reports whether a layer of Verdicts.Guesses agrees with Verdicts.Kept, given as far as they lie.
func GuessedRight(guesses, kept *Layer) bool {
	return !slices.ContainsFunc(guesses.texts, func(t Text) bool {
		return kept.windingAt(t.At, false) > 0 != (t.Text == guessedKept)
	})
}

// LargeParts returns the parts in a core of the pieces that are longer than size or reach its border.
// It reports false if a slanted edge has no grid point on the border.
func LargeParts(l *Layer, core Box, size int64, apart bool) (*Layer, bool) {
	if l = l.Clip(core); l.Rough(core) {
		return nil, false
	}
	p := l.piecesOf(apart)
	mayBeLarge := func(c piece) bool { return longerSide(c.bounds) > size || !Within(c.bounds, core) }
	return l.keepPieces(p, mapped(p.list, mayBeLarge)), true
}

// Judge is an operation that can be decided from what is seen of each part of a piece.
type Judge interface {
	// Notes tells for each piece of some parts whether it shows what the operation looks for in another layer.
	Notes(parts, other *Layer) []bool
	keeps(whole *piece, noted bool) bool
}

// ByParts reports whether a selection of polygons is a Judge.
func (s Selection) ByParts() bool {
	return (s.Count.Open() || s.Count.Last() <= 1) && (s.Test == Interacting || s.Test == Overlapping || s.Test == Inside)
}

// Notes is for a part that meets the other layer or, under Inside, leaves it.
func (s Selection) Notes(parts, other *Layer) []bool {
	sought := map[Test]contact{Interacting: touches, Overlapping: overlaps, Inside: outside}[s.Test]
	r := relate(objectsOf(parts, s.Apart), other, s, false, Everywhere())
	return mapped(r.seen, func(c contact) bool { return c&sought != 0 })
}

func (s Selection) keeps(_ *piece, noted bool) bool {
	if s.Count.Open() {
		s.Count = AtLeast(1)
	}
	return s.Count.Holds(number(noted != (s.Test == Inside))) != s.Invert
}

// ByParts reports whether a filter of polygons is a Judge.
func (f Filter) ByParts() bool {
	return f.Measure != Perimeter && f.Measure != HoleCount && f.Measure != PointCount
}

// Notes has nothing to tell, since the parts show all that a filter needs.
func (f Filter) Notes(parts, _ *Layer) []bool { return make([]bool, len(parts.piecesOf(f.Apart).list)) }

func (f Filter) keeps(whole *piece, _ bool) bool {
	if whole.edges = 0; whole.twiceArea == 2*uint64(width(whole.bounds))*uint64(height(whole.bounds)) {
		whole.edges = 4
	}
	keep, _ := f.judge(f.Measure.ofPiece(whole, 0, 0), false)
	return keep
}

// Parts is what one tile gives.
type Parts struct {
	Core  Box    // in the top's frame
	Layer *Layer // from LargeParts, with the core's lower left corner as origin
	Notes []bool
}

// Decide joins the parts of tiles that cover a region, and returns what Verdicts.Kept takes.
func Decide(tiles []Parts, judge Judge, size int64, apart bool) *Layer {
	var parts []piece
	var noted []bool
	var rims []Rim
	type shown struct {
		layer *Layer
		w, h  int32
	}
	known := map[shown][]Rim{}
	for _, t := range tiles {
		p, x, y := t.Layer.piecesOf(apart), t.Core.MinX, t.Core.MinY
		key := shown{t.Layer, int32(width(t.Core)), int32(height(t.Core))}
		if _, seen := known[key]; !seen {
			known[key] = t.Layer.Rims(Box{MaxX: key.w, MaxY: key.h}, apart)
		}
		for _, r := range known[key] {
			rims = append(rims, r.Moved(x, y, int32(len(parts))))
		}
		for _, c := range p.list {
			c.bounds = Box{MinX: c.bounds.MinX + x, MinY: c.bounds.MinY + y, MaxX: c.bounds.MaxX + x, MaxY: c.bounds.MaxY + y}
			parts = append(parts, c)
		}
		noted = append(noted, t.Notes...)
	}
	sets := joinedAtRims(rims, len(parts), apart)
	for i, part := range parts {
		if root := sets.Find(i); root != i {
			whole := &parts[root]
			whole.bounds, whole.twiceArea = whole.bounds.Union(part.bounds), whole.twiceArea+part.twiceArea
			whole.slanted, noted[root] = whole.slanted || part.slanted, noted[root] || noted[i]
		}
	}
	var kept Canvas
	first := 0
	for _, t := range tiles {
		keep, drop := make([]bool, len(t.Notes)), make([]bool, len(t.Notes))
		for i := range keep {
			if root := sets.Find(first + i); longerSide(parts[root].bounds) > size {
				keep[i] = judge.keeps(&parts[root], noted[root])
				drop[i] = !keep[i]
			}
		}
		t.addKept(&kept, keep, drop, apart)
		first += len(keep)
	}
	return kept.Region()
}

// addKept adds the parts to keep or, if that takes fewer edges, the core without those to drop.
func (t Parts) addKept(to *Canvas, keep, drop []bool, apart bool) {
	p, surplus := t.Layer.piecesOf(apart), 0
	for i, c := range p.list {
		surplus += int(c.edges) * int(number(keep[i])-number(drop[i]))
	}
	if surplus <= 0 {
		to.AddRegion(t.Layer.keepPieces(p, keep).Moved(t.Core.MinX, t.Core.MinY))
	} else {
		to.AddRegion(Not(Rect(t.Core), t.Layer.keepPieces(p, drop).Moved(t.Core.MinX, t.Core.MinY)))
	}
}

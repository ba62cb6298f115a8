package shape

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
)

// Rim is where a part lies on the border of its core. It may be a point.
type Rim struct {
	Vertical      bool
	At, Low, High int32
	Part          int32
}

// Rims lists those of a region or of texts that lie within a core, by the numbers of their objects.
func (l *Layer) Rims(core Box, apart bool) (all []Rim) {
	add := func(e Edge, part int32) {
		for _, x := range [2]int32{core.MinX, core.MaxX} {
			if e.From.X == x && e.To.X == x {
				all = append(all, Rim{true, x, min(e.From.Y, e.To.Y), max(e.From.Y, e.To.Y), part})
			} else if e.From.X == x && e.slants() {
				all = append(all, Rim{true, x, e.From.Y, e.From.Y, part})
			}
		}
		for _, y := range [2]int32{core.MinY, core.MaxY} {
			if e.From.Y == y && e.To.Y == y {
				all = append(all, Rim{false, y, min(e.From.X, e.To.X), max(e.From.X, e.To.X), part})
			} else if e.From.Y == y && e.slants() {
				all = append(all, Rim{false, y, e.From.X, e.From.X, part})
			}
		}
	}
	for i, text := range l.texts {
		add(Edge{text.At, text.At}, int32(i))
	}
	if l.Kind == Region && !Within(l.bounds, core) {
		for i, part := range l.piecesOf(apart).of {
			e := l.Edge(i)
			if add(e, part); e.slants() { // a tip on the border may be either end of it
				add(e.Reversed(), part)
			}
		}
	}
	return all
}

// Moved returns the rim shifted, with a number added to that of its part.
func (r Rim) Moved(x, y, parts int32) Rim {
	if r.Vertical {
		x, y = y, x
	}
	return Rim{r.Vertical, r.At + y, r.Low + x, r.High + x, r.Part + parts}
}

// Compare orders rims by their line, and then by where they start.
func (r Rim) Compare(o Rim) int {
	switch {
	case r.Vertical != o.Vertical:
		return int(number(r.Vertical) - number(o.Vertical))
	case r.At != o.At:
		return cmp.Compare(r.At, o.At)
	}
	return cmp.Compare(r.Low, o.Low)
}

// Reaches reports whether a rim touches one that does not come before it.
func (r Rim) Reaches(later Rim) bool {
	return r.Vertical == later.Vertical && r.At == later.At && later.Low <= r.High
}

func joinedAtRims(rims []Rim, count int, apart bool) disjoint.Sets {
	slices.SortFunc(rims, Rim.Compare)
	sets := disjoint.New(count)
	run := Rim{Part: -1}
	for _, r := range rims {
		switch {
		case apart && r.Low == r.High:
		case run.Part >= 0 && run.Reaches(r) && (r.Low < run.High || !apart):
			sets.Unite(int(run.Part), int(r.Part))
			run.High = max(run.High, r.High)
		default:
			run = r
		}
	}
	return sets
}

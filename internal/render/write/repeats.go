package write

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result"
)

// mostTracked bounds the faults of one rule that are counted at a time.
const mostTracked = 1 << 15

// faultKey is the same for each placement of a fault in a cell.
type faultKey struct {
	top, kind, cell string
	box             result.Box
}

func keyOf(f *result.Finding) faultKey { return faultKey{f.Top, f.Kind, f.Cell, f.CellBox} }

// fault is a finding together with its repeats in other placements of its cell.
type fault struct {
	first      result.Finding
	position   int64 // of first in the list
	findings   int64
	placements int64 // fewer than findings if several lie on one spot
	lastBox    result.Box
}

func (g *fault) add(f *result.Finding, position int64) {
	if g.findings == 0 {
		g.first, g.position = *f, position
	}
	if g.placements == 0 || f.Box != g.lastBox {
		g.placements++
	}
	g.findings++
	g.lastBox = f.Box
}

// faults returns at most limit faults for each rule: the most repeated, and then the first.
// Their counts are exact, and memory does not grow with the list.
func (d *document) faults(limit int) [][]*fault {
	chosen := make([][]*fault, len(d.result.Rules))
	var current *tally
	var position int64
	lossy := false
	finish := func() {
		if current != nil {
			chosen[current.rule] = current.best()
			lossy = lossy || current.lossy
		}
	}
	for rule, f := range d.findings() {
		if current == nil || current.rule != rule {
			finish()
			current = &tally{rule: rule, limit: limit, early: map[faultKey]*fault{}, late: map[faultKey]*fault{}}
		}
		current.add(f, position, d.canRepeat(f))
		position++
	}
	finish()
	if lossy {
		d.recount(chosen)
	}
	return chosen
}

func (d *document) canRepeat(f *result.Finding) bool {
	return f.Cell != "" && f.Cell != f.Top && !slices.Equal(d.result.Tops, []string{f.Cell})
}

// tally counts the faults of one rule: the first ones exactly, and the later ones by the
// summary of Misra and Gries, which never loses one that makes up 1/mostTracked of the list.
type tally struct {
	rule, limit int
	firsts      []*fault
	early, late map[faultKey]*fault
	lossy       bool
}

func (t *tally) add(f *result.Finding, position int64, canRepeat bool) {
	var g *fault
	key := keyOf(f)
	if canRepeat {
		g = cmp.Or(t.early[key], t.late[key])
	}
	switch {
	case g != nil:
	case len(t.firsts) < t.limit:
		g = &fault{}
		t.firsts = append(t.firsts, g)
		t.early[key] = g
	case !canRepeat:
		return
	case len(t.late) < mostTracked:
		g = &fault{}
		t.late[key] = g
	default:
		t.lossy = true
		maps.DeleteFunc(t.late, func(_ faultKey, g *fault) bool {
			g.placements--
			return g.placements == 0
		})
		return
	}
	g.add(f, position)
}

func (t *tally) best() []*fault {
	all := slices.AppendSeq(t.firsts, maps.Values(t.late))
	sortFaults(all)
	return slices.Clone(all[:min(len(all), t.limit)])
}

func sortFaults(faults []*fault) {
	slices.SortFunc(faults, func(a, b *fault) int {
		return cmp.Or(cmp.Compare(b.placements, a.placements), cmp.Compare(a.position, b.position))
	})
}

// recount makes the counts of the chosen faults exact.
func (d *document) recount(chosen [][]*fault) {
	byKey := make([]map[faultKey]*fault, len(chosen))
	for rule, faults := range chosen {
		byKey[rule] = map[faultKey]*fault{}
		for _, g := range faults {
			if d.canRepeat(&g.first) {
				byKey[rule][keyOf(&g.first)] = g
				*g = fault{}
			}
		}
	}
	var position int64
	for rule, f := range d.findings() {
		if g := byKey[rule][keyOf(f)]; g != nil {
			g.add(f, position)
		}
		position++
	}
	for _, faults := range chosen {
		sortFaults(faults)
	}
}

// leftOut is how many of a rule's findings the faults do not stand for.
func leftOut(rule *result.RuleSummary, faults []*fault) int64 {
	left := rule.Count
	for _, g := range faults {
		left -= g.findings
	}
	return left
}

package write

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/internal/result"
)

// pageList is the findings that a page holds.
type pageList struct {
	faults  [][]*fault                  // for each rule
	repeats map[*fault][]result.Finding // those listed after the first
	bounds  spread
	size    int
}

// pageList gives each rule an equal share of the list, and fills a share with different faults
// before it adds their repeats.
func (d *document) pageList(most int) *pageList {
	share := fairShare(d.listedByRule(), most)
	list := &pageList{faults: d.faults(share), repeats: map[*fault][]result.Finding{}, bounds: spread{}}
	spare := make([]int, len(list.faults))
	repeated := make([]map[faultKey]*fault, len(list.faults))
	for rule, faults := range list.faults {
		spare[rule], repeated[rule] = share-len(faults), map[faultKey]*fault{}
		for _, g := range faults {
			list.count(d.topOf(&g.first), g.first.Box)
			if g.findings > 1 {
				repeated[rule][keyOf(&g.first)] = g
			}
		}
	}
	position := int64(-1)
	for rule, f := range d.findings() {
		position++
		if g := repeated[rule][keyOf(f)]; g != nil && position != g.position && spare[rule] > 0 {
			spare[rule]--
			list.repeats[g] = append(list.repeats[g], *f)
			list.count(d.topOf(f), f.Box)
		}
	}
	return list
}

func (l *pageList) count(top string, box result.Box) {
	l.bounds.add(top, box)
	l.size++
}

// windows gives the listed findings in the order in which their surroundings matter:
// the rules take turns, and repeats come last.
func (l *pageList) windows(d *document) []scene.Window {
	type turn struct {
		rank  int
		fault *fault
	}
	var turns []turn
	for _, faults := range l.faults {
		for rank, g := range faults {
			turns = append(turns, turn{rank, g})
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(a.rank, b.rank) })
	var firsts, repeats []scene.Window
	for _, t := range turns {
		top := d.topOf(&t.fault.first)
		firsts = append(firsts, scene.Window{Top: top, Box: t.fault.first.Box})
		for _, f := range l.repeats[t.fault] {
			repeats = append(repeats, scene.Window{Top: top, Box: f.Box})
		}
	}
	return append(firsts, repeats...)
}

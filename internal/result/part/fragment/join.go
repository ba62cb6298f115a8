package fragment

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
)

// Join makes findings of the fragments that all the shards of a job left over.
func Join(fragments []Fragment, emit func(*Finding)) error {
	first := map[int]*Fragment{}
	for i := range fragments {
		f := &fragments[i]
		if first[f.Rule] == nil {
			first[f.Rule] = f
		}
		if len(f.Stretches) > 2 || len(f.Anchors) != f.anchorCount() || len(f.Anchors) != len(first[f.Rule].Anchors) {
			return errors.New("a fragment of a marker is malformed")
		}
	}
	join(fragments, emit)
	return nil
}

// join emits the violations among the groups of fragments.
func join(fragments []Fragment, emit func(*Finding)) {
	groups := disjoint.New(len(fragments))
	joinStretches(fragments, groups)
	contacts := borders{}
	for i := range fragments {
		contacts.add(fragments[i].Rule, i, fragments[i].Contacts)
	}
	open := contacts.join(groups)
	wholes := make([]*Fragment, len(fragments))
	for i := range fragments {
		if root := groups.Find(i); wholes[root] == nil {
			wholes[root] = fragments[i].clone()
		} else {
			wholes[root].absorb(&fragments[i])
		}
	}
	for _, i := range open {
		// Tiles leave out a piece that they see to be large, and the rest of it is then open.
		if whole := wholes[groups.Find(i)]; whole.Test == Area {
			whole.Exempt = true
		}
	}
	for _, whole := range wholes {
		if whole != nil && whole.stands() {
			emit(whole.finding())
		}
	}
}

func (f *Fragment) clone() *Fragment {
	whole := *f
	whole.Anchors, whole.Shields = slices.Clone(f.Anchors), slices.Clone(f.Shields)
	return &whole
}

func (f *Fragment) absorb(other *Fragment) {
	f.Box, f.Measured = union(f.Box, other.Box), min(f.Measured, other.Measured)
	f.Exempt, f.Slanted = f.Exempt && other.Exempt, f.Slanted || other.Slanted
	f.Area += other.Area
	f.Margins = [2]float64{min(f.Margins[0], other.Margins[0]), min(f.Margins[1], other.Margins[1])}
	for i := 0; i < len(f.Anchors); i += 2 {
		before := precedes
		if len(f.Stretches) == 0 && i > 0 {
			before = liesBelow
		}
		if before(other.Anchors[i].At, f.Anchors[i].At) {
			f.Anchors[i] = other.Anchors[i]
		}
		if before(f.Anchors[i+1].At, other.Anchors[i+1].At) {
			f.Anchors[i+1] = other.Anchors[i+1]
		}
	}
	everywhere := f.Shields[:0]
	for _, shield := range f.Shields {
		if at := slices.IndexFunc(other.Shields, func(s Shield) bool { return s.Line == shield.Line }); at >= 0 {
			everywhere = append(everywhere, Shield{shield.Line, shield.Counts || other.Shields[at].Counts})
		}
	}
	f.Shields = everywhere
}

// interval is a stretch of a line, by its coordinate on one axis.
type interval struct{ low, high float64 }

func (s Stretch) interval() interval {
	if max(s.Line[0], -s.Line[0]) >= max(s.Line[1], -s.Line[1]) {
		return interval{min(s.From.X, s.To.X), max(s.From.X, s.To.X)}
	}
	return interval{min(s.From.Y, s.To.Y), max(s.From.Y, s.To.Y)}
}

// sameEdge tells two views of one stretch from stretches of two edges that meet end to end.
func (a interval) sameEdge(b interval) bool {
	shared := min(a.high, b.high) - max(a.low, b.low)
	return shared > slack || shared >= -slack && min(a.high-a.low, b.high-b.low) <= 2*slack
}

// joinStretches groups the fragments that mark the same edges.
func joinStretches(fragments []Fragment, groups disjoint.Sets) {
	type edges struct {
		rule  int
		lines [2]Line
	}
	type view struct {
		fragment    int
		first, last interval
	}
	views := map[edges][]view{}
	for i := range fragments {
		if s := fragments[i].Stretches; len(s) > 0 {
			key := edges{fragments[i].Rule, [2]Line{s[0].Line, s[len(s)-1].Line}}
			views[key] = append(views[key], view{i, s[0].interval(), s[len(s)-1].interval()})
		}
	}
	for _, list := range views {
		slices.SortFunc(list, func(a, b view) int { return cmp.Compare(a.first.low, b.first.low) })
		for i, a := range list {
			for _, b := range list[i+1:] {
				if b.first.low > a.first.high+slack {
					break
				}
				if a.first.sameEdge(b.first) && a.last.sameEdge(b.last) {
					groups.Unite(a.fragment, b.fragment)
				}
			}
		}
	}
}

// borders holds the contacts on each border line, apart for each layer.
type borders map[border][]touch

type border struct {
	layer    int
	vertical bool
	at       float64
}

// touch is a contact of a numbered piece, from one side of its line.
type touch struct {
	interval
	piece, side int32
}

func (b borders) add(layer, piece int, contacts []Contact) {
	for _, c := range contacts {
		key, t := border{layer, false, c.Box.MinY}, touch{interval{c.Box.MinX, c.Box.MaxX}, int32(piece), 0}
		if c.Outward[0] != 0 {
			key.vertical, key.at, t.interval = true, c.Box.MinX, interval{c.Box.MinY, c.Box.MaxY}
		}
		if c.Outward[0]+c.Outward[1] > 0 {
			t.side = 1
		}
		b[key] = append(b[key], t)
	}
}

// join groups the pieces that meet. It returns those that meet a border in a place where none
// does from the other side.
func (b borders) join(groups disjoint.Sets) (open []int) {
	for _, touches := range b {
		slices.SortFunc(touches, func(a, b touch) int { return cmp.Compare(a.low, b.low) })
		for len(touches) > 0 {
			count, matched := firstRun(touches)
			for _, t := range touches[1:count] {
				groups.Unite(int(touches[0].piece), int(t.piece))
			}
			if !matched {
				open = append(open, int(touches[0].piece))
			}
			touches = touches[count:]
		}
	}
	return open
}

// firstRun counts the leading touches that hang together, and tells whether each side covers
// all of the run.
func firstRun(touches []touch) (count int, matched bool) {
	start, end := touches[0].low, touches[0].high
	reached := [2]float64{math.Inf(-1), math.Inf(-1)}
	for ; count < len(touches) && (count == 0 || touches[count].low <= end+slack); count++ {
		t := touches[count]
		if end = max(end, t.high); t.low <= max(reached[t.side], start)+slack {
			reached[t.side] = max(reached[t.side], t.high)
		}
	}
	return count, min(reached[0], reached[1]) >= end-slack
}

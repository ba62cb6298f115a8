package engine

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// compute looks further and further, until the step is decided or that has cost too much.
func (t *tile) compute(st *step, need int64) value {
	if t.err != nil || st.knownEmpty() || !st.local {
		return t.cut(st, need)
	}
	reach, _ := reachOf(st.Node, t.slanted[st])
	asked := need + reach
	if takesView(st.Op) && need <= t.halo {
		if wanted := st.wanted.Load(); wanted <= t.halo {
			need = max(need, wanted)
		}
		raise(&st.wanted, need)
		asked = max(need+reach, min(need+reach+st.slack.Load(), t.halo/2))
	}
	for first := asked; t.err == nil && !st.global.Load(); {
		judged := st.verdicts.Load() != nil
		v, seen := t.attempt(st, need, reach, asked)
		if v.halo >= need {
			return v
		}
		if asked = max(2*min(seen, maxHalo), asked+t.halo/8+1); asked <= t.halo {
			raise(&st.slack, asked-need-reach)
			continue
		}
		if t.costsTooMuch(st, asked) {
			asked = t.giveUp(st, judged, first)
		}
		if err := t.ctx.Err(); err != nil {
			return t.fail(st, err)
		}
	}
	return t.cut(st, need)
}

// costsTooMuch books a wider window. It weighs what those are likely to cost in the rest of the pass against
// the way that comes next, both in passes over the step's layers.
func (t *tile) costsTooMuch(st *step, halo int64) bool {
	isHeavy := func(st *step) bool { return st.Op == graph.Input && st.weight > 2e6 }
	next := 2.0
	switch byParts := judgeOf(st.Node) != nil && st.verdicts.Load() == nil; {
	case t.session.options.patient:
		return halo > maxHalo/2 || halo > 4*t.halo && byParts
	case byParts && t.guessing != nil:
		next = 0.05
	case byParts:
		next = 1
	case st.Check.InOrder: // it needs whole wires, and is asked about few
		next = 0
	case isHeavy(st) || slices.ContainsFunc(st.inputs, isHeavy): // flat, it would take gigabytes
		next = 8
	}
	booked := float64(st.extra.Add(int64(million*t.shareOfWork(st, halo)))) / million
	started := min(float64(t.started.Load())/float64(len(t.tiles)), 1)
	return booked >= next/8 && booked*(1-started) >= next*started || booked > 1.5*next || halo > maxHalo/2
}

// shareOfWork is the part of the shapes under a step that lies within a halo.
func (t *tile) shareOfWork(st *step, halo int64) float64 {
	near, all := 0.0, 0.0
	for _, sheet := range st.under {
		near, all = near+t.walker.Weigh(&sheet.tree.Top, t.core.Grown(halo)), all+sheet.tree.Top.Node.Weight
	}
	if near == 0 {
		return t.shareOfChip(halo)
	}
	return near / all
}

// giveUp has a step decided by parts or, failing that, on whole layers. It returns the halo to try next.
func (t *tile) giveUp(st *step, judged bool, first int64) int64 {
	if judgeOf(st.Node) == nil || judged {
		st.global.Store(true)
	} else if st.verdicts.CompareAndSwap(nil, t.session.verdictsOf(st, t.halo/4)) {
		st.extra.Store(0)
	}
	return first
}

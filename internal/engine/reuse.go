package engine

import (
	"encoding/binary"
)

// outcomeOf returns a root's outcome on the tile at hand, from the store if a tile like it has been done.
//
// The key holds the root and what is drawn under it within the usual halo. Whatever else the work
// turned out to need is listed with the outcome, and compared before it is taken.
func (t *tile) outcomeOf(root *step) outcome {
	store := t.session.store
	if root.global.Load() || root.knownEmpty() {
		return noOutcome(root)
	}
	var key digest
	if store != nil {
		key = t.keyOf(root)
		for _, o := range store.outcomes(key) {
			if t.stillHolds(o.uses) {
				t.session.reused.Add(1)
				return o
			}
		}
	}
	t.session.worked.Add(1)
	o, found := t.workOut(root)
	if found && store != nil && t.err == nil && !root.global.Load() {
		store.add(key, o)
	}
	return o
}

func (t *tile) keyOf(root *step) digest {
	x, y := t.core.MinX, t.core.MinY
	if root.period > 0 {
		x, y = (x%root.period+root.period)%root.period, (y%root.period+root.period)%root.period
	}
	data := append(make([]byte, 0, 512), root.name[:]...)
	for _, v := range [...]int64{x, y, t.core.Width(), t.core.Height(), t.halo} {
		data = binary.LittleEndian.AppendUint64(data, uint64(v))
	}
	for _, input := range root.drawn {
		// Whether a layer slants anywhere decides how far the work looks.
		drawn := t.digestOf(t.drawing(input, t.halo))
		data = appendFlag(append(data, drawn[:]...), t.slanted[input])
	}
	return digestOf(data)
}

func (t *tile) stillHolds(uses []use) bool {
	for _, u := range uses {
		if !t.holds(u) {
			return false
		}
	}
	return true
}

func (t *tile) holds(u use) bool {
	holds, known := t.held[u]
	if !known {
		holds = u.guess && t.guessHolds(u) || !u.guess && t.current(u) == u.digest
		t.held[u] = holds
	}
	return holds
}

// current returns the digest that a use has on the tile at hand, or zero if it has none.
func (t *tile) current(u use) digest {
	st := t.byName[u.node]
	switch {
	case st == nil:
		return digest{}
	case !u.whole:
		return t.digestOf(t.drawing(st, u.halo))
	case u.size > 0:
		verdicts := t.session.verdictsOf(st, u.size)
		st.verdicts.CompareAndSwap(nil, verdicts)
		st = verdicts.kept
	case u.global:
		st.global.Store(true)
	}
	if v := t.cutAt(st, u.halo); len(v.uses) > 0 && (st.serves == nil || !st.serves.global.Load()) {
		return v.uses[0].digest
	}
	return digest{}
}

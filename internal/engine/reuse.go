package engine

import (
	"encoding/binary"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
)

// outcomeOf returns a root's outcome on the tile at hand, from the store if a tile like it has been done.
//
// The key holds the root and what is drawn under it within the usual halo. Whatever else the work
// turned out to need is listed with the outcome, and compared before it is taken.
func (t *tile) outcomeOf(root *step) outcome {
	store := t.store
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
	// To compare a cut of the root's own layer, the pass that makes this layer would wait for itself.
	ownCut := slices.ContainsFunc(o.uses, func(u use) bool { return u.node == root.name && u.whole && u.size == 0 })
	if found && store != nil && t.err == nil && !root.global.Load() && !ownCut {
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
		drawn := t.drawnDigest(input, t.halo)
		data = appendFlag(append(data, drawn[:]...), t.slanted[input])
	}
	return digestOf(data)
}

// mayRepeat reports whether tiles are likely to be equal on some layers, so that hashing them pays: a large cell
// is placed twice, or some tiles have twins of their size and weight. On a routed chip neither is so.
func mayRepeat(tiles []tiling.Tile, sheets []*sheet) bool {
	const largeCell, share = 2000, 0.03
	isLarge := func(n *hierarchy.Node) bool { return n.Uses > 1 && n.Weight > largeCell }
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return slices.ContainsFunc(s.tree.Nodes, isLarge) }) {
		return true
	}
	seen, twins, all := map[[3]int64]bool{}, 0.0, 0.0
	for _, t := range tiles {
		look := [3]int64{t.Core.Width(), t.Core.Height(), int64(100 * t.Weight)}
		if all += t.Weight; seen[look] {
			twins += t.Weight
		}
		seen[look] = true
	}
	return twins > share*all
}

// outlasts reports whether the store will serve later sessions.
func (s *Session) outlasts() bool { return s.store != nil && s.store == s.options.Store }

// drawnDigest returns the digest of an input's drawing. It need not draw a layer that no edit has touched.
func (t *tile) drawnDigest(st *step, halo int64) digest {
	if !t.session.outlasts() {
		return t.digestOf(t.drawing(st, halo))
	}
	if drawn, known := t.drawnDigests[drawingKey{st, halo}]; known {
		return drawn
	}
	data := []byte("drawn")
	for _, v := range [...]int64{t.core.MinX, t.core.MinY, t.core.MaxX, t.core.MaxY, halo} {
		data = binary.LittleEndian.AppendUint64(data, uint64(v))
	}
	for _, sheet := range st.sheets {
		data = append(data, sheet.digest[:]...)
	}
	key := digestOf(data)
	noted := t.store.outcomes(key)
	if noted == nil {
		noted = []outcome{noOutcome(st)}
		noted[0].uses = []use{{digest: t.digestOf(t.drawing(st, halo))}}
		t.store.add(key, noted[0])
	}
	t.drawnDigests[drawingKey{st, halo}] = noted[0].uses[0].digest
	return noted[0].uses[0].digest
}

func (t *tile) stillHolds(uses []use) bool {
	for _, u := range uses {
		if !t.holds(u) {
			return false
		}
	}
	return true
}

// holds works out each use once on a tile, however many stored outcomes list it with digests of their own.
func (t *tile) holds(u use) bool {
	if u.guess {
		if _, known := t.held[u]; !known {
			t.held[u] = t.guessHolds(u)
		}
		return t.held[u]
	}
	then := u.digest
	u.digest = digest{}
	if _, known := t.digests[u]; !known {
		t.digests[u] = t.current(u)
	}
	return t.digests[u] == then
}

// current returns the digest that a use has on the tile at hand, or zero if it has none.
func (t *tile) current(u use) digest {
	st := t.byName[u.node]
	switch {
	case st == nil:
		return digest{}
	case !u.whole:
		return t.drawnDigest(st, u.halo)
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

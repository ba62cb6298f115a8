package engine

import (
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// A tile gets its first values in two ways: it cuts them from a whole layer, or merges what is drawn.

// cut takes a value from the step's whole layer.
func (t *tile) cut(st *step, need int64) value {
	if t.err != nil {
		return t.fail(st, nil)
	}
	for halo := t.level(need); ; halo *= 2 {
		if v := t.cutAt(st, halo); v.halo >= need {
			return v
		}
		if halo > maxHalo/2 {
			return t.fail(st, errTooFar)
		}
	}
}

func (t *tile) cutAt(st *step, halo int64) value {
	whole, err := t.session.flat(t.ctx, st, true)
	if err != nil {
		return t.fail(st, err)
	}
	v := value{Layer: whole, halo: unbounded}
	if window := t.core.Grown(halo); !whole.Empty() {
		v.Layer = whole.Clip(window.Narrow()).Moved(int32(-t.core.MinX), int32(-t.core.MinY))
		if !window.Contains(hierarchy.Widen(whole.Bounds()).Grown(1)) {
			v.halo = min(halo, v.Clearance(t.window(0), t.window(halo), false))
		}
	} else if halo = 0; st.IsNothing() || st.Op == graph.Input && st.local && len(st.sheets) == 0 {
		return v // a tile's key tells that nothing is drawn
	}
	u := use{node: st.name, halo: halo, whole: true, global: st.global.Load()}
	if st.Op == keptParts {
		u.node, u.size = st.serves.name, st.size
	}
	if t.store != nil {
		t.bytes = appendPoint(v.AppendBytes(t.bytes[:0]), int32(v.halo), int32(v.halo>>32))
		t.bytes = appendFlag(t.bytes, t.slanted[st])
		u.digest = digestOf(t.bytes)
	}
	v.uses = []use{u}
	return v
}

// level rounds a halo up to one of a few, so that steps can share what is drawn there.
func (t *tile) level(need int64) int64 {
	halo := t.halo
	for halo < need {
		halo *= 2
	}
	return min(halo, maxHalo)
}

func (t *tile) drawing(st *step, halo int64) *drawing {
	key := drawingKey{st, halo}
	if t.drawings[key] == nil {
		d := new(drawing)
		if last := len(t.unused) - 1; last >= 0 {
			d, t.unused = t.unused[last], t.unused[:last]
		}
		t.draw(d, st.sheets, t.core.Grown(halo), t.core.MinX, t.core.MinY)
		t.drawings[key] = d
	}
	return t.drawings[key]
}

// usesOf lists what depends on a drawing.
func (t *tile) usesOf(st *step, halo int64) []use {
	if halo == t.halo || t.store == nil {
		return nil
	}
	return []use{{node: st.name, halo: halo, digest: t.drawnDigest(st, halo)}}
}

func (t *tile) drawn(st *step, asked int64) (v value, seen int64) {
	defer st.clock(time.Now())
	halo := t.level(asked)
	d := t.drawing(st, halo)
	if d.tooFar {
		return value{halo: -1}, maxHalo
	}
	if v = (value{t.merge(d), unbounded, t.usesOf(st, halo)}); d.complete {
		return v, halo
	}
	if v.halo = halo; len(d.rings) > 0 {
		for _, ring := range d.rings {
			v.halo = min(v.halo, shape.RingClearance(ring, t.window(0), d.window))
		}
		v = t.trimmed(v, halo)
		t.bookRings(st, d)
	}
	return v, halo
}

// bookRings counts the points that lie beyond a drawing's window. Tiles merge a slanted shape whole, so once
// that has cost as much as the whole layer would, they share that.
func (t *tile) bookRings(st *step, d *drawing) {
	beyond, all := 0.0, 0.0
	for _, ring := range d.rings {
		for _, p := range ring {
			if !shape.Touch(shape.Edge{From: p, To: p}.Bounds(), d.window) {
				beyond++
			}
		}
	}
	for _, sheet := range st.sheets {
		all += sheet.tree.Top.Node.Weight
	}
	if st.extra.Add(int64(million*beyond/all)) > million && st.weight < flatLimit && !t.session.options.patient {
		st.global.Store(true)
	}
}

// drawnAlike makes v empty if the step is the difference of two layers with the same shapes.
func (t *tile) drawnAlike(st *step, asked int64, v *value) bool {
	if st.Op != graph.Not && st.Op != graph.Xor {
		return false
	}
	a, b, halo := st.inputs[0], st.inputs[1], t.level(asked)
	if a.Op != graph.Input || b.Op != graph.Input || a.Source == b.Source || t.slanted[a] ||
		t.digestOf(t.drawing(a, halo)) != t.digestOf(t.drawing(b, halo)) {
		return false
	}
	*v = value{shape.Nothing(st.Kind), halo, joined(t.usesOf(a, halo), t.usesOf(b, halo))}
	return true
}

package engine

import (
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// attempt works a step out from operands with the halo that is asked for. The value's halo is less
// than is needed if that was too little; seen is then how much the operands showed.
func (t *tile) attempt(st *step, need, reach, asked int64) (v value, seen int64) {
	if st.Op == graph.Input {
		return t.drawn(st, asked)
	}
	if t.drawnAlike(st, asked, &v) {
		return v, v.halo
	}
	operands := make([]value, len(st.inputs))
	operand := func(i int) value {
		if operands[i].Layer == nil {
			operands[i] = t.value(st.inputs[i], asked)
		}
		return operands[i]
	}
	keep := st.shortcut(func(i int) bool {
		if st.inputs[i].knownEmpty() {
			if operand(i).halo != unbounded { // made before that was known, so its uses do not say so
				operands[i] = t.cut(st.inputs[i], asked)
			}
			return operand(i).Empty()
		}
		// An object may leave the view, and meet the other layer there. A check's pair lies near both layers.
		return (i == 0 || !takesView(st.Op) || st.Op == graph.Check) && operand(i).Empty()
	})
	for i := range operands {
		if keep == graph.NoShortcut || keep == i {
			operand(i)
		}
	}
	seen = unbounded
	for i, o := range operands {
		if o.Layer != nil && (keep == graph.NoShortcut || keep == i || o.Empty()) {
			seen, v.uses = min(seen, o.halo), joined(v.uses, o.uses)
		}
	}
	switch v.halo = less(seen, reach); {
	case keep == graph.GivesNothing:
		v.Layer = shape.Nothing(st.Kind)
	case keep >= 0 && st.Op == graph.Select:
		v.Layer, v.halo = operands[keep].Layer, seen
	case keep >= 0:
		return t.passedOn(st, operands[keep], v), seen
	default:
		defer st.clock(time.Now())
		v = t.applied(st, operands, need, seen, v)
	}
	return v, seen
}

func (st *step) clock(start time.Time) { st.spent.Add(int64(time.Since(start))) }

// less takes a reach off a halo.
func less(halo, reach int64) int64 {
	if halo == unbounded {
		return halo
	}
	return halo - reach
}

// joined returns the members of both lists, and changes neither.
func joined[T comparable](a, b []T) []T {
	if len(a) == 0 {
		return b
	}
	for _, u := range b {
		if !slices.Contains(a, u) {
			a = append(slices.Clip(a), u)
		}
	}
	return a
}

// passedOn gives v an operand that the other one, being empty, leaves as it is within v's halo.
func (t *tile) passedOn(st *step, operand, v value) value {
	if v.Layer = operand.Layer; v.halo == operand.halo {
		return v
	}
	v.halo = min(v.halo, operand.Clearance(t.window(0), t.window(v.halo), t.crossesOffGrid(st)))
	return t.trimmed(v, v.halo)
}

// crossesOffGrid reports whether the edges at 45° of one operand may cross those of the other.
func (t *tile) crossesOffGrid(st *step) bool {
	switch roundingOf(st.Node) {
	case roundsCrossings:
		return t.slanted[st.inputs[0]] && t.slanted[st.inputs[1]]
	case roundsAll:
		return true
	default:
		return false
	}
}

// applied fills in v's layer from operands that are known within seen, and lowers its halo to what holds.
func (t *tile) applied(st *step, operands []value, need, seen int64, v value) value {
	layers, view := make([]*shape.Layer, len(operands)), shape.Whole()
	core, diagonals, reach := t.window(0), t.crossesOffGrid(st), seen-v.halo
	for i, o := range operands {
		layers[i] = o.Layer
	}
	switch {
	case seen == unbounded:
	case takesView(st.Op):
		if st.Op == graph.Select {
			// Where edges cross is rounded, so it matters how they go on.
			window, both := t.window(seen), t.slanted[st.inputs[0]] && t.slanted[st.inputs[1]]
			seen = min(seen, layers[0].Clearance(core, window, both), layers[1].Clearance(core, window, both))
			if seen < need+reach {
				v.halo = -1
				return v
			}
		}
		v.halo, view = need, shape.View{Known: t.window(seen), Wanted: t.window(need)}
	case roundingOf(st.Node) != roundsNothing:
		for i, o := range operands {
			clearance := min(o.Clearance(core, t.window(seen), diagonals), unbounded)
			if v.halo = min(v.halo, less(clearance, reach)); v.halo < need {
				return v
			}
			if o.halo > seen && o.Rectilinear() {
				layers[i] = o.Clip(t.window(seen))
			}
		}
	}
	l, decided, err := t.applyWithVerdicts(st, layers, view, seen, &v)
	switch v.Layer = l; {
	case err != nil:
		return t.fail(st, err)
	case !decided:
		v.halo = -1
	case seen == unbounded || takesView(st.Op) || len(operands) == 1 && reach == 0:
	default:
		valid := seen - reach
		v.halo = min(v.halo, l.Clearance(core, t.window(valid), diagonals))
		return t.trimmed(v, valid)
	}
	return v
}

// trimmed cuts off what lies beyond a halo, and lowers the value's halo past any edge that this bends.
func (t *tile) trimmed(v value, halo int64) value {
	if halo == unbounded || v.halo < 0 {
		return v
	}
	v.Layer = v.Clip(t.window(halo))
	v.halo = min(v.halo, v.Clearance(t.window(0), t.window(halo), false))
	return v
}

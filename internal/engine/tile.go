package engine

import (
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

const (
	maxHalo   = 1 << 29 // with a tile's side, still within 32 bits
	unbounded = 1 << 60 // the halo of a value that is all of its layer
)

// value is a layer in a tile's frame, which is right within halo of the core, clear of that border.
// Beyond it things may be missing, but a piece that reaches in is part of the true piece.
type value struct {
	*shape.Layer
	halo int64
	uses []use
}

// use is something that a value depends on, beside the tile's drawings at the pass's usual halo.
type use struct {
	node   digest
	halo   int64
	whole  bool  // it was cut from the node's whole layer, and not drawn
	size   int64 // if not 0, it was cut from the verdicts on the node for this size
	global bool  // tiles could not work that out
	digest digest
}

// tile is one worker's state for the tile at hand. Its frame has the core's lower left corner as origin.
type tile struct {
	*pass
	ctx  context.Context
	err  error // once set, values are worthless
	core hierarchy.Box

	turn, turns int // the number of the worker, and of workers

	drafter
	values   map[*step][]value
	drawings map[drawingKey]*drawing
	digests  map[use]digest
	unused   []*drawing
}

type drawingKey struct {
	step *step
	halo int64
}

func (t *tile) start(core hierarchy.Box) {
	t.core = core
	for key, d := range t.drawings {
		if key.halo == t.halo {
			t.unused = append(t.unused, d)
		}
	}
	clear(t.values)
	clear(t.digests)
	clear(t.drawings)
}

// window is the core with a halo, in the tile's frame.
func (t *tile) window(halo int64) shape.Box {
	if halo > maxHalo {
		return shape.Everywhere()
	}
	return hierarchy.Box{MaxX: t.core.Width(), MaxY: t.core.Height()}.Grown(halo).Narrow()
}

func (t *tile) fail(st *step, err error) value {
	if t.err == nil {
		t.err = err
	}
	return value{Layer: shape.Nothing(st.Kind), halo: unbounded}
}

// value returns a step's layer with at least the halo that is needed.
func (t *tile) value(st *step, need int64) value {
	known := t.values[st]
	at := slices.IndexFunc(known, func(v value) bool { return v.halo >= need })
	if at >= 0 {
		return known[at]
	}
	var v value
	if st.Check.WholeEdges || t.coversMuch(need) {
		v = t.cut(st, need)
	} else {
		v = t.compute(st, need)
	}
	t.values[st] = append(t.values[st], v)
	return v
}

// coversMuch reports whether a halo is so wide that the tiles had better share one whole layer.
func (t *tile) coversMuch(halo int64) bool {
	return halo > maxHalo/2 ||
		!t.session.options.patient && halo > 4*t.halo && len(t.tiles) > 8 && t.shareOfChip(halo)-t.shareOfChip(0) > 0.25
}

func (t *tile) shareOfChip(halo int64) float64 {
	return t.core.Grown(halo).Cut(t.bounds).Area() / max(t.bounds.Area(), 1)
}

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

// costsTooMuch books a wider window. Together those may cost a good part of a pass of the step's own:
// more, where that would hold whole layers that are large.
func (t *tile) costsTooMuch(st *step, halo int64) bool {
	const million, heavy = 1e6, 2e7
	allowed := 0.15
	if judged := st.verdicts.Load() != nil; judged || st.weight > heavy && judgeOf(st.Node) == nil {
		allowed = 1
	} else if t.session.options.patient {
		return halo > maxHalo/2 || halo > 4*t.halo && judgeOf(st.Node) != nil
	}
	extra := st.extra.Add(int64(million * (t.shareOfChip(halo) - t.shareOfChip(0))))
	return float64(extra) > allowed*million && !t.session.options.patient || halo > maxHalo/2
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
			return operand(i).Empty()
		}
		// A polygon may leave the window, and meet the other layer there.
		return (st.Op != graph.Select || i == 0) && operand(i).Empty()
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

func joined(a, b []use) []use {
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
		if st.Op == graph.Select && t.slanted[st.inputs[0]] && t.slanted[st.inputs[1]] {
			// Where edges cross is rounded, so it matters how they go on.
			window := t.window(seen)
			if seen = min(seen, layers[0].Clearance(core, window, true), layers[1].Clearance(core, window, true)); seen < need+reach {
				v.halo = -1
				return v
			}
		}
		v.halo, view = need, shape.View{Known: t.window(seen), Wanted: t.window(need)}
	case roundingOf(st.Node) != roundsNothing:
		for i, o := range operands {
			if v.halo = min(v.halo, less(min(o.Clearance(core, t.window(seen), diagonals), unbounded), reach)); v.halo < need {
				return v
			}
			if o.halo > seen && o.Rectilinear() {
				layers[i] = o.Clip(t.window(seen))
			}
		}
	}
	l, decided, err := apply(t.ctx, st.Node, layers, view, [2]int64{-t.core.MinX, -t.core.MinY})
	if verdicts := st.verdicts.Load(); !decided && verdicts != nil {
		kept := t.value(verdicts.kept, seen)
		view.Large, v.uses = &shape.Verdicts{Size: verdicts.size, Kept: kept.Layer}, joined(v.uses, kept.uses)
		if !st.global.Load() {
			l, decided, err = apply(t.ctx, st.Node, layers, view, [2]int64{})
		}
	}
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
	} else if halo = 0; st.IsNothing() || st.Op == graph.Input && st.local {
		return v // a tile's key tells that nothing is drawn
	}
	u := use{node: st.name, halo: halo, whole: true, global: st.global.Load()}
	if st.Op == keptParts {
		u.node, u.size = st.serves.name, st.size
	}
	if t.session.store != nil {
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
	if halo == t.halo || t.session.store == nil {
		return nil
	}
	return []use{{node: st.name, halo: halo, digest: t.digestOf(t.drawing(st, halo))}}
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
	}
	return v, halo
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

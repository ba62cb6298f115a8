package engine

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

const (
	maxHalo   = 1 << 29 // with a tile's side, still within 32 bits
	million   = 1e6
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
	guess  bool  // it is no cut, but guesses at those verdicts
	digest digest
}

// tile is one worker's state for the tile at hand. Its frame has the core's lower left corner as origin.
type tile struct {
	*pass
	ctx  context.Context
	err  error // once set, values are worthless
	core hierarchy.Box

	guessing *guessing // nil if the tile may not guess

	turn, turns int // the number of the worker, and of workers

	drafter
	values   map[*step][]value
	drawings map[drawingKey]*drawing
	digests  map[use]digest
	held     map[use]bool // of guesses
	unused   []*drawing

	drawnDigests map[drawingKey]digest
	parts        map[partsKey]*shape.Layer     // nil where the border would bend an edge
	clipped      map[*shape.Layer]*shape.Layer // to the core, for nets
	contacts     map[[2]*shape.Layer][]shape.Contact
}

type drawingKey struct {
	step *step
	halo int64
}

func (p *pass) newTile(ctx context.Context, turn, turns int) *tile {
	return &tile{
		pass: p, ctx: ctx, turn: turn, turns: turns,
		values: map[*step][]value{}, drawings: map[drawingKey]*drawing{}, held: map[use]bool{},
		digests: map[use]digest{}, drawnDigests: map[drawingKey]digest{}, parts: map[partsKey]*shape.Layer{},
		clipped: map[*shape.Layer]*shape.Layer{}, contacts: map[[2]*shape.Layer][]shape.Contact{},
	}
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
	clear(t.held)
	clear(t.parts)
	clear(t.clipped)
	clear(t.contacts)
	clear(t.drawnDigests)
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

package tile

import (
	"bytes"
	"math"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/region"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// worker does one tile at a time, in the tile's frame: the core's lower left corner is the origin.
type worker struct {
	*engine
	number    int
	regions   region.Workspace
	gatherers []*gatherer
	locator   locator

	program *program
	core    hierarchy.Box
	toTop   hierarchy.Transform
	layers  map[*Layer]*region.Region
	outcome outcome

	key   []byte
	edges []region.Edge
	near  []int32
}

// outcome is what a tile gives, in its own frame.
type outcome struct {
	markers []Fragment
	// undecided lists the rules that could not see far enough, and gave no markers.
	undecided []int
}

func (e *engine) newWorker(number int) *worker {
	w := &worker{engine: e, number: number, layers: map[*Layer]*region.Region{}}
	w.regions.Index = e.Index
	for _, source := range e.Sources {
		w.gatherers = append(w.gatherers, newGatherer(source, e.slots(), &w.regions))
	}
	return w
}

// do hands each marker of a tile to visit, in the top's frame.
func (w *worker) do(p *program, t *Tile, visit func(*Fragment)) error {
	w.enter(p, t)
	found := w.solve(t)
	for i := range found.markers {
		marker := found.markers[i].moved(w.toTop)
		if w.Rules[marker.Rule].settle(&marker) && (marker.crosses || marker.ownedBy(t.Core)) {
			visit(&marker)
		}
	}
	if len(found.undecided) == 0 {
		return nil
	}
	wider, err := w.compile(found.undecided, 4*p.boost)
	if err != nil {
		return err
	}
	return w.do(wider, t, visit)
}

// enter makes a tile the current one, and lists its content.
func (w *worker) enter(p *program, t *Tile) {
	turn := hierarchy.Transform{Orientation: t.orientation}
	core := turn.Inverse().Box(t.Core)
	w.program, w.core = p, core.Moved(-core.MinX, -core.MinY)
	w.toTop = turn.After(hierarchy.Transform{X: core.MinX, Y: core.MinY})
	for _, g := range w.gatherers {
		g.gather(p, w.core, w.toTop)
	}
}

// expand makes the current tile's layers available.
func (w *worker) expand() {
	for _, g := range w.gatherers {
		g.expand()
	}
	w.regions.Reset()
	clear(w.layers)
}

func (w *worker) solve(t *Tile) outcome {
	listed := 0
	for _, g := range w.gatherers {
		listed += 3*g.size() - 2*len(g.placements) // loose shapes are mostly wires, which seldom repeat
	}
	comparing := len(w.gatherers) == 2
	mayRepeat := t.repeats || float64(listed) < t.Weight/4
	if w.NoReuse || !mayRepeat && !comparing {
		return w.evaluate()
	}
	w.key = w.appendSetting(w.key[:0])
	start := len(w.key)
	w.key = w.gatherers[0].appendKey(w.key, w.classes[0])
	if middle := len(w.key); comparing {
		w.key = w.gatherers[1].appendKey(w.key, w.classes[1])
		if bytes.Equal(w.key[start:middle], w.key[middle:]) {
			return outcome{}
		}
	}
	if !mayRepeat {
		return w.evaluate()
	}
	return w.memo.get(w.key, w.evaluate)
}

// appendSetting spells out all but the content that a tile's outcome depends on.
func (w *worker) appendSetting(key []byte) []byte {
	key = appendNumbers(key, w.core.MaxX, w.core.MaxY, w.program.boost, int64(len(w.program.rules)))
	for _, i := range w.program.rules {
		key = appendNumbers(key, int64(i))
		if rule := &w.Rules[i]; rule.Test == Grid {
			phase := w.gridPhase(rule)
			key = appendNumbers(key, int64(math.Float64bits(phase.X)), int64(math.Float64bits(phase.Y)))
		}
	}
	return key
}

func (w *worker) evaluate() outcome {
	w.expand()
	w.evaluated.Add(int64(w.gatherers[0].size()))
	w.outcome = outcome{}
	for _, i := range w.program.rules {
		if layer := w.layer(w.Rules[i].Layer); !layer.Empty() {
			w.test(i, layer)
		}
	}
	return w.outcome
}

func (w *worker) test(rule int, layer *region.Region) {
	switch w.Rules[rule].Test {
	case Width, Space, Separation, Enclosure:
		w.testPairs(rule, layer)
	case Angle:
		w.testAngles(rule, layer)
	case Grid:
		w.testGrid(rule, layer)
	case HoleArea:
		w.testHoles(rule, layer)
	case covered:
		area := w.regions.Clip(layer, w.core.Narrow()).Area()
		w.outcome.markers = append(w.outcome.markers, Fragment{Rule: rule, Test: covered, Area: area, crosses: true})
	default:
		w.testPieces(rule, layer)
	}
}

// window is where a layer is known.
func (w *worker) window(l *Layer) layout.Box { return w.core.Grown(w.program.halos[l]).Narrow() }

func (w *worker) coreBox() region.Box { return region.BoxOf(w.core.Narrow()) }

// layer returns a layer, merged and cut to its window.
func (w *worker) layer(l *Layer) *region.Region {
	r := w.layers[l]
	if r == nil {
		r = w.regions.Clip(w.derive(l), w.window(l))
		w.layers[l] = r
	}
	return r
}

func (w *worker) derive(l *Layer) *region.Region {
	if l.Op == deck.Input {
		return w.merge(l)
	}
	a := w.layer(l.A)
	switch {
	case l.Op == deck.Or:
		return w.regions.Or(a, w.layer(l.B))
	case l.Op == deck.Xor:
		return w.regions.Xor(a, w.layer(l.B))
	case a.Empty():
		return a
	case l.Op == deck.And:
		return w.regions.And(a, w.layer(l.B))
	case l.Op == deck.Not:
		return w.regions.Not(a, w.layer(l.B))
	case l.Op == deck.Grow:
		return w.regions.Size(a, int32(l.Distance))
	}
	return w.regions.Size(a, -int32(l.Distance))
}

func (w *worker) merge(l *Layer) *region.Region {
	g, merged := w.gatherers[l.Source], w.regions.Merge(nil, nil, w.window(l))
	for _, slot := range l.Slots {
		merged = w.regions.Or(merged, w.regions.Merge(g.rects[slot], g.rings[slot], w.window(l)))
	}
	return merged
}

// mark adds a marker that the given edges make up. One that crosses the core's border is kept
// even if it is exempt or shielded here, since only all its fragments together can tell.
func (w *worker) mark(f Fragment, edges []region.Edge) {
	rule := &w.Rules[f.Rule]
	f.Test, f.Limit, f.Report, f.Label = rule.Test, rule.Limit, rule.Report, rule.Label
	f.Exempt = rule.Except != nil && w.exempt(w.layer(rule.Except), edges, f.crosses)
	if f.crosses || f.stands() {
		w.outcome.markers = append(w.outcome.markers, f)
	}
}

package engine

import (
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// step is a node, with what a session knows of it.
type step struct {
	*graph.Node
	name   digest // like Key, but the same whatever position a layer has in its chip
	inputs []*step
	sheets []*sheet // of an Input
	drawn  []*step  // the inputs that a tile draws for it
	guard  *step    // a cheaper node which is empty only if this one is; may be nil

	local      bool     // tiles can work it out
	needsWhole bool     // it or a node under it is not local, or has a guard
	guarded    bool     // it or a node under it has a guard
	late       bool     // it had better wait for those guards
	wholes     []*step  // the uppermost steps under it that are not local
	weight     float64  // the flat number of shapes on the drawn layers under it
	under      []*sheet // those layers
	rounded    int      // the longest chain of sizings under it that cut corners off
	period     int64    // moving the chip by a multiple of this moves the result alike; 0 if nothing does

	serves *step // of a step that the engine adds: that for which it does
	size   int64 // and their size

	// What tiles have found to be enough, so that later ones get it right at once.
	wanted, slack atomic.Int64

	global   atomic.Bool               // tiles gave up on it
	extra    atomic.Int64              // what the wider windows that tiles took held, in millionths of the chip
	verdicts atomic.Pointer[verdicts]  // set once looking further has cost too much
	gathered atomic.Pointer[gathering] // of largeParts
	busy     atomic.Bool               // its whole layer is being worked out
	nonEmpty atomic.Bool
	spent    atomic.Int64 // nanoseconds

	whole                atomic.Pointer[shape.Layer]
	passLock, globalLock sync.Mutex
	tagged               *tagged.Layer // the whole layer with its properties, if it has any
	probed               atomic.Pointer[crowd]

	patches  []nets.Placed            // of netPatches, until they are joined
	joined   *nets.Joined             // of netPatches
	netlists map[string]*nets.Netlist // by the layers that they measure
}

func (s *Session) stepOf(node *graph.Node) *step {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.made(node)
}

func (s *Session) made(node *graph.Node) *step {
	if known := s.steps[node.Key]; known != nil {
		return known
	}
	st := &step{Node: node, local: isLocal(node), period: periodOf(node)}
	for _, input := range node.Inputs {
		under := s.made(input)
		st.inputs = append(st.inputs, under)
		st.needsWhole, st.guarded = st.needsWhole || under.needsWhole, st.guarded || under.guarded
		st.late = st.late || under.late
		if under.local {
			st.wholes = joined(st.wholes, under.wholes)
		} else {
			st.wholes = joined(st.wholes, []*step{under})
		}
		st.under, st.rounded = append(st.under, under.under...), max(st.rounded, under.rounded)
		st.period = commonPeriod(st.period, under.period)
	}
	if node.Op == graph.Input {
		source := s.sources[node.Source]
		st.sheets = source.drawnOf(node.Layers)
		st.under = st.sheets
		if len(st.sheets) == 0 && node.Kind != shape.Texts {
			st.whole.Store(shape.Nothing(node.Kind))
		}
	}
	st.under, st.name = distinct(st.under), s.nameOf(st)
	for _, sheet := range st.under {
		st.weight += float64(sheet.source.shapes[sheet.layer])
	}
	// A tile must see each slanted edge whole, so along such a chain it would have to look ever further.
	if node.Op == graph.Size && makesSlants(node) {
		st.rounded++
		st.local = st.local && st.rounded <= 2
	} else if st.rounded > 2 && node.Op == graph.And && !st.inputs[0].local {
		st.local = false
	}
	if st.local && node.Op == graph.Input {
		st.drawn = []*step{st}
	} else if st.local {
		st.drawn = drawnUnder(st.inputs)
	}
	if node.IsNothing() {
		st.whole.Store(shape.Nothing(node.Kind))
	}
	if guard := guardOf(&s.guards, node); guard != nil {
		st.guard, st.guarded = s.made(guard), true
	}
	st.late = st.late || st.guarded && !st.local || st.guard != nil && node.Op != graph.Select
	isCheap := node.Op == graph.Literal || node.Op == graph.Input
	st.needsWhole = st.needsWhole || (!st.local || node.Check.WholeEdges) && !isCheap || st.guard != nil
	if node.Wiring != nil {
		s.noteAsked(st)
	}
	s.steps[node.Key] = st
	return st
}

func drawnUnder(steps []*step) (drawn []*step) {
	for _, st := range steps {
		drawn = joined(drawn, st.drawn)
	}
	return drawn
}

func (s *Session) nameOf(st *step) digest {
	params := st.Params
	var drawn []int // for other operations, Layers names their inputs
	if st.Op == graph.Input {
		drawn, params.Layers = params.Layers, nil
	}
	text, _ := json.Marshal(params) // the graph has done that before
	text = append(text, st.Op...)
	for _, layer := range drawn {
		layers := s.sources[st.Source].Chip.Layers
		if text = fmt.Appendf(text, "%#v", layers[layer]); slices.Index(layers, layers[layer]) != layer {
			text = fmt.Append(text, layer) // a script can make layers without a name
		}
	}
	for _, input := range st.inputs {
		text = append(text, input.name[:]...)
	}
	return digestOf(text)
}

func periodOf(node *graph.Node) int64 {
	if node.Op == graph.Segments {
		return 0
	}
	if node.Op == graph.Where {
		period := int64(1)
		for _, inner := range node.Loop.Steps {
			period = commonPeriod(period, periodOf(&graph.Node{Op: inner.Op, Params: inner.Params}))
		}
		return period
	}
	if node.Op != graph.Snap && node.Op != graph.OffGrid {
		return 1
	}
	return commonPeriod(int64(max(node.X, 1)), int64(max(node.Y, 1)))
}

func commonPeriod(a, b int64) int64 {
	if a == 0 || b == 0 || a > 1<<30 || b > 1<<30 {
		return 0
	}
	divisor, rest := a, b
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return a / divisor * b
}

// each visits the roots and the steps under them once, but not those under a step for which visit says false.
func each(roots []*step, visit func(*step) bool) {
	seen := map[*step]bool{}
	var descend func(*step)
	descend = func(st *step) {
		if seen[st] {
			return
		}
		if seen[st] = true; visit(st) {
			for _, input := range st.inputs {
				descend(input)
			}
		}
	}
	for _, root := range roots {
		descend(root)
	}
}

// guardsUnder lists the guards that one pass can work out.
func guardsUnder(roots []*step) (guards []*step) {
	each(roots, func(st *step) bool {
		if st.guard != nil && !st.guard.needsWhole && !slices.Contains(guards, st.guard) {
			guards = append(guards, st.guard)
		}
		return st.needsWhole
	})
	return guards
}

// settle notes which steps are empty because of what is known of those under them.
func settle(roots []*step) {
	seen := map[*step]bool{}
	var isEmpty func(*step) bool
	isEmpty = func(st *step) bool {
		if !seen[st] && st.whole.Load() == nil {
			seen[st] = true
			empty := st.guard != nil && isEmpty(st.guard)
			inputs := make([]bool, len(st.inputs))
			for i, input := range st.inputs {
				inputs[i] = !empty && isEmpty(input)
			}
			keep := graph.GivesNothing
			if !empty {
				keep = st.Shortcut(func(i int) bool { return inputs[i] })
			}
			if keep == graph.GivesNothing || keep >= 0 && inputs[keep] {
				st.whole.Store(shape.Nothing(st.Kind))
			}
		}
		return st.knownEmpty()
	}
	for _, root := range roots {
		isEmpty(root)
	}
}

func (st *step) knownEmpty() bool {
	whole := st.whole.Load()
	return whole != nil && whole.Empty()
}

// shortcut is Shortcut that asks about the lighter input first.
func (st *step) shortcut(empty func(input int) bool) int {
	if len(st.inputs) == 2 && st.inputs[0].weight < st.inputs[1].weight {
		if keep := st.Shortcut(func(i int) bool { return i == 0 && empty(0) }); keep != graph.NoShortcut {
			return keep
		}
	}
	return st.Shortcut(empty)
}

// raise makes a value at least so high.
func raise(value *atomic.Int64, to int64) {
	for old := value.Load(); old < to && !value.CompareAndSwap(old, to); {
		old = value.Load()
	}
}

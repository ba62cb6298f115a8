package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// netPatches is the operation of a step whose outcome on a tile is the nets there.
// Its Layers are the inputs that are asked about.
const netPatches graph.Op = "net_patches"

// patchesOf returns that step for an operation on nets.
func (s *Session) patchesOf(st *step) *step {
	s.lock.Lock()
	defer s.lock.Unlock()
	made := &step{inputs: slices.Clone(st.inputs), local: true, period: 1, serves: st}
	made.inputs[0] = s.made(s.guards.Nothing(shape.Region)) // the first input is no part of the nets
	made.drawn = drawnUnder(made.inputs)
	asked := s.asked[wiringOf(st)]
	key := fmt.Appendf(nil, "%s %#v %v", netPatches, *st.Wiring, asked)
	name := slices.Clone(key)
	for _, input := range made.inputs {
		key, name = append(key, input.Key[:]...), append(name, input.name[:]...)
		made.period = commonPeriod(made.period, input.period)
	}
	params := graph.Params{Layers: asked, Further: graph.Further{Wiring: st.Wiring}}
	made.Node, made.name = &graph.Node{Op: netPatches, Params: params, Key: sha256.Sum256(key)}, digestOf(name)
	if s.steps[made.Key] == nil {
		s.steps[made.Key] = made
	}
	return s.steps[made.Key]
}

// wiringOf is the same for operations on the same nets.
func wiringOf(st *step) digest {
	key := fmt.Appendf(nil, "%#v", *st.Wiring)
	for _, input := range st.inputs[1:] {
		key = append(key, input.Key[:]...)
	}
	return digestOf(key)
}

// noteAsked lets one pass serve all operations on the same nets that are known by then.
func (s *Session) noteAsked(st *step) {
	if st.Op == graph.Antenna || st.Op == graph.EvaluateNets {
		s.measuring = append(s.measuring, st)
	}
	key := wiringOf(st)
	s.asked[key] = slices.Sorted(slices.Values(joined(s.asked[key], st.Measured())))
}

// netlist returns the nets of a step's inputs. Only those that it measures are put together as whole layers.
func (s *Session) netlist(ctx context.Context, st *step) (*nets.Netlist, error) {
	root, measured := s.patchesOf(st), st.Measured()
	root.passLock.Lock()
	defer root.passLock.Unlock()
	layers, err := s.flatInputs(ctx, root, func(i int) bool { return slices.Contains(measured, i) })
	if err != nil {
		return nil, err
	}
	if root.joined == nil {
		patches, err := s.takePatches(ctx, root)
		if err != nil {
			return nil, err
		}
		root.joined, root.netlists = nets.JoinPatches(root.Wiring, layers, patches), map[string]*nets.Netlist{}
	}
	defer st.clock(time.Now())
	key := fmt.Sprint(measured)
	if root.netlists[key] == nil {
		root.netlists[key] = root.joined.Netlist(layers)
	}
	if root.netlists[key] == nil {
		patches, err := s.onePatch(ctx, root)
		if err != nil {
			return nil, err
		}
		root.netlists[key] = nets.JoinPatches(root.Wiring, layers, patches).Netlist(layers)
	}
	return root.netlists[key], nil
}

// flatInputs returns the whole layers of the inputs that are wanted, and empty ones for the others.
func (s *Session) flatInputs(ctx context.Context, st *step, wanted func(int) bool) (all []*shape.Layer, err error) {
	all = make([]*shape.Layer, len(st.inputs))
	for i, input := range st.inputs {
		if all[i] = shape.Nothing(input.Kind); wanted(i) && err == nil {
			all[i], err = s.flat(ctx, input, true)
		}
	}
	return all, err
}

// takePatches returns those of a step whose passLock is held.
func (s *Session) takePatches(ctx context.Context, root *step) (patches []nets.Placed, err error) {
	if root.patches == nil && !root.global.Load() {
		others := s.claimCompanions(root)
		err = s.findPatches(ctx, append(others, root))
		for _, other := range others {
			other.passLock.Unlock()
		}
	}
	if patches, root.patches = root.patches, nil; err == nil && root.global.Load() {
		return s.onePatch(ctx, root)
	}
	return patches, err
}

// claimCompanions locks the steps that had better share a pass with one. An antenna script adds one metal after
// another, so its wirings have most of their contacts in common.
func (s *Session) claimCompanions(root *step) (others []*step) {
	s.lock.Lock()
	measuring := s.measuring
	s.lock.Unlock()
	if !slices.Contains(measuring, root.serves) || restsOnNets(root) {
		return nil
	}
	for _, st := range measuring {
		if other := s.patchesOf(st); st.whole.Load() == nil && !restsOnNets(other) && other.passLock.TryLock() {
			if other.joined == nil && other.patches == nil {
				others = append(others, other)
			} else {
				other.passLock.Unlock()
			}
		}
	}
	return others
}

// restsOnNets reports whether a pass over a step's inputs could ask for nets, and so wait for itself.
func restsOnNets(st *step) (rests bool) {
	each(st.inputs, func(under *step) bool {
		rests = rests || under.Wiring != nil
		return !rests
	})
	return rests
}

// findPatches leaves each step's patches with it. They are worthless if the tiles have given up on the step.
func (s *Session) findPatches(ctx context.Context, roots []*step) error {
	p, err := s.plan(ctx, roots, tiling.Cutting{})
	if err != nil {
		return err
	}
	found := make([][]nets.Placed, len(roots))
	for i := range found {
		found[i] = make([]nets.Placed, len(p.tiles))
	}
	err = p.run(ctx, p.all(), nil, func(t *tile, number int) error {
		origin := shape.Point{X: int32(t.core.MinX), Y: int32(t.core.MinY)}
		for i, root := range roots {
			found[i][number] = nets.Placed{Patch: t.outcomeOf(root).patch, Origin: origin}
		}
		return nil
	})
	for i := 0; i < len(roots) && err == nil; i++ {
		roots[i].patches = found[i]
	}
	return err
}

// onePatch takes the whole chip as one tile.
func (s *Session) onePatch(ctx context.Context, root *step) ([]nets.Placed, error) {
	layers, err := s.flatInputs(ctx, root, func(int) bool { return true })
	if err != nil {
		return nil, err
	}
	defer root.serves.clock(time.Now())
	pairs := root.Wiring.Pairs(layers)
	contacts := make([][]shape.Contact, len(pairs))
	err = pool.Run(ctx, s.options.Jobs, len(pairs), func(_, i int) error {
		contacts[i] = shape.Contacts(layers[pairs[i][0]], layers[pairs[i][1]])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return []nets.Placed{{Patch: nets.PatchOf(root.Wiring, layers, contacts, root.Layers, shape.Everywhere())}}, nil
}

// patch finds the outcome of a step of netPatches.
func (t *tile) patch(root *step) (o outcome, found bool) {
	o, core, bent := noOutcome(root), t.window(0), false
	seen, parts := make([]*shape.Layer, len(root.inputs)), make([]*shape.Layer, len(root.inputs))
	for i, input := range root.inputs {
		v := t.withWholeSlants(input)
		if seen[i], o.uses = v.Layer, joined(o.uses, v.uses); input.Kind == shape.Texts {
			parts[i], _ = v.Fragments(shape.View{Wanted: core})
		} else if parts[i] = t.clipped[v.Layer]; parts[i] == nil {
			parts[i] = v.Clip(core)
			t.clipped[v.Layer] = parts[i]
		}
		bent = bent || parts[i].Rough(core)
	}
	defer root.serves.clock(time.Now())
	var contacts [][]shape.Contact
	for _, pair := range root.Wiring.Pairs(parts) {
		layers := [2]*shape.Layer{parts[pair[0]], parts[pair[1]]}
		bent = bent || shape.BendsAcross(seen[pair[0]], seen[pair[1]], core)
		if _, known := t.contacts[layers]; !known && !bent {
			t.contacts[layers] = shape.Contacts(layers[0], layers[1])
		}
		contacts = append(contacts, t.contacts[layers])
	}
	if bent {
		root.global.Store(true)
		return o, false
	}
	o.patch = nets.PatchOf(root.Wiring, parts, contacts, root.Layers, core)
	return o, true
}

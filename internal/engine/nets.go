package engine

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// extracted is what a session keeps of its work on nets. Scripts add one connection after another, so
// the contacts are kept, which cost the most; of the netlists only the last.
type extracted struct {
	sync.Mutex
	contacts map[[2]*step][]shape.Contact
	probed   map[*step]*crowd

	key  string
	last *nets.Netlist
}

// netlist returns the nets of a step's inputs. The first input is no part of them.
func (s *Session) netlist(ctx context.Context, st *step) (_ *nets.Netlist, err error) {
	layers := []*shape.Layer{shape.Nothing(shape.Region)}
	key := fmt.Sprintf("%#v", *st.Wiring)
	for _, input := range st.inputs[1:] {
		l, err := s.flat(ctx, input, true)
		if err != nil {
			return nil, err
		}
		layers, key = append(layers, l), key+string(input.Key[:])
	}
	x := &s.extracted
	x.Lock()
	defer x.Unlock()
	if x.key == key {
		return x.last, nil
	}
	defer st.clock(time.Now())
	pairs := st.Wiring.Pairs(layers)
	stepsOf := func(pair [2]int) [2]*step { return [2]*step{st.inputs[pair[0]], st.inputs[pair[1]]} }
	contacts := make([][]shape.Contact, len(pairs))
	err = pool.Run(ctx, s.options.Jobs, len(pairs), func(_, i int) error {
		var known bool
		if contacts[i], known = x.contacts[stepsOf(pairs[i])]; !known {
			contacts[i] = shape.Contacts(layers[pairs[i][0]], layers[pairs[i][1]])
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if x.contacts == nil {
		x.contacts, x.probed = map[[2]*step][]shape.Contact{}, map[*step]*crowd{}
	}
	for i, pair := range pairs {
		x.contacts[stepsOf(pair)] = contacts[i]
	}
	x.key, x.last = key, nets.Extract(st.Wiring, layers, contacts)
	return x.last, nil
}

// onNets gives a result either with properties or without.
func (s *Session) onNets(ctx context.Context, st *step) (made *tagged.Layer, plain *shape.Layer, err error) {
	n, err := s.netlist(ctx, st)
	if err != nil {
		return nil, nil, err
	}
	defer st.clock(time.Now())
	switch st.Op {
	case graph.Nets:
		made = numbered(n, st.Node)
	case graph.NetAt:
		plain = s.probe(n, st)
	case graph.Antenna:
		found := st.Antenna.Run(n, st.Unit)
		if st.Kind == shape.Texts {
			return nil, st.Antenna.Labels(n, found), nil
		}
		made = n.Tagged(st.Layers[0], func(net int32) (tagged.Properties, bool) {
			if x, breaks := found[net]; breaks {
				return tagged.Properties{{Name: "limit", Value: x.Limit}, {Name: "ratio", Value: x.Ratio}}, true
			}
			return nil, false
		})
	default:
		made, err = st.Program.OnNets(ctx, n, st.Layers[0], st.Unit)
	}
	return made, plain, err
}

// numbered returns the pieces of the chosen nets, with their numbers.
func numbered(n *nets.Netlist, node *graph.Node) *tagged.Layer {
	numbers, pattern := node.Layers[1:], regexp.MustCompile(node.Pattern)
	return n.Tagged(node.Layers[0], func(net int32) (tagged.Properties, bool) {
		if len(numbers) > 0 && !slices.Contains(numbers, int(net)) ||
			node.Pattern != "" && !pattern.MatchString(n.Name(net)) {
			return nil, false
		} else if node.Name == "" {
			return nil, true
		}
		return tagged.Properties{{Name: node.Name, Value: float64(net)}}, true
	})
}

func (s *Session) probe(n *nets.Netlist, st *step) *shape.Layer {
	layer, x := st.Layers[0], &s.extracted
	x.Lock()
	if x.probed[st.inputs[layer]] == nil {
		x.probed[st.inputs[layer]] = crowdOf(n.Layers[layer], nil, false)
	}
	pieces := x.probed[st.inputs[layer]]
	x.Unlock()
	var found []shape.Text
	for _, text := range st.inputs[0].whole.Load().Separate(false) {
		for _, i := range pieces.near(text.Bounds(), true) {
			if len(shape.Contacts(cutTo(pieces.objects()[i], text.Bounds()), text)) > 0 {
				net := n.Of(layer)[i]
				found = append(found, shape.Text{At: text.Objects(false).Texts[0].At, Text: fmt.Sprint(net, " ", n.Name(net))})
			}
		}
	}
	return shape.New(shape.Texts, shape.Objects{Texts: found})
}

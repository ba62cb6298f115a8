package engine

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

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

// numbered returns the pieces of the chosen nets, with their numbers. As in KLayout, nets of one name share theirs.
func numbered(n *nets.Netlist, node *graph.Node) *tagged.Layer {
	numbers, pattern, namesakes := node.Layers[1:], regexp.MustCompile(node.Pattern), n.Namesakes()
	return n.Tagged(node.Layers[0], func(net int32) (tagged.Properties, bool) {
		if len(numbers) > 0 && !slices.Contains(numbers, int(net)) ||
			node.Pattern != "" && !pattern.MatchString(n.Name(net)) {
			return nil, false
		} else if node.Name == "" {
			return nil, true
		}
		return tagged.Properties{{Name: node.Name, Value: float64(namesakes[net])}}, true
	})
}

func (s *Session) probe(n *nets.Netlist, st *step) *shape.Layer {
	layer := st.Layers[0]
	probed := &st.inputs[layer].probed
	if probed.Load() == nil {
		probed.CompareAndSwap(nil, crowdOf(n.Layers[layer], nil, false))
	}
	pieces := probed.Load()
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

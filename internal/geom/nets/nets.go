// Package nets finds which pieces of some flat layers are joined electrically, and measures the nets.
package nets

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
)

// Wiring says what conducts to what. It names layers by their positions in a list of regions and texts.
type Wiring struct {
	Connections [][2]int `json:"connections,omitempty"` // layers whose objects join where they share a point
	Globals     []Global `json:"globals,omitempty"`
	// Labels lists further pairs of a layer of texts and a region. These texts only give names.
	Labels [][2]int `json:"labels,omitempty"`
	Joins  []Join   `json:"joins,omitempty"`
}

// Global puts all objects of a layer on the net with a name.
type Global struct {
	Layer int    `json:"layer"`
	Name  string `json:"name"`
}

// Join makes one net of those that have the same label, or the same global name, if it matches.
type Join struct {
	Pattern  string `json:"pattern"`            // a regular expression
	Together bool   `json:"together,omitempty"` // all names that match are one
}

// Validate checks the wiring against the kinds of the layers.
func (w *Wiring) Validate(kinds []shape.Kind) error {
	var used []int
	for _, pair := range slices.Concat(w.Connections, w.Labels) {
		used = append(used, pair[:]...)
	}
	for _, g := range w.Globals {
		used = append(used, g.Layer)
	}
	for _, j := range w.Joins {
		if _, err := regexp.Compile(j.Pattern); err != nil {
			return err
		}
	}
	for _, layer := range used {
		if layer < 0 || layer >= len(kinds) || kinds[layer] != shape.Region && kinds[layer] != shape.Texts {
			return fmt.Errorf("only polygons and texts can be connected, and layer %d is neither", layer)
		}
	}
	return nil
}

// Pairs lists the pairs of layers whose contacts Extract needs, each with a region first.
func (w *Wiring) Pairs(layers []*shape.Layer) (pairs [][2]int) {
	for _, pair := range slices.Concat(w.Connections, w.Labels) {
		if layers[pair[0]].Kind != shape.Region {
			pair = [2]int{pair[1], pair[0]}
		}
		if layers[pair[0]].Kind == shape.Region && pair[0] != pair[1] && !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// Netlist tells the net of each object. Nets are numbered from 0.
type Netlist struct {
	Layers []*shape.Layer
	Count  int

	first []int // each layer's first object, then the first global name, then the end
	nets  []int32
	names func() map[int32][]string
}

// Extract finds the nets, given the contacts of each of the wiring's Pairs. The wiring must be valid.
func Extract(w *Wiring, layers []*shape.Layer, contacts [][]shape.Contact) *Netlist {
	n := &Netlist{Layers: layers, first: []int{0}}
	for i, l := range layers {
		n.first = append(n.first, n.first[i]+l.Count(false))
	}
	firstGlobal := n.first[len(layers)]
	sets := disjoint.New(firstGlobal + len(w.Globals))
	for i, pair := range w.Pairs(layers) {
		for _, c := range contacts[i] {
			sets.Unite(n.first[pair[0]]+int(c.First), n.first[pair[1]]+int(c.Second))
		}
	}
	for i, g := range w.Globals {
		sets.Unite(firstGlobal+i, firstGlobal+slices.IndexFunc(w.Globals, func(o Global) bool { return o.Name == g.Name }))
		for object := n.first[g.Layer]; object < n.first[g.Layer+1]; object++ {
			sets.Unite(firstGlobal+i, object)
		}
	}
	for _, j := range w.Joins {
		pattern, seen := regexp.MustCompile(j.Pattern), map[string]int{}
		n.eachName(w, func(object int, name string) {
			if !pattern.MatchString(name) {
				return
			} else if j.Together {
				name = ""
			}
			if other, found := seen[name]; found {
				sets.Unite(object, other)
			}
			seen[name] = object
		})
	}
	n.Count, n.nets = sets.Number(), sets
	n.names = sync.OnceValue(func() map[int32][]string {
		names := map[int32][]string{}
		n.eachName(w, func(object int, name string) { names[n.nets[object]] = append(names[n.nets[object]], name) })
		for net, list := range names {
			slices.Sort(list)
			names[net] = slices.Compact(list)
		}
		return names
	})
	return n
}

// eachName visits the global names and the labels.
func (n *Netlist) eachName(w *Wiring, visit func(object int, name string)) {
	for i, g := range w.Globals {
		visit(n.first[len(n.Layers)]+i, g.Name)
	}
	for layer, l := range n.Layers {
		if l.Kind == shape.Texts {
			for i, text := range l.Objects(false).Texts {
				visit(n.first[layer]+i, text.Text)
			}
		}
	}
}

// Of returns the net of each object of a layer.
func (n *Netlist) Of(layer int) []int32 { return n.nets[n.first[layer]:n.first[layer+1]] }

// Name is a net's labels and global names, in order and with commas between.
func (n *Netlist) Name(net int32) string { return strings.Join(n.names()[net], ",") }

// Areas returns for each net its area on a region.
func (n *Netlist) Areas(layer int) []float64 { return n.sums(layer, n.Layers[layer].Areas()) }

// Perimeters returns for each net its perimeter on a region.
func (n *Netlist) Perimeters(layer int) []float64 { return n.sums(layer, n.Layers[layer].Perimeters()) }

func (n *Netlist) sums(layer int, values []float64) []float64 {
	sums := make([]float64, n.Count)
	for i, net := range n.Of(layer) {
		sums[net] += values[i]
	}
	return sums
}

// Tagged returns a layer's objects on the nets that judge keeps, with the properties that it gives them.
func (n *Netlist) Tagged(layer int, judge func(net int32) (tagged.Properties, bool)) *tagged.Layer {
	marked, of := make([]bool, len(n.Of(layer))), []tagged.Properties{}
	for i, net := range n.Of(layer) {
		if properties, kept := judge(net); kept {
			marked[i], of = true, append(of, properties)
		}
	}
	return tagged.New(n.Layers[layer].Only(marked, false), of)
}

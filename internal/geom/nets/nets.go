package nets

import (
	"strings"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
)

// Netlist tells the net of each piece of the layers that were asked about. Nets are numbered from 0.
type Netlist struct {
	Layers []*shape.Layer
	Count  int

	nets  [][]int32
	names map[int32][]string
}

// Of returns the net of each object of a layer.
func (n *Netlist) Of(layer int) []int32 { return n.nets[layer] }

// Name is a net's labels and global names, in order and with commas between.
func (n *Netlist) Name(net int32) string { return strings.Join(n.names[net], ",") }

// Namesakes returns for each net the first one that has its name. A net without a name is its own.
func (n *Netlist) Namesakes() []int32 {
	namesakes, firsts := make([]int32, n.Count), map[string]int32{}
	for net := range int32(n.Count) {
		name := n.Name(net)
		if _, seen := firsts[name]; !seen || name == "" {
			firsts[name] = net
		}
		namesakes[net] = firsts[name]
	}
	return namesakes
}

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

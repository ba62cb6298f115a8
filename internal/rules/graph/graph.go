// Package graph describes rules as operations on layers. TOML decks and KLayout scripts both
// compile to it, and package engine works it out. Equal nodes are one node.
package graph

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Node is a layer. It never changes once it is made.
type Node struct {
	Op     Op
	Inputs []*Node
	Params          // whose Kind is always that of the result
	Key    [32]byte // the same for equal nodes, also of another graph
}

// Graph makes nodes. The zero value is ready, for one goroutine.
type Graph struct{ nodes map[[32]byte]*Node }

// Add returns the node for an operation, or an error if it does not suit its inputs or params.
// The node may be a simpler one that means the same: an input, if another is known to be empty.
func (g *Graph) Add(op Op, params Params, inputs ...*Node) (*Node, error) {
	kind, err := resultKind(op, params.Kind, inputs)
	if err != nil {
		return nil, err
	}
	params.Kind = kind
	n := &Node{Op: op, Inputs: inputs, Params: params}
	if err := n.validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", op, err)
	}
	if simpler := g.simplified(n); simpler != nil {
		return simpler, nil
	}
	n.Inputs = g.orderedInputs(n)
	text, err := json.Marshal(params)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", op, err)
	}
	text = append(text, op...)
	for _, input := range n.Inputs {
		text = append(text, input.Key[:]...)
	}
	n.Key = sha256.Sum256(text)
	if known := g.nodes[n.Key]; known != nil {
		return known, nil
	}
	if g.nodes == nil {
		g.nodes = map[[32]byte]*Node{}
	}
	g.nodes[n.Key] = n
	return n, nil
}

// Must is Add for operations that the program itself chose, and panics on an error.
func (g *Graph) Must(op Op, params Params, inputs ...*Node) *Node {
	n, err := g.Add(op, params, inputs...)
	if err != nil {
		panic(err)
	}
	return n
}

// Nothing returns the empty layer of a kind.
func (g *Graph) Nothing(kind shape.Kind) *Node { return g.Must(Literal, Params{Kind: kind}) }

// IsNothing reports whether the layer is known to be empty without a look at the chip.
func (n *Node) IsNothing() bool { return n.Op == Literal && n.Objects == nil }

// Each visits the nodes under the roots, each once and after its inputs.
func Each(visit func(*Node), roots ...*Node) {
	seen := map[*Node]bool{nil: true}
	var descend func(*Node)
	descend = func(n *Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, input := range n.Inputs {
			descend(input)
		}
		visit(n)
	}
	for _, root := range roots {
		descend(root)
	}
}

const kindLetters = "AEPTR"

func resultKind(op Op, wanted shape.Kind, inputs []*Node) (shape.Kind, error) {
	if signatures[op] == "" || int(wanted) >= len(kindLetters) {
		return 0, fmt.Errorf("unknown operation %q, or kind of layer %d", op, wanted)
	}
	var letters string
	var names []string
	for _, input := range inputs {
		letters, names = letters+kindLetters[input.Kind:input.Kind+1], append(names, input.Kind.String())
	}
	for signature := range strings.FieldsSeq(signatures[op]) {
		switch takes, gives, _ := strings.Cut(signature, ":"); {
		case takes != letters && (len(letters) == 0 || takes != letters[:1]+"+"):
		case gives[0] != '*':
			return shape.Kind(strings.Index(kindLetters, gives)), nil
		case strings.IndexByte(gives, kindLetters[wanted]) >= 0:
			return wanted, nil
		}
	}
	return 0, fmt.Errorf("%s does not work on %s", op, strings.Join(names, " and "))
}

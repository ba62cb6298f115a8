package graph

import (
	"errors"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Operations that run a Loop for each object of a layer, its primaries.
const (
	// ForEach gathers the results. The second input holds the primaries; those whose box touches no
	// object of the first are left out.
	ForEach Op = "each"
	// Where keeps those objects of its first input for which the result is not empty.
	Where Op = "where"
)

// Operations for the steps of a Loop.
const (
	// Operand is what the input at position Source has near the primary: the primary itself if that
	// is the input of primaries, or with Invert the others there. A region is cut off at the loop's reach.
	Operand Op = "operand"
	If      Op = "if"    // the first input, if the second is not empty; Invert
	Total   Op = "total" // the input, if its Measure (Area, Length, or none for its count) is in Range; Invert
)

// Neighbours says which objects a primary sees, by their properties.
type Neighbours string

// The choices of neighbours.
const (
	AllNeighbours   Neighbours = ""
	SameProperties  Neighbours = "same"
	OtherProperties Neighbours = "other"
)

// Loop is a small graph that is worked out for one primary at a time. The last step is its result.
type Loop struct {
	Steps []Step `json:"steps"`
	// Reach is how far the box around a primary grows. It sees the objects whose boxes overlap that.
	Reach      int32      `json:"reach,omitempty"`
	Neighbours Neighbours `json:"neighbours,omitempty"`
	Copy       bool       `json:"copy,omitempty"` // results get the properties of their primary
}

// Step is a node of a loop. Its inputs are the positions of earlier steps.
type Step struct {
	Op     Op     `json:"op"`
	Params Params `json:"params"`
	Inputs []int  `json:"inputs,omitempty"`
}

// Primaries is the position of the input over whose objects the node's loop runs.
func (n *Node) Primaries() int {
	if n.Op == ForEach {
		return 1
	}
	return 0
}

// Body returns the result of the node's loop, as a node of a graph of its own.
func (n *Node) Body() (*Node, error) {
	if len(n.Loop.Steps) == 0 || n.Loop.Reach < 0 || n.Loop.Reach > MaxReach {
		return nil, ErrReach
	}
	var g Graph
	var nodes []*Node
	for _, step := range n.Loop.Steps {
		var inputs []*Node
		for _, earlier := range step.Inputs {
			if earlier < 0 || earlier >= len(nodes) {
				return nil, errors.New("a step of a loop reads a later one")
			}
			inputs = append(inputs, nodes[earlier])
		}
		if source := step.Params.Source; step.Op == Input || step.Op == Operand && (source < 0 || source >= len(n.Inputs)) {
			return nil, errors.New("a step of a loop reads a layer that the loop lacks")
		}
		node, err := g.Add(step.Op, step.Params, inputs...)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	body := nodes[len(nodes)-1]
	if n.Op == ForEach && body.Kind != n.Kind && (!isPolygons(body.Kind) || !isPolygons(n.Kind)) {
		return nil, fmt.Errorf("the loop gives %s, and not %s", body.Kind, n.Kind)
	}
	return body, oneOf("choice of neighbours", n.Loop.Neighbours, AllNeighbours, SameProperties, OtherProperties)
}

// SeesOnlyRegions reports whether the node's loop needs no more of its inputs than tiles can show.
func (n *Node) SeesOnlyRegions() bool {
	for _, step := range n.Loop.Steps {
		if p := step.Params; step.Op == Operand && (p.Invert || p.Kind != shape.Region) {
			return false
		}
	}
	return n.Loop.Neighbours == AllNeighbours
}

// Add appends a step, and returns its position.
func (l *Loop) Add(op Op, params Params, inputs ...int) int {
	l.Steps = append(l.Steps, Step{op, params, inputs})
	return len(l.Steps) - 1
}

package graph

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/density"
	"github.com/rectcheck/rectcheck/internal/geom/nets"
	"github.com/rectcheck/rectcheck/internal/geom/reshape"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/judge"
)

// Operations that few rules need, each with the Params that it reads.
const (
	Corners    Op = "corners"    // Range, Invert, Measure (Angle or AbsoluteAngle); Kind (Edges or Pairs)
	BentEdges  Op = "bent_edges" // Bend, Invert
	Segments   Op = "segments"   // Segment
	References Op = "references" // Reference, X: margin; Kind (Region, Raw or Edges)
	Joined     Op = "joined"     // as Extended, with edges that follow each other as one line
	Transform  Op = "transform"  // Transformation
	Rounded    Op = "rounded"    // In, Out: radii; Count: points on a circle
	Smoothed   Op = "smoothed"   // X: tolerance; Both: horizontal and vertical edges stay
	OddParts   Op = "odd_parts"
	Matching   Op = "matching" // Pattern, Invert
	Density    Op = "density"  // Windows, Range, Invert; a second input is the boundary

	BySides  Op = "by_sides" // Sides: the pairs of a check, judged by the second input's polygons
	Unbroken Op = "unbroken" // Check: what passes it of an outline, given its shielded and all its pairs
	Doubled  Op = "doubled"  // each edge paired with its reverse
)

// Operations on nets. The Wiring and Layers name inputs by their positions. The first input is a
// layer without which there is nothing to do.
const (
	// Nets gives the pieces of Layers[0], on the nets whose names match Pattern or whose numbers are
	// Layers[1:], if either is set. ForEach has its net's number as the property Name, unless that is empty.
	Nets Op = "nets"
	// NetAt gives those of the first input's texts that lie on a piece of Layers[0], each with the number
	// of the net, a space, and the net's name.
	NetAt Op = "net_at"
	// Antenna gives the pieces of Layers[0] on the nets that break the rule, with the properties "ratio" and
	// "limit"; or as Texts what was measured.
	Antenna      Op = "antenna"       // Antenna, Unit
	EvaluateNets Op = "evaluate_nets" // Program, Unit; Layers[0] is the primary layer
)

// Operations that heed the properties of objects. All others drop them.
const (
	Annotated  Op = "annotated"   // Objects, Properties: those of its input, as the layout has them
	Evaluate   Op = "evaluate"    // Program, Unit, Invert
	JoinTagged Op = "join_tagged" // as Join
	Fuse       Op = "fuse"        // as Merge, and each piece gets the properties of its parts
	Rename     Op = "rename"      // Names: the properties that stay, each with its new name
)

// Further is the Params of the operations above.
type Further struct {
	Bend           shape.Bend              `json:"bend,omitempty"`
	Segment        *reshape.Segment        `json:"segment,omitempty"`
	Reference      *reshape.Reference      `json:"reference,omitempty"`
	Transformation *reshape.Transformation `json:"transformation,omitempty"`
	Pattern        string                  `json:"pattern,omitempty"` // a regular expression
	Windows        *density.Windows        `json:"windows,omitempty"`
	Sides          *shape.Sides            `json:"sides,omitempty"`
	Loop           *Loop                   `json:"loop,omitempty"`

	Wiring  *nets.Wiring      `json:"wiring,omitempty"`
	Antenna *nets.Antenna     `json:"antenna,omitempty"`
	Program *judge.Program    `json:"program,omitempty"`
	Unit    float64           `json:"unit,omitempty"` // a database unit, in micrometres
	Name    string            `json:"name,omitempty"`
	Names   map[string]string `json:"names,omitempty"`

	Properties []tagged.Properties `json:"properties,omitempty"`
}

// In these signatures a + stands for any further inputs.
func init() {
	const same = "A:A E:E P:P T:T R:R"
	maps.Copy(signatures, map[Op]string{
		Corners:    "A:*EP R:*EP",
		BentEdges:  "A:E R:E",
		Segments:   "E:E",
		References: "A:*ARE R:*ARE E:*ARE P:*ARE T:*ARE",
		Joined:     "E:*AR",
		Transform:  same,
		Rounded:    "A:A R:R",
		Smoothed:   "A:A R:R",
		OddParts:   "R:A",
		Matching:   "T:T",
		Density:    "A:R AA:R",
		BySides:    "PA:P PR:P",
		Unbroken:   "APP:E",
		Doubled:    "E:P",

		Nets:         "A+:A",
		NetAt:        "T+:T",
		Antenna:      "A+:*AT",
		EvaluateNets: "A+:A",

		Annotated:  "R:R T:T",
		Evaluate:   same,
		JoinTagged: "AA:A AR:A RA:A RR:A EE:E PP:P TT:T",
		Fuse:       "A:A R:A",
		Rename:     same,

		ForEach: "A+:*AREP R+:*AREP E+:*AREP P+:*AREP T+:*AREPT",
		Where:   "A+:A R+:R",
		Operand: ":*AEPTR",
		If:      "A+:A E+:E P+:P R+:R T+:T",
		Total:   same,
	})
}

const mostCirclePoints = 1 << 16

func (n *Node) validateFurther() error {
	has := map[Op]bool{
		Segments: n.Segment != nil, References: n.Reference != nil, Transform: n.Transformation != nil,
		Density: n.Windows != nil, BySides: n.Sides != nil, Evaluate: n.Program != nil,
		ForEach: n.Loop != nil && len(n.Inputs) > 1, Where: n.Loop != nil, If: len(n.Inputs) == 2,
		Nets: n.Wiring != nil && len(n.Layers) > 0, NetAt: n.Wiring != nil && len(n.Layers) > 0,
		Antenna:      n.Wiring != nil && n.Antenna != nil && len(n.Layers) > 0,
		EvaluateNets: n.Wiring != nil && n.Program != nil && len(n.Layers) > 0,
	}
	if complete, needs := has[n.Op]; needs && !complete {
		return errors.New("a setting or an input is missing")
	}
	if _, err := regexp.Compile(n.Pattern); err != nil {
		return err
	}
	switch n.Op {
	case BentEdges:
		return oneOf("edge mode", n.Bend, shape.Convex, shape.Concave, shape.Step, shape.StepIn, shape.StepOut)
	case Segments:
		return within("a segment's length or fraction", -MaxReach, MaxReach, float64(n.Segment.Length), n.Segment.Fraction)
	case Transform:
		return within("a scale", math.SmallestNonzeroFloat64, math.MaxInt32, n.Transformation.Scale)
	case Rounded:
		return errors.Join(within("a radius", 0, MaxReach, float64(n.In), float64(n.Out)),
			within("the number of points on a circle", 0, mostCirclePoints, float64(n.Count)))
	case Density:
		x, y := n.Windows.X, n.Windows.Y
		return errors.Join(within("a window's size or step", 1, math.MaxInt32, x.Size, x.Step, y.Size, y.Step),
			within("a number of windows", 0, math.MaxInt32, float64(x.Count), float64(y.Count)))
	case Unbroken:
		return validateCheck(&n.Check, 2)
	case Total:
		return oneOf("measure", n.Measure, "", shape.Area, shape.Length)
	case Evaluate:
		_, err := n.Program.ForShapes()
		return err
	case ForEach, Where:
		_, err := n.Body()
		return err
	case Nets, NetAt, Antenna, EvaluateNets:
		return n.validateNets()
	}
	return nil
}

func within(what string, least, most float64, values ...float64) error {
	for _, v := range values {
		if !(least <= v && v <= most) {
			return fmt.Errorf("%s cannot be %g", what, v)
		}
	}
	return nil
}

// Measured lists, in order, the inputs of which an operation on nets needs the pieces.
func (n *Node) Measured() []int {
	measured := []int{n.Layers[0]}
	switch n.Op {
	case Antenna:
		measured = append(measured, n.Antenna.Layers()...)
	case EvaluateNets:
		measured = slices.AppendSeq(measured, maps.Values(n.Program.Layers))
	}
	slices.Sort(measured)
	return slices.Compact(measured)
}

func (n *Node) validateNets() error {
	var kinds []shape.Kind
	for _, input := range n.Inputs {
		kinds = append(kinds, input.Kind)
	}
	if n.Op == EvaluateNets {
		if _, err := n.Program.ForNets(); err != nil {
			return err
		}
	}
	for _, layer := range n.Measured() {
		if layer < 0 || layer >= len(kinds) || kinds[layer] != shape.Region {
			return errors.New("it needs a layer of polygons")
		}
	}
	return n.Wiring.Validate(kinds)
}

// neverShort reports whether an operation can give something though its first input is empty.
func (n *Node) neverShort() bool {
	return n.Op == Density || n.Op == JoinTagged || n.Op == EvaluateNets && n.Program.Copies()
}

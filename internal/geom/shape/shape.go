// Package shape holds flat layers of a chip, and the operations on them: booleans, sizing,
// distance checks, selections and filters. It knows nothing of cells, tiles or rules.
//
// Every vertex lies on the grid of database units. Where slanted edges cross between grid points
// the crossing is rounded, as in KLayout. No result changes when its operands are moved.
package shape

import "github.com/rectcheck/rectcheck/layout"

// Point is a position in database units.
type Point = layout.Point

// Box is a closed rectangle in database units.
type Box = layout.Box

// Edge is a directed line between two points, which may be the same. On the outline of a polygon
// the material lies to its right.
type Edge struct{ From, To Point }

// Pair is two edges, usually the parts of them that break a distance.
type Pair struct {
	First, Second Edge
	Symmetric     bool    // the two can change places
	Limit         float64 // the distance that they break; 0 if they come from no check
}

// Text is a label.
type Text struct {
	At   Point
	Text string
}

// Polygon is a clockwise hull with anticlockwise holes. No ring repeats its first point.
type Polygon struct {
	Hull  []Point
	Holes [][]Point
}

// Objects is the content of a layer as plain lists.
type Objects struct {
	Polygons []Polygon `json:",omitempty"`
	Edges    []Edge    `json:",omitempty"`
	Pairs    []Pair    `json:",omitempty"`
	Texts    []Text    `json:",omitempty"`
}

// Kind is what a layer holds.
type Kind uint8

// The kinds of layer.
const (
	Region Kind = iota // an area: polygons that are merged
	Edges
	Pairs
	Texts
	Raw // polygons that stay apart, though they may overlap
)

func (k Kind) String() string {
	return [...]string{"polygons", "edges", "edge pairs", "texts", "raw polygons"}[k]
}

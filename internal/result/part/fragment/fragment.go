// Package fragment finishes the markers in shard parts of version 1. The release that wrote those left a
// marker that crosses the border of a shard in fragments, for the merge to join.
package fragment

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Test is the kind of a fragment's rule. Those that are not named need no special care.
type Test uint8

// The tests that measure a piece.
const (
	HoleArea Test = iota + 6
	Area
	Size
	EndEnclosure
	Present
)

// slack is the distance, in database units, below which two computed positions are the same.
// It is far above the rounding of a float64 and far below anything that can be drawn.
const slack = 1e-5

// Fragment is what one tile sees of a marker. It needs neither the deck nor the chip to be
// joined. Shard parts store it as JSON, so its fields are part of their format.
type Fragment struct {
	Rule   int     `json:"rule"`
	Test   Test    `json:"test"`
	Limit  float64 `json:"limit"`
	Report int     `json:"report"`
	Label  string  `json:"label,omitzero"`

	Box      overlay.Box `json:"box"`
	Measured float64     `json:"measured,omitzero"`
	Exempt   bool        `json:"exempt,omitzero"`
	Anchors  []Anchor    `json:"anchors"` // the first and last point of each stretch, or of the piece in x and in y

	// Of a marker on edges.
	Stretches []Stretch `json:"stretches,omitempty"`
	Shields   []Shield  `json:"shields,omitempty"`

	// Of a piece.
	Area     float64    `json:"area,omitzero"` // within the core
	Slanted  bool       `json:"slanted,omitzero"`
	Margins  [2]float64 `json:"margins,omitzero"` // the least enclosure in x and in y, up to Limit
	Contacts []Contact  `json:"contacts,omitempty"`
}

// Stretch is the offending part of an edge.
type Stretch struct {
	Line Line       `json:"line"`
	From overlay.XY `json:"from"`
	To   overlay.XY `json:"to"`
}

// Shield is an edge that may lie between two stretches for all their length.
type Shield struct {
	Line   Line `json:"line"`
	Counts bool `json:"counts,omitzero"` // it belongs to a polygon that may shield this pair
}

// Contact is where a piece meets the border of a core. It may be a point.
type Contact struct {
	Box     overlay.Box `json:"box"`
	Outward [2]int64    `json:"outward"` // the unit vector that leaves the core there
}

// Line names a directed line exactly: its direction in lowest terms, and the cross product of
// that with twice any point on it. The product may wrap, which only confuses lines far apart.
type Line [3]int64

// Anchor is an end of a marker. A finding lies in the deepest cell that holds all the shapes at
// its anchors; unlike those in its box, they are the same however the marker was cut.
type Anchor struct {
	At    overlay.XY `json:"at"`
	Drawn bool       `json:"drawn,omitzero"` // a shape of the rule's layers is there
	Path  []Step     `json:"path,omitempty"` // to the deepest placement that holds all such shapes
	Line  int        `json:"line,omitzero"`  // the last of their lines in a text file
}

// Step is one placement on the way down from the top.
type Step struct {
	Cell   string           `json:"cell"`
	Member [3]int32         `json:"member"` // position in the parent, column and row
	Inward hierarchy.Affine `json:"inward"` // from the top's frame to the cell's
}

func (f *Fragment) anchorCount() int {
	if len(f.Stretches) == 1 {
		return 2
	}
	return 4
}

// precedes orders points by x and then y.
func precedes(p, q overlay.XY) bool {
	return p.X < q.X-slack || p.X <= q.X+slack && p.Y < q.Y-slack
}

// liesBelow orders points by y and then x.
func liesBelow(p, q overlay.XY) bool {
	return precedes(overlay.XY{X: p.Y, Y: p.X}, overlay.XY{X: q.Y, Y: q.X})
}

func floor(v float64) int64 { return int64(math.Floor(v + slack)) }

func roundOutward(b overlay.Box) hierarchy.Box {
	return hierarchy.Box{MinX: floor(b.MinX), MinY: floor(b.MinY), MaxX: -floor(-b.MaxX), MaxY: -floor(-b.MaxY)}
}

// stands reports whether a whole marker is a violation.
func (f *Fragment) stands() bool {
	switch {
	case f.Exempt:
		return false
	case f.Test == Area:
		return f.area() < f.Limit
	case f.Test == EndEnclosure:
		return max(f.Margins[0], f.Margins[1]) < f.Limit
	}
	return !slices.ContainsFunc(f.Shields, func(s Shield) bool { return s.Counts })
}

// area drops the digits of a slanted piece's area that depend on where tiles cut it.
func (f *Fragment) area() float64 {
	if !f.Slanted || !(f.Area > 0) {
		return max(f.Area, 0)
	}
	_, exponent := math.Frexp(f.Area * (1 + 1e-9))
	step := math.Ldexp(1, max(exponent-30, -6))
	return math.Round(f.Area/step) * step
}

func (f *Fragment) measured() float64 {
	length := f.Measured
	switch f.Test {
	case Area, HoleArea, Present:
		return f.area()
	case EndEnclosure:
		length = max(f.Margins[0], f.Margins[1])
	case Size:
		length = f.Box.MaxX - f.Box.MinX
		if height := f.Box.MaxY - f.Box.MinY; math.Abs(height-f.Limit) > math.Abs(length-f.Limit)+slack {
			length = height
		}
		if math.Abs(length-f.Limit) <= slack {
			length = math.Sqrt(f.area())
		}
	default:
	}
	return float64(floor(100*length)) / 100
}

// Finding is a whole marker. Lengths are database units.
type Finding struct {
	Report          int // position in the result's rules
	Label           string
	Box             hierarchy.Box
	Measured, Limit float64

	Cells  []string // from below the top down to the deepest that holds the shapes at all anchors
	Inward hierarchy.Affine
	Line   int
}

func (f *Fragment) finding() *Finding {
	found := &Finding{Report: f.Report, Label: f.Label, Box: roundOutward(f.Box), Measured: f.measured(), Limit: f.Limit}
	var path []Step
	for i, a := range slices.DeleteFunc(f.Anchors, func(a Anchor) bool { return !a.Drawn }) {
		if i == 0 {
			path = a.Path
		}
		shared := 0
		for shared < min(len(path), len(a.Path)) && path[shared].Member == a.Path[shared].Member {
			shared++
		}
		path, found.Line = path[:shared], max(found.Line, a.Line)
	}
	for _, step := range path {
		found.Cells, found.Inward = append(found.Cells, step.Cell), step.Inward
	}
	return found
}

func union(a, b overlay.Box) overlay.Box {
	return overlay.Box{MinX: min(a.MinX, b.MinX), MinY: min(a.MinY, b.MinY), MaxX: max(a.MaxX, b.MaxX), MaxY: max(a.MaxY, b.MaxY)}
}

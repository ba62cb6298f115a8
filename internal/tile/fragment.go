package tile

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// slack is the distance, in database units, below which two computed positions are the same.
// It is far above the rounding of a float64 and far below anything that can be drawn.
const slack = 1e-5

// Fragment is what one tile sees of a marker. It needs neither the deck nor the chip to be
// joined. Shard parts store it as JSON, so its fields are part of their format.
type Fragment struct {
	Rule   int     `json:"rule"` // position in Job.Rules
	Test   Test    `json:"test"`
	Limit  float64 `json:"limit"`
	Report int     `json:"report"`
	Label  string  `json:"label,omitzero"`

	Box      region.Box `json:"box"`
	Measured float64    `json:"measured,omitzero"`
	Exempt   bool       `json:"exempt,omitzero"`
	Anchors  []Anchor   `json:"anchors"` // the first and last point of each stretch, or of the piece in x and in y

	// Of a marker on edges.
	Stretches []Stretch `json:"stretches,omitempty"`
	Shields   []Shield  `json:"shields,omitempty"`

	// Of a piece.
	Area     float64    `json:"area,omitzero"` // within the core
	Slanted  bool       `json:"slanted,omitzero"`
	Margins  [2]float64 `json:"margins,omitzero"` // the least enclosure in x and in y, up to Limit
	Contacts []Contact  `json:"contacts,omitempty"`

	crosses  bool        // other tiles see more of it
	extremes []region.XY // of a piece in a tile's frame: the vertices that can become anchors
	beyond   []region.XY // of a hole: a point in each larger empty space that it meets at a corner
}

// Stretch is the offending part of an edge.
type Stretch struct {
	Line Line      `json:"line"`
	From region.XY `json:"from"`
	To   region.XY `json:"to"`
}

// Shield is an edge that may lie between two stretches for all their length.
type Shield struct {
	Line   Line `json:"line"`
	Counts bool `json:"counts,omitzero"` // it belongs to a polygon that may shield this pair
}

// Contact is where a piece meets the border of a core. It may be a point.
type Contact struct {
	Box     region.Box `json:"box"`
	Outward [2]int64   `json:"outward"` // the unit vector that leaves the core there
}

// Line names a directed line exactly: its direction in lowest terms, and the cross product of
// that with twice any point on it. The product may wrap, which only confuses lines far apart.
type Line [3]int64

func lineOf(e region.Edge) Line {
	x, y := int64(2*e.Carrier.A.X), int64(2*e.Carrier.A.Y)
	dx, dy := int64(2*e.Carrier.B.X)-x, int64(2*e.Carrier.B.Y)-y
	divisor, rest := max(dx, -dx), max(dy, -dy)
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	dx, dy = dx/divisor, dy/divisor
	return Line{dx, dy, dx*y - dy*x}
}

// moved keeps the same side on the line's left, so a mirror also reverses it.
func (l Line) moved(t hierarchy.Transform) Line {
	dx, dy := hierarchy.Turn(t.Orientation, l[0], l[1])
	if t.Orientation.Mirrors() {
		dx, dy = -dx, -dy
	}
	return Line{dx, dy, l[2] + 2*(dx*t.Y-dy*t.X)}
}

func movePoint(t hierarchy.Transform, p region.XY) region.XY {
	x, y := hierarchy.Turn(t.Orientation, p.X, p.Y)
	return region.XY{X: x + float64(t.X), Y: y + float64(t.Y)}
}

func moveBox(t hierarchy.Transform, b region.Box) region.Box {
	return region.Between(movePoint(t, region.XY{X: b.MinX, Y: b.MinY}), movePoint(t, region.XY{X: b.MaxX, Y: b.MaxY}))
}

// moved returns a copy of a tile's marker in the top's frame, with its anchors chosen.
func (f *Fragment) moved(t hierarchy.Transform) Fragment {
	m := *f
	m.Box, m.extremes = moveBox(t, f.Box), nil
	m.Stretches, m.Shields, m.Contacts = slices.Clone(f.Stretches), slices.Clone(f.Shields), slices.Clone(f.Contacts)
	for i, s := range f.Stretches {
		m.Stretches[i] = Stretch{s.Line.moved(t), movePoint(t, s.From), movePoint(t, s.To)}
	}
	for i, s := range f.Shields {
		m.Shields[i].Line = s.Line.moved(t)
	}
	for i, c := range f.Contacts {
		m.Contacts[i].Box = moveBox(t, c.Box)
		m.Contacts[i].Outward[0], m.Contacts[i].Outward[1] = hierarchy.Turn(t.Orientation, c.Outward[0], c.Outward[1])
	}
	m.beyond = nil
	for _, p := range f.beyond {
		m.beyond = append(m.beyond, movePoint(t, p))
	}
	if t.Orientation.SwapsAxes() {
		m.Margins = [2]float64{f.Margins[1], f.Margins[0]}
	}
	if s := m.Stretches; (f.Test == Width || f.Test == Space) && slices.Compare(s[0].Line[:], s[1].Line[:]) > 0 {
		s[0], s[1] = s[1], s[0]
	}
	m.Anchors = make([]Anchor, 0, f.anchorCount())
	for _, s := range m.Stretches {
		m.Anchors = appendAnchors(m.Anchors, precedes, hierarchy.Transform{}, s.From, s.To)
	}
	if len(f.extremes) > 0 {
		m.Anchors = appendAnchors(m.Anchors, precedes, t, f.extremes...)
		m.Anchors = appendAnchors(m.Anchors, liesBelow, t, f.extremes...)
	}
	return m
}

func (f *Fragment) anchorCount() int {
	if len(f.Stretches) == 1 {
		return 2
	}
	return 4
}

// appendAnchors appends the first and the last of the points as t moves them.
func appendAnchors(dst []Anchor, before func(p, q xy) bool, t hierarchy.Transform, points ...region.XY) []Anchor {
	first := movePoint(t, points[0])
	last := first
	for _, p := range points[1:] {
		if p = movePoint(t, p); before(p, first) {
			first = p
		} else if before(last, p) {
			last = p
		}
	}
	return append(dst, Anchor{At: first}, Anchor{At: last})
}

// precedes orders points by x and then y.
func precedes(p, q region.XY) bool {
	return p.X < q.X-slack || p.X <= q.X+slack && p.Y < q.Y-slack
}

// liesBelow orders points by y and then x.
func liesBelow(p, q xy) bool { return precedes(xy{X: p.Y, Y: p.X}, xy{X: q.Y, Y: q.X}) }

// ownedBy picks one of the tiles that each see all of a marker: the one with its first anchor.
func (f *Fragment) ownedBy(core hierarchy.Box) bool {
	x, y := floor(f.Anchors[0].At.X), floor(f.Anchors[0].At.Y)
	return core.MinX <= x && x < core.MaxX && core.MinY <= y && y < core.MaxY
}

func floor(v float64) int64 { return int64(math.Floor(v + slack)) }

func roundOutward(b region.Box) hierarchy.Box {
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

// finding describes a whole marker.
func (f *Fragment) finding() *Finding {
	found := &Finding{Report: f.Report, Label: f.Label, Box: roundOutward(f.Box), Measured: f.measured(), Limit: f.Limit}
	found.place(f.Anchors)
	return found
}

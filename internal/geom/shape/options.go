package shape

// Range holds the values from Min up to, but without, Max. A nil end is open.
type Range struct {
	Min *float64 `json:"min,omitempty"`
	Max *float64 `json:"max,omitempty"`
}

// Between returns the range from low up to high.
func Between(low, high float64) Range { return Range{&low, &high} }

// Below returns the range of all that is less than high.
func Below(high float64) Range { return Range{Max: &high} }

// AtLeast returns the range from low on.
func AtLeast(low float64) Range { return Range{Min: &low} }

// Holds reports whether a value is in the range.
func (r Range) Holds(v float64) bool {
	return (r.Min == nil || v >= *r.Min) && (r.Max == nil || v < *r.Max)
}

// Open reports whether the range holds everything.
func (r Range) Open() bool { return r.Min == nil && r.Max == nil }

// Last is the value from which on Holds gives the same answer.
func (r Range) Last() float64 {
	switch {
	case r.Max != nil:
		return *r.Max
	case r.Min != nil:
		return *r.Min
	}
	return 0
}

// Relation says which sides of two edges a check measures between.
type Relation string

// The relations. With one layer, Width looks only within each polygon.
const (
	Width     Relation = "width"     // inside to inside; between two layers, their overlap
	Space     Relation = "space"     // outside to outside; between two layers, their separation
	Enclosing Relation = "enclosing" // the first's inside to the second's outside
	Enclosed  Relation = "enclosed"  // the first's outside to the second's inside
)

// Metric is the shape of the zone in front of an edge.
type Metric string

// The metrics.
const (
	Euclidean  Metric = ""           // round past the ends
	Square     Metric = "square"     // square past the ends
	Projection Metric = "projection" // nothing past the ends
)

// Touching says which edges on one line count as a pair at distance 0.
type Touching string

// The ways to treat edges on one line.
const (
	TouchingCounts    Touching = ""            // those that share a point
	CollinearCounts   Touching = "collinear"   // the same, but no others that touch
	OverlappingCounts Touching = "overlapping" // those that share a stretch
	NoneCounts        Touching = "none"
)

// Among says of which polygons of one layer the two edges must be.
type Among string

// The choices of polygons.
const (
	AnyPolygons   Among = ""
	SamePolygon   Among = "same"
	OtherPolygons Among = "other"
)

// Check describes a distance check.
type Check struct {
	Relation Relation `json:"relation"`
	Distance float64  `json:"distance"` // edges that are closer make a pair
	Metric   Metric   `json:"metric,omitempty"`
	// AngleLimit is the angle between two edges, in degrees, from which on they make no pair.
	// Zero stands for 90.
	AngleLimit  float64  `json:"angle_limit,omitempty"`
	Projecting  Range    `json:"projecting,omitzero"` // the length of one edge's projection on the other
	Touching    Touching `json:"touching,omitempty"`
	Among       Among    `json:"among,omitempty"`
	WholeEdges  bool     `json:"whole_edges,omitempty"`
	Transparent bool     `json:"transparent,omitempty"` // an edge between the two does not shield them
	Dots        bool     `json:"dots,omitempty"`        // edges without length take part
	// InOrder is for a check within each polygon of a region. The first edge of a pair is then the one that comes
	// first in the outline, as in KLayout. That needs whole polygons.
	InOrder bool `json:"in_order,omitempty"`
}

// Test is how an object must lie to the objects of another layer.
type Test string

// The tests. Borders belong to their polygons.
const (
	Interacting Test = "interacting" // shares a point
	Overlapping Test = "overlapping" // shares area; an edge shares a stretch with an edge, or enters a polygon
	Inside      Test = "inside"
	Covering    Test = "covering" // holds it whole; as in KLayout it covers none if it holds only a part of one
	Equal       Test = "equal"
	Outlined    Test = "outlined" // all its edges lie in the other layer, or on its border
)

// Measure is a number that an object has.
type Measure string

// The measures. Lengths are database units, angles are degrees, and what is true is 1.
const (
	Area           Measure = "area" // of a polygon or a pair
	Perimeter      Measure = "perimeter"
	BoxWidth       Measure = "bbox_width"
	BoxHeight      Measure = "bbox_height"
	BoxMin         Measure = "bbox_min"
	BoxMax         Measure = "bbox_max"
	AreaRatio      Measure = "area_ratio"
	AspectRatio    Measure = "aspect_ratio"
	RelativeHeight Measure = "relative_height"
	HoleCount      Measure = "holes"
	PointCount     Measure = "points"
	IsRectangle    Measure = "rectangle"
	IsSquare       Measure = "square"
	IsRectilinear  Measure = "rectilinear"

	// Of an edge, or of each edge of a pair.
	Length        Measure = "length" // rounded to a whole unit
	Angle         Measure = "angle"  // above -90 and up to 90
	AbsoluteAngle Measure = "absolute_angle"
	IsOrthogonal  Measure = "orthogonal"
	IsDiagonal    Measure = "diagonal"
	IsOctilinear  Measure = "octilinear" // orthogonal or diagonal

	// Of a pair.
	Gap           Measure = "distance" // rounded to a whole unit
	InternalAngle Measure = "internal_angle"
)

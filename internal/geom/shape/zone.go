package shape

import "math"

// This file holds the geometry of one pair of edges. Both are turned so that they look to their right.

// tooClose returns the parts of two edges that break a check, if they do.
func (c *Check) tooClose(a, b Edge) (ofA, ofB Edge, broken bool) {
	if c.Dots && (a.IsDot() || b.IsDot()) {
		return c.dotTooClose(a, b)
	}
	if !c.opposed(a, b) || !c.Projecting.Open() && !c.Projecting.Holds(projection(a, b)) &&
		!c.Projecting.Holds(projection(b, a)) {
		return a, b, false
	}
	if a.behind(b) && b.behind(a) || c.Metric == Square && !Touch(Grown(a.Bounds(), c.reach(false)-1), b.Bounds()) {
		return a, b, false
	}
	if ofB, broken = c.inZone(a, b); broken {
		ofA, broken = c.inZone(b, a)
	}
	return ofA, ofB, broken
}

// behind reports whether another edge lies to the left, but for one end at most.
func (e Edge) behind(other Edge) bool { return e.side(other.From)+e.side(other.To) > 0 }

// rightAngles reports whether edges at right angles can make a pair.
func (c *Check) rightAngles() bool { return c.AngleLimit > 90 }

// opposed reports whether two edges run against each other, to within the angle limit.
func (c *Check) opposed(a, b Edge) bool {
	v, w := a.way(), b.way()
	switch {
	case a.IsDot() || b.IsDot():
		return c.Dots
	case c.AngleLimit == 0 || c.AngleLimit == 90:
		return dot(v, w) < 0
	}
	return degrees(math.Abs(cross(v, w)), -dot(v, w)) < c.AngleLimit-1e-10
}

// projection is the length of b's shadow on a, rounded.
func projection(a, b Edge) float64 {
	v := a.way()
	along := func(p Point) float64 { return min(max(dot(v, way(a.From, p)), 0), dot(v, v)) }
	return math.Round(math.Abs(along(b.To)-along(b.From)) / v.length())
}

// ahead returns the part of an edge that lies to the right of e.
func (c *Check) ahead(e, other Edge) (Edge, bool) {
	from, to := e.side(other.From), e.side(other.To)
	switch {
	case from == 0 && to == 0:
		return other, (c.Touching == TouchingCounts || c.Touching == CollinearCounts) && e.meets(other) ||
			c.Touching == OverlappingCounts && e.shared(other) > 0
	case from == 0 && to > 0:
		return Edge{other.From, other.From}, c.Touching == TouchingCounts && e.meets(other)
	case from > 0 && to == 0:
		return Edge{other.To, other.To}, c.Touching == TouchingCounts && e.meets(other)
	case from > 0 && to > 0:
		return other, false
	case from > 0:
		other.From = e.lineMeets(other)
	case to > 0:
		other.To = e.lineMeets(other)
	}
	return other, true
}

// lineMeets returns where the edge's line meets that of another. As in KLayout, halves go away from the edge's start.
func (e Edge) lineMeets(other Edge) Point {
	v, w := e.way(), other.way()
	t := cross(way(e.From, other.From), w) / cross(v, w)
	return shifted(e.From, steady(t*float64(v.x)), steady(t*float64(v.y)))
}

// interval is a range of positions along an edge, in units from its start. It is empty unless low < high.
type interval struct{ low, high float64 }

// where returns the positions t at which value + slope·t lies between two limits.
func (t interval) where(value, slope, least, most float64) interval {
	if slope == 0 {
		if value < least || value > most {
			return interval{math.Inf(1), math.Inf(-1)}
		}
		return t
	}
	first, second := (least-value)/slope, (most-value)/slope
	return interval{max(t.low, min(first, second)), min(t.high, max(first, second))}
}

// inZone returns the part of an edge that lies in the zone in front of e.
func (c *Check) inZone(e, other Edge) (Edge, bool) {
	other, isAhead := c.ahead(e, other)
	if !isAhead {
		return other, false
	}
	if other.IsDot() {
		return other, c.holdsDot(e, other.From)
	}
	t := c.zone(e, other)
	length := other.Length()
	if t = (interval{max(t.low, 0), min(t.high, length)}); t.low >= t.high-1e-9 {
		return other, false
	}
	x, y := other.unit()
	at := func(t float64) Point { return shifted(other.From, steady(x*t), steady(y*t)) }
	return Edge{at(t.low), at(t.high)}, true
}

// steady removes the noise from a value that should lie just between two grid points.
func steady(v float64) float64 {
	if half := math.Round(2*v) / 2; math.Abs(v-half) < 1e-7 {
		return half
	}
	return v
}

// frame measures vectors along an edge and to its right.
type frame struct {
	way    vector
	length float64
}

func frameOf(e Edge) frame {
	return frame{e.way(), e.Length()}
}

func (f frame) measure(v vector) (along, depth float64) {
	return dot(f.way, v) / f.length, cross(v, f.way) / f.length
}

// overhang is how far past the ends of an edge its zone is a rectangle.
func (c *Check) overhang() float64 {
	if c.Metric == Square {
		return c.Distance
	}
	return 0
}

// zone returns where the line of another edge is in the zone of e.
func (c *Check) zone(e, other Edge) interval {
	d, f, length := c.Distance, frameOf(e), other.Length()
	t := interval{math.Inf(1), math.Inf(-1)}
	along, depth := f.measure(way(e.From, other.From))
	alongSlope, depthSlope := f.measure(other.way())
	// KLayout also measures between parallel edges in whole units, and rounds the edge's length on the way.
	if depthSlope == 0 && math.Round(math.Abs(cross(f.way, way(e.From, other.From)))/math.Round(f.length)) >= d {
		return t
	}
	least := 0.0
	if c.Metric == Euclidean {
		least = -d
	}
	t = interval{math.Inf(-1), math.Inf(1)}.where(depth, depthSlope/length, least, d).
		where(along, alongSlope/length, -c.overhang(), f.length+c.overhang())
	if c.Metric != Euclidean {
		return t
	}
	if t.low >= t.high {
		t = interval{math.Inf(1), math.Inf(-1)}
	}
	for _, end := range [2]Point{e.From, e.To} {
		middle, aside := frame{other.way(), length}.measure(way(other.From, end))
		if squared := float64(d*d) - float64(aside*aside); squared > 0 {
			t = interval{min(t.low, middle-math.Sqrt(squared)), max(t.high, middle+math.Sqrt(squared))}
		}
	}
	return t
}

func (c *Check) holdsDot(e Edge, p Point) bool {
	if c.Metric == Euclidean {
		return e.distanceTo(p) < c.Distance
	}
	along, depth := frameOf(e).measure(way(e.From, p))
	return math.Abs(depth) < c.Distance && along >= -c.overhang() && along <= e.Length()+c.overhang()
}

// shields reports whether an edge lies between two that face each other, from end to end.
// One that only meets them where they come together must pass right through there.
func shields(e Edge, a, b Edge) bool {
	first, second := Edge{a.From, b.To}, Edge{b.From, a.To}
	if !e.meets(first) || !e.meets(second) {
		return false
	}
	return meeting(e, first) != meeting(e, second) || first.side(e.From) != 0 && second.side(e.To) != 0
}

// meeting returns a grid point at which two edges meet.
func meeting(e, o Edge) Point {
	switch common := Cut(e.Bounds(), o.Bounds()); {
	case !e.slants() && !o.slants():
		return Point{X: common.MinX, Y: common.MinY}
	case turn(e.way(), o.way()) != 0:
		p, _ := e.crossing(o)
		return p
	case o.holds(e.From):
		return e.From
	case o.holds(e.To):
		return e.To
	}
	return o.From
}

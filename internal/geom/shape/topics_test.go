package shape

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

// topics is what TestSameAsKLayout asks about.
var topics = []struct {
	name string
	ask  func(d dice) question
}{
	{"merge", func(d dice) question {
		raw, count := d.raw(), oneOf(d, 1, 1, 2, 3)
		return ask(Merge(raw, count), false, fmt.Sprintf("a.merged(False, %d)", count), raw)
	}},
	{"split", func(d dice) question {
		l, apart := d.region(), d.coin()
		return ask(Split(l, apart), apart, "a.merged()", l)
	}},
	{"booleans", func(d dice) question {
		a, b, i := d.region(), d.region(), d.IntN(4)
		return ask(booleans[i](a, b), false, fmt.Sprintf("(a %c b).merged()", "&|-^"[i]), a, b)
	}},
	{"size", func(d dice) question {
		by := d.length(-4, 4)
		return askSize(d, by, by, SquareCorners)
	}},
	{"size modes", func(d dice) question {
		by := d.length(-4, 4)
		return askSize(d, by, by, d.IntN(6))
	}},
	{"size x and y", func(d dice) question {
		sign := oneOf[int32](d, 1, -1)
		return askSize(d, sign*d.length(0, 4), sign*d.length(0, 4), oneOf(d, 2, 2, 2, 0, 1, 3))
	}},
	{"size mixed", func(d dice) question {
		d.slants, d.skews = false, false
		sign := oneOf[int32](d, 1, -1)
		return askSize(d, sign*d.length(1, 4), -sign*d.length(1, 4), 2)
	}},
	{"snap", func(d dice) question {
		l, g := d.region().Moved(-10, -10), Grid{X: d.between(1, 6), Y: d.between(1, 6)}
		return ask(Snap(l, g), false, fmt.Sprintf("a.snapped(%d, %d).merged()", g.X, g.Y), l)
	}},
	{"off grid", func(d dice) question {
		l, g := oneOf(d, d.region, d.raw)().Moved(-10, -10), Grid{X: d.between(1, 6), Y: d.between(1, 6)}
		return ask(OffGrid(l, g), false, fmt.Sprintf("a.grid_check(%d, %d)", g.X, g.Y), l)
	}},
	{"check two edges", func(d dice) question {
		edge := func() *Layer {
			from := pt(d.length(-2, 2), d.length(-2, 2))
			x, y := d.length(-4, 4), d.length(-4, 4)
			if !d.skews {
				y = oneOf(d, 0, x*int32(number(d.slants)))
			}
			if e := (Edge{from, pt(from.X+x, from.Y+y)}); d.coin() {
				return New(Edges, Objects{Edges: []Edge{e}})
			}
			return New(Edges, Objects{Edges: []Edge{{from, pt(from.X-y, from.Y+x)}}})
		}
		return askCheck(d, d.check(), edge(), edge())
	}},
	{"check parallel edges", func(d dice) question {
		x, y := d.between(1, 3), d.between(1, 3)
		edge := func() *Layer {
			from, steps := pt(d.between(-40, 40), d.between(-40, 40)), d.between(-9, 9)
			return New(Edges, Objects{Edges: []Edge{{from, pt(from.X+steps*x, from.Y+steps*y)}}})
		}
		a, b, c := edge(), edge(), d.check()
		c.Distance = max(math.Round(a.Edge(0).Gap(b.Edge(0)))+float64(d.between(-2, 2)), 1)
		return askCheck(d, c, a, b)
	}},
	{"check region plain", func(d dice) question {
		return askCheck(d, &Check{Distance: float64(d.length(1, 7))}, d.region(), nil)
	}},
	{"check regions plain", func(d dice) question {
		return askCheck(d, &Check{Distance: float64(d.length(1, 7))}, d.region(), d.region())
	}},
	{"check region", func(d dice) question { return askCheck(d, d.check(), d.region(), nil) }},
	{"check regions", func(d dice) question { return askCheck(d, d.check(), d.region(), d.region()) }},
	{"check in order", func(d dice) question {
		a, c := d.region(), Check{Relation: Width, Distance: float64(d.length(1, 7)), InOrder: true}
		name := "width"
		if !d.skews { // for more holes; at any angle it would add slivers, whose pairs differ by rounding
			a = Xor(a, d.region())
		}
		if d.coin() {
			name, c.Relation, c.Among = "notch", Space, SamePolygon
		}
		pairs, _ := c.Run(a, nil, false, Whole(), nil)
		return ask(SecondEdges(pairs), false, fmt.Sprintf("a.%s_check(%v).second_edges()", name, c.Distance), a)
	}},
	{"check raw", func(d dice) question { return askCheck(d, d.check(), d.raw(), oneOf(d, nil, d.raw())) }},
	{"check edges", func(d dice) question {
		return askCheck(d, d.check(), d.mergedEdges(), oneOf(d, nil, d.mergedEdges()))
	}},
	{"edges of", func(d dice) question {
		l, apart := d.region(), d.coin()
		return ask(EdgesOf(l), apart, "a.edges().merged()", l)
	}},
	{"edge merge", func(d dice) question {
		l := Join(d.mergedEdges(), d.mergedEdges())
		return ask(Merge(l, 1), false, "a.merged()", l)
	}},
	{"edge booleans", func(d dice) question {
		a, b, i := d.mergedEdges(), d.mergedEdges(), d.IntN(4)
		return ask(booleans[i](a, b), false, fmt.Sprintf("a %c b", "&|-^"[i]), a, b)
	}},
	{"edge intersections", func(d dice) question {
		a, b := d.mergedEdges(), d.mergedEdges()
		return ask(Intersections(a, b), false, "a.intersections(b)", a, b)
	}},
	{"edge dots", func(d dice) question {
		d.slants, d.skews = false, false // KLayout loses the dots in the box of a slanted edge
		a, b, i := Merge(Join(d.mergedEdges(), d.dots()), 1), Merge(Join(d.mergedEdges(), d.dots()), 1), d.IntN(4)
		return ask(booleans[i](a, b), false, fmt.Sprintf("a %c b", "&|-^"[i]), a, b)
	}},
	{"edge parts", func(d dice) question { return askParts(d, d.mergedEdges()) }},
	{"dot parts", func(d dice) question { return askParts(d, d.dots()) }},
	{"select region region", func(d dice) question {
		a, b := d.region(), d.region()
		return askSelect(d, a, oneOf(d, b, b, b, And(a, b)), Interacting, Overlapping, Inside, Covering, Equal)
	}},
	{"select region edges", func(d dice) question { return askSelect(d, d.region(), d.mergedEdges(), Interacting) }},
	{"select region texts", func(d dice) question { return askSelect(d, d.region(), d.texts(), Interacting) }},
	{"select region raw", func(d dice) question {
		return askSelect(d, d.region(), d.raw(), Interacting, Overlapping, Inside, Covering)
	}},
	{"select raw", func(d dice) question {
		return askSelect(d, d.raw(), oneOf(d, d.raw, d.region)(), Interacting, Overlapping, Inside)
	}},
	{"select edges region", func(d dice) question {
		return askSelect(d, d.mergedEdges(), d.region(), Interacting, Overlapping, Inside)
	}},
	{"select edges edges", func(d dice) question {
		return askSelect(d, d.mergedEdges(), d.mergedEdges(), Interacting, Overlapping, Inside, Equal)
	}},
	{"select dots", func(d dice) question {
		return askSelect(d, d.dots(), oneOf(d, d.region, d.mergedEdges)(), Interacting, Overlapping, Inside)
	}},
	{"select pairs region", func(d dice) question {
		return askSelect(d, d.pairs(), d.region(), Interacting, Overlapping, Inside)
	}},
	{"select pairs edges", func(d dice) question { return askSelect(d, d.pairs(), d.mergedEdges(), Interacting) }},
	{"select texts", func(d dice) question { return askSelect(d, d.texts(), d.region(), Interacting) }},
	{"filter polygons", func(d dice) question { return askFilter(d, oneOf(d, d.region, d.region, d.raw)()) }},
	{"filter edges", func(d dice) question { return askFilter(d, d.mergedEdges()) }},
	{"filter pairs", func(d dice) question { return askFilter(d, d.pairs()) }},
	{"pair polygons", func(d dice) question {
		l, by := d.pairs(), oneOf(d, 0, 1, d.length(1, 3))
		return ask(PairPolygons(l, by, Raw), false, fmt.Sprintf("Region([p for p in a.polygons(%d) if p.area2()])",
			by), l)
	}},
	{"pair edges", func(d dice) question {
		l, i := d.pairs(), d.IntN(2)
		return ask([]func(*Layer) *Layer{EdgesOf, SecondEdges}[i](l), false,
			[]string{"a.edges()", "a.second_edges()"}[i], l)
	}},
	{"extended", func(d dice) question {
		l := oneOf(d, d.mergedEdges, d.mergedEdges, d.dots)()
		x := Extension{d.length(-1, 2), d.length(-1, 2), d.length(0, 2), d.length(0, 2)}
		return ask(x.Run(l, Raw), false,
			fmt.Sprintf("Region([p for p in a.extended(%d, %d, %d, %d, False) if p.area2()])", x.Begin, x.End, x.Out,
				x.In), l)
	}},
	{"holes and hulls", func(d dice) question {
		l, apart := Xor(d.region(), d.region()), d.coin()
		if d.coin() {
			return ask(Holes(l, apart), apart, "a.holes().merged()", l)
		}
		return ask(Hulls(l, apart), apart, "a.hulls().merged()", l)
	}},
	{"extents", func(d dice) question {
		l, apart, x, y := oneOf(d, d.region, d.raw, d.mergedEdges, d.pairs)(), d.coin(), d.length(-1, 2),
			d.length(-1, 2)
		return ask(Extents(l, x, y, apart, Region), apart, fmt.Sprintf("a.extents(%d, %d).merged()", x, y), l)
	}},
}

var (
	booleans     = []func(a, b *Layer) *Layer{And, Or, Not, Xor}
	partsOfEdges = []func(a, b *Layer) *Layer{And, Not, InsidePart, OutsidePart}
)

func python(is bool) string { return map[bool]string{true: "True", false: "False"}[is] }

func pythonRange(r Range) string {
	end := func(v *float64) string {
		if v == nil {
			return "None"
		}
		return fmt.Sprint(*v)
	}
	return end(r.Min) + ", " + end(r.Max)
}

func askSize(d dice, x, y int32, mode int) question {
	l := d.region()
	for int64(x)*int64(y) < 0 && l.Len() == 4 { // KLayout takes mixed signs at their word for a lone box
		l = d.region()
	}
	return ask(Size(l, x, y, mode), false, fmt.Sprintf("a.sized(%d, %d, %d).merged()", x, y, mode), l)
}

func askCheck(d dice, c *Check, a, b *Layer) question {
	var name string
	apart := d.IntN(4) == 0
	if b != nil {
		c.Relation = oneOf(d, Width, Space, Enclosing, Enclosed)
		name = cmp.Or(map[Relation]string{Width: "overlap", Space: "separation"}[c.Relation], string(c.Relation))
		name += "_check(b, "
	} else {
		if c.Relation = oneOf(d, Width, Space); c.Relation == Space && a.Kind != Edges {
			c.Among = oneOf(d, AnyPolygons, AnyPolygons, SamePolygon, OtherPolygons)
		}
		name = cmp.Or(map[Among]string{SamePolygon: "notch", OtherPolygons: "isolated"}[c.Among], string(c.Relation))
		name += "_check("
	}
	c.Transparent = c.Transparent || c.WholeEdges && c.AngleLimit > 90 // KLayout's order decides what shields these
	//nolint:misspell // as KLayout spells it
	metric := map[Metric]string{Euclidean: "Euclidian", Square: "Square", Projection: "Projection"}[c.Metric]
	touching := map[Touching]string{
		TouchingCounts: "IncludeZeroDistanceWhenTouching", OverlappingCounts: "IncludeZeroDistanceWhenOverlapping",
		NoneCounts: "NeverIncludeZeroDistance",
	}[c.Touching]
	call := fmt.Sprintf("a.%s%v, %s, Metrics.%s, %v, %s, zero_distance_mode=ZeroDistanceMode.%s", name, c.Distance,
		python(c.WholeEdges), metric, cmp.Or(c.AngleLimit, 90), pythonRange(c.Projecting), touching)
	if a.Kind != Edges {
		call += ", shielded=" + python(!c.Transparent)
	}
	ours, _ := c.Run(a, b, apart, Whole(), nil)
	if call += ")"; a.Kind == Edges && b == nil { // which edge comes first depends on KLayout's order too
		call = "EdgePairs([EdgePair(p.first, p.second, True) for p in " + call + "])"
		ours = New(Pairs, Objects{Pairs: mapped(ours.pairs, func(p Pair) Pair { p.Symmetric = true; return p })})
	}
	return ask(ours, apart, call, a, b)
}

func askParts(d dice, edges *Layer) question {
	region, i := d.region(), d.IntN(4)
	ours := partsOfEdges[i](edges, region)
	expression := []string{"(a & b)", "(a - b)", "a.inside_part(b)", "a.outside_part(b)"}[i]
	return ask(ours, false, expression+".merged()", edges, region)
}

func askSelect(d dice, a, b *Layer, tests ...Test) question {
	s := Selection{Test: oneOf(d, tests...), Invert: d.coin(), Apart: d.IntN(4) == 0}
	s.OthersApart = s.Apart
	name, inverted, counts := string(s.Test), s.Invert, ""
	switch {
	case s.Test == Equal:
		name = "members_of"
	case s.Test == Overlapping && a.Kind != Region && a.Kind != Raw:
		name, inverted = "outside", !inverted
	case s.Test != Inside && a.Kind != Texts && d.coin():
		least := d.IntN(3) + 1
		most := least + d.IntN(3)
		s.Count, counts = Between(float64(least), float64(most+1)), fmt.Sprintf(", %d, %d", least, most)
	}
	if counts != "" || b.Empty() { // KLayout drops all objects if nothing is near to count
		s.Invert, inverted = s.Invert != inverted, false
	}
	if inverted {
		name = "not_" + name
	}
	ours, _ := s.Run(a, b, Whole())
	return ask(ours, s.Apart, fmt.Sprintf("a.%s(b%s)", name, counts), a, b)
}

func askFilter(d dice, l *Layer) question {
	f := d.filter(l.Kind)
	name, arguments := "with_"+string(f.Measure), pythonRange(f.Range)+", "+python(f.Invert)
	switch f.Measure {
	case IsRectangle, IsSquare, IsRectilinear:
		name, arguments = strings.Replace(string(f.Measure)+"s", "rs", "r", 1), ""
		if f.Invert {
			name = "non_" + name
		}
	case IsOrthogonal, IsDiagonal, IsOctilinear:
		name = "with_angle"
		arguments = map[Measure]string{IsOrthogonal: "Ortho", IsDiagonal: "Diagonal",
			IsOctilinear: "OrthoDiagonal"}[f.Measure]
		arguments = "Edges." + arguments + "Edges, " + python(f.Invert)
	case AbsoluteAngle:
		name = "with_abs_angle"
	case AspectRatio:
		name, arguments = "with_bbox_aspect_ratio", arguments+", True, False"
	case AreaRatio, RelativeHeight:
		arguments += ", True, False"
	default:
	}
	if f.Both {
		name += "_both"
	}
	if f.Measure == Angle || f.Measure == AbsoluteAngle || f.Measure == InternalAngle {
		arguments += ", True, False"
	}
	ours, _ := f.Run(l, Whole())
	return ask(ours, f.Apart, fmt.Sprintf("a.%s(%s)", name, arguments), l)
}

package shape

import "math"

// Filter says which objects to keep, by a measure. Of a pair's edges one must pass, or Both, and
// Invert applies to each.
type Filter struct {
	Measure      Measure
	Range        Range
	Invert, Both bool
	Apart        bool
}

// Reach is how far past a point an object should be seen, so that most can be judged.
func (f Filter) Reach() float64 {
	switch f.Measure {
	case Area:
		return 2.5 * math.Sqrt(max(f.Range.Last(), 0))
	case Length, BoxWidth, BoxHeight, BoxMin, BoxMax:
		return max(f.Range.Last(), 0) + 1
	case Angle, AbsoluteAngle, IsOrthogonal, IsDiagonal, IsOctilinear, Gap, InternalAngle:
		return 0
	default:
		return math.Inf(1)
	}
}

// Run returns the objects that pass.
func (f Filter) Run(l *Layer, view View) (*Layer, bool) {
	if all, same := f.byDirection(l); same {
		return all, true
	}
	if l.Kind == Edges && f.Measure == Length && rectilinear(l) {
		return f.byLength(l, view)
	}
	o := objectsOf(l, f.Apart)
	var measure func(i int) float64
	if l.Kind == Region || l.Kind == Raw {
		measure = o.measurer(f.Measure, f.Apart)
	}
	return o.choose(view, func(i int, cut bool) (keep, sure bool) {
		switch l.Kind {
		case Edges:
			return f.judge(f.Measure.ofEdge(l.Edge(i)), cut)
		case Pairs:
			return f.judgePair(l.pairs[i], view)
		default:
			return f.judge(measure(i), cut)
		}
	})
}

// byDirection judges a layer of edges at once if all that matters is whether they slant, and none does.
func (f Filter) byDirection(l *Layer) (*Layer, bool) {
	if l.Kind != Edges || f.Measure == Length || !rectilinear(l) {
		return nil, false
	}
	upright, _ := f.judge(f.Measure.ofEdge(Edge{To: Point{Y: 1}}), false)
	level, _ := f.judge(f.Measure.ofEdge(Edge{To: Point{X: 1}}), false)
	if upright && level {
		return l, true
	}
	some := &Layer{Kind: Edges, rough: l.rough}
	if upright {
		some.vertical = l.vertical
	} else if level {
		some.horizontal = l.horizontal
	}
	return some.finished(), true
}

// byLength is Run for horizontal and vertical edges.
func (f Filter) byLength(l *Layer, view View) (*Layer, bool) {
	marked, last := make([]bool, 0, l.Len()), f.Range.Last()
	for axis, spans := range [2][]span{l.vertical, l.horizontal} {
		for _, s := range spans {
			b, length := Box{MinX: s.at, MinY: s.low, MaxX: s.at, MaxY: s.high}, float64(int64(s.high)-int64(s.low))
			if axis == 1 {
				b = Box{MinX: s.low, MinY: s.at, MaxX: s.high, MaxY: s.at}
			}
			wanted := Touch(b, view.Wanted)
			if wanted && length < last && view.cuts(b) {
				return nil, false
			}
			marked = append(marked, wanted && f.Range.Holds(length) != f.Invert)
		}
	}
	return l.keep(marked), true
}

// judge decides on a value. For an object that is cut off, that is the value of the part that is seen.
func (f Filter) judge(value float64, cut bool) (keep, sure bool) {
	keep = f.Range.Holds(value) != f.Invert
	switch f.Measure {
	case Area, Length, BoxWidth, BoxHeight, BoxMin, BoxMax, HoleCount: // these only grow with more of it
		return keep, !cut || value >= f.Range.Last()
	case IsRectangle, IsRectilinear:
		return keep, !cut || value == 0
	default:
		return keep, !cut || f.Reach() == 0
	}
}

func (f Filter) judgePair(p Pair, view View) (keep, sure bool) {
	switch f.Measure {
	case Gap:
		return f.judge(math.Round(p.First.Gap(p.Second)), false)
	case InternalAngle:
		v, w := p.First.way(), p.Second.way()
		return f.judge(degrees(math.Abs(cross(v, w)), math.Abs(dot(v, w))), false)
	case Area: // as in KLayout, edges that run the same way cancel
		keep, _ = f.judge(math.Floor(math.Abs(signedArea([]Point{p.First.From, p.First.To, p.Second.From,
			p.Second.To}))), false)
		return keep, !view.cuts(p.Bounds())
	default:
	}
	one := func(e Edge) (keep, sure bool) {
		if !view.cuts(e.Bounds()) {
			return f.judge(f.Measure.ofEdge(e), false)
		}
		if f.Measure == Length {
			return f.judge(float64(longerSide(Cut(e.Bounds(), view.Known))), true)
		}
		return f.judge(f.Measure.ofEdge(e), true)
	}
	first, sureOfFirst := one(p.First)
	second, sureOfSecond := one(p.Second)
	if f.Both {
		return first && second, sureOfFirst && sureOfSecond
	}
	return first || second, sureOfFirst && sureOfSecond
}

func number(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

func (m Measure) ofEdge(e Edge) float64 {
	switch m {
	case Length:
		return math.Round(e.Length())
	case Angle:
		return e.Angle()
	case AbsoluteAngle:
		return math.Abs(e.Angle())
	case IsOrthogonal:
		return number(!e.slants() && !e.IsDot())
	case IsDiagonal:
		return number(e.diagonal())
	default:
		return number(!e.slants() && !e.IsDot() || e.diagonal())
	}
}

// measurer returns a function that measures a piece of a region, or a raw polygon.
func (o objects) measurer(m Measure, apart bool) func(i int) float64 {
	if o.Kind == Raw {
		return func(i int) float64 {
			p := o.raw[i]
			edges := fromEdges(Edges, p.appendEdges(nil))
			described := piece{o.box(i), uint64(2 * p.area()), int32(edges.Len()), !rectilinear(edges)}
			return m.ofPiece(&described, edges.Length(), len(p.Holes))
		}
	}
	var perimeters []float64
	var holes []int
	switch m {
	case Perimeter:
		perimeters = make([]float64, o.count())
		for i, piece := range o.pieces.of {
			perimeters[piece] += o.Edge(i).Length()
		}
		return func(i int) float64 { return math.Round(perimeters[i]) }
	case HoleCount:
		if holes = make([]int, o.count()); o.Len() > 4*o.count() {
			holes = mapped(o.polygons(apart), func(p Polygon) int { return len(p.Holes) })
		}
		return func(i int) float64 { return float64(holes[i]) }
	default:
		return func(i int) float64 { return m.ofPiece(&o.pieces.list[i], 0, 0) }
	}
}

func (m Measure) ofPiece(p *piece, perimeter float64, holes int) float64 {
	w, h := float64(width(p.bounds)), float64(height(p.bounds))
	switch m {
	case Area:
		return float64(p.twiceArea / 2)
	case Perimeter:
		return math.Round(perimeter)
	case BoxWidth:
		return w
	case BoxHeight:
		return h
	case BoxMin:
		return min(w, h)
	case BoxMax:
		return max(w, h)
	case AreaRatio:
		return w * h / p.area()
	case AspectRatio:
		return max(w, h) / min(w, h)
	case RelativeHeight:
		return h / w
	case HoleCount:
		return float64(holes)
	case PointCount:
		return float64(p.edges)
	case IsRectilinear:
		return number(!p.slanted)
	default:
		return number(!p.slanted && p.edges == 4 && (m == IsRectangle || w == h))
	}
}

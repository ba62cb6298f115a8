package check

import (
	"context"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/geom/reshape"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// translation turns a deck's rules into nodes, for one top cell.
type translation struct {
	file    *layout.File
	deck    *deck.Deck
	session *engine.Session
	source  int

	graph  graph.Graph
	layers map[*deck.Expr]*graph.Node
	rule   *deck.Rule // at hand
	err    error
}

func (t *translation) fail(format string, args ...any) {
	if t.err == nil {
		t.err = fault.Errorf(deck.ErrInvalid, "%s: line %d: rule %q: "+format,
			append([]any{t.deck.Path, t.rule.Line, t.rule.ID}, args...)...)
	}
}

func (t *translation) add(op graph.Op, params graph.Params, inputs ...*graph.Node) *graph.Node {
	if t.err == nil {
		node, err := t.graph.Add(op, params, inputs...)
		if err == nil {
			return node
		}
		t.fail("%v", err)
	}
	return t.graph.Nothing(shape.Region)
}

func (t *translation) length(microns float64) float64 { return units.Of(microns, t.file.Chip.DBU) }

func (t *translation) area(squareMicrons float64) float64 {
	return units.Of(squareMicrons, t.file.Chip.DBU*t.file.Chip.DBU)
}

// wholeUnits converts a length that moves edges. Rounding it either way could hide a violation.
func (t *translation) wholeUnits(microns float64) int64 {
	const longest = 1 << 40
	steps := min(t.length(microns), longest)
	if steps != math.Trunc(steps) {
		t.fail("%g µm is not a multiple of the database unit of %s, %g µm", microns, t.file.Path, t.file.Chip.DBU)
	}
	return int64(steps)
}

func (t *translation) layer(e *deck.Expr) *graph.Node {
	if e != nil && t.layers[e] == nil {
		t.layers[e] = t.derive(e, t.layer(e.A), t.layer(e.B))
	}
	return t.layers[e]
}

func (t *translation) derive(e *deck.Expr, a, b *graph.Node) *graph.Node {
	switch e.Op {
	case deck.Input:
		var drawn []int
		for _, layer := range choose.LayersOf(t.file.Chip, e) {
			if t.session.Drawn(t.source, layer) > 0 {
				drawn = append(drawn, layer)
			}
		}
		return t.add(graph.Input, graph.Params{Source: t.source, Layers: drawn})
	case deck.Grow, deck.Shrink:
		by := int32(min(t.wholeUnits(e.Distance), math.MaxInt32))
		if e.Op == deck.Shrink {
			by = -by
		}
		return t.add(graph.Size, graph.Params{X: by, Y: by, Mode: shape.SquareCorners}, a)
	case deck.Call:
		return t.call(e, a, b)
	default:
		ops := map[deck.Op]graph.Op{deck.And: graph.And, deck.Or: graph.Or, deck.Not: graph.Not, deck.Xor: graph.Xor}
		return t.add(ops[e.Op], graph.Params{}, a, b)
	}
}

func (t *translation) call(e *deck.Expr, a, b *graph.Node) *graph.Node {
	selected := func(test shape.Test, invert bool) *graph.Node {
		return t.add(graph.Select, graph.Params{Test: test, Invert: invert}, a, b)
	}
	ranged := func(measure shape.Measure, convert func(float64) float64) *graph.Node {
		within := shape.AtLeast(convert(e.Min))
		if !math.IsInf(e.Max, 1) {
			within = shape.Between(convert(e.Min), convert(e.Max))
		}
		return t.filtered(a, measure, within, e.Invert)
	}
	switch e.Function {
	case "interacting", "overlapping", "inside", "covering":
		return selected(shape.Test(e.Function), e.Invert)
	case "outside":
		return selected(shape.Overlapping, !e.Invert)
	case "holes", "hulls", "extents":
		return t.add(graph.Op(e.Function), graph.Params{}, a)
	case "closed":
		return t.closed(a, int32(min(t.length(e.Distance), math.MaxInt32)))
	case "rectangles":
		return t.filtered(a, shape.IsRectangle, shape.AtLeast(1), e.Invert)
	case "squares":
		return t.filtered(a, shape.IsSquare, shape.AtLeast(1), e.Invert)
	case "rectilinear":
		return t.filtered(a, shape.IsRectilinear, shape.AtLeast(1), e.Invert)
	case "with_area":
		return ranged(shape.Area, t.area)
	default: // the others are named after their measure
		return ranged(shape.Measure(e.Function[len("with_"):]), t.length)
	}
}

// closed fills the gaps of up to that width. Sizing moves both sides of a gap, so an odd unit takes shifted copies.
func (t *translation) closed(l *graph.Node, gap int32) *graph.Node {
	sized := func(l *graph.Node, by int32) *graph.Node {
		return t.add(graph.Size, graph.Params{X: by, Y: by, Mode: shape.SquareCorners}, l)
	}
	shifted := func(l *graph.Node, op graph.Op, by float64) *graph.Node {
		for _, shift := range []reshape.Transformation{{Scale: 1, X: by}, {Scale: 1, Y: by}} {
			moved := t.add(graph.Transform, graph.Params{Further: graph.Further{Transformation: &shift}}, l)
			l = t.add(op, graph.Params{}, l, moved)
		}
		return l
	}
	if l = sized(l, gap/2); gap%2 == 1 {
		l = shifted(shifted(l, graph.Or, 1), graph.And, -1)
	}
	return sized(l, -gap/2)
}

func (t *translation) filtered(l *graph.Node, measure shape.Measure, within shape.Range, invert bool) *graph.Node {
	return t.add(graph.Filter, graph.Params{Measure: measure, Range: within, Invert: invert}, l)
}

// markings returns the nodes that mark a rule's violations. Density and overlap rules have none.
func (t *translation) markings(rule *deck.Rule) []Marking {
	t.rule = rule
	layer, other, except := t.layer(rule.Layer), t.layer(rule.Other), t.layer(rule.Except)
	var all []Marking
	if rule.Kind != deck.Density && rule.Kind != deck.Overlap {
		all = append(all, t.violations(layer, other))
	}
	if rule.Kind == deck.Enclosure || rule.Kind == deck.EndEnclosure {
		limit := t.length(rule.Min)
		outside := t.add(graph.Not, graph.Params{}, layer, other)
		all = append(all, measured(outside, func(*marker) (_, _ float64) { return 0, limit }))
	}
	for i := range all {
		all[i].Causes = []*graph.Node{layer, other}
		if except != nil {
			all[i].Node = t.add(graph.Select, graph.Params{Test: shape.Outlined, Invert: true}, all[i].Node, except)
		}
	}
	return all
}

func measured(node *graph.Node, by measure) Marking {
	return Marking{Node: node, Measurer: func(context.Context, *shape.Layer) (measure, error) { return by, nil }}
}

func byArea(node *graph.Node, limit float64) Marking {
	return measured(node, func(m *marker) (_, _ float64) { return m.area(), limit })
}

func (t *translation) violations(layer, other *graph.Node) Marking {
	rule := t.rule
	check := func(relation shape.Relation, inputs ...*graph.Node) Marking {
		c := shape.Check{Relation: relation, Distance: t.length(rule.Min)}
		if rule.Nets != nil {
			return Marking{Node: t.checkByNets(c)}
		}
		return Marking{Node: t.add(graph.Check, graph.Params{Check: c}, inputs...)}
	}
	switch rule.Kind {
	case deck.Width:
		return check(shape.Width, layer)
	case deck.Space:
		return check(shape.Space, layer)
	case deck.Separation:
		return check(shape.Space, layer, other)
	case deck.Enclosure:
		return check(shape.Enclosed, layer, other)
	case deck.EndEnclosure:
		return t.shortEnds(layer, other, t.length(rule.Min))
	case deck.Area:
		return byArea(t.filtered(layer, shape.Area, shape.Below(t.area(rule.Min)), false), t.area(rule.Min))
	case deck.HoleArea:
		return t.smallHoles(layer, t.area(rule.Min))
	case deck.Size:
		return t.wrongSize(layer, t.length(rule.Size))
	case deck.Antenna:
		return t.antenna()
	case deck.Grid:
		return t.offGrid(layer, t.length(rule.Step))
	case deck.Angle:
		return t.wrongAngles(layer, rule.Angles)
	default:
		return byArea(layer, 0)
	}
}

func (t *translation) shortEnds(layer, other *graph.Node, limit float64) Marking {
	atCorners := t.rule.AtCorners
	short := t.add(graph.ShortOfMargin, graph.Params{Range: shape.Below(limit), Both: atCorners}, layer, other)
	by := int32(min(limit, graph.MaxReach-2)) + 2
	grown := t.add(graph.Size, graph.Params{X: by, Y: by, Mode: shape.SquareCorners}, short)
	near := t.add(graph.And, graph.Params{}, grown, other)
	return Marking{Node: short, Measurer: func(ctx context.Context, found *shape.Layer) (measure, error) {
		around, err := t.session.Flat(ctx, near)
		if err != nil {
			return nil, err
		}
		margins := shape.Margins(found, around, limit, atCorners)
		return func(m *marker) (_, _ float64) { return roundedDown(margins[m.position]), limit }, nil
	}}
}

func (t *translation) smallHoles(layer *graph.Node, limit float64) Marking {
	small := func(l *graph.Node) *graph.Node { return t.filtered(l, shape.Area, shape.Below(limit), false) }
	if !t.rule.Nested {
		return byArea(small(t.add(graph.Holes, graph.Params{}, layer)), limit)
	}
	// Each small empty space with its islands is a hole. The large ones drop out before any are merged.
	voids := t.add(graph.SmallVoids, graph.Params{Range: shape.Below(limit)}, layer)
	voids = t.add(graph.Split, graph.Params{Apart: true}, voids)
	return byArea(small(t.add(graph.Merge, graph.Params{}, small(t.add(graph.Hulls, graph.Params{}, voids)))), limit)
}

func (t *translation) wrongSize(layer *graph.Node, side float64) Marking {
	exactly := func(v float64) shape.Range { return shape.Between(v, math.Nextafter(v, math.Inf(1))) }
	right := t.filtered(t.filtered(layer, shape.BoxMax, exactly(side), false), shape.Area, exactly(side*side), false)
	return measured(t.add(graph.Not, graph.Params{}, layer, right), func(m *marker) (_, _ float64) {
		length, height := float64(m.box.MaxX)-float64(m.box.MinX), float64(m.box.MaxY)-float64(m.box.MinY)
		if math.Abs(height-side) > math.Abs(length-side) {
			length = height
		}
		if length == side {
			length = math.Sqrt(m.area())
		}
		return roundedDown(length), side
	})
}

// offGrid goes by the least whole multiple of the step, since vertices are whole.
func (t *translation) offGrid(layer *graph.Node, step float64) Marking {
	const mostSteps = 1e6
	whole := float64(graph.MaxReach)
	for steps := 1.0; steps <= mostSteps; steps++ {
		if length := units.Of(steps*step, 1); length == math.Trunc(length) {
			whole = length
			break
		}
	}
	grid := int32(min(whole, math.MaxInt32))
	off := func(v int32) float64 { return math.Abs(math.Remainder(float64(v), step)) }
	return measured(t.add(graph.OffGrid, graph.Params{X: grid, Y: grid}, layer), func(m *marker) (_, _ float64) {
		return roundedDown(max(off(m.box.MinX), off(m.box.MinY))), step
	})
}

func (t *translation) wrongAngles(layer *graph.Node, allowed []float64) Marking {
	// No edge between grid points has an angle exactly, unless that is a multiple of 45°.
	const tolerance, noise = 0.05, 1e-12
	edges := t.add(graph.EdgesOf, graph.Params{}, layer)
	for _, angle := range allowed {
		off := tolerance
		if math.Mod(angle, 45) == 0 {
			off = noise
		}
		for _, middle := range [2]float64{angle, angle - 180} {
			if middle-off <= 90 && middle+off > -90 {
				edges = t.filtered(edges, shape.Angle, shape.Between(middle-off, middle+off), true)
			}
		}
	}
	return measured(edges, func(m *marker) (_, nearest float64) {
		angle := math.Mod(m.edges[0].Angle()+180, 180)
		off := func(other float64) float64 { return math.Abs(math.Remainder(angle-other, 180)) }
		nearest = allowed[0]
		for _, other := range allowed {
			if off(other) < off(nearest) {
				nearest = other
			}
		}
		return roundedDown(angle), nearest
	})
}

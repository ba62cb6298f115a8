package check

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// NewSession starts the engine for chips on a grid of dbu µm.
func NewSession(o *request.Options, dbu float64) (*engine.Session, error) {
	index, err := boxindex.ParseKind(o.Index)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	options := engine.Options{Jobs: o.Jobs, Index: index, NoReuse: o.NoReuse, Progress: o.Progress, Store: o.Store}
	options.Side = units.TileSide(o, dbu)
	return engine.New(options), nil
}

// Marking makes a finding of each object of a node.
type Marking struct {
	Rule int // position in the result's Rules
	Top  string
	Node *graph.Node

	Kind   string        // of the findings
	Causes []*graph.Node // the layers whose shapes place a finding in a cell; nil for Node
	// Measurer, if set, gets all that was found, and returns what measures each object.
	// Otherwise an edge pair that comes from a check is measured by its distance.
	Measurer func(ctx context.Context, found *shape.Layer) (measure, error)
}

// measure gives values in database units, or their squares, or degrees, as the rule's unit says.
type measure func(m *marker) (measured, required float64)

// marker is one object: a polygon, or else one edge or two. A text is an edge without length.
type marker struct {
	position int
	box      shape.Box
	polygon  shape.Polygon
	edges    []shape.Edge
	limit    float64 // the distance that a pair breaks, or 0
}

// Mark works the markings out together, and adds this shard's findings to a collector.
func Mark(ctx context.Context, c *collect.Collector, session *engine.Session, markings []Marking) error {
	defer result.AddTime(&c.Result.Seconds.Search, time.Now())
	nodes := make([]*graph.Node, len(markings))
	for i, m := range markings {
		nodes[i] = m.Node
	}
	defer noteWork(c.Result, session, markings)
	return session.Run(
		ctx,
		nodes,
		c.Options.Shard,
		func(position int, found *shape.Layer, owns func(shape.Point) bool) error {
			m := &markings[position]
			markers := slices.DeleteFunc(markersOf(found), func(one marker) bool { return !owns(one.anchor()) })
			if c.CountsOnly() {
				c.Batch(0).Count(m.Rule, int64(len(markers)))
				return nil
			}
			measured := measure(distance)
			if m.Measurer != nil {
				var err error
				if measured, err = m.Measurer(ctx, found); err != nil {
					return err
				}
			}
			return m.add(ctx, c, session, markers, measured)
		},
	)
}

// noteWork adds what a session has done so far to a result's account. Each session has one Mark.
func noteWork(r *result.Result, session *engine.Session, markings []Marking) {
	reused, worked := session.Reuse()
	r.Work.Reused, r.Work.Done = r.Work.Reused+reused, r.Work.Done+worked
	byRule := make([][]*graph.Node, len(r.Rules))
	for _, m := range markings {
		byRule[m.Rule] = append(byRule[m.Rule], m.Node)
	}
	if r.Work.Seconds == nil {
		r.Work.Seconds = make([]float64, len(r.Rules))
	}
	for rule, cost := range session.Costs(byRule) {
		r.Work.Seconds[rule] += cost.Seconds()
	}
}

func markersOf(found *shape.Layer) []marker {
	var all []marker
	add := func(m marker) {
		m.position = len(all)
		all = append(all, m)
	}
	objects := found.Objects(false)
	for _, p := range objects.Polygons {
		add(marker{box: layout.BoxAround(p.Hull), polygon: p})
	}
	for i, e := range objects.Edges {
		add(marker{box: e.Bounds(), edges: objects.Edges[i : i+1]})
	}
	for _, p := range objects.Pairs {
		add(marker{box: p.Bounds(), edges: []shape.Edge{p.First, p.Second}, limit: p.Limit})
	}
	for _, t := range objects.Texts {
		dot := shape.Edge{From: t.At, To: t.At}
		add(marker{box: dot.Bounds(), edges: []shape.Edge{dot}})
	}
	return all
}

// anchor is the point by which shards share markers out.
func (m *marker) anchor() shape.Point {
	if m.edges != nil {
		return m.edges[0].From
	}
	return m.polygon.Hull[0]
}

func (m *marker) region() *shape.Layer {
	return shape.New(shape.Region, shape.Objects{Polygons: []shape.Polygon{m.polygon}})
}

func (m *marker) area() float64 {
	return shape.New(shape.Raw, shape.Objects{Polygons: []shape.Polygon{m.polygon}}).Area()
}

func (m *marker) isRectangle() bool {
	return len(m.polygon.Holes) == 0 && rings.IsRect(m.polygon.Hull)
}

func distance(m *marker) (measured, required float64) {
	if m.limit == 0 {
		return 0, 0
	}
	return roundedDown(m.edges[0].Gap(m.edges[1])), m.limit
}

// roundedDown keeps two decimal places, and so keeps a value below the limit that it breaks.
func roundedDown(v float64) float64 { return math.Floor(100*v+1e-5) / 100 }

func (m *Marking) add(
	ctx context.Context,
	c *collect.Collector,
	session *engine.Session,
	markers []marker,
	measured measure,
) error {
	const perJob = 512
	causes := m.Causes
	if causes == nil {
		causes = []*graph.Node{m.Node}
	}
	locators := make([]*engine.Locator, c.Options.Workers())
	return pool.Run(ctx, c.Options.Jobs, (len(markers)+perJob-1)/perJob, func(worker, job int) error {
		if locators[worker] == nil {
			locators[worker] = session.Locator(causes...)
		}
		for i := job * perJob; i < min((job+1)*perJob, len(markers)); i++ {
			one := &markers[i]
			f := result.Finding{Top: m.Top, Kind: m.Kind}
			one.describe(&f, c.Result.DBU)
			place := one.locate(locators[worker])
			setPlace(&f, c.Result.DBU, hierarchy.Widen(one.box), place)
			value, required := measured(one)
			setMeasure(&f, c.Result, m.Rule, value, required)
			c.Batch(worker).Add(m.Rule, &f)
		}
		return nil
	})
}

func (m *marker) locate(l *engine.Locator) engine.Place {
	switch {
	case m.edges != nil:
		return l.Locate([]shape.Box{m.edges[0].Bounds(), m.edges[len(m.edges)-1].Bounds()}, nil)
	case m.isRectangle():
		return l.Locate([]shape.Box{m.box}, nil)
	}
	return l.Locate([]shape.Box{m.box}, m.region())
}

// describe gives a finding the marker's geometry, in µm.
func (m *marker) describe(f *result.Finding, dbu float64) {
	grid := &layout.Chip{DBU: dbu}
	point := func(p shape.Point) [2]float64 {
		return [2]float64{grid.Microns(float64(p.X)), grid.Microns(float64(p.Y))}
	}
	for _, e := range m.edges {
		f.Edges = append(f.Edges, [2][2]float64{point(e.From), point(e.To)})
	}
	if m.edges != nil || m.isRectangle() {
		return
	}
	var polygon [][][2]float64
	for _, ring := range append([][]shape.Point{m.polygon.Hull}, m.polygon.Holes...) {
		closed := [][2]float64{point(ring[0])}
		for _, p := range slices.Backward(ring) { // GeoJSON winds the other way
			closed = append(closed, point(p))
		}
		polygon = append(polygon, closed)
	}
	f.Outline = [][][][2]float64{polygon}
}

func setPlace(f *result.Finding, dbu float64, box hierarchy.Box, place engine.Place) {
	grid := &layout.Chip{DBU: dbu}
	f.Box, f.Cell, f.Line = units.InMicrons(grid, box), f.Top, place.Line
	if last := len(place.Cells) - 1; last >= 0 {
		f.Cell, f.Parents = place.Cells[last], append([]string{f.Top}, place.Cells[:last]...)
		box = place.Inward.Box(box)
	}
	f.CellBox = units.InMicrons(grid, box)
}

func setMeasure(f *result.Finding, r *result.Result, position int, measured, required float64) {
	grid := &layout.Chip{DBU: r.DBU}
	switch rule := &r.Rules[position]; {
	case rule.Kind == "diff":
		f.Area = grid.SquareMicrons(measured)
	case rule.Unit == "µm²":
		f.Measured, f.Required = grid.SquareMicrons(measured), units.Denoised(grid.SquareMicrons(required))
	case rule.Unit == "µm" || rule.Kind == "script":
		f.Measured, f.Required = units.Denoised(grid.Microns(measured)), units.Denoised(grid.Microns(required))
	default:
		f.Measured, f.Required = measured, required
	}
}

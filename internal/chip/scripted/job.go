package scripted

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/internal/rules/script"
	"github.com/rectcheck/rectcheck/layout"
)

// job is the engine that a script and its outputs share.
type job struct {
	options *request.Options
	session *engine.Session
}

func newJob(o *request.Options, dbu float64) (*job, error) {
	index, err := boxindex.ParseKind(o.Index)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	options := engine.Options{Jobs: o.Jobs, Index: index, Side: units.TileSide(o, dbu), NoReuse: o.NoReuse, Progress: o.Progress}
	return &job{options: o, session: engine.New(options)}, nil
}

func (j *job) open(ctx context.Context, path string) (*layout.File, error) {
	return formats.Open(ctx, path, formats.Options{Jobs: j.options.Jobs})
}

func (j *job) run(ctx context.Context, r *result.Result, s *script.Script, task script.Task) (*script.Outcome, error) {
	defer result.AddTime(&r.Seconds.Search, time.Now())
	outcome, err := s.Run(ctx, task)
	if err != nil {
		return nil, err
	}
	for _, warning := range outcome.Warnings {
		r.WarnOnce(warning)
	}
	return outcome, nil
}

// describe gives a result a rule for each id among the outputs, and their top cells.
func describe(r *result.Result, s *script.Script, outcome *script.Outcome, outputs []*script.Output) {
	r.Deck, r.DBU = s.Path, cmp.Or(outcome.DBU, r.DBU)
	var settings []any
	for _, output := range outputs {
		if !slices.Contains(r.Tops, output.Top.Name) {
			r.Tops = append(r.Tops, output.Top.Name)
		}
		at := positionOf(r, output)
		if at < 0 {
			at = len(r.Rules)
			r.Rules = append(r.Rules, result.RuleSummary{ID: output.ID, Kind: "script", Unit: "µm", File: output.File, Line: output.Line})
		}
		rule := &r.Rules[at]
		rule.Description = cmp.Or(output.Description, rule.Description)
		for _, layer := range output.Layers {
			if !slices.Contains(rule.Layers, layer.Name) {
				rule.Layers = append(rule.Layers, layer.Name)
			}
		}
		settings = append(settings, output.ID, output.Description, output.Node.Key)
	}
	slices.Sort(r.Tops)
	r.Part.Run.Settings = digest.Values(settings...)
}

func positionOf(r *result.Result, output *script.Output) int {
	return slices.IndexFunc(r.Rules, func(rule result.RuleSummary) bool { return rule.ID == output.ID })
}

func (j *job) find(ctx context.Context, r *result.Result, outputs []*script.Output) (*result.Result, error) {
	defer result.AddTime(&r.Seconds.Search, time.Now())
	c := collect.New(r, j.options)
	defer c.Discard()
	var nodes []*graph.Node
	for _, output := range outputs {
		nodes = append(nodes, output.Node)
	}
	grid := &layout.Chip{DBU: r.DBU}
	microns := func(p shape.Point) [2]float64 { return [2]float64{grid.Microns(float64(p.X)), grid.Microns(float64(p.Y))} }
	err := j.session.Run(ctx, nodes, j.options.Shard, func(i int, found *shape.Layer, owns func(shape.Point) bool) error {
		top, rule := outputs[i].Top.Name, positionOf(r, outputs[i])
		add := func(f result.Finding, points ...shape.Point) {
			if b := layout.BoxAround(points); owns == nil || owns(points[0]) {
				low, high := microns(shape.Point{X: b.MinX, Y: b.MinY}), microns(shape.Point{X: b.MaxX, Y: b.MaxY})
				f.Top, f.Cell, f.Box = top, top, result.Box{low[0], low[1], high[0], high[1]}
				f.CellBox = f.Box
				c.Batch(0).Add(rule, &f)
			}
		}
		ends := func(e shape.Edge) [2][2]float64 { return [2][2]float64{microns(e.From), microns(e.To)} }
		objects := found.Objects(false)
		for _, p := range objects.Polygons {
			add(result.Finding{}, p.Hull...)
		}
		for _, e := range objects.Edges {
			add(result.Finding{Edges: [][2][2]float64{ends(e)}}, e.From, e.To)
		}
		for _, p := range objects.Pairs {
			f := result.Finding{Edges: [][2][2]float64{ends(p.First), ends(p.Second)}}
			f.Measured, f.Required = grid.Microns(p.First.Gap(p.Second)), grid.Microns(p.Limit)
			add(f, p.First.From, p.First.To, p.Second.From, p.Second.To)
		}
		for _, t := range objects.Texts {
			add(result.Finding{}, t.At)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

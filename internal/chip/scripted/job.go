package scripted

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/script"
	"github.com/rectcheck/rectcheck/layout"
)

// job is the engine that a script and its outputs share.
type job struct {
	options *request.Options
	session *engine.Session
}

func newJob(o *request.Options, dbu float64) (*job, error) {
	session, err := check.NewSession(o, dbu)
	return &job{options: o, session: session}, err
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
	r.Read = append(r.Read, outcome.Files...)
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
	c := collect.New(r, j.options)
	defer c.Discard()
	var markings []check.Marking
	for _, output := range outputs {
		markings = append(markings, check.Marking{Rule: positionOf(r, output), Top: output.Top.Name, Node: output.Node})
	}
	if err := check.Mark(ctx, c, j.session, markings); err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

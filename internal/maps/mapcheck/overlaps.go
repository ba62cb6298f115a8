// Package mapcheck runs overlap searches, decks, diffs and summaries on maps.
package mapcheck

import (
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/quantity"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// Overlaps finds the overlaps within one map, or between two if other is not nil.
func Overlaps(ctx context.Context, file, other *layout.File, o *request.OverlapOptions) (*result.Result, error) {
	r := result.New("overlaps", slices.DeleteFunc([]*layout.File{file, other}, func(f *layout.File) bool { return f == nil })...)
	search, err := newMapSearch(ctx, r, file, other, o)
	if err != nil {
		return nil, err
	}
	for _, pair := range search.pairs {
		r.Rules = append(r.Rules, result.RuleSummary{ID: pair.name(), Kind: "overlap", Layers: pair.layers()})
	}
	r.Partial = len(o.Layers) > 0 || o.Against != "" || len(o.Where) > 0
	c := collect.New(r, &o.Options)
	defer c.Discard()
	for rule, pair := range search.pairs {
		if err := search.collect(ctx, c, rule, pair); err != nil {
			return nil, err
		}
	}
	return c.Finish(ctx)
}

// mapSearch is a search for overlaps among the tables of one map or two.
type mapSearch struct {
	*request.OverlapOptions
	result *result.Result
	pairs  []tablePair
	index  boxindex.Kind
}

// newMapSearch chooses the tables and their rows, and records in r what is known of them.
func newMapSearch(ctx context.Context, r *result.Result, file, other *layout.File, o *request.OverlapOptions) (*mapSearch, error) {
	conditions, err := where.ParseAll(o.Where)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	boxKind, pointKind, err := where.ParseIndex(o.Index)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	s := &mapSearch{OverlapOptions: o, result: r, index: boxKind}
	if s.pairs, err = pairTables(file, other, o); err != nil {
		return nil, err
	}
	if err := describeTables(r, s.pairs, o.IDField); err != nil {
		return nil, err
	}
	chosen := tablesOf(s.pairs)
	tables := make([]*layout.Table, len(chosen))
	for i, t := range chosen {
		if err := t.CheckLocated(); err != nil {
			return nil, err
		}
		tables[i] = t.Table
	}
	keep, warnings, err := where.Keep(ctx, tables, conditions, pointKind)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	for i := range keep {
		chosen[i].Keep = keep[i]
	}
	r.Warnings = append(r.Warnings, warnings...)
	return s, nil
}

// collect adds what it finds in one of s.pairs to a rule.
func (s *mapSearch) collect(ctx context.Context, c *collect.Collector, rule int, pair tablePair) error {
	start := time.Now()
	search, err := s.prepare(ctx, pair)
	if err != nil {
		return err
	}
	prepared := time.Now()
	s.result.Seconds.Index += prepared.Sub(start).Seconds()
	defer func() { s.result.Seconds.Search += time.Since(prepared).Seconds() }()

	if c.CountsOnly() {
		var count int64
		count, err = search.Count(ctx)
		c.Batch(0).Count(rule, count)
	} else {
		err = search.Each(ctx, func(worker int, p *coverage.Pair) {
			f, a, b := patchFinding(p.Kind.String(), &p.Patch), pair.a.Shape(p.A), pair.b.Shape(p.B)
			f.A, f.B, f.Volume, f.Share, f.Line = &a, &b, p.Volume, p.Share, a.Line
			c.Batch(worker).Add(rule, &f)
		})
	}
	if err != nil || !s.Gaps {
		return err
	}
	return search.Gaps(ctx, func(worker int, gap *coverage.Patch) { c.Batch(worker).Add(rule, new(patchFinding("gap", gap))) })
}

func patchFinding(kind string, p *coverage.Patch) result.Finding {
	return result.Finding{Kind: kind, Box: p.Box, Area: p.Area, AreaM2: p.AreaM2, Outline: p.Outline}
}

func (s *mapSearch) prepare(ctx context.Context, pair tablePair) (search coverage.Search, err error) {
	if search.Settings, err = s.settings(pair); err != nil {
		return search, err
	}
	layer := func(t *dataset.Table) (*coverage.Layer, error) {
		l, err := coverage.Prepare(ctx, t.Table, t.Keep, search.Settings)
		if err == nil {
			t.WarnOf(s.result, l)
		}
		return l, err
	}
	search.A, err = layer(pair.a)
	if search.B = search.A; err == nil && pair.b != pair.a {
		search.B, err = layer(pair.b)
	}
	return search, err
}

func (s *mapSearch) settings(pair tablePair) (_ *coverage.Settings, err error) {
	system := pair.system()
	settings := &coverage.Settings{
		Touching: s.Touching, Boxes: s.Boxes, Degrees: system.Degrees, Index: s.index, Jobs: s.Jobs, Run: s.Run,
		Flat: !slices.Equal(pair.a.Dimensions, pair.b.Dimensions),
	}
	if settings.Flat {
		s.result.WarnOnce(pair.a.Label + " and " + pair.b.Label + " have different axes, so only x and y are compared")
	}
	if s.Shard.Count > 1 {
		settings.Owns = s.Shard.Owns
	}
	if settings.MinArea, err = mapLimit(quantity.ParseArea, "--min-area", s.MinArea, system); err != nil {
		return nil, err
	}
	settings.Tolerance, err = mapLimit(quantity.ParseLength, "--tolerance", s.Tolerance, system)
	return settings, err
}

// mapLimit reads a bare number as metres on a map in degrees, and otherwise in the map's unit.
func mapLimit(parse func(flag, text string) (quantity.Quantity, error), flag, text string, system layout.CRS) (coverage.Limit, error) {
	const metre = 1e9
	switch q, err := parse(flag, text); {
	case err != nil:
		return coverage.Limit{}, err
	case system.Degrees:
		return coverage.Limit{Value: q.In(metre), OnGlobe: !q.Degrees}, nil
	case q.Degrees:
		return coverage.Limit{}, fault.Errorf(fault.ErrOption, "%s %s: the map is not known to be in degrees", flag, text)
	case q.Nanometres > 0 && system.Metres == 0:
		return coverage.Limit{}, fault.Errorf(fault.ErrOption, "%s %s: the map does not state its unit; give a bare number, in that unit", flag, text)
	default:
		return coverage.Limit{Value: q.In(system.Metres * metre)}, nil
	}
}

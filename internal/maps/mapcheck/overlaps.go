// Package mapcheck runs overlap searches, decks, diffs and summaries on maps.
package mapcheck

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// Overlaps finds the overlaps within one map, or between two if other is not nil.
func Overlaps(ctx context.Context, file, other *layout.File, o *request.OverlapOptions) (_ *result.Result, err error) {
	files := slices.DeleteFunc([]*layout.File{file, other}, func(f *layout.File) bool { return f == nil })
	r := result.New("overlaps", files...)
	search := &mapSearch{OverlapOptions: o, result: r, twoFiles: other != nil}
	if search.pairs, err = pairTables(file, other, o); err != nil {
		return nil, err
	}
	if err := describeTables(r, search.pairs); err != nil {
		return nil, err
	}
	if err := search.choose(ctx); err != nil {
		return nil, err
	}
	for _, pair := range search.pairs {
		r.Rules = append(r.Rules, result.RuleSummary{ID: pair.name(), Kind: "overlap", Layers: pair.layers()})
	}
	r.Partial = o.Against != "" || len(o.Layers)+len(o.Where)+len(o.OtherWhere)+len(o.Same)+len(o.Different) > 0
	c := collect.New(r, &o.Options)
	defer c.Discard()
	for rule, pair := range search.pairs {
		if err := search.collectOverlaps(ctx, c, rule, pair); err != nil {
			return nil, err
		}
	}
	if err := checkSomethingRan(r, &o.Options, search); err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

// collectOverlaps adds what it finds in one of s.pairs to a rule.
func (s *mapSearch) collectOverlaps(ctx context.Context, c *collect.Collector, rule int, pair tablePair) error {
	search, err := s.prepareOverlaps(ctx, pair)
	if err != nil {
		return err
	}
	defer result.AddTime(&s.result.Seconds.Search, time.Now())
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
	return search.Gaps(ctx, func(worker int, gap *coverage.Patch) {
		c.Batch(worker).Add(rule, new(patchFinding("gap", gap)))
	})
}

func patchFinding(kind string, p *coverage.Patch) result.Finding {
	return result.Finding{Kind: kind, Box: p.Box, Area: p.Area, AreaM2: p.AreaM2, Outline: p.Outline}
}

func (s *mapSearch) prepareOverlaps(ctx context.Context, pair tablePair) (search coverage.Search, err error) {
	defer result.AddTime(&s.result.Seconds.Index, time.Now())
	if search.Settings, err = s.settings(pair); err != nil {
		return search, err
	}
	search.Flat = s.isFlat(pair)
	search.A, err = coverage.Prepare(ctx, pair.a.Table, pair.a.Keep, search.Settings)
	if search.B = search.A; err == nil && pair.b != pair.a {
		search.B, err = coverage.Prepare(ctx, pair.b.Table, pair.b.Keep, search.Settings)
	}
	if err != nil {
		return search, err
	}
	return search, s.review(pair, search, 2)
}

// isFlat reports whether to leave out the axes after x and y. Columns such as ndvi_min and ndvi_max
// make an axis that nobody meant, which hides overlaps, so no axis counts in silence.
func (s *mapSearch) isFlat(pair tablePair) bool {
	r, axes := s.result, pair.a.Dimensions
	switch {
	case s.Flat:
		return true
	case !slices.Equal(axes, pair.b.Dimensions):
		r.WarnOnce(pair.a.Label + " and " + pair.b.Label + " have different axes, so only x and y are compared")
		return true
	}
	for _, axis := range axes {
		text := fmt.Sprintf("%s: the columns for the least and the greatest %q make a further axis, so boxes that "+
			"are apart on it do not overlap; if it is none, give --flat or rename them", pair.a.Label, axis)
		if !slices.Contains([]string{"z", "t"}, strings.ToLower(axis)) {
			r.WarnOnce(text)
		} else if !slices.Contains(r.Notes, text) {
			r.Notes = append(r.Notes, text)
		}
	}
	return false
}

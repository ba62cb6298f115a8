package mapcheck

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/quantity"
	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// Rules applies a deck to a map and to the options' other maps. The result must describe the deck's rules.
func Rules(
	ctx context.Context, file *layout.File, d *deck.Deck, r *result.Result, options *request.CheckOptions,
) (*result.Result, error) {
	searches, err := planRules(ctx, append([]*layout.File{file}, options.Others...), d, r, options)
	if err != nil {
		return nil, err
	}
	c := collect.New(r, &options.Options)
	defer c.Discard()
	for rule, s := range searches {
		apply := s.collectBreaches
		if s.rule.Kind == deck.Overlap {
			apply = s.collectOverlaps
		}
		for _, pair := range s.pairs {
			if err := apply(ctx, c, rule, pair); err != nil {
				return nil, s.inRule(err)
			}
		}
	}
	if err := checkSomethingRan(r, &options.Options, searches...); err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

// planRules finds the tables and the rows of each rule.
func planRules(
	ctx context.Context, files []*layout.File, d *deck.Deck, r *result.Result, options *request.CheckOptions,
) (searches []*mapSearch, err error) {
	var all []tablePair
	r.IDField = options.IDField
	for i := range d.Rules {
		rule := &d.Rules[i]
		if rule.Kind != deck.Overlap && !rule.Kind.ForMaps() {
			return nil, fault.Errorf(fault.ErrOption, "%s is a map, and rule %q of %s is of kind %s; a map takes "+
				"only rules of kind overlap, %s", files[0].Path, rule.ID, d.Name, rule.Kind, strings.Join(deck.MapKinds(), ", "))
		}
		s := &mapSearch{OverlapOptions: request.OverlapOptionsOf(rule, options), rule: rule, result: r}
		if s.pairs, err = pairForRule(files, s.OverlapOptions); err != nil {
			return nil, s.inRule(err)
		}
		if err := s.choose(ctx); err != nil {
			return nil, s.inRule(err)
		}
		r.Rules[i].Unit, r.Rules[i].Layers = "", nil
		for _, t := range tablesOf(s.pairs) {
			r.Rules[i].Layers = appendNew(r.Rules[i].Layers, t.Name)
		}
		searches, all = append(searches, s), append(all, s.pairs...)
	}
	for _, file := range files {
		if !r.Partial && !slices.ContainsFunc(tablesOf(all), func(t *dataset.Table) bool { return t.File == file }) {
			r.WarnOnce(fmt.Sprintf("no rule of %s reads %s", d.Name, file.Path))
		}
	}
	var unnamed []*dataset.Table // by any rule's own id field
	for _, s := range searches {
		if s.IDField == "" {
			unnamed = append(unnamed, tablesOf(s.pairs)...)
		}
	}
	unnamed = slices.DeleteFunc(unnamed, func(t *dataset.Table) bool { return t.IDs != nil })
	if err := dataset.FindIDs(r, "--id-field", options.IDField, unnamed); err != nil {
		return nil, err
	}
	return searches, describeTables(r, all)
}

// partsOf says what a kind of rule takes of each side, and how many sides it needs features on.
func partsOf(kind deck.Kind) (a, b coverage.Parts, needed int) {
	switch kind {
	case deck.Gap:
		return coverage.Polygons, coverage.Polygons, 1
	case deck.CoveredBy:
		return coverage.Anything, coverage.Anything, 1
	case deck.Crossing:
		return coverage.Lines, coverage.Lines | coverage.Polygons, 2
	case deck.Dangle:
		return coverage.Lines, coverage.Anything, 1
	default:
		return coverage.Anything, coverage.Anything, 2
	}
}

func (s *mapSearch) prepareParts(ctx context.Context, pair tablePair) (search coverage.Search, err error) {
	defer result.AddTime(&s.result.Seconds.Index, time.Now())
	if search.Settings, err = s.settings(pair); err != nil {
		return search, err
	}
	if s.rule.Kind == deck.Valid { // which needs no index, and no warning of what it reports
		s.checked = pair.a.WarnOfMissing(s.result) || s.checked
		return search, nil
	}
	first, second, needed := partsOf(s.rule.Kind)
	search.A, err = coverage.PrepareParts(ctx, pair.a.Table, pair.a.Keep, first, search.Settings)
	if search.B = search.A; err == nil && pair.b != pair.a {
		search.B, err = coverage.PrepareParts(ctx, pair.b.Table, pair.b.Keep, second, search.Settings)
	}
	if err != nil {
		return search, err
	}
	return search, s.review(pair, search, needed)
}

// collectBreaches adds what a rule of a kind other than overlap finds in one of s.pairs.
func (s *mapSearch) collectBreaches(ctx context.Context, c *collect.Collector, rule int, pair tablePair) error {
	least, err := mapLimit(quantity.ParseLength, "min", s.rule.Search.Min, pair.system())
	if err != nil {
		return err
	}
	search, err := s.prepareParts(ctx, pair)
	if err != nil {
		return err
	}
	defer result.AddTime(&s.result.Seconds.Search, time.Now())
	report := func(worker int, b *coverage.Breach) {
		f := pair.findingOf(b)
		f.Required = least.Value
		c.Batch(worker).Add(rule, &f)
	}
	switch s.rule.Kind {
	case deck.Valid:
		return search.Flaws(ctx, pair.a.Table, pair.a.Keep, report)
	case deck.Gap:
		return search.GapsWithNeighbours(ctx, report)
	case deck.CoveredBy:
		return search.Uncovered(ctx, report)
	case deck.Duplicate:
		return search.Duplicates(ctx, report)
	case deck.Crossing:
		return search.Crossings(ctx, report)
	case deck.Dangle:
		return search.Dangles(ctx, report)
	default:
		s.result.Rules[rule].Unit = unitOf(least, pair.system())
		return search.TooClose(ctx, least, report)
	}
}

func unitOf(limit coverage.Limit, system layout.CRS) string {
	switch {
	case limit.OnGlobe || system.Metres == 1:
		return "m"
	case system.Degrees:
		return "°"
	case math.Abs(system.Metres-0.3048) < 1e-6: // the survey foot too
		return "ft"
	}
	return ""
}

func (p tablePair) findingOf(b *coverage.Breach) result.Finding {
	f := patchFinding(b.Kind, &b.Patch)
	f.Measured, f.Share, f.Reason = b.Measured, b.Share, b.Reason
	if b.A != coverage.Absent {
		f.A = new(p.a.Shape(b.A))
		f.Line = f.A.Line
	}
	if b.B != coverage.Absent {
		f.B = new(p.b.Shape(b.B))
	}
	for side, t := range []*dataset.Table{p.a, p.b} {
		for _, row := range b.Neighbours[side] {
			f.Neighbours = append(f.Neighbours, t.Shape(row))
		}
	}
	for _, line := range b.Lines {
		points := make([][2]float64, len(line))
		for i, point := range line {
			points[i] = [2]float64{point.X, point.Y}
		}
		f.Lines = append(f.Lines, points)
	}
	return f
}

package mapcheck

import (
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// Diff finds the features that were added, removed and changed in some layers, or in all.
func Diff(ctx context.Context, before, after *layout.File, r *result.Result, o *request.DiffOptions) (*result.Result, error) {
	pairs, err := pairVersions(before, after, o.Layers)
	if err != nil {
		return nil, err
	}
	if err := describeTables(r, pairs); err != nil {
		return nil, err
	}
	if err := dataset.FindIDs(r, "--id-field", o.IDField, tablesOf(pairs)); err != nil {
		return nil, err
	}
	for _, pair := range pairs {
		r.Rules = append(r.Rules, result.RuleSummary{ID: pair.b.Name, Kind: "diff", Layers: pair.layers()})
	}
	if !slices.ContainsFunc(pairs, func(p tablePair) bool { return p.a.Len()+p.b.Len() > 0 }) {
		err := fault.Errorf(fault.ErrLayer, "nothing was compared: neither %s nor %s has a feature", before.Path, after.Path)
		if err := o.RefuseEmpty(r, err); err != nil {
			return nil, err
		}
	}
	c := collect.New(r, &o.Options)
	defer c.Discard()
	start := time.Now()
	for rule, pair := range pairs {
		if err := collectChanges(ctx, c, rule, pair); err != nil {
			return nil, err
		}
	}
	r.Seconds.Search = time.Since(start).Seconds()
	return c.Finish(ctx)
}

func collectChanges(ctx context.Context, c *collect.Collector, rule int, pair tablePair) error {
	var versions [2]coverage.Version
	for i, t := range []*dataset.Table{pair.a, pair.b} {
		versions[i] = coverage.Version{Table: t.Table, IDs: t.IDs}
		for _, column := range t.Columns {
			if len(column.Values) != t.Len() {
				c.Result.WarnOnce(t.Label + ": attributes that were not read are not compared")
			}
		}
	}
	settings := coverage.Settings{Degrees: pair.system().Degrees, Run: c.Options.Run, Owns: c.Options.Shard.Owns}
	rowNumber := ""
	if slices.ContainsFunc(c.Result.Inputs, func(in result.Input) bool { return in.Format == "geopackage" }) {
		rowNumber = "fid" // other formats lack it, and each export numbers it anew
	}
	return settings.Changes(ctx, versions[0], versions[1], rowNumber, func(worker int, change *coverage.Change) {
		f := patchFinding("changed", &change.Patch)
		f.Changed, f.Content = change.What, change.Content
		if change.Old == coverage.Absent {
			f.Kind = "added"
		} else {
			f.A = new(pair.a.Shape(change.Old))
		}
		if change.New == coverage.Absent {
			f.Kind = "removed"
		} else {
			f.B = new(pair.b.Shape(change.New))
		}
		c.Batch(worker).Add(rule, &f)
	})
}

// pairVersions pairs tables by name, and one without a namesake with an empty table. Where
// each file comes down to one table, they are paired whatever their names.
func pairVersions(before, after *layout.File, layers []string) ([]tablePair, error) {
	var names []string
	for _, table := range slices.Concat(before.Map.Tables, after.Map.Tables) {
		if dataset.FindName(names, table.Name) < 0 || slices.Contains(before.Map.Tables, table) {
			names = append(names, table.Name)
		}
	}
	for _, layer := range layers {
		if dataset.FindName(names, layer) < 0 {
			return nil, fault.Errorf(fault.ErrLayer, "neither %s nor %s has a layer %q; they have %s", before.Path, after.Path, layer, fault.List(names))
		}
	}
	old, now := dataset.Wrap(before, 0, before.Map.Tables), dataset.Wrap(after, 0, after.Map.Tables)
	if len(old) == 1 && len(now) == 1 {
		return []tablePair{{old[0], now[0]}}, nil
	}
	version := func(tables []*dataset.Table, name string) *dataset.Table {
		var all []string
		for _, t := range tables {
			all = append(all, t.Name)
		}
		if at := dataset.FindName(all, name); at >= 0 {
			return tables[at]
		}
		if len(tables) == 1 && len(layers) == 1 {
			return tables[0]
		}
		return &dataset.Table{Table: &layout.Table{Name: name}}
	}
	var pairs []tablePair
	for _, name := range names {
		if len(layers) == 0 || dataset.FindName(layers, name) >= 0 {
			pairs = append(pairs, tablePair{version(old, name), version(now, name)})
		}
	}
	return pairs, nil
}

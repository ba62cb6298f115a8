package drc

import (
	"context"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/layout"
)

// diffMaps finds the features that were added, removed and changed in some layers, or in all.
func diffMaps(ctx context.Context, before, after *layout.File, r *Result, o *DiffOptions) (*Result, error) {
	pairs, err := pairVersions(before, after, o.Layers)
	if err != nil {
		return nil, err
	}
	if err := describeTables(r, pairs, o.IDField); err != nil {
		return nil, err
	}
	for _, pair := range pairs {
		r.Rules = append(r.Rules, RuleSummary{ID: pair.b.Name, Kind: "diff", Layers: pair.layers()})
	}
	c := newCollector(r, &o.Options)
	defer c.discard()
	start := time.Now()
	for rule, pair := range pairs {
		if err := collectChanges(ctx, c, rule, pair); err != nil {
			return nil, err
		}
	}
	r.Seconds.Search = time.Since(start).Seconds()
	return c.finish(ctx)
}

func collectChanges(ctx context.Context, c *collector, rule int, pair tablePair) error {
	var versions [2]coverage.Version
	for i, t := range []*mapTable{pair.a, pair.b} {
		versions[i] = coverage.Version{Table: t.Table, IDs: t.ids}
		for _, column := range t.Columns {
			if len(column.Values) != t.Len() {
				c.result.warnOnce(t.label + ": attributes that were not read are not compared")
			}
		}
	}
	settings := coverage.Settings{Degrees: pair.system().Degrees, Run: c.options.run, Owns: c.options.Shard.owns}
	rowNumber := ""
	if slices.ContainsFunc(c.result.Inputs, func(in Input) bool { return in.Format == "geopackage" }) {
		rowNumber = "fid" // other formats lack it, and each export numbers it anew
	}
	return settings.Changes(ctx, versions[0], versions[1], rowNumber, func(worker int, change *coverage.Change) {
		f := patchFinding("changed", &change.Patch)
		f.Changed = change.What
		if change.Old == coverage.Absent {
			f.Kind = "added"
		} else {
			f.A = new(pair.a.shape(change.Old))
		}
		if change.New == coverage.Absent {
			f.Kind = "removed"
		} else {
			f.B = new(pair.b.shape(change.New))
		}
		c.batch(worker).add(rule, &f)
	})
}

// pairVersions pairs tables by name, and one without a namesake with an empty table. Where
// each file comes down to one table, they are paired whatever their names.
func pairVersions(before, after *layout.File, layers []string) ([]tablePair, error) {
	var names []string
	for _, table := range slices.Concat(before.Map.Tables, after.Map.Tables) {
		if findName(names, table.Name) < 0 || slices.Contains(before.Map.Tables, table) {
			names = append(names, table.Name)
		}
	}
	for _, layer := range layers {
		if findName(names, layer) < 0 {
			return nil, errorOf(ErrLayer, "neither %s nor %s has a layer %q; they have %s", before.Path, after.Path, layer, listed(names))
		}
	}
	old, now := mapTables(before, before.Map.Tables), mapTables(after, after.Map.Tables)
	if len(old) == 1 && len(now) == 1 {
		return []tablePair{{old[0], now[0]}}, nil
	}
	version := func(tables []*mapTable, name string) *mapTable {
		var all []string
		for _, t := range tables {
			all = append(all, t.Name)
		}
		if at := findName(all, name); at >= 0 {
			return tables[at]
		}
		if len(tables) == 1 && len(layers) == 1 {
			return tables[0]
		}
		return &mapTable{Table: &layout.Table{Name: name}}
	}
	var pairs []tablePair
	for _, name := range names {
		if len(layers) == 0 || findName(layers, name) >= 0 {
			pairs = append(pairs, tablePair{version(old, name), version(now, name)})
		}
	}
	return pairs, nil
}

package drc

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

func (s *Searcher) prepareMap(ctx context.Context, run *queryRun) error {
	tables, err := chooseTables(s.file, run.Layers)
	if err != nil {
		return err
	}
	run.result.Tables = tables
	named := mapTables(s.file, tables)
	if err := run.describeTables(named); err != nil {
		return err
	}
	var sources []*where.Source
	for _, table := range tables {
		if s.tables[table] == nil {
			s.tables[table] = &searchedTable{table: table, source: where.OfTable(table), indexes: map[boxindex.Kind]*boxindex.Index[float64]{}}
		}
		sources = append(sources, s.tables[table].source)
	}
	filters, err := run.bind(sources)
	if err != nil {
		return err
	}
	rows, unlocated := 0, 0
	for i, table := range tables {
		f := &tableFinder{searchedTable: s.tables[table], named: named[i], run: run, filters: filters[i], scratch: make([][]int32, run.workers())}
		if err := f.prepare(ctx); err != nil {
			return err
		}
		run.finders = append(run.finders, f)
		if rows += table.Len(); f.located != nil {
			unlocated += table.Len() - len(f.located)
		}
	}
	if run.queries.windows != nil && rows > 0 && unlocated == rows {
		return errorOf(ErrOption, "%s has no geometry for a window to find; select its rows with --where", s.file.Path)
	}
	return nil
}

// describeTables refuses tables whose coordinates cannot be listed together, and finds their ids.
func (run *queryRun) describeTables(tables []*mapTable) error {
	about := run.about
	for _, t := range tables {
		if crs.Differ(about.CRS, t.CRS) {
			return errorOf(ErrMismatch, "%s is in %s and another layer in %s; choose with --layer", t.label, crs.Describe(t.CRS), crs.Describe(about.CRS))
		}
		if about.CRS == (layout.CRS{}) {
			about.setCRS(t.CRS)
		}
	}
	if about.IDField = run.IDField; run.IDField == "" {
		return nil
	}
	return findIDs(about, tables)
}

package drc

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/boxindex"
	"github.com/rectcheck/rectcheck/internal/crs"
	"github.com/rectcheck/rectcheck/internal/where"
	"github.com/rectcheck/rectcheck/layout"
)

func (s *Searcher) prepareMap(ctx context.Context, run *queryRun) error {
	tables, err := chooseTables(s.file, run.Layers)
	if err != nil {
		return err
	}
	if err := run.describeTables(tables); err != nil {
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
	for i, table := range tables {
		f := &tableFinder{searchedTable: s.tables[table], run: run, filters: filters[i], scratch: make([][]int32, run.workers())}
		if err := f.prepare(ctx); err != nil {
			return err
		}
		run.finders = append(run.finders, f)
	}
	return run.checkTables()
}

// describeTables refuses tables whose coordinates cannot be listed together.
func (run *queryRun) describeTables(tables []*layout.Table) error {
	var shared Result
	for _, table := range tables {
		if crs.Differ(shared.CRS, table.CRS) {
			return errorOf(ErrMismatch, "%s: table %q is in %s and another in %s; choose with --layer",
				run.result.Input.Path, table.Name, crs.Describe(table.CRS), crs.Describe(shared.CRS))
		}
		if shared.CRS == (layout.CRS{}) {
			shared.setCRS(table.CRS)
		}
	}
	r := run.result
	r.Tables, r.CRS, r.Unit, r.IDField = tables, shared.CRS, shared.Unit, run.IDField
	return nil
}

// checkTables refuses a window or an id field that applies to none of the tables.
func (run *queryRun) checkTables() error {
	var rows, unlocated int
	var named bool
	var columns []string
	for _, f := range run.finders {
		t := f.(*tableFinder)
		if rows += t.table.Len(); t.located != nil {
			unlocated += t.table.Len() - len(t.located)
		}
		named = named || t.ids != nil
		columns = append(columns, columnNames(t.table)...)
	}
	switch path := run.result.Input.Path; {
	case run.queries.windows != nil && rows > 0 && unlocated == rows:
		return errorOf(ErrOption, "%s has no geometry for a window to find; select its rows with --where", path)
	case run.IDField != "" && !named:
		return errorOf(ErrOption, "%s: --id-field: there is no column %q; the columns are %s", path, run.IDField, listed(columns))
	}
	return nil
}

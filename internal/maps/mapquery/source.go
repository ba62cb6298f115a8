// Package mapquery answers window and range queries on the tables of a map.
package mapquery

import (
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/queries"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/layout"
)

// Source keeps the indexes of a map between queries.
type Source struct {
	file *layout.File

	lock   sync.Mutex
	tables map[*layout.Table]*searchedTable
}

// New does no work yet.
func New(file *layout.File) *Source {
	return &Source{file: file, tables: map[*layout.Table]*searchedTable{}}
}

// Prepare adds a finder for each table that the run asks for.
func (s *Source) Prepare(ctx context.Context, run *queries.Run) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	tables, err := dataset.Choose(s.file, run.Layers)
	if err != nil {
		return err
	}
	run.Result.Tables = tables
	named := dataset.Wrap(s.file, 0, tables)
	if err := describeQueried(run, named); err != nil {
		return err
	}
	var sources []*where.Source
	for _, table := range tables {
		if s.tables[table] == nil {
			s.tables[table] = &searchedTable{table: table, source: where.OfTable(table), indexes: map[boxindex.Kind]*boxindex.Index[float64]{}}
		}
		sources = append(sources, s.tables[table].source)
	}
	filters, err := run.Bind(sources)
	if err != nil {
		return err
	}
	rows, unlocated := 0, 0
	for i, table := range tables {
		f := &tableFinder{searchedTable: s.tables[table], named: named[i], run: run, filters: filters[i], scratch: make([][]int32, run.Workers())}
		if err := f.prepare(ctx); err != nil {
			return err
		}
		run.Finders = append(run.Finders, f)
		if rows += table.Len(); f.located != nil {
			unlocated += table.Len() - len(f.located)
		}
	}
	if run.Queries.Windows != nil && rows > 0 && unlocated == rows {
		return fault.Errorf(fault.ErrOption, "%s has no geometry for a window to find; select its rows with --where", s.file.Path)
	}
	return nil
}

// describeQueried refuses tables whose coordinates cannot be listed together, and finds their ids.
func describeQueried(run *queries.Run, tables []*dataset.Table) error {
	about := run.About
	for _, t := range tables {
		if crs.FarApart(about.CRS, t.CRS) {
			return fault.Errorf(fault.ErrMismatch, "%s is in %s and another layer in %s; choose with --layer",
				t.Label, crs.Describe(t.CRS), crs.Describe(about.CRS))
		}
		if err := matchWindows(run, t); err != nil {
			return err
		}
		if about.CRS == (layout.CRS{}) {
			about.SetCRS(t.CRS)
		}
	}
	return dataset.FindIDs(about, "--id-field", run.IDField, tables)
}

// matchWindows refuses a file of windows that cannot be laid over a table.
func matchWindows(run *queries.Run, t *dataset.Table) error {
	file := run.QueryOptions.Queries
	if file == nil || file.Map == nil {
		return nil
	}
	for _, windows := range dataset.Wrap(file, 0, file.Map.Tables) {
		if windows.CRS == (layout.CRS{}) { // plain numbers, which may reach as far as they like
			continue
		}
		if _, err := crs.Match(windows.Side(), t.Side()); err != nil {
			return fault.Errorf(fault.ErrMismatch, "%w", err)
		}
	}
	return nil
}

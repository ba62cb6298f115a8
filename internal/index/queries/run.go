// Package queries reads the windows and conditions of a call and shares them among workers.
// Packages chipquery and mapquery answer them.
package queries

import (
	"context"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/pointindex"
)

// finder answers the queries of one call on one table or one top cell.
type finder interface {
	// Count answers one query. No two calls share a worker at a time.
	Count(ctx context.Context, worker, query int) (int64, error)
	// Lister returns a function for one goroutine, to be called once all has been counted.
	Lister() ListFunc
}

// ListFunc yields the hits of a query in order, and reports whether it got to the end.
type ListFunc func(ctx context.Context, query int, yield func(result.Hit) bool) (bool, error)

// Run is one call of Query.
type Run struct {
	request.QueryOptions
	About     *result.Result // gathers what the result has in common with any other
	Result    *result.QueryResult
	Queries   *List
	BoxKind   boxindex.Kind
	pointKind pointindex.Kind
	Finders   []finder
}

// Source is a chip or a map that is ready for queries. Any number of goroutines may use it at once.
type Source interface {
	// Prepare adds a finder to the run for each table or top cell that it asks for.
	Prepare(ctx context.Context, run *Run) error
}

// BulkCounter is a finder that can sometimes count the hits of all queries faster than one by one.
type BulkCounter interface {
	CountsAtOnce() bool
	CountAll(ctx context.Context) (int64, error)
}

// Answer runs the queries of one call on the source of a file.
func Answer(ctx context.Context, file *layout.File, source Source, options request.QueryOptions) (*result.QueryResult, error) {
	start := time.Now()
	run, err := newQueryRun(file, options)
	if err != nil {
		return nil, err
	}
	if err := source.Prepare(ctx, run); err != nil {
		return nil, err
	}
	prepared := time.Now()
	if err := run.count(ctx); err != nil {
		return nil, err
	}
	r, about := run.Result, run.About
	r.Tops, r.Unit, r.DBU, r.CRS, r.IDField, r.Warnings = about.Tops, about.Unit, about.DBU, about.CRS, about.IDField, about.Warnings
	r.Seconds = result.Seconds{Index: prepared.Sub(start).Seconds(), Search: time.Since(prepared).Seconds()}
	if !r.CountOnly {
		r.Listed = r.Count
	}
	if options.MaxFindings > 0 {
		r.Listed = min(r.Listed, int64(options.MaxFindings))
	}
	r.Hits = func(yield func(result.Hit, error) bool) { run.list(ctx, yield) }
	return r, nil
}

func newQueryRun(file *layout.File, o request.QueryOptions) (run *Run, err error) {
	if o.Shard != (result.Shard{}) || o.Baseline != nil || o.WriteBaseline != "" || len(o.Waivers) > 0 {
		return nil, fault.Errorf(fault.ErrOption, "a query takes no shard, baseline or waiver")
	}
	run = &Run{QueryOptions: o}
	if run.BoxKind, run.pointKind, err = where.ParseIndex(o.Index); err != nil {
		return nil, fault.Errorf(fault.ErrOption, "--index: %w", err)
	}
	if run.Queries, err = newQueryList(&o); err != nil {
		return nil, err
	}
	run.About = result.New("query", file)
	run.Result = &result.QueryResult{Input: run.About.Inputs[0], Batch: o.Queries != nil, Queries: run.Queries.Length, CountOnly: o.CountOnly || o.CountEach}
	if o.Queries != nil {
		run.About.Warnings = append(run.About.Warnings, o.Queries.Warnings...)
	}
	return run, nil
}

// sumOnly reports whether the hits need not be told apart by query.
func (run *Run) sumOnly() bool { return run.CountOnly && !run.CountEach }

func (run *Run) count(ctx context.Context) (err error) {
	r := run.Result
	if len(run.Finders) == 1 && run.sumOnly() {
		if f, ok := run.Finders[0].(BulkCounter); ok && f.CountsAtOnce() {
			r.Count, err = f.CountAll(ctx)
			return err
		}
	}
	counts := make([]int64, r.Queries)
	share := min(1+r.Queries/(16*run.Workers()), 1024) // queries in a job
	err = run.Run(ctx, (r.Queries+share-1)/share, func(worker, job int) error {
		for query := job * share; query < min((job+1)*share, r.Queries); query++ {
			for _, f := range run.Finders {
				n, err := f.Count(ctx, worker, query)
				if err != nil {
					return err
				}
				counts[query] += n
			}
		}
		return nil
	})
	for _, n := range counts {
		r.Count += n
	}
	if !run.sumOnly() {
		r.Counts = counts
	}
	return err
}

func (run *Run) list(ctx context.Context, yield func(result.Hit, error) bool) {
	left := run.Result.Listed
	limited := func(hit result.Hit) bool {
		left--
		return yield(hit, nil) && left > 0
	}
	var listers []ListFunc
	for _, f := range run.Finders {
		listers = append(listers, f.Lister())
	}
	for query := 0; query < run.Result.Queries && left > 0; query++ {
		for i := 0; i < len(listers) && run.Result.Counts[query] > 0; i++ {
			more, err := listers[i](ctx, query, limited)
			if err != nil {
				yield(result.Hit{}, err)
			}
			if !more || err != nil {
				return
			}
		}
	}
}

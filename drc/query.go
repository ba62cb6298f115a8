package drc

import (
	"context"
	"iter"
	"sync"
	"time"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/pointindex"
)

// QueryOptions says what to find. With no window and no condition, that is everything.
type QueryOptions struct {
	Options

	Layers []string // the layers or tables to search; none means all
	// Window is x1, y1, x2, y2: two opposite corners. For a table of boxes it may instead give
	// both corners on all its axes, as in x1, y1, z1, x2, y2, z2.
	Window []float64
	Where  []string // conditions such as "height=20..", all of which a hit must meet
	// Queries, in place of Window, is a table with a query in each row: its box is the window,
	// and its column "where" holds further conditions, separated by semicolons.
	Queries *layout.File

	Touching  bool   // also find what only touches the window
	Boxes     bool   // judge bounding boxes in place of the shapes
	CountEach bool   // like CountOnly, but also count each of Queries by itself
	IDField   string // the attribute that names a map's features
}

// QueryResult is what a query found.
type QueryResult struct {
	Input   Input
	Tops    []string        // the cells that were searched; nil for a map
	Tables  []*layout.Table // the tables that were searched; nil for a chip
	Unit    string          // as in Result
	DBU     float64         // a chip's grid, in µm; 0 for a map
	CRS     layout.CRS
	IDField string

	Batch   bool    // the queries came from a table
	Queries int     // how many were answered
	Count   int64   // the sum over the queries
	Counts  []int64 // for each query; nil under CountOnly
	// Listed is how many hits Hits yields: less than Count under CountOnly and MaxFindings.
	Listed    int64
	CountOnly bool
	// Hits yields the hits by query, then by table and row, or by top cell and placement.
	// It can be ranged over many times. A chip's hits are not stored but found anew, so
	// the query's context must still be live; its error ends the list.
	Hits iter.Seq2[Hit, error] `json:"-"`

	Warnings []string
	Seconds  Seconds `json:"-"`
}

// Hit is a feature, a shape or a label that a query found. A label's Index is its position
// among the cell's labels on the layer.
type Hit struct {
	Shape
	Query      int           // zero-based row in QueryOptions.Queries
	Table      *layout.Table `json:"-"` // holds the feature's attributes; nil on a chip
	Label      *layout.Label // nil unless the hit is one
	NoGeometry bool          // the row has attributes only, and Box is zero

	drawn where.Drawn
	chip  *layout.Chip
}

// Geometry returns the hit's true shape, in the frame and the unit of its Box.
func (h *Hit) Geometry() layout.Feature {
	switch {
	case h.Table != nil:
		return h.Table.Feature(h.Index)
	case h.Box[0] == h.Box[2] || h.Box[1] == h.Box[3]:
		return (&layout.Table{Boxes: h.Box[:]}).Feature(0)
	}
	ring := h.drawn.Outline()
	for i, p := range ring {
		ring[i] = layout.XY{X: h.chip.Microns(p.X), Y: h.chip.Microns(p.Y)}
	}
	return layout.Feature{Polygons: [][]layout.Ring{{ring}}}
}

// Query finds what shares interior with a window, or lies in it if it is a point, a line or a
// label, and meets the conditions. To ask one file many times, use a [Searcher].
func Query(ctx context.Context, file *layout.File, options QueryOptions) (*QueryResult, error) {
	return NewSearcher(file).Query(ctx, options)
}

// Searcher answers queries on one file. It builds an index once that pays, and keeps it.
// Any number of goroutines may use it at once, as long as the file does not change.
type Searcher struct {
	file *layout.File

	lock   sync.Mutex
	tables map[*layout.Table]*searchedTable
	cells  map[searchedCellKey]*searchedCell
	tops   map[topChoice][]*layout.Cell // finding them takes a pass over all placements
}

// NewSearcher does no work yet.
func NewSearcher(file *layout.File) *Searcher {
	return &Searcher{
		file: file, tables: map[*layout.Table]*searchedTable{},
		cells: map[searchedCellKey]*searchedCell{}, tops: map[topChoice][]*layout.Cell{},
	}
}

// finder answers the queries of one call on one table or one top cell.
type finder interface {
	// count answers one query. No two calls share a worker at a time.
	count(ctx context.Context, worker, query int) (int64, error)
	// lister returns a function for one goroutine, to be called once all has been counted.
	lister() listFunc
}

// listFunc yields the hits of a query in order, and reports whether it got to the end.
type listFunc func(ctx context.Context, query int, yield func(Hit) bool) (bool, error)

// queryRun is one call of Query.
type queryRun struct {
	QueryOptions
	about     *Result // gathers what the result has in common with any other
	result    *QueryResult
	queries   *queryList
	boxKind   boxindex.Kind
	pointKind pointindex.Kind
	finders   []finder
}

// Query is the package's Query on the searcher's file.
func (s *Searcher) Query(ctx context.Context, options QueryOptions) (*QueryResult, error) {
	start := time.Now()
	run, err := newQueryRun(s.file, options)
	if err != nil {
		return nil, err
	}
	if err := s.prepare(ctx, run); err != nil {
		return nil, err
	}
	prepared := time.Now()
	if err := run.count(ctx); err != nil {
		return nil, err
	}
	r, about := run.result, run.about
	r.Tops, r.Unit, r.DBU, r.CRS, r.IDField, r.Warnings = about.Tops, about.Unit, about.DBU, about.CRS, about.IDField, about.Warnings
	r.Seconds = Seconds{Index: prepared.Sub(start).Seconds(), Search: time.Since(prepared).Seconds()}
	if !r.CountOnly {
		r.Listed = r.Count
	}
	if options.MaxFindings > 0 {
		r.Listed = min(r.Listed, int64(options.MaxFindings))
	}
	r.Hits = func(yield func(Hit, error) bool) { run.list(ctx, yield) }
	return r, nil
}

func newQueryRun(file *layout.File, o QueryOptions) (run *queryRun, err error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if o.Shard != (Shard{}) || o.Baseline != nil || o.WriteBaseline != "" || len(o.Waivers) > 0 {
		return nil, errorOf(ErrOption, "a query takes no shard, baseline or waiver")
	}
	run = &queryRun{QueryOptions: o}
	if run.boxKind, run.pointKind, err = where.ParseIndex(o.Index); err != nil {
		return nil, errorOf(ErrOption, "--index: %w", err)
	}
	if run.queries, err = newQueryList(&o); err != nil {
		return nil, err
	}
	run.about = newResult("query", file)
	run.result = &QueryResult{Input: run.about.Inputs[0], Batch: o.Queries != nil, Queries: run.queries.length, CountOnly: o.CountOnly || o.CountEach}
	if o.Queries != nil {
		run.about.Warnings = append(run.about.Warnings, o.Queries.Warnings...)
	}
	return run, nil
}

func (s *Searcher) prepare(ctx context.Context, run *queryRun) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.file.Chip != nil {
		return s.prepareChip(ctx, run)
	}
	return s.prepareMap(ctx, run)
}

// sumOnly reports whether the hits need not be told apart by query.
func (run *queryRun) sumOnly() bool { return run.CountOnly && !run.CountEach }

func (run *queryRun) count(ctx context.Context) (err error) {
	r := run.result
	if len(run.finders) == 1 && run.sumOnly() {
		if f, ok := run.finders[0].(*tableFinder); ok && f.countsAtOnce() {
			r.Count, err = f.index.CountWindows(ctx, f.windows, run.Touching, run.Jobs)
			return err
		}
	}
	counts := make([]int64, r.Queries)
	share := min(1+r.Queries/(16*run.workers()), 1024) // queries in a job
	err = run.run(ctx, (r.Queries+share-1)/share, func(worker, job int) error {
		for query := job * share; query < min((job+1)*share, r.Queries); query++ {
			for _, f := range run.finders {
				n, err := f.count(ctx, worker, query)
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

func (run *queryRun) list(ctx context.Context, yield func(Hit, error) bool) {
	left := run.result.Listed
	limited := func(hit Hit) bool {
		left--
		return yield(hit, nil) && left > 0
	}
	var listers []listFunc
	for _, f := range run.finders {
		listers = append(listers, f.lister())
	}
	for query := 0; query < run.result.Queries && left > 0; query++ {
		for i := 0; i < len(listers) && run.result.Counts[query] > 0; i++ {
			more, err := listers[i](ctx, query, limited)
			if err != nil {
				yield(Hit{}, err)
			}
			if !more || err != nil {
				return
			}
		}
	}
}

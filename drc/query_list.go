package drc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/layout"
)

// queryList is the windows and the conditions of one call.
type queryList struct {
	length int
	// windows has each query's minima and then its maxima; nil if no query has a window.
	windows    []float64
	axes       int
	dimensions []string // the names of the axes after x and y; nil if they go by position
	windowless []bool   // nil if the queries are all alike in this

	shared []where.Condition
	own    [][]where.Condition // for each query; nil if none has any
	file   *layout.File
	table  *layout.Table
}

func newQueryList(o *QueryOptions) (q *queryList, err error) {
	q = &queryList{length: 1, axes: 2}
	if q.shared, err = where.ParseAll(o.Where); err != nil {
		return nil, errorOf(ErrOption, "%w", err)
	}
	switch {
	case o.Queries != nil && o.Window != nil:
		return nil, errorOf(ErrOption, "give --window or --windows, not both")
	case o.Queries != nil:
		return q, q.read(o.Queries)
	case o.Window != nil:
		return q, q.setWindow(o.Window)
	}
	return q, nil
}

func (q *queryList) setWindow(corners []float64) error {
	if len(corners) < 4 || len(corners)%2 != 0 || slices.ContainsFunc(corners, math.IsNaN) {
		return errorOf(ErrOption, "--window takes the numbers X1,Y1,X2,Y2, not %v", corners)
	}
	q.axes = len(corners) / 2
	q.windows = make([]float64, len(corners))
	for axis, a := range corners[:q.axes] {
		b := corners[q.axes+axis]
		q.windows[axis], q.windows[q.axes+axis] = min(a, b), max(a, b)
	}
	return nil
}

func (q *queryList) read(file *layout.File) error {
	if file.Map == nil || len(file.Map.Tables) != 1 {
		return errorOf(ErrOption, "%s: --windows takes one table, such as a CSV file with the columns xmin,ymin,xmax,ymax", file.Path)
	}
	q.file, q.table = file, file.Map.Tables[0]
	q.length, q.axes, q.dimensions, q.windows = q.table.Len(), q.table.Axes(), q.table.Dimensions, q.table.Boxes
	if q.table.Boxes == nil {
		if err := q.readRectangles(); err != nil {
			return err
		}
	}
	for i := range q.table.Columns {
		column, read := &q.table.Columns[i], q.passOver
		if strings.EqualFold(column.Name, "where") {
			read = q.readConditions
		}
		if err := read(column); err != nil {
			return err
		}
	}
	if q.windows == nil && q.own == nil && q.length > 0 {
		return errorOf(ErrOption, "%s has no queries: it needs the columns xmin,ymin,xmax,ymax, or the column where", file.Path)
	}
	return nil
}

// readRectangles takes the windows from features, of which some may have no geometry.
func (q *queryList) readRectangles() error {
	windows, windowless := make([]float64, 0, 4*q.length), make([]bool, q.length)
	for row := range q.length {
		box, ok := q.table.Bounds(row)
		if ok && !fillsBox(&q.table.Features[row], box) {
			return q.errorAt(row, errors.New("a window must be a rectangle along the axes"))
		}
		windows, windowless[row] = append(windows, box[:]...), !ok
	}
	if slices.Contains(windowless, false) {
		q.windows, q.windowless = windows, windowless
	}
	return nil
}

func fillsBox(f *layout.Feature, box [4]float64) bool {
	if len(f.Polygons)+len(f.Lines) != 1 {
		return false
	}
	if box[0] == box[2] || box[1] == box[3] {
		return true
	}
	if len(f.Lines) > 0 || len(f.Polygons[0]) != 1 || len(f.Polygons[0][0]) != 4 {
		return false
	}
	p := f.Polygons[0][0]
	return p[1] == layout.XY{X: p[0].X, Y: p[2].Y} && p[3] == layout.XY{X: p[2].X, Y: p[0].Y} ||
		p[3] == layout.XY{X: p[0].X, Y: p[2].Y} && p[1] == layout.XY{X: p[2].X, Y: p[0].Y}
}

func (q *queryList) readConditions(column *layout.Column) error {
	if len(column.Values) != q.length {
		return errorOf(ErrOption, "%s: column %q was left out when the file was read", q.file.Path, column.Name)
	}
	if q.own == nil {
		q.own = make([][]where.Condition, q.length)
	}
	for row, text := range column.Values {
		conditions, err := where.ParseList(text)
		if err != nil {
			return q.errorAt(row, err)
		}
		q.own[row] = append(q.own[row], conditions...)
	}
	return nil
}

// passOver refuses a column that was clearly meant as a condition, which would be lost.
func (q *queryList) passOver(column *layout.Column) error {
	isRange := func(value string) bool {
		low, high, found := strings.Cut(value, "..")
		return found && !strings.ContainsAny(low+high, ` /\`) && !strings.HasPrefix(high, ".")
	}
	if row := slices.IndexFunc(column.Values, isRange); row >= 0 {
		return q.errorAt(row, fmt.Errorf("a range belongs in the column where, as %s=%s", column.Name, column.Values[row]))
	}
	return nil
}

func (q *queryList) errorAt(row int, err error) error {
	if line := q.table.Feature(row).Line; line > 0 {
		return errorOf(ErrOption, "%s:%d: %w", q.file.Path, line, err)
	}
	return errorOf(ErrOption, "%s: query %d: %w", q.file.Path, row, err)
}

func (q *queryList) hasWindow(query int) bool {
	return q.windows != nil && (q.windowless == nil || !q.windowless[query])
}

// windowsOn returns the windows on x, y and the given further axes. An axis that they lack is open.
func (q *queryList) windowsOn(dimensions []string) ([]float64, error) {
	axes := 2 + len(dimensions)
	byPosition := q.table == nil && q.axes > 2
	switch {
	case byPosition && q.axes != axes:
		return nil, fmt.Errorf("--window has %d axes, but the file has %s", q.axes, listed(append([]string{"x", "y"}, dimensions...)))
	case byPosition || q.windows == nil || slices.Equal(q.dimensions, dimensions):
		return q.windows, nil
	}
	places := []int{0, 1}
	for _, name := range q.dimensions {
		i := slices.IndexFunc(dimensions, func(d string) bool { return strings.EqualFold(d, name) })
		if i < 0 {
			return nil, fmt.Errorf("the windows of %s have an axis %q, which this file lacks", q.file.Path, name)
		}
		places = append(places, 2+i)
	}
	open := slices.Concat(slices.Repeat([]float64{math.Inf(-1)}, axes), slices.Repeat([]float64{math.Inf(1)}, axes))
	windows := slices.Repeat(open, q.length)
	for query := range q.length {
		from, to := q.windows[2*q.axes*query:], windows[2*axes*query:]
		for axis, place := range places {
			to[place], to[axes+place] = from[axis], from[q.axes+axis]
		}
	}
	return windows, nil
}

// filterList has a filter for each query, or one that they all share.
type filterList []*where.Filter

func (l filterList) of(query int) *where.Filter { return l[min(query, len(l)-1)] }

// bind returns the queries' filters for each source.
func (run *queryRun) bind(sources []*where.Source) ([]filterList, error) {
	q := run.queries
	filters, err := where.Bind(sources, q.shared, run.about.warnOnce)
	if err != nil {
		return nil, errorOf(ErrOption, "%s: %w", run.result.Input.Path, err)
	}
	lists := make([]filterList, len(sources))
	for row := range max(1, len(q.own)) {
		if row < len(q.own) {
			if filters, err = where.Bind(sources, slices.Concat(q.shared, q.own[row]), run.about.warnOnce); err != nil {
				return nil, q.errorAt(row, err)
			}
		}
		for i, f := range filters {
			lists[i] = append(lists[i], f)
		}
	}
	return lists, nil
}

// selects reports whether a query starts from its conditions, and not from its window.
func (run *queryRun) selects(filters filterList, query int) bool {
	return !run.queries.hasWindow(query) || run.pointKind != "" && filters.of(query) != nil
}

// selector prepares for the queries that start from their conditions.
func (run *queryRun) selector(ctx context.Context, source *where.Source, filters filterList) (*where.Selector, error) {
	var selecting []*where.Filter
	if q := run.queries; q.windows == nil || q.windowless != nil || run.pointKind != "" {
		for query := range q.length {
			if run.selects(filters, query) {
				selecting = append(selecting, filters.of(query))
			}
		}
	}
	selector, err := source.Prepare(ctx, selecting, run.pointKind, run.workers())
	if err != nil && ctx.Err() == nil {
		return nil, errorOf(ErrOption, "%s: %w", run.result.Input.Path, err)
	}
	return selector, err
}

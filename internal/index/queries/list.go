package queries

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/layout"
)

// List is the windows and the conditions of one call.
type List struct {
	Length int
	// windows has each query's minima and then its maxima; nil if no query has a window.
	Windows    []float64
	axes       int
	dimensions []string // the names of the axes after x and y; nil if they go by position
	Windowless []bool   // nil if the queries are all alike in this

	Shared []where.Condition
	Own    [][]where.Condition // for each query; nil if none has any
	file   *layout.File
	table  *layout.Table
}

func newQueryList(o *request.QueryOptions) (q *List, err error) {
	q = &List{Length: 1, axes: 2}
	if q.Shared, err = where.ParseAll(o.Where); err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	switch {
	case o.Queries != nil && o.Window != nil:
		return nil, fault.Errorf(fault.ErrOption, "give --window or --windows, not both")
	case o.Queries != nil:
		return q, q.read(o.Queries)
	case o.Window != nil:
		return q, q.setWindow(o.Window)
	}
	return q, nil
}

func (q *List) setWindow(corners []float64) error {
	if len(corners) < 4 || len(corners)%2 != 0 || slices.ContainsFunc(corners, math.IsNaN) {
		return fault.Errorf(fault.ErrOption, "--window takes the numbers X1,Y1,X2,Y2, not %v", corners)
	}
	q.axes = len(corners) / 2
	q.Windows = make([]float64, len(corners))
	for axis, a := range corners[:q.axes] {
		b := corners[q.axes+axis]
		q.Windows[axis], q.Windows[q.axes+axis] = min(a, b), max(a, b)
	}
	return nil
}

func (q *List) read(file *layout.File) error {
	if file.Map == nil || len(file.Map.Tables) != 1 {
		return fault.Errorf(fault.ErrOption, "%s: --windows takes one table, such as a CSV file with the columns xmin,ymin,xmax,ymax", file.Path)
	}
	q.file, q.table = file, file.Map.Tables[0]
	q.Length, q.axes, q.dimensions, q.Windows = q.table.Len(), q.table.Axes(), q.table.Dimensions, q.table.Boxes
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
	if q.Windows == nil && q.Own == nil && q.Length > 0 {
		return fault.Errorf(fault.ErrOption, "%s has no queries: it needs the columns xmin,ymin,xmax,ymax, or the column where", file.Path)
	}
	return nil
}

// readRectangles takes the windows from features, of which some may have no geometry.
func (q *List) readRectangles() error {
	windows, windowless := make([]float64, 0, 4*q.Length), make([]bool, q.Length)
	for row := range q.Length {
		box, ok := q.table.Bounds(row)
		if ok && !fillsBox(&q.table.Features[row], box) {
			return q.errorAt(row, errors.New("a window must be a rectangle along the axes"))
		}
		windows, windowless[row] = append(windows, box[:]...), !ok
	}
	if slices.Contains(windowless, false) {
		q.Windows, q.Windowless = windows, windowless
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

func (q *List) readConditions(column *layout.Column) error {
	if len(column.Values) != q.Length {
		return fault.Errorf(fault.ErrOption, "%s: column %q was left out when the file was read", q.file.Path, column.Name)
	}
	if q.Own == nil {
		q.Own = make([][]where.Condition, q.Length)
	}
	for row, text := range column.Values {
		conditions, err := where.ParseList(text)
		if err != nil {
			return q.errorAt(row, err)
		}
		q.Own[row] = append(q.Own[row], conditions...)
	}
	return nil
}

// passOver refuses a column that was clearly meant as a condition, which would be lost.
func (q *List) passOver(column *layout.Column) error {
	isRange := func(value string) bool {
		low, high, found := strings.Cut(value, "..")
		return found && !strings.ContainsAny(low+high, ` /\`) && !strings.HasPrefix(high, ".")
	}
	if row := slices.IndexFunc(column.Values, isRange); row >= 0 {
		return q.errorAt(row, fmt.Errorf("a range belongs in the column where, as %s=%s", column.Name, column.Values[row]))
	}
	return nil
}

func (q *List) errorAt(row int, err error) error {
	if line := q.table.Feature(row).Line; line > 0 {
		return fault.Errorf(fault.ErrOption, "%s:%d: %w", q.file.Path, line, err)
	}
	return fault.Errorf(fault.ErrOption, "%s: query %d: %w", q.file.Path, row, err)
}

func (q *List) HasWindow(query int) bool {
	return q.Windows != nil && (q.Windowless == nil || !q.Windowless[query])
}

// WindowsOn returns the windows on x, y and the given further axes. An axis that they lack is open.
func (q *List) WindowsOn(dimensions []string) ([]float64, error) {
	axes := 2 + len(dimensions)
	byPosition := q.table == nil && q.axes > 2
	switch {
	case byPosition && q.axes != axes:
		return nil, fmt.Errorf("--window has %d axes, but the file has %s", q.axes, fault.List(append([]string{"x", "y"}, dimensions...)))
	case byPosition || q.Windows == nil || slices.Equal(q.dimensions, dimensions):
		return q.Windows, nil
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
	windows := slices.Repeat(open, q.Length)
	for query := range q.Length {
		from, to := q.Windows[2*q.axes*query:], windows[2*axes*query:]
		for axis, place := range places {
			to[place], to[axes+place] = from[axis], from[q.axes+axis]
		}
	}
	return windows, nil
}

// FilterList has a filter for each query, or one that they all share.
type FilterList []*where.Filter

func (l FilterList) Of(query int) *where.Filter { return l[min(query, len(l)-1)] }

// Bind returns the queries' filters for each source.
func (run *Run) Bind(sources []*where.Source) ([]FilterList, error) {
	q := run.Queries
	filters, err := where.Bind(sources, q.Shared, run.About.WarnOnce)
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%s: %w", run.Result.Input.Path, err)
	}
	lists := make([]FilterList, len(sources))
	for row := range max(1, len(q.Own)) {
		if row < len(q.Own) {
			if filters, err = where.Bind(sources, slices.Concat(q.Shared, q.Own[row]), run.About.WarnOnce); err != nil {
				return nil, q.errorAt(row, err)
			}
		}
		for i, f := range filters {
			lists[i] = append(lists[i], f)
		}
	}
	return lists, nil
}

// Selects reports whether a query starts from its conditions, and not from its window.
func (run *Run) Selects(filters FilterList, query int) bool {
	return !run.Queries.HasWindow(query) || run.pointKind != "" && filters.Of(query) != nil
}

// Selector prepares for the queries that start from their conditions.
func (run *Run) Selector(ctx context.Context, source *where.Source, filters FilterList) (*where.Selector, error) {
	var selecting []*where.Filter
	if q := run.Queries; q.Windows == nil || q.Windowless != nil || run.pointKind != "" {
		for query := range q.Length {
			if run.Selects(filters, query) {
				selecting = append(selecting, filters.Of(query))
			}
		}
	}
	selector, err := source.Prepare(ctx, selecting, run.pointKind, run.Workers())
	if err != nil && ctx.Err() == nil {
		return nil, fault.Errorf(fault.ErrOption, "%s: %w", run.Result.Input.Path, err)
	}
	return selector, err
}

package mapquery

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/queries"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// scansInABoxBuild is how many passes over the boxes take about as long as indexing them.
const scansInABoxBuild = 8

// searchedTable is what a Source keeps of a table.
type searchedTable struct {
	table  *layout.Table
	source *where.Source

	boxes   []float64 // of each row, as in Table.Boxes; made for the first window
	located []int32   // the rows that have geometry; nil in a table of boxes
	shapes  []atomic.Pointer[overlay.Shape]
	indexes map[boxindex.Kind]*boxindex.Index[float64]
	scans   int
}

// tableFinder is the finder of a table.
type tableFinder struct {
	*searchedTable
	run      *queries.Run
	windows  []float64
	filters  queries.FilterList
	selector *where.Selector
	index    *boxindex.Index[float64] // nil for a scan
	named    *dataset.Table

	scratch [][]int32 // for each worker
	found   [][]int32 // for each query; nil if they are only counted
}

func (f *tableFinder) prepare(ctx context.Context) (err error) {
	run := f.run
	if f.windows, err = run.Queries.WindowsOn(f.table.Dimensions); err != nil {
		return fault.Errorf(fault.ErrOption, "%s: %w", run.Result.Input.Path, err)
	}
	if f.selector, err = run.Selector(ctx, f.source, f.filters); err != nil {
		return err
	}
	if !run.Result.CountOnly {
		f.found = make([][]int32, run.Queries.Length)
	}
	if f.windows == nil {
		return nil
	}
	f.locate()
	f.scans += run.Queries.Length
	if f.indexes[run.BoxKind] == nil && (run.BoxKind != boxindex.Default || f.scans > scansInABoxBuild) {
		f.indexes[run.BoxKind] = new(boxindex.Build(run.BoxKind, f.table.Axes(), f.locatedBoxes(), run.Jobs))
	}
	f.index = f.indexes[run.BoxKind]
	return nil
}

func (t *searchedTable) locate() {
	if t.boxes != nil {
		return
	}
	if t.boxes = t.table.Boxes; t.boxes != nil {
		return
	}
	rows := t.table.Len()
	t.boxes, t.located, t.shapes = make([]float64, 0, 4*rows), make([]int32, 0, rows), make([]atomic.Pointer[overlay.Shape], rows)
	for row := range rows {
		box, ok := t.table.Bounds(row) // without geometry, a box that meets no window
		if t.boxes = append(t.boxes, box[:]...); ok {
			t.located = append(t.located, int32(row))
		}
	}
}

func (t *searchedTable) locatedBoxes() []float64 {
	if t.located == nil {
		return t.boxes
	}
	boxes := make([]float64, 0, 4*len(t.located))
	for _, row := range t.located {
		boxes = append(boxes, t.boxes[4*row:][:4]...)
	}
	return boxes
}

// judgesBoxes reports whether a box in a window is all there is to know.
func (f *tableFinder) judgesBoxes() bool { return f.run.Boxes || f.table.Boxes != nil }

// CountsAtOnce reports whether the index alone can count all the queries.
func (f *tableFinder) CountsAtOnce() bool {
	q := f.run.Queries
	return f.index != nil && f.judgesBoxes() && q.Length > 1 && q.Windowless == nil && q.Own == nil && q.Shared == nil
}

func (f *tableFinder) CountAll(ctx context.Context) (int64, error) {
	return f.index.CountWindows(ctx, f.windows, f.run.Touching, f.run.Jobs)
}

func (f *tableFinder) window(query int) []float64 {
	length := 2 * f.table.Axes()
	return f.windows[length*query:][:length]
}

func (f *tableFinder) Count(_ context.Context, worker, query int) (int64, error) {
	filter := f.filters.Of(query)
	switch windowed := f.run.Queries.HasWindow(query); {
	case f.found == nil && !windowed:
		n, err := f.selector.Count(filter)
		return int64(n), err
	case f.found == nil && filter == nil && f.index != nil && f.judgesBoxes():
		return int64(f.index.Count(f.window(query), f.run.Touching)), nil
	}
	rows, err := f.appendRows(f.scratch[worker][:0], query)
	if cap(rows) > cap(f.scratch[worker]) { // workers share a cache line here, so write seldom
		f.scratch[worker] = rows
	}
	if f.found != nil && len(rows) > 0 {
		slices.Sort(rows)
		f.found[query] = slices.Clone(rows)
	}
	return int64(len(rows)), err
}

// appendRows appends a query's hits to an empty list.
func (f *tableFinder) appendRows(rows []int32, query int) (_ []int32, err error) {
	filter := f.filters.Of(query)
	if !f.run.Queries.HasWindow(query) {
		return f.selector.Append(rows, filter)
	}
	corners := f.window(query)
	switch {
	case f.run.Selects(f.filters, query):
		rows, err = f.selector.Append(rows, filter)
		rows = slices.DeleteFunc(rows, func(row int32) bool { return !f.boxMeets(int(row), corners) })
	case f.index != nil:
		rows = f.index.Append(rows, corners, f.run.Touching)
		for i := 0; f.located != nil && i < len(rows); i++ {
			rows[i] = f.located[rows[i]]
		}
	default:
		for row := range f.table.Len() {
			if f.boxMeets(row, corners) {
				rows = append(rows, int32(row))
			}
		}
	}
	return slices.DeleteFunc(rows, func(row int32) bool {
		return !filter.Match(int(row)) || !f.judgesBoxes() && !f.shapeMeets(int(row), queries.Window{Box: result.Box(corners), Touching: f.run.Touching})
	}), err
}

func (f *tableFinder) boxMeets(row int, corners []float64) bool {
	axes := len(corners) / 2
	box := f.boxes[2*axes*row:]
	for axis := range axes {
		if !queries.SpansMeet(box[axis], box[axes+axis], corners[axis], corners[axes+axis], f.run.Touching) {
			return false
		}
	}
	return box[0] <= box[axes]
}

// shapeMeets decides on a feature whose box meets the window.
func (t *searchedTable) shapeMeets(row int, w queries.Window) bool {
	feature, bounds := &t.table.Features[row], result.Box(t.boxes[4*row:])
	if w.Surrounds(bounds) || w.MeetsLines(feature.Lines, bounds) {
		return true
	}
	if len(feature.Polygons) == 0 {
		return false
	}
	shape := t.shapes[row].Load()
	if shape == nil {
		shape = new(overlay.NewShape(feature.Polygons))
		t.shapes[row].Store(shape)
	}
	return w.MeetsPolygons(shape, feature.Polygons, bounds)
}

func (f *tableFinder) Lister() queries.ListFunc { return f.list }

func (f *tableFinder) list(_ context.Context, query int, yield func(result.Hit) bool) (bool, error) {
	for _, row := range f.found[query] {
		hit := result.Hit{Shape: f.named.Shape(int(row)), Query: query, Table: f.table}
		if f.table.Boxes == nil {
			feature := &f.table.Features[row]
			hit.NoGeometry = len(feature.Polygons)+len(feature.Lines) == 0
		}
		if !yield(hit) {
			return false, nil
		}
	}
	return true, nil
}

package where

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/pointindex"
)

// ParseIndex reads the name of an index of boxes or of points. The other kind is the default.
func ParseIndex(name string) (boxindex.Kind, pointindex.Kind, error) {
	points := []pointindex.Kind{pointindex.KDTree, pointindex.RangeTree, pointindex.Pyramid, pointindex.PKD, pointindex.PKDPlus}
	if slices.Contains(points, pointindex.Kind(name)) {
		return boxindex.Default, pointindex.Kind(name), nil
	}
	boxes, err := boxindex.ParseKind(name)
	if err != nil {
		return boxes, "", fmt.Errorf("%w; for --where, kdtree, rangetree, pyramid, pkd or pkdplus", err)
	}
	return boxes, pointindex.Fastest, nil
}

// Selector finds the rows that match a filter, by an index or by a scan.
// Any number of goroutines may use it at once.
type Selector struct {
	source *Source
	axes   axes
	index  *pointindex.Index // nil for a scan
}

// axes is the fields that make a point, each list in the source's order.
type axes struct{ numbers, texts []*field }

type indexKey struct {
	kind   pointindex.Kind
	fields string
}

// indexed is an index that was built, or the scans that have gone by without one.
type indexed struct {
	index *pointindex.Index
	scans int
}

// Prepare returns a selector for the given filters, one for each query to come, on so many
// workers. It builds one index over all their fields if kind names one, or if the scans so far
// and to come would cost more. The index is kept for later calls.
func (s *Source) Prepare(ctx context.Context, filters []*Filter, kind pointindex.Kind, workers int) (*Selector, error) {
	used, scans := make([]byte, len(s.fields)), 0
	for _, f := range filters {
		if f != nil && !f.never && len(f.tests) > 0 {
			scans++
			for _, t := range f.tests {
				used[t.field.position] = 1
			}
		}
	}
	selector := &Selector{source: s}
	if scans == 0 {
		return selector, nil
	}
	for i, f := range s.fields {
		if used[i] != 0 {
			selector.axes.add(f)
		}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	state := s.state(indexKey{kind, string(used)})
	state.scans += (scans + workers - 1) / workers
	points := selector.axes.points()
	if state.index == nil && (kind != pointindex.Fastest || state.scans > selector.axes.scansInABuild()) {
		var err error
		if state.index, err = pointindex.New(ctx, points, pointindex.Options{Kind: kind}); err != nil {
			return nil, err
		}
	}
	selector.index = state.index
	return selector, nil
}

func (s *Source) state(key indexKey) *indexed {
	if s.indexes == nil {
		s.indexes = map[indexKey]*indexed{}
	}
	if s.indexes[key] == nil {
		s.indexes[key] = &indexed{}
	}
	return s.indexes[key]
}

// scansInABuild is how many scans take as long as building the default index, as measured. For
// numbers that hardly depends on their count. A scan reads little text once numbers have
// thinned the rows, but a build sorts all of it.
func (a axes) scansInABuild() int {
	if len(a.numbers) == 0 {
		return 100 * len(a.texts)
	}
	return 180 + 500*len(a.texts)
}

func (a *axes) add(f *field) {
	list := &a.numbers
	if f.numbers == nil {
		list = &a.texts
	}
	if !slices.Contains(*list, f) {
		*list = append(*list, f)
	}
}

func (a axes) points() (p pointindex.Points) {
	for _, f := range a.numbers {
		p.Numbers = append(p.Numbers, f.numbers())
	}
	for _, f := range a.texts {
		p.Texts = append(p.Texts, f.texts())
	}
	return p
}

// query leaves the axes that f does not name wide open, empty cells included.
func (a axes) query(f *Filter) pointindex.Query {
	q := pointindex.Query{
		Numbers: slices.Repeat([]pointindex.Range{{Low: missing(), High: math.Inf(1)}}, len(a.numbers)),
		Texts:   slices.Repeat([]pointindex.TextRange{{NoHigh: true}}, len(a.texts)),
	}
	for _, t := range f.tests {
		if t.field.numbers != nil {
			r := &q.Numbers[slices.Index(a.numbers, t.field)]
			r.Low, r.High = max(r.Low, t.numbers.Low), min(r.High, t.numbers.High)
			continue
		}
		r := &q.Texts[slices.Index(a.texts, t.field)]
		r.Low = max(r.Low, t.texts.Low)
		if r.NoHigh || !t.texts.NoHigh && t.texts.High < r.High {
			r.High, r.NoHigh = t.texts.High, t.texts.NoHigh
		}
	}
	return q
}

// Append appends the matching rows to dst, in rising order. The filter must be one of those
// that the selector was prepared for.
func (s *Selector) Append(dst []int32, f *Filter) ([]int32, error) {
	start := len(dst)
	err := s.each(f, func(row int) bool {
		dst = append(dst, int32(row))
		return true
	})
	slices.Sort(dst[start:])
	return dst, err
}

// Count is the number of rows that Append would add.
func (s *Selector) Count(f *Filter) (count int, err error) {
	if s.index != nil && f != nil && !f.never && !f.isLoose() {
		return s.index.Count(s.axes.query(f))
	}
	err = s.each(f, func(int) bool {
		count++
		return true
	})
	return count, err
}

func (s *Selector) each(f *Filter, yield func(row int) bool) error {
	switch {
	case f != nil && f.never:
		return nil
	case f == nil || len(f.tests) == 0:
		for row := range s.source.rows {
			if f.Match(row) {
				yield(row)
			}
		}
		return nil
	case f.isLoose():
		accept := yield
		yield = func(row int) bool { return !f.Match(row) || accept(row) }
	}
	if s.index != nil {
		return s.index.Search(s.axes.query(f), yield)
	}
	var own axes
	for _, t := range f.tests {
		own.add(t.field)
	}
	return own.points().Scan(own.query(f), yield)
}

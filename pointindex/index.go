package pointindex

import (
	"context"
	"slices"
	"sync"
)

// Options chooses how to build an index. The zero value is a good choice.
type Options struct {
	Kind Kind
	// MemoryLimit is the most bytes that a range tree may take; 0 means the available memory.
	MemoryLimit int64
}

// Index is a set of points in one of the structures. Any number of goroutines may search it at
// once, but Insert and Delete need it to themselves.
type Index struct {
	kind      Kind
	axes      axes
	structure structure
	texts     texts
	probes    *sync.Pool // apart, or the runtime would keep a dropped index for another collection

	size, nextID int
	changesLeft  int // until the next rebuild
}

// Work is what one search did.
type Work struct {
	Nodes  int // tree nodes visited, leaves included
	Points int // points tested one by one
	Hits   int
}

// New builds an index. It copies the points, and keeps none of their slices.
// A range tree that would not fit is refused with a [*TooLargeError].
func New(ctx context.Context, points Points, options Options) (*Index, error) {
	n, err := points.rows()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(points.Numbers, hasNaN) {
		return nil, errNaN
	}
	kind, err := options.resolve(n, len(points.Numbers)+len(points.Texts))
	if err != nil {
		return nil, err
	}
	ids := make([]int32, n)
	for row := range ids {
		ids[row] = int32(row)
	}
	ix := &Index{kind: kind, axes: points.axes(), probes: new(sync.Pool), size: n, nextID: n}
	ix.load(ctx, ids, points)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return ix, nil
}

func (ix *Index) load(ctx context.Context, ids []int32, points Points) {
	b := &batch{ids: ids, columns: slices.Clone(points.Numbers)}
	ix.texts = texts{newcomers: map[int32][]string{}}
	for _, column := range points.Texts {
		d, numbers := newDictionary(column)
		ix.texts.dictionaries = append(ix.texts.dictionaries, d)
		b.columns = append(b.columns, numbers)
	}
	ix.structure = ix.kind.build(ctx, b)
	ix.changesLeft = len(ids)/2 + pageSize
}

// Kind returns the structure in use, which is never [Fastest].
func (ix *Index) Kind() Kind { return ix.kind }

// Len returns the number of points.
func (ix *Index) Len() int { return ix.size }

// Search calls yield with the id of each point in q, until it returns false.
// It fails only if q has a NaN, or other axes than the points.
func (ix *Index) Search(q Query, yield func(id int) bool) error {
	_, err := ix.run(q, yield)
	return err
}

// Count returns the number of points in q. It counts a subtree that lies in q without listing it.
func (ix *Index) Count(q Query) (int, error) {
	work, err := ix.run(q, nil)
	return work.Hits, err
}

// Measure counts as Count does, and says what that took.
func (ix *Index) Measure(q Query) (Work, error) { return ix.run(q, nil) }

func (ix *Index) run(q Query, yield func(id int) bool) (Work, error) {
	if err := ix.axes.checkQuery(q); err != nil {
		return Work{}, err
	}
	if len(ix.texts.newcomers) == 0 {
		return ix.searchNumbers(q, yield), nil
	}
	hits := 0
	work := ix.searchNumbers(q, func(id int) bool {
		if !ix.texts.inRange(id, q.Texts) {
			return true
		}
		hits++
		return yield == nil || yield(id)
	})
	work.Hits = hits
	return work, nil
}

func (ix *Index) searchNumbers(q Query, yield func(id int) bool) Work {
	p, _ := ix.probes.Get().(*probe)
	if p == nil {
		p = &probe{}
	}
	p.ranges, p.yield, p.work = append(p.ranges[:0], q.Numbers...), yield, Work{}
	for axis, r := range q.Texts {
		p.ranges = append(p.ranges, ix.texts.dictionaries[axis].numbers(r))
	}
	ix.structure.search(p)
	work := p.work
	p.yield = nil
	ix.probes.Put(p)
	return work
}

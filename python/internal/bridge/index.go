package bridge

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/hugepage"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/base/radix"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/boxtree"
)

// An index is a set of boxes that Python's threads may share.
type index struct {
	sync.RWMutex
	*boxtree.Forest[float64]
	tree boxindex.Index[float64]
	dims int
}

// floats returns the request's numbers exactly, or an error.
func (r *Request) floats() ([]float64, error) {
	switch numbers := r.Numbers.(type) {
	case []float32:
		return widen(numbers), nil
	case []int32:
		return widen(numbers), nil
	case []int64:
		if i := slices.IndexFunc(numbers, func(v int64) bool { return v > 1<<53 || v < -1<<53 }); i >= 0 {
			return nil, badArgument(fmt.Errorf("%d is beyond ±2**53, where a float no longer holds every integer", numbers[i]))
		}
		return widen(numbers), nil
	}
	return r.Numbers.([]float64), nil
}

func widen[T float32 | int32 | int64](numbers []T) []float64 {
	floats := hugepage.Make[float64](len(numbers))
	for i, v := range numbers {
		floats[i] = float64(v)
	}
	return floats
}

func buildIndex(_ context.Context, r *Request) (Reply, error) {
	var o struct {
		Dims, Jobs int
		Structure  string
	}
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	kind, err := boxindex.ParseKind(o.Structure)
	if err != nil {
		return Reply{}, badArgument(err)
	}
	boxes, err := r.floats()
	if err != nil {
		return Reply{}, err
	}
	tree, err := boxindex.New(kind, o.Dims, boxes, o.Jobs)
	if err != nil {
		return Reply{}, badArgument(err)
	}
	return answer(nil, &index{Forest: tree.Forest(), tree: tree, dims: o.Dims})
}

// indexBox decodes a request that holds one box for an index.
func (r *Request) indexBox(options any) (*index, []float64, error) {
	x := r.Subject.(*index)
	box, err := r.floats()
	if err == nil && (len(box) != 2*x.dims || boxtree.Validate(x.dims, box) != nil) {
		err = badArgument(fmt.Errorf("%v is not %d minima and then %[2]d maxima", box, x.dims))
	}
	if err == nil {
		err = r.decode(options)
	}
	return x, box, err
}

func number(n int64) Reply { return Reply{Text: strconv.AppendInt(nil, n, 10)} }

func searchIndex(_ context.Context, r *Request) (Reply, error) {
	var o struct{ Touching, CountOnly bool }
	x, window, err := r.indexBox(&o)
	if err != nil {
		return Reply{}, err
	}
	x.RLock()
	defer x.RUnlock()
	if o.CountOnly {
		return number(int64(x.tree.Count(window, o.Touching))), nil
	}
	ids := x.tree.Append(nil, window, o.Touching)
	slices.Sort(ids)
	return Reply{IDs: [][]int32{ids}}, nil
}

func editIndex(_ context.Context, r *Request) (Reply, error) {
	var o struct{ Delete *int }
	x, box, err := r.indexBox(&o)
	if err != nil {
		return Reply{}, err
	}
	x.Lock()
	defer x.Unlock()
	if o.Delete != nil {
		return answer(x.Delete(*o.Delete, box), nil)
	}
	id, err := x.Insert(box)
	return number(int64(id)), err
}

func joinIndex(ctx context.Context, r *Request) (Reply, error) {
	var o struct {
		Touching, CountOnly, Ordered bool
		Jobs                         int
	}
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	if y, ok := r.Other.(*index); ok && y.dims != r.Subject.(*index).dims {
		return Reply{}, badArgument(errors.New("the indexes differ in their dimensions"))
	}
	x, other, unlock := r.lockIndexes()
	defer unlock()
	if o.CountOnly {
		count, err := x.Join(ctx, other, o.Touching, o.Jobs, nil)
		return number(count), err
	}
	lists := make([]pairList, pool.Workers(o.Jobs))
	_, err := x.Join(ctx, other, o.Touching, len(lists), func(worker, a, b int) bool {
		lists[worker].add(int32(a), int32(b))
		return true
	})
	var chunks [][]int32
	for i := range lists {
		chunks = append(append(chunks, lists[i].full...), lists[i].last)
	}
	if o.Ordered {
		chunks = [][]int32{sortPairs(slices.Concat(chunks...))}
	}
	return Reply{IDs: chunks}, err
}

// lockIndexes locks the subject and the other index, if any, for reading. It
// never waits for one while it holds the other, which could deadlock with writers.
func (r *Request) lockIndexes() (x *index, other *boxtree.Forest[float64], unlock func()) {
	x = r.Subject.(*index)
	y, ok := r.Other.(*index)
	if !ok {
		x.RLock()
		return x, nil, x.RUnlock
	}
	for first, second := x, y; ; first, second = second, first {
		first.RLock()
		if second.TryRLock() {
			return x, y.Forest, func() { x.RUnlock(); y.RUnlock() }
		}
		first.RUnlock()
	}
}

// A pairList grows without copying.
type pairList struct {
	full [][]int32
	last []int32
	_    [64]byte // keeps the lists of two workers off one cache line
}

func (l *pairList) add(a, b int32) {
	if len(l.last) == cap(l.last) {
		l.full = append(l.full, l.last)
		l.last = make([]int32, 0, min(2*cap(l.last)+64, 1<<18))
	}
	l.last = append(l.last, a, b)
}

func sortPairs(ids []int32) []int32 {
	keys := make([]uint64, len(ids)/2)
	for i := range keys {
		keys[i] = uint64(ids[2*i])<<32 | uint64(ids[2*i+1])
	}
	radix.Sort(keys, make([]uint64, len(keys)), 0, 64)
	for i, key := range keys {
		ids[2*i], ids[2*i+1] = int32(key>>32), int32(key)
	}
	return ids
}

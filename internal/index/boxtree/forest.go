package boxtree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

var errTooMany = errors.New("an index has ids for at most 2,147,483,647 boxes")

// A Builder makes one of the structures.
type Builder[K cmp.Ordered] func(dims int, boxes []K, jobs int) *Tree[K]

// A Forest is a set of boxes that can change, and that checks what it is given.
//
// It uses the logarithmic method of Bentley and Saxe: each tree was built less
// than half as large as the one before it, and holds only later ids.
type Forest[K cmp.Ordered] struct {
	dims, jobs int
	build      Builder[K]
	trees      []*Tree[K]
	nextID     int
	deleted    int // since all the trees were last built
}

// NewForest indexes the boxes on up to jobs goroutines, or on every CPU.
func NewForest[K cmp.Ordered](build Builder[K], dims int, boxes []K, jobs int) (*Forest[K], error) {
	if dims < 1 || dims > math.MaxInt32/4 {
		return nil, fmt.Errorf("boxes cannot have %d dimensions", dims)
	}
	if len(boxes)%(2*dims) != 0 {
		return nil, fmt.Errorf("%d coordinates are no whole number of boxes in %d dimensions", len(boxes), dims)
	}
	f := &Forest[K]{dims: dims, jobs: pool.Workers(jobs), build: build, nextID: len(boxes) / (2 * dims)}
	if f.nextID > math.MaxInt32 {
		return nil, errTooMany
	}
	if err := validateOn(min(f.jobs, f.nextID/leastPerJob/8), dims, boxes); err != nil {
		return nil, err
	}
	f.trees = append(f.trees, build(dims, boxes, f.jobs))
	return f, nil
}

// validateOn is Validate on several goroutines.
func validateOn[K cmp.Ordered](jobs, dims int, boxes []K) error {
	if jobs > 1 {
		faults := make([]error, jobs)
		pool.Shares(jobs, len(boxes)/(2*dims), func(job, start, end int) {
			faults[job] = Validate(dims, boxes[2*dims*start:2*dims*end])
		})
		if errors.Join(faults...) == nil {
			return nil
		}
	}
	return Validate(dims, boxes) // which numbers the box among all
}

// Validate names the first box that is inside out or has a NaN.
func Validate[K cmp.Ordered](dims int, boxes []K) error {
	start := 0
	for dims == 2 && start < len(boxes) {
		b := (*[4]K)(boxes[start:])
		if inOrder := b[0] <= b[2] && b[1] <= b[3]; !inOrder {
			break
		}
		start += 4
	}
	for ; start < len(boxes); start += 2 * dims {
		for axis := range dims {
			low, high := boxes[start+axis], boxes[start+dims+axis]
			if inOrder := low <= high; !inOrder {
				return fmt.Errorf("box %d runs from %v to %v on axis %d: the minimum must not exceed the maximum",
					start/(2*dims), low, high, axis)
			}
		}
	}
	return nil
}

// Len returns the number of boxes.
func (f *Forest[K]) Len() (n int) {
	for _, t := range f.trees {
		n += t.Len()
	}
	return n
}

// Insert adds a box and returns its id.
func (f *Forest[K]) Insert(box []K) (int, error) {
	if len(box) != 2*f.dims {
		return 0, f.wrongLength(box)
	}
	if err := Validate(f.dims, box); err != nil {
		return 0, err
	}
	if f.nextID == math.MaxInt32 {
		return 0, errTooMany
	}
	keep, size := len(f.trees), 1
	for ; keep > 0 && f.trees[keep-1].Len() <= 2*size; keep-- {
		size += f.trees[keep-1].Len()
	}
	f.merge(keep, slices.Clone(box), []int32{int32(f.nextID)})
	f.nextID++
	return f.nextID - 1, nil
}

// Delete removes the box with these coordinates and this id, if there is one.
func (f *Forest[K]) Delete(id int, box []K) bool {
	if id < 0 || id >= f.nextID || len(box) != 2*f.dims ||
		!slices.ContainsFunc(f.trees, func(t *Tree[K]) bool { return t.remove(&t.Root, int32(id), box) }) {
		return false
	}
	if f.deleted++; f.deleted > f.Len() {
		f.merge(0, nil, nil)
		f.deleted = 0
	}
	return true
}

// merge makes one tree of some new boxes and all the trees but the first keep.
func (f *Forest[K]) merge(keep int, boxes []K, ids []int32) {
	for _, t := range f.trees[keep:] {
		boxes, ids = t.appendBoxes(boxes, ids)
	}
	merged := f.build(f.dims, boxes, f.jobs)
	merged.rename(&merged.Root, ids)
	f.trees = slices.Replace(f.trees, keep, len(f.trees), merged)
}

func (f *Forest[K]) wrongLength(box []K) error {
	return fmt.Errorf("a box in %d dimensions has %d coordinates, not %d", f.dims, 2*f.dims, len(box))
}

// Trees returns the trees to search for a window. It panics if the window has the
// wrong length, which is the caller's mistake as an index out of range would be.
func (f *Forest[K]) Trees(window []K) []*Tree[K] {
	if len(window) != 2*f.dims {
		panic(f.wrongLength(window))
	}
	return f.trees
}

// Join visits each overlapping pair of a box a of f and a box b of other, on up
// to jobs goroutines. If other is nil, it visits each pair within f once, with
// a < b. With a nil visit it returns their number instead.
func (f *Forest[K]) Join(ctx context.Context, other *Forest[K], closed bool, jobs int, visit Visitor) (int64, error) {
	if other != nil && other.dims != f.dims {
		return 0, fmt.Errorf("cannot join boxes in %d dimensions with boxes in %d", f.dims, other.dims)
	}
	var stop atomic.Bool
	j := joiner[K]{closed: closed, visit: visit, stop: &stop}
	var total int64
	for i, left := range f.trees {
		rights := f.trees[i:]
		if other != nil {
			rights = other.trees
		}
		for _, right := range rights {
			j.left, j.right, j.self = left, right, other == nil && left == right
			count, err := j.run(ctx, pool.Workers(jobs))
			if err != nil {
				return 0, err
			}
			total += count
		}
	}
	return total, nil
}

// A Handle lets this module, and no other, reach the Forest of a public tree that
// embeds it. That is how a trie is joined with an interval tree.
type Handle[K cmp.Ordered] struct{ forest *Forest[K] }

// Handle returns a handle to f.
func (f *Forest[K]) Handle() Handle[K] { return Handle[K]{f} }

func (h Handle[K]) held() *Forest[K] { return h.forest }

// ForestOf returns the Forest of a tree that embeds a Handle.
func ForestOf[K cmp.Ordered](tree interface{ held() *Forest[K] }) *Forest[K] { return tree.held() }

package boxtree

import (
	"cmp"
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// A Visitor takes a pair of ids and returns false to stop the join. Calls with
// the same worker, which counts from 0, never run at the same time.
type Visitor = func(worker, a, b int) bool

// tasksPerJob is the number of pieces of a join for each worker, roughly.
const tasksPerJob = 32

// A side is a subtree with its bounds, whose coordinates lie stride apart.
type side[K cmp.Ordered] struct {
	*Node[K]
	bounds []K
	stride int
}

func (s side[K]) child(i int) side[K] {
	return side[K]{&s.Children[i], s.block[i:], len(s.Children)}
}

// A joiner finds the pairs of a box of left and a box of right for one worker.
type joiner[K cmp.Ordered] struct {
	left, right *Tree[K]
	self        bool // pairs are unordered, within one tree
	closed      bool
	visit       Visitor // nil to count only
	stop        *atomic.Bool
	worker      int
	count       int64
	hits        masks // of the leaves at hand
	// Pairs of subtrees with fewer than taskSize boxes are put off, to tasks.
	taskSize int32
	tasks    [][2]side[K]
}

func (j joiner[K]) run(ctx context.Context, jobs int) (int64, error) {
	if err := ctx.Err(); err != nil || j.left.Len() == 0 || j.right.Len() == 0 {
		return 0, err
	}
	if stop := j.stop; ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	}
	if size := max(j.left.Len(), j.right.Len()); jobs > 1 && size > lowestBranch {
		j.taskSize = int32(max(size/tasksPerJob/jobs, lowestBranch))
	}
	j.join(side[K]{&j.left.Root, j.left.bounds, 1}, side[K]{&j.right.Root, j.right.bounds, 1})
	if len(j.tasks) > 0 {
		return j.runTasks(ctx, jobs)
	}
	return j.count, ctx.Err()
}

func (j joiner[K]) runTasks(ctx context.Context, jobs int) (int64, error) {
	var count atomic.Int64
	err := pool.Run(ctx, jobs, len(j.tasks), func(worker, task int) error {
		own := j
		own.worker, own.taskSize, own.count = worker, 0, 0
		own.join(j.tasks[task][0], j.tasks[task][1])
		count.Add(own.count)
		return nil
	})
	return j.count + count.Load(), err
}

func (j *joiner[K]) join(a, b side[K]) {
	dims := j.left.dims
	switch {
	case j.stop.Load():
	case max(a.count, b.count) < j.taskSize:
		j.tasks = append(j.tasks, [2]side[K]{a, b})
	case j.self && a.Node == b.Node:
		j.within(a)
	case a.Branch == nil && b.Branch == nil:
		j.leaves(a, b)
	case j.countWhole(a, b):
	case b.Branch == nil || a.Branch != nil && a.count >= b.count:
		for m := scan(a.block, len(a.Children), b.bounds, b.stride, dims, j.closed); m != 0; m &= m - 1 {
			j.join(a.child(bits.TrailingZeros64(m)), b)
		}
	default:
		for m := scan(b.block, len(b.Children), a.bounds, a.stride, dims, j.closed); m != 0; m &= m - 1 {
			j.join(a, b.child(bits.TrailingZeros64(m)))
		}
	}
}

// countWhole counts two branches at a stroke if all their boxes overlap.
func (j *joiner[K]) countWhole(a, b side[K]) bool {
	if j.visit != nil || a.Branch == nil || b.Branch == nil ||
		!overlap(j.left.core(a.Branch), j.right.core(b.Branch), j.left.dims, j.closed) {
		return false
	}
	j.count += int64(a.count) * int64(b.count)
	return true
}

// within finds the pairs inside one subtree.
func (j *joiner[K]) within(s side[K]) {
	block, size := j.left.entries(s.Node)
	var hits masks
	count := scanEach(&hits, block, size, block, size, 1<<size-1, j.left.dims, j.closed, true)
	if s.Branch == nil && (j.visit == nil || count == 0) {
		j.count += int64(count)
		return
	}
	for i, earlier := range hits[:size] {
		if s.Branch == nil {
			j.report(s.Node, i, s.Node, earlier, false)
			continue
		}
		child := s.child(i)
		if i+1 < size && j.left.Len() >= sketchFrom {
			j.left.prefetchEntries(&s.Children[i+1])
		}
		j.join(child, child)
		for ; earlier != 0; earlier &= earlier - 1 {
			j.join(child, s.child(bits.TrailingZeros64(earlier)))
		}
	}
}

// leaves takes the leaf with the fewer boxes that reach the other, and scans the other for each of them.
func (j *joiner[K]) leaves(a, b side[K]) {
	dims := j.left.dims
	aBlock, aSize := j.left.entries(a.Node)
	bBlock, bSize := j.right.entries(b.Node)
	near := scan(aBlock, aSize, b.bounds, b.stride, dims, j.closed)
	if near == 0 {
		return
	}
	swapped := false
	if bits.OnesCount64(near) > 2 {
		other := scan(bBlock, bSize, a.bounds, a.stride, dims, j.closed)
		if swapped = bits.OnesCount64(other) < bits.OnesCount64(near); swapped {
			near, a, b, aBlock, bBlock, aSize, bSize = other, b, a, bBlock, aBlock, bSize, aSize
		}
	}
	count := scanEach(&j.hits, bBlock, bSize, aBlock, aSize, near, dims, j.closed, false)
	if j.visit == nil || count == 0 {
		j.count += int64(count)
		return
	}
	for ; near != 0; near &= near - 1 {
		i := bits.TrailingZeros64(near)
		j.report(a.Node, i, b.Node, j.hits[i], swapped)
	}
}

// report pairs box i of leaf a with the masked boxes of leaf b. If swapped, a is of the right tree.
func (j *joiner[K]) report(a *Node[K], i int, b *Node[K], mask uint64, swapped bool) {
	for ; mask != 0 && !j.stop.Load(); mask &= mask - 1 {
		left, right := int(a.start)+i, int(b.start)+bits.TrailingZeros64(mask)
		if swapped {
			left, right = right, left
		}
		first, second := j.left.ids[left], j.right.ids[right]
		if j.self {
			first, second = min(first, second), max(first, second)
		}
		if !j.visit(j.worker, int(first), int(second)) {
			j.stop.Store(true)
		}
	}
}

package shape

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/radix"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// workspace is the scratch memory of one operation.
type workspace struct {
	sweeper
	events, moved, across []span
	lanes                 lanes
	profiles              [2]profile
	paint                 paint
	pairs                 []Pair
	keys, spare           []uint64
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func borrow() *workspace { return workspaces.Get().(*workspace) }

// release gives the memory back, unless work on a whole chip has blown it up.
func (w *workspace) release() {
	if max(cap(w.keys), cap(w.along.positions)) < 1<<20 {
		workspaces.Put(w)
	}
}

func (w *workspace) reserveKeys(n int) { w.keys, w.spare = resized(w.keys, n), resized(w.spare, n) }

// sortSpans sorts by at and then low.
func (w *workspace) sortSpans(spans []span) {
	all := extent(spans)
	indexBits, lowBits := bits.Len(uint(len(spans))), bits.Len32(uint32(all.high-all.low))
	atBits := bits.Len32(uint32(all.side - all.at))
	if len(spans) < 64 {
		slices.SortFunc(spans, compareSpans)
		return
	}
	w.reserveKeys(len(spans))
	if end := indexBits + lowBits + atBits; end <= 64 {
		for i, s := range spans {
			w.keys[i] = (uint64(uint32(s.at-all.at))<<lowBits|uint64(uint32(s.low-all.low)))<<indexBits | uint64(i)
		}
		radix.Sort(w.keys, w.spare, indexBits, end)
	} else {
		for i, s := range spans {
			w.keys[i] = uint64(uint32(s.low-all.low))<<indexBits | uint64(i)
		}
		radix.Sort(w.keys, w.spare, indexBits, indexBits+lowBits)
		for i, key := range w.keys {
			key &= 1<<indexBits - 1
			w.keys[i] = uint64(uint32(spans[key].at-all.at))<<indexBits | key
		}
		radix.Sort(w.keys, w.spare, indexBits, indexBits+atBits)
	}
	w.across = append(w.across[:0], spans...)
	for i, key := range w.keys {
		spans[i] = w.across[key&(1<<indexBits-1)]
	}
}

// indexOf indexes count boxes, each grown by a margin.
func indexOf(count int, margin int32, box func(i int) Box) boxindex.Index[int32] {
	corners := make([]int32, 0, 4*count)
	for i := range count {
		b := box(i)
		if margin != 0 {
			b = Grown(b, margin)
		}
		corners = appendCorners(corners, b)
	}
	return boxindex.Build(boxindex.Default, 2, corners, 1)
}

// eachTouching visits the pairs of a box of one index and a box of the other that share a point.
func eachTouching(a, b boxindex.Index[int32], visit func(ofA, ofB int)) {
	_ = a.Join(context.Background(), b, true, 1, func(_ int, i, j int32) bool { // only a context can fail it
		visit(int(i), int(j))
		return true
	})
}

// indexed is the index of the Len things that the layer holds.
func (l *Layer) indexed() boxindex.Index[int32] {
	return l.index.get(func() boxindex.Index[int32] { return indexOf(l.Len(), 0, l.boundsOf) })
}

// scanLimit is the number of things up to which a scan beats an index.
const scanLimit = 32

// appendNear appends the numbers of the things whose bounds touch a box.
func (l *Layer) appendNear(dst []int32, b Box) []int32 {
	if l.Len() > scanLimit {
		corners := [4]int32{b.MinX, b.MinY, b.MaxX, b.MaxY}
		return l.indexed().Append(dst, corners[:], true)
	}
	for i := range l.Len() {
		if Touch(l.boundsOf(i), b) {
			dst = append(dst, int32(i))
		}
	}
	return dst
}

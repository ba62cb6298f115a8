package pointindex

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Points holds one column for each axis, all of one length. A point's id is its row.
// A number may be infinite, but not NaN.
type Points struct {
	Numbers [][]float64
	Texts   [][]string
}

// Key is one point: a value for each column of [Points].
type Key struct {
	Numbers []float64
	Texts   []string
}

// Query has a range for each column of [Points].
type Query struct {
	Numbers []Range
	Texts   []TextRange
}

// Range includes both ends. An open end is an infinity. It is empty if Low exceeds High.
type Range struct{ Low, High float64 }

// TextRange includes both ends and orders strings by their bytes, which for UTF-8 is by code
// point. An empty Low leaves the low end open, and NoHigh the high one.
type TextRange struct {
	Low, High string
	NoHigh    bool
}

func (r Range) holds(x float64) bool { return r.Low <= x && x <= r.High }

func (r TextRange) holds(s string) bool { return r.Low <= s && (r.NoHigh || s <= r.High) }

var errNaN = errors.New("pointindex: NaN has no place in an order")

// rows returns the common length of the columns.
func (p Points) rows() (int, error) {
	var n int
	switch {
	case len(p.Numbers) > 0:
		n = len(p.Numbers[0])
	case len(p.Texts) > 0:
		n = len(p.Texts[0])
	default:
		return 0, errors.New("pointindex: the points have no column")
	}
	if !allOfLength(p.Numbers, n) || !allOfLength(p.Texts, n) {
		return 0, errors.New("pointindex: the columns differ in length")
	}
	if n > math.MaxInt32 {
		return 0, fmt.Errorf("pointindex: %d points are more than the limit of %d", n, math.MaxInt32)
	}
	return n, nil
}

func allOfLength[T any](columns [][]T, n int) bool {
	return !slices.ContainsFunc(columns, func(column []T) bool { return len(column) != n })
}

func hasNaN(numbers []float64) bool { return slices.ContainsFunc(numbers, math.IsNaN) }

// axes counts the columns of each type.
type axes struct{ numbers, texts int }

func (p Points) axes() axes { return axes{len(p.Numbers), len(p.Texts)} }

func (a axes) match(numbers, texts int) error {
	if a != (axes{numbers, texts}) {
		return fmt.Errorf("pointindex: got %d numeric and %d text axes, but the points have %d and %d",
			numbers, texts, a.numbers, a.texts)
	}
	return nil
}

func (a axes) checkQuery(q Query) error {
	for _, r := range q.Numbers {
		if math.IsNaN(r.Low) || math.IsNaN(r.High) {
			return errNaN
		}
	}
	return a.match(len(q.Numbers), len(q.Texts))
}

func (a axes) checkKey(key Key) error {
	if hasNaN(key.Numbers) {
		return errNaN
	}
	return a.match(len(key.Numbers), len(key.Texts))
}

// batch is points on their way into or out of a structure, with text already mapped to numbers.
type batch struct {
	ids     []int32
	columns [][]float64
}

func newBatch(dimensions, capacity int) *batch {
	b := &batch{ids: make([]int32, 0, capacity), columns: make([][]float64, dimensions)}
	for axis := range b.columns {
		b.columns[axis] = make([]float64, 0, capacity)
	}
	return b
}

func (b *batch) add(id int32, point []float64) {
	b.ids = append(b.ids, id)
	for axis, x := range point {
		b.columns[axis] = append(b.columns[axis], x)
	}
}

// items returns an item for each row.
func (b *batch) items() []item {
	items := make([]item, len(b.ids))
	for row := range items {
		items[row].row = int32(row)
	}
	return items
}

// bit compiles to a flag move, so that a loop which adds it up has no branch to mispredict.
func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

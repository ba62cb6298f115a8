package pointindex

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var kinds = []Kind{KDTree, RangeTree, Pyramid, PKD, PKDPlus}

// world draws keys and queries, and answers the queries by brute force.
type world struct {
	*rand.Rand
	shapes []int // how each numeric axis is distributed
	texts  int
	keys   map[int]Key
}

const (
	uniform = iota
	lattice // few values, symmetric about the median: duplicates, pyramid borders and the centre
	constant
	skewed
	extreme
	rising
	shapeCount
	mixed = shapeCount
)

func newWorld(seed uint64, numbers, texts, shape int) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 7)), texts: texts, keys: map[int]Key{}}
	for range numbers {
		if shape == mixed {
			w.shapes = append(w.shapes, w.IntN(shapeCount))
		} else {
			w.shapes = append(w.shapes, shape)
		}
	}
	return w
}

func pick[T any](w *world, from ...T) T { return from[w.IntN(len(from))] }

func (w *world) number(shape int) float64 {
	switch shape {
	case lattice:
		return float64(w.IntN(5) - 2)
	case constant:
		return 7
	case skewed:
		return math.Exp(20 * w.NormFloat64())
	case extreme:
		return pick(w, math.Inf(1), math.MaxFloat64, 1e308*w.Float64(), 1, math.SmallestNonzeroFloat64, 0) * pick(w, 1.0, -1)
	case rising:
		return float64(len(w.keys))
	}
	return w.Float64()
}

func (w *world) text() string {
	s := pick(w, "", strings.Repeat("Sankt-", 9))
	for range w.IntN(5) {
		s += pick(w, "a", "b", "\x00", "é", "中", "\U0001F600", "\xff")
	}
	return s
}

func (w *world) key() (key Key) {
	for _, shape := range w.shapes {
		key.Numbers = append(key.Numbers, w.number(shape))
	}
	if len(w.shapes) > 0 && w.shapes[0] == lattice && w.IntN(10) == 0 {
		clear(key.Numbers)
	}
	for range w.texts {
		key.Texts = append(key.Texts, w.text())
	}
	return key
}

func (w *world) points(n int) Points {
	p := Points{make([][]float64, len(w.shapes)), make([][]string, w.texts)}
	for id := range n {
		key := w.key()
		w.keys[id] = key
		for axis, x := range key.Numbers {
			p.Numbers[axis] = append(p.Numbers[axis], x)
		}
		for axis, s := range key.Texts {
			p.Texts[axis] = append(p.Texts[axis], s)
		}
	}
	return p
}

// someKey returns a stored key, if it finds one, so that queries end on values and have hits.
func (w *world) someKey() Key {
	if key, ok := w.keys[w.IntN(len(w.keys)+1)]; ok {
		return key
	}
	return w.key()
}

// query returns the box around a few keys, with some ends open and now and then a reversed range.
func (w *world) query() (q Query) {
	keys := make([]Key, pick(w, 1, 2, 3, 2+len(w.shapes)/2))
	for i := range keys {
		keys[i] = pick(w, w.someKey, w.someKey, w.key)()
	}
	open := pick(w, 0, 0.2, 1-1/float64(1+len(w.shapes)))
	for axis := range w.shapes {
		r := Range{math.Inf(1), math.Inf(-1)}
		for _, key := range keys {
			r = r.with(key.Numbers[axis])
		}
		if w.Float64() < open {
			r.Low = math.Inf(-1)
		}
		if w.Float64() < open {
			r.High = math.Inf(1)
		}
		if w.IntN(30*len(w.shapes)) == 0 {
			r.Low, r.High = r.High, r.Low
		}
		q.Numbers = append(q.Numbers, r)
	}
	for axis := range w.texts {
		a, b := keys[0].Texts[axis], keys[len(keys)-1].Texts[axis]
		q.Texts = append(q.Texts, TextRange{pick(w, min(a, b), min(a, b), a, ""), pick(w, max(a, b), b), w.IntN(4) == 0})
	}
	return q
}

func (w *world) bruteForce(q Query) (ids []int) {
next:
	for id, key := range w.keys {
		for axis, x := range key.Numbers {
			if x < q.Numbers[axis].Low || x > q.Numbers[axis].High {
				continue next
			}
		}
		for axis, s := range key.Texts {
			if r := q.Texts[axis]; s < r.Low || s > r.High && !r.NoHigh {
				continue next
			}
		}
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return ids
}

type searchFunc func(Query, func(int) bool) error

// collect returns the first limit hits, sorted.
func collect(t *testing.T, search searchFunc, q Query, limit int) (ids []int) {
	t.Helper()
	if err := search(q, func(id int) bool { ids = append(ids, id); return len(ids) < limit }); err != nil {
		t.Error(err)
	}
	slices.Sort(ids)
	return ids
}

func checkSearch(t *testing.T, name Kind, search searchFunc, q Query, want []int) {
	t.Helper()
	if got := collect(t, search, q, math.MaxInt); !slices.Equal(got, want) {
		t.Errorf("%s: %v finds %d points, want %d", name, q, len(got), len(want))
	}
	if limit := len(want)/2 + 1; len(want) > 0 && len(collect(t, search, q, limit)) != limit {
		t.Errorf("%s: %v does not stop after %d hits", name, q, limit)
	}
}

func checkIndex(t *testing.T, ix *Index, q Query, want []int) {
	t.Helper()
	checkSearch(t, ix.Kind(), ix.Search, q, want)
	if got, err := ix.Count(q); err != nil || got != len(want) {
		t.Errorf("%s: %v counts %d (%v), want %d", ix.Kind(), q, got, err, len(want))
	}
}

func build(t *testing.T, p Points, kind Kind) *Index {
	t.Helper()
	ix, err := New(t.Context(), p, Options{Kind: kind})
	if err != nil {
		t.Fatal(err)
	}
	return ix
}

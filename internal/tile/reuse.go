package tile

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

// A tile's markers, in its own frame, are a function of its key: the size of its core and all
// that is drawn in it and its halo, spelled out in full. The memo compares whole keys, byte for
// byte, so no collision of hashes can lend one tile the answer of another.

const (
	memoBudget = 384 << 20 // bytes; when they are used up, the memo starts afresh
	markerSize = 400       // about how many bytes a marker takes
	// sortedUpTo is the length up to which a list is sorted for a key. A longer one repeats only
	// where a whole cell does, and then comes in the same order.
	sortedUpTo = 1024
)

type memo struct {
	lock    sync.Mutex
	entries map[string]*memoEntry
	bytes   int
}

type memoEntry struct {
	once    sync.Once
	outcome outcome
}

// get returns the outcome for a key, and calls work only if no other call has done so.
func (m *memo) get(key []byte, work func() outcome) outcome {
	m.lock.Lock()
	entry := m.entries[string(key)]
	if entry == nil {
		if m.entries == nil || m.bytes > memoBudget {
			m.entries, m.bytes = map[string]*memoEntry{}, 0
		}
		entry = new(memoEntry)
		m.entries[string(key)] = entry
	}
	m.lock.Unlock()
	entry.once.Do(func() {
		entry.outcome = work()
		m.lock.Lock()
		defer m.lock.Unlock()
		m.bytes += len(key) + markerSize*len(entry.outcome.markers)
	})
	return entry.outcome
}

// classify numbers the light nodes of each source, by Node.Number. Nodes get the same number
// only if they draw the same, whatever their names and sources.
func classify(sources []Source) [][]int64 {
	numbers, classes := map[string]int64{}, make([][]int64, len(sources))
	var key []byte
	for s, source := range sources {
		classes[s] = make([]int64, len(source.Tree.Nodes))
		for _, node := range source.Tree.Nodes {
			if !isLight(node) {
				continue
			}
			key = appendNode(key[:0], node, source.Slots, classes[s])
			if _, seen := numbers[string(key)]; !seen {
				numbers[string(key)] = int64(len(numbers))
			}
			classes[s][node.Number] = numbers[string(key)]
		}
	}
	return classes
}

func appendNode(key []byte, node *hierarchy.Node, slots []int, classes []int64) []byte {
	key = appendNumbers(key, int64(len(node.Shapes)))
	for i := range node.Shapes {
		shape := &node.Shapes[i]
		outline := node.Outline(shape)
		key = appendBox(appendNumbers(key, int64(slots[shape.Layer]), int64(len(outline))), shape.Box)
		for _, p := range outline {
			key = appendNumbers(key, int64(p.X), int64(p.Y))
		}
	}
	for i := range node.Children {
		child := &node.Children[i]
		child.EachRun(hierarchy.Everywhere(), func(row, first, last int32) bool {
			for column := first; column <= last; column++ {
				key = appendPlacement(key, placement{child.Node, child.Member(column, row)}, classes)
			}
			return true
		})
	}
	return key
}

// appendKey spells out the content. Each list starts with its length, so no two contents read alike.
func (c *content) appendKey(key []byte, classes []int64) []byte {
	if len(c.placements) <= sortedUpTo {
		slices.SortFunc(c.placements, func(a, b placement) int {
			if s, t := a.transform, b.transform; s != t {
				return cmp.Or(cmp.Compare(s.X, t.X), cmp.Compare(s.Y, t.Y), cmp.Compare(s.Orientation, t.Orientation))
			}
			return cmp.Compare(classes[a.node.Number], classes[b.node.Number])
		})
	}
	key = appendNumbers(key, int64(len(c.placements)))
	for _, p := range c.placements {
		key = appendPlacement(key, p, classes)
	}
	sorted := c.size() <= sortedUpTo
	for slot, rects := range c.rects {
		if sorted {
			slices.SortFunc(rects, compareBoxes)
		}
		key = appendNumbers(key, int64(len(rects)), int64(len(c.rings[slot])))
		for _, box := range rects {
			key = appendBox(key, box)
		}
		for _, ring := range c.rings[slot] {
			key = appendNumbers(key, int64(len(ring)))
			for _, p := range ring {
				key = appendNumbers(key, int64(p.X), int64(p.Y))
			}
		}
	}
	return key
}

func compareBoxes(a, b layout.Box) int {
	return cmp.Or(cmp.Compare(a.MinX, b.MinX), cmp.Compare(a.MinY, b.MinY), cmp.Compare(a.MaxX, b.MaxX), cmp.Compare(a.MaxY, b.MaxY))
}

func appendPlacement(key []byte, p placement, classes []int64) []byte {
	return appendNumbers(key, classes[p.node.Number], int64(p.transform.Orientation), p.transform.X, p.transform.Y)
}

func appendBox(key []byte, b layout.Box) []byte {
	for _, v := range [4]int32{b.MinX, b.MinY, b.MaxX, b.MaxY} {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return key
}

func appendNumbers(key []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, n)
	}
	return key
}

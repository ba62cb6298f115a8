package tiling

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
)

// An array that was saved flat has no placements to cut along, so cuts follow the spacing of its shapes.

const (
	probeTiles  = 0.125 // the patch that tells whether shapes repeat weighs so many tiles
	patchTiles  = 8     // and this is the one in which the cut is chosen
	middleShare = 0.6   // of a window's length, in which a cut may lie
	phraseGaps  = 12    // so many gaps between columns name a place in the period
)

// column is the shapes that start at one coordinate along the axis that is cut.
type column struct {
	at     int64
	shapes int
	look   uint64 // equal for columns that are moved copies
}

// inRhythm returns a cut near the middle of a window, if the node's own shapes repeat there. Each column is
// named by a hash of the gaps that follow it, and the lowest name wins. That is the same phase of the period
// wherever the window lies.
func (p *planner) inRhythm(node *hierarchy.Node, window hierarchy.Box, weight float64, inX bool) (at int64, ok bool) {
	patchOf := func(tiles float64) hierarchy.Box {
		return centreOf(window, min(math.Sqrt(tiles*p.Weight/weight), middleShare))
	}
	if !repeat(p.columns(node, patchOf(probeTiles), inX)) {
		return 0, false
	}
	low, high := sides(window, inX)
	offMiddle := func(at int64) int64 { return max(2*at-low-high, low+high-2*at) }
	columns, lowest := p.columns(node, patchOf(patchTiles), inX), uint64(math.MaxUint64)
	for i := range len(columns) - phraseGaps {
		var name uint64
		for _, next := range columns[i+1 : i+1+phraseGaps] {
			name = mix(name, next.at-columns[i].at)
		}
		if name < lowest || name == lowest && offMiddle(columns[i].at) < offMiddle(at) {
			at, lowest, ok = columns[i].at, name, true
		}
	}
	return at, ok
}

func centreOf(b hierarchy.Box, share float64) hierarchy.Box {
	x, y := int64(float64(b.Width())*(1-share)/2), int64(float64(b.Height())*(1-share)/2)
	return hierarchy.Box{MinX: b.MinX + x, MinY: b.MinY + y, MaxX: b.MaxX - x, MaxY: b.MaxY - y}
}

// columns lists in order those that start strictly within a patch.
func (p *planner) columns(node *hierarchy.Node, patch hierarchy.Box, inX bool) (columns []column) {
	low, high := sides(patch, inX)
	positions := map[int64]int{}
	p.found = node.AppendShapes(p.found[:0], patch)
	for _, i := range p.found {
		box := hierarchy.Widen(node.Shapes[i].Box)
		start, end := sides(box, inX)
		if start <= low || start >= high {
			continue
		}
		position, seen := positions[start]
		if !seen {
			position, positions[start], columns = len(columns), len(columns), append(columns, column{at: start})
		}
		from, to := sides(box, !inX)
		columns[position].shapes++
		columns[position].look += mix(mix(mix(0, end-start), from), to)
	}
	slices.SortFunc(columns, func(a, b column) int { return cmp.Compare(a.at, b.at) })
	return columns
}

// repeat reports whether most shapes are in a column like an earlier one. Columns of one or two are alike by chance.
func repeat(columns []column) bool {
	seen, again, all := map[uint64]bool{}, 0, 0
	for _, c := range columns {
		if all += c.shapes; seen[c.look] && c.shapes > 2 {
			again += c.shapes
		}
		seen[c.look] = true
	}
	return 2*again > all
}

func mix(hash uint64, v int64) uint64 {
	hash = (hash + uint64(v) + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

package tiling

import (
	"cmp"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
)

// Tiles repeat only if they are cut in step with the content, so cuts follow the placements.

// mostMembers bounds the work on an array whose members are piled up. Cuts need not follow them all.
const mostMembers = 1 << 16

// eachMember visits the anchor's placements on the grid that touch a window in its frame, with
// their bounds there, if their node is wanted.
func (p *planner) eachMember(anchor *hierarchy.Instance, window hierarchy.Box, wanted func(*hierarchy.Node) bool,
	visit func(child *hierarchy.Child, column, row int32, bounds hierarchy.Box),
) {
	p.found = anchor.Node.AppendChildren(p.found[:0], window)
	for _, i := range p.found {
		child := &anchor.Node.Children[i]
		if child.Placement.Free != nil || !wanted(child.Node) {
			continue
		}
		left := mostMembers
		child.EachRun(window, func(row, first, last int32) bool {
			for column := first; column <= last && left > 0; column, left = column+1, left-1 {
				visit(child, column, row, child.Member(column, row).Box(child.Node.Bounds))
			}
			return left > 0
		})
	}
}

// member is a heavy placement that reaches into a tile, in the anchor's frame.
type member struct {
	child       *hierarchy.Child
	column, row int32
	bounds      hierarchy.Box
	weight      float64 // of the part in the tile
}

func (p *planner) heavyMembers(anchor *hierarchy.Instance, t Tile) (members []member) {
	if !anchor.Transform.OnGrid() {
		return nil
	}
	window := anchor.Inward(t.Core)
	heavy := func(n *hierarchy.Node) bool {
		return n.Weight >= p.heavy && min(n.Bounds.Width(), n.Bounds.Height()) > 4*p.Halo
	}
	p.eachMember(anchor, window, heavy, func(child *hierarchy.Child, column, row int32, bounds hierarchy.Box) {
		if weight := child.Node.Weight * bounds.Cut(window).Area() / bounds.Area(); weight >= p.heavy/2 {
			members = append(members, member{child, column, row, bounds, weight})
		}
	})
	return members
}

// splitAround takes the most central of the heaviest members, which keeps the cuts balanced. It
// cuts off what lies beside that one, and then descends into it.
func (p *planner) splitAround(anchor *hierarchy.Instance, members []member, t Tile) {
	rest := anchor.Inward(t.Core)
	offCentre := func(b hierarchy.Box) int64 {
		x, y := b.MinX+b.MaxX-rest.MinX-rest.MaxX, b.MinY+b.MaxY-rest.MinY-rest.MaxY
		return max(x, -x) + max(y, -y)
	}
	chosen := slices.MinFunc(members, func(a, b member) int {
		return cmp.Or(cmp.Compare(math.Ilogb(b.weight), math.Ilogb(a.weight)),
			cmp.Compare(offCentre(a.bounds), offCentre(b.bounds)), cmp.Compare(a.child.Index, b.child.Index))
	})
	for !chosen.bounds.Contains(rest) {
		var beside hierarchy.Box
		beside, rest = trim(rest, chosen.bounds, members)
		p.split(anchor, p.weighed(anchor.Transform.Box(beside)))
	}
	inner := anchor.Member(chosen.child, chosen.column, chosen.row)
	p.split(&inner, p.weighed(anchor.Transform.Box(rest)))
}

// trim cuts a window along the side of bounds that slices the least off other members, and of
// equal ones along that which removes the most.
func trim(window, bounds hierarchy.Box, members []member) (beside, kept hierarchy.Box) {
	least := int64(math.MaxInt64)
	consider := func(off, on hierarchy.Box) {
		var sliced int64 // whole numbers, so that the order of the members cannot matter
		for _, m := range members {
			sliced += int64(min(m.child.Node.Weight, maxWeight) * min(m.bounds.Cut(off).Area(), m.bounds.Cut(on).Area()) / m.bounds.Area())
		}
		if off.Area() > 0 && (sliced < least || sliced == least && off.Area() > beside.Area()) {
			least, beside, kept = sliced, off, on
		}
	}
	for _, inX := range [2]bool{true, false} {
		low, high := sides(bounds, inX)
		below, above := cut(window, inX, low)
		consider(below, above)
		below, above = cut(window, inX, high)
		consider(above, below)
	}
	return beside, kept
}

// nearMiddle returns the side of the heaviest placement at a window's centre, or else of shapes that repeat,
// or else the middle. In an array, tiles then start at the same phase of the period, and so repeat.
func (p *planner) nearMiddle(anchor *hierarchy.Instance, window hierarchy.Box, weight float64, inX bool) int64 {
	low, high := sides(window, inX)
	middle := low + (high-low)/2
	if !anchor.Transform.OnGrid() {
		return middle
	}
	x, y := window.MinX+window.Width()/2, window.MinY+window.Height()/2
	best, bestWeight := middle, 0.0
	everyNode := func(*hierarchy.Node) bool { return true }
	p.eachMember(anchor, hierarchy.Box{MinX: x, MinY: y, MaxX: x, MaxY: y}, everyNode,
		func(child *hierarchy.Child, _, _ int32, bounds hierarchy.Box) {
			at, _ := sides(bounds, inX)
			if weight := child.Node.Weight; at > low+(high-low)/5 && (weight > bestWeight || weight == bestWeight && at > best) {
				best, bestWeight = at, weight
			}
		})
	if bestWeight == 0 {
		if at, ok := p.inRhythm(anchor.Node, window, weight, inX); ok {
			return at
		}
	}
	return best
}

package coverage

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Gaps visits the empty places that the members of both layers enclose, other than a hole of
// one feature that nothing reaches into. All of them belong to share 0.
func (s Search) Gaps(ctx context.Context, visit func(worker int, gap *Patch)) error {
	return s.gaps(ctx, func(worker int, _ overlay.Region, gap *Patch) { visit(worker, gap) })
}

// GapsWithNeighbours is Gaps for layers from PrepareParts. A neighbour shares an edge with the gap.
func (s Search) GapsWithNeighbours(ctx context.Context, report Report) error {
	workers := make([]worker, pool.Workers(s.Jobs))
	return s.gaps(ctx, func(number int, ground overlay.Region, gap *Patch) {
		breach := Breach{Kind: "gap", A: Absent, B: Absent, Patch: *gap}
		for i, layer := range slices.Compact([]*Layer{s.A, s.B}) {
			breach.Neighbours[i] = layer.bordering(&workers[number], ground)
		}
		report(number, &breach)
	})
}

// bordering lists the rows that have an edge along one of a region's.
func (l *Layer) bordering(w *worker, ground overlay.Region) (rows []int) {
	found := map[int32]bool{}
	for _, border := range ground.Edges() {
		window := boxOf(border.From, border.To)
		for _, member := range w.near(l, window, Limit{}) {
			if found[member] {
				continue
			}
			l.figure(member, &w.first).near(window, func(e *edge) {
				if !found[member] && runsAlong(e, border) {
					found[member], rows = true, append(rows, l.row(member))
				}
			})
		}
	}
	slices.Sort(rows)
	return rows
}

// runsAlong reports whether two edges whose boxes meet share more than a point. A border that
// rounds to a point has no more to share.
func runsAlong(e *edge, border overlay.Edge) bool {
	line, a, b := border.Carrier, e.box(), boxOf(border.From, border.To)
	common := commonBox(a[:], b[:])
	return exact.Orient(line.A, line.B, e.A) == 0 && exact.Orient(line.A, line.B, e.B) == 0 &&
		(common[0] < common[2] || common[1] < common[3] || border.From == border.To)
}

func (s Search) gaps(ctx context.Context, visit func(worker int, ground overlay.Region, gap *Patch)) error {
	if !s.owns(0) {
		return nil
	}
	members := s.A.members()
	if s.B != s.A {
		members = append(members, s.B.members()...)
	}
	regions, drawn, err := s.uniteGroups(ctx, group(members, 0))
	if err != nil {
		return err
	}
	for len(regions) > 1 {
		united := make([]overlay.Region, (len(regions)+1)/2)
		regions = append(regions, overlay.Region{})
		err = s.Run(ctx, len(united), func(_, i int) error {
			united[i] = regions[2*i].Or(regions[2*i+1])
			return nil
		})
		if regions = united; err != nil {
			return err
		}
	}
	holes := regions[0].Holes()
	return s.Run(ctx, len(holes), func(worker, i int) error {
		if !drawn[keyOf(holes[i])] {
			if gap, found := s.measure(holes[i]); found {
				visit(worker, holes[i], &gap)
			}
		}
		return nil
	})
}

type member struct {
	layer  *Layer
	number int32
	corner [2]float64
}

func (l *Layer) members() []member {
	members := make([]member, l.Len())
	for i := range members {
		members[i] = member{l, int32(i), [2]float64(l.box(int32(i)))}
	}
	return members
}

// group halves the members along each axis in turn. Neighbours then come together early,
// and their shared borders vanish before the regions grow large.
func group(members []member, axis int) [][]member {
	if len(members) <= 256 {
		return [][]member{members}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.corner[axis], b.corner[axis]) })
	half := len(members) / 2
	return append(group(members[:half], 1-axis), group(members[half:], 1-axis)...)
}

// holeKey tells a feature's hole from any gap within it.
type holeKey struct {
	box  overlay.Box
	area float64
}

func keyOf(hole overlay.Region) holeKey { return holeKey{hole.Bounds(), hole.Area()} }

// uniteGroups returns the union of each group, and the holes that single features have.
func (s Search) uniteGroups(ctx context.Context, groups [][]member) ([]overlay.Region, map[holeKey]bool, error) {
	regions, keys := make([]overlay.Region, len(groups)), make([][]holeKey, pool.Workers(s.Jobs))
	err := s.Run(ctx, len(groups), func(worker, i int) error {
		var union overlay.Builder
		for _, m := range groups[i] {
			shape := m.layer.shape(m.number)
			union.AddShape(&shape.Shape)
			for _, hole := range shape.Holes() {
				keys[worker] = append(keys[worker], keyOf(hole))
			}
		}
		regions[i] = union.Region()
		return nil
	})
	drawn := map[holeKey]bool{}
	for _, key := range slices.Concat(keys...) {
		drawn[key] = true
	}
	return regions, drawn, err
}

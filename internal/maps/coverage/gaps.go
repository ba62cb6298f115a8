package coverage

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Gaps visits the empty places that the members of both layers enclose, other than a hole of
// one feature that nothing reaches into. All of them belong to share 0.
func (s Search) Gaps(ctx context.Context, visit func(worker int, gap *Patch)) error {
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
				visit(worker, &gap)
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

package coverage

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// drawn is a member of B if first is set, and otherwise of A.
type drawn struct {
	box    box
	member int32
	first  bool // it may be repeated
	repeat bool // it may be a repeat
}

// Duplicates reports each member of A that covers the same points as an earlier one, or as a
// member of B if that is another layer. It names the first of those.
func (s Search) Duplicates(ctx context.Context, report Report) error {
	var all []drawn
	for b := range int32(s.B.Len()) {
		all = append(all, drawn{box(s.B.box(b)), b, true, s.A == s.B})
	}
	for a := int32(0); s.A != s.B && int(a) < s.A.Len(); a++ {
		all = append(all, drawn{box(s.A.box(a)), a, false, true})
	}
	groups := withEqualBoxes(all)
	return s.Run(ctx, len(groups), func(worker, job int) error {
		if !s.owns(job) {
			return nil
		}
		earlier := map[digest][]int{}
		for _, d := range groups[job] {
			if err := ctx.Err(); err != nil {
				return err
			}
			row, key := s.keyOfDrawn(d)
			if d.repeat {
				if at := slices.IndexFunc(earlier[key], func(b int) bool { return s.admits(row, b) }); at >= 0 {
					report(worker, s.repeatOf(d.member, earlier[key][at]))
				}
			}
			if d.first {
				earlier[key] = append(earlier[key], row)
			}
		}
		return nil
	})
}

// withEqualBoxes returns the groups of several that have one box, each with B's members first and in order.
func withEqualBoxes(all []drawn) (groups [][]drawn) {
	slices.SortFunc(all, func(a, b drawn) int {
		switch order := slices.Compare(a.box[:], b.box[:]); {
		case order != 0 || a.first == b.first:
			return cmp.Or(order, cmp.Compare(a.member, b.member))
		case a.first:
			return -1
		}
		return 1
	})
	for from, to := 0, 0; from < len(all); from = to {
		for to < len(all) && all[to].box == all[from].box {
			to++
		}
		if to-from > 1 {
			groups = append(groups, all[from:to])
		}
	}
	return groups
}

// keyOfDrawn is the same for equal geometries that agree where the filters ask them to.
func (s Search) keyOfDrawn(d drawn) (row int, key digest) {
	layer, side := s.A, 0
	if d.first {
		layer, side = s.B, 1
	}
	feature := layer.feature(d.member)
	text := geometryOf(layout.Feature{Polygons: feature.Polygons, Lines: straightened(feature)})
	for _, f := range s.Filters {
		if f.same {
			text = binary.LittleEndian.AppendUint32(text, uint32(f.codes[side][layer.row(d.member)]))
		}
	}
	return layer.row(d.member), digestOf(text)
}

func (s Search) repeatOf(a int32, earlier int) *Breach {
	breach := &Breach{Kind: "duplicate", A: s.A.row(a), B: earlier}
	breach.Box = box(s.A.box(a))
	if ground := s.A.shape(a).Region(); !ground.Empty() {
		breach.Patch = newPatch(ground, s.Degrees)
	}
	if lines := s.A.feature(a).Lines; len(lines) > 0 {
		breach.show(lines...)
	}
	return breach
}

// straightened returns a feature's points and its longest straight segments, which are the same
// however its lines are cut, ordered or directed.
func straightened(feature *layout.Feature) (lines [][]layout.XY) {
	var f figure
	f.set(feature, Lines|Points)
	segments := make([]exact.Line, len(f.edges))
	for i, e := range f.edges {
		segments[i] = e.Line
	}
	for _, s := range merged(segments) {
		lines = append(lines, []layout.XY{s.A, s.B})
	}
	return lines
}

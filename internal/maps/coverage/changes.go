package coverage

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Version is one side of a comparison.
type Version struct {
	Table *layout.Table
	IDs   []string // of each row; nil or empty if unknown
}

// Absent stands for the old row of an added feature, and the new row of a removed one.
const Absent = -1

// Change is a feature that was added, removed or changed. Its patch is the ground that just
// one of its versions covers; if there is none, Box is that of the feature.
type Change struct {
	Old, New int
	What     []string // if it has both rows: "geometry" and the attributes, as far as they differ
	Content  string   // a digest of what the patch does not show: the id, the new values, and lines and points
	Patch
}

// Changes visits the differences between two versions of a table, in all attributes but the
// ignored one. Of the settings it uses Degrees, Run and Owns.
//
// Rows with an id are matched by it. The others are matched if they are wholly equal, then
// if they have the same geometry, and then if they alone have the same attributes.
func (s *Settings) Changes(ctx context.Context, before, after Version, ignored string, visit func(worker int, c *Change)) error {
	columns := slices.DeleteFunc(compareColumns(before.Table, after.Table), func(p columnPair) bool {
		return ignored != "" && strings.EqualFold(p.name(), ignored)
	})
	var sides [2][]record
	for i, v := range []Version{before, after} {
		sides[i] = make([]record, v.Table.Len())
		err := s.Run(ctx, (len(sides[i])+rowsPerJob-1)/rowsPerJob, func(_, job int) error {
			for row := job * rowsPerJob; row < min(len(sides[i]), (job+1)*rowsPerJob); row++ {
				sides[i][row] = newRecord(v, row, columns, i)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	changes := match(sides[0], sides[1])
	return s.Run(ctx, len(changes), func(worker, i int) error {
		if c := &changes[i]; s.owns(i) {
			s.locate(c, before.Table, after.Table)
			c.What = differences(c, before.Table, after.Table, columns)
			c.Content = contentOf(c, before, after, columns)
			visit(worker, c)
		}
		return nil
	})
}

func (s *Settings) locate(c *Change, before, after *layout.Table) {
	var ground overlay.Region
	var box [4]float64
	for i, row := range []int{c.Old, c.New} {
		if table := []*layout.Table{before, after}[i]; row != Absent {
			ground = ground.Xor(regionOf(table.Feature(row)))
			if bounds, ok := table.Bounds(row); ok {
				box = bounds
			}
		}
	}
	if c.Box = box; !ground.Empty() {
		c.Patch = newPatch(ground, s.Degrees)
	}
}

func differences(c *Change, before, after *layout.Table, columns []columnPair) (names []string) {
	if c.Old == Absent || c.New == Absent {
		return nil
	}
	if !bytes.Equal(geometryOf(before.Feature(c.Old)), geometryOf(after.Feature(c.New))) {
		names = append(names, "geometry")
	}
	for _, pair := range columns {
		if pair.value(0, c.Old) != pair.value(1, c.New) {
			names = append(names, pair.name())
		}
	}
	return names
}

func contentOf(c *Change, before, after Version, columns []columnPair) string {
	version, row := after, c.New
	if row == Absent {
		version, row = before, c.Old
	}
	var parts []string
	if version.IDs != nil && version.IDs[row] != "" {
		parts = append(parts, version.IDs[row])
	}
	for _, pair := range columns {
		if slices.Contains(c.What, pair.name()) {
			parts = append(parts, pair.name(), pair.value(1, row))
		}
	}
	if feature := version.Table.Feature(row); len(feature.Lines) > 0 {
		parts = append(parts, string(geometryOf(feature)))
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("%x", digestOf(fmt.Appendf(nil, "%q", parts)))
}

func regionOf(f layout.Feature) overlay.Region {
	shape := overlay.NewShape(f.Polygons)
	return shape.Region()
}

// match pairs the rows in rounds, each on less of their identity, and returns all but the equal.
func match(before, after []record) (changes []Change) {
	changed := func(old, new int) { changes = append(changes, Change{Old: old, New: new}) }
	before, after = pairOff(before, after, func(i identity) (identity, bool) { return i, true }, func(_, _ int) {})
	before, after = pairOff(before, after, func(i identity) (identity, bool) {
		return identity{id: i.id, geometry: i.geometry}, i.geometry != digest{}
	}, changed)
	uses := map[digest]int{}
	for _, r := range slices.Concat(before, after) {
		uses[r.attributes]++
	}
	before, after = pairOff(before, after, func(i identity) (identity, bool) {
		if i.id != "" {
			return identity{id: i.id}, true
		}
		return identity{attributes: i.attributes}, i.attributes != digest{} && uses[i.attributes] == 2
	}, changed)
	for _, r := range before {
		changed(r.row, Absent)
	}
	for _, r := range after {
		changed(Absent, r.row)
	}
	return changes
}

// pairOff pairs rows with equal keys, in the order of their tables, and returns the rest.
func pairOff(before, after []record, key func(identity) (identity, bool), paired func(old, new int)) (_, _ []record) {
	first, next := make(map[identity]int, len(after)), make([]int, len(after)) // positions, from 1
	for i, r := range slices.Backward(after) {
		if k, ok := key(r.identity); ok {
			next[i], first[k] = first[k], i+1
		}
	}
	before = slices.DeleteFunc(before, func(r record) bool {
		k, ok := key(r.identity)
		at := first[k] - 1
		if !ok || at < 0 {
			return false
		}
		paired(r.row, after[at].row)
		first[k], after[at].row = next[at], Absent
		return true
	})
	return before, slices.DeleteFunc(after, func(r record) bool { return r.row == Absent })
}

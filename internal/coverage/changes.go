package coverage

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/overlay"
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
	Patch
}

// Changes visits the differences between two versions of a table. It uses Degrees, Run and Owns.
//
// Rows with an id are matched by it. The others are matched if they are wholly equal, then
// if they have the same geometry, and then if they alone have the same attributes.
func (s *Settings) Changes(ctx context.Context, before, after Version, visit func(worker int, c *Change)) error {
	columns := compareColumns(before.Table, after.Table)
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

func regionOf(f layout.Feature) overlay.Region {
	shape := overlay.NewShape(f.Polygons)
	return shape.Region()
}

// digest is the first half of a SHA-256, or zero for no content.
type digest [16]byte

func digestOf(content []byte) digest {
	if len(content) == 0 {
		return digest{}
	}
	sum := sha256.Sum256(content)
	return digest(sum[:])
}

type identity struct {
	id                   string
	geometry, attributes digest
}

type record struct {
	identity
	row int
}

func newRecord(v Version, row int, columns []columnPair, side int) record {
	r := record{row: row}
	if v.IDs != nil {
		r.id = v.IDs[row]
	}
	var values []byte
	for i, pair := range columns {
		if value := pair.value(side, row); value != "" {
			values = append(binary.AppendUvarint(binary.AppendUvarint(values, uint64(i)), uint64(len(value))), value...)
		}
	}
	r.geometry, r.attributes = digestOf(geometryOf(v.Table.Feature(row))), digestOf(values)
	return r
}

// geometryOf spells a feature so that the order of parts, the start and winding of rings, and
// vertices in the middle of a polygon's straight edge make no difference.
func geometryOf(f layout.Feature) (text []byte) {
	spell := func(to []byte, points ...layout.XY) []byte {
		to = binary.AppendUvarint(to, uint64(len(points)))
		for _, p := range points { // adding 0 turns -0 into 0
			to = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(to, math.Float64bits(p.X+0)), math.Float64bits(p.Y+0))
		}
		return to
	}
	for _, edge := range regionOf(f).Edges() {
		text = spell(text, edge.From, edge.To)
	}
	var lines [][]byte
	for _, line := range f.Lines {
		lines = append(lines, spell([]byte{0}, line...))
	}
	if text == nil { // any polygons have collapsed, but may still move
		for _, ring := range slices.Concat(f.Polygons...) {
			lines = append(lines, spell([]byte{1}, ring...))
		}
	}
	slices.SortFunc(lines, bytes.Compare)
	return append(text, bytes.Join(lines, nil)...)
}

// columnPair is an attribute in the old table and in the new. Either may be nil.
type columnPair [2]*layout.Column

func compareColumns(before, after *layout.Table) (pairs []columnPair) {
	for i := range before.Columns {
		pairs = append(pairs, columnPair{&before.Columns[i]})
	}
	for i := range after.Columns {
		column := &after.Columns[i]
		at := slices.IndexFunc(pairs, func(p columnPair) bool { return p[1] == nil && p[0].Name == column.Name })
		if at < 0 {
			pairs = append(pairs, columnPair{1: column})
		} else {
			pairs[at][1] = column
		}
	}
	return slices.DeleteFunc(pairs, func(p columnPair) bool { // those that a reader left out
		return p[0] != nil && len(p[0].Values) != before.Len() || p[1] != nil && len(p[1].Values) != after.Len()
	})
}

// value gives each number one spelling, if both columns hold numbers.
func (p columnPair) value(side, row int) string {
	if p[side] == nil {
		return ""
	}
	text := p[side].Values[row]
	if p[0] == nil || p[1] == nil || !p[0].Numeric || !p[1].Numeric {
		return text
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return text
	}
	if whole, _, _ := strings.Cut(text, "."); math.Abs(number) >= 1<<53 && !strings.ContainsAny(text, "eE") {
		if long, ok := new(big.Int).SetString(whole, 10); ok { // a long id keeps its digits
			return long.String()
		}
	}
	return strconv.FormatFloat(number+0, 'f', -1, 64)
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

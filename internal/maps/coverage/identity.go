package coverage

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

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

func (p columnPair) name() string { return cmp.Or(p[0], p[1]).Name }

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

// value gives one spelling to each instant and truth value, which formats spell in their own ways,
// and to each number if both columns hold numbers.
func (p columnPair) value(side, row int) string {
	if p[side] == nil {
		return ""
	}
	text := p[side].Values[row]
	if p[0] == nil || p[1] == nil {
		return text
	}
	if !p[0].Numeric || !p[1].Numeric {
		if other := p[1-side]; p[side].Literal || other.Literal && !other.Numeric {
			text = plainTruth(text)
		}
		if p[0].Literal != p[1].Literal {
			text = plainJSON(text)
		}
		return plainInstant(text)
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

package collect

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result"
)

// codec turns findings into byte strings that sort in report order: by rule and top cell, on a map
// by the two features, then by box, then by all the rest. Equal findings give equal bytes.
type codec struct {
	rules  []string
	tops   []string
	topOf  map[string]int
	byPair bool
}

func newCodec(r *result.Result) *codec {
	c := &codec{tops: []string{""}, topOf: map[string]int{}, byPair: r.DBU == 0}
	for _, rule := range r.Rules {
		c.rules = append(c.rules, rule.ID)
	}
	if len(r.Tops) > 1 {
		c.tops = r.Tops
		for i, name := range r.Tops {
			c.topOf[name] = i
		}
	}
	return c
}

func (c *codec) encode(to []byte, rule int, f *result.Finding) []byte {
	to = appendOrdered(to, uint64(rule))
	if len(c.tops) > 1 {
		to = appendOrdered(to, uint64(c.topOf[f.Top]))
	}
	if c.byPair {
		to = appendOrdered(appendOrdered(to, pairKey(f.A)), pairKey(f.B))
	}
	for _, v := range f.Box {
		to = binary.BigEndian.AppendUint64(to, orderedBits(v))
	}
	to = appendFloats(to, f.Measured, f.Required, f.Area, f.AreaM2, f.Volume, f.Share)
	to = appendString(appendString(to, f.Kind), f.Cell)
	to = appendStrings(to, f.Parents)
	to = appendInt(appendFloats(to, f.CellBox[:]...), f.Line)
	to = appendStrings(appendShape(appendShape(to, f.A), f.B), f.Changed)
	to = appendString(to, f.Content)
	to = appendInt(to, len(f.Outline))
	for _, polygon := range f.Outline {
		to = appendPaths(to, polygon)
	}
	to = appendInt(to, len(f.Edges))
	for _, e := range f.Edges {
		to = appendFloats(to, e[0][0], e[0][1], e[1][0], e[1][1])
	}
	to = appendInt(appendString(appendPaths(to, f.Lines), f.Reason), len(f.Neighbours))
	for i := range f.Neighbours {
		to = appendShape(to, &f.Neighbours[i])
	}
	return to
}

func appendPaths(to []byte, paths [][][2]float64) []byte {
	to = appendInt(to, len(paths))
	for _, path := range paths {
		to = slices.Grow(appendInt(to, len(path)), 17*len(path))
		for _, p := range path {
			to = appendFloats(to, p[0], p[1])
		}
	}
	return to
}

func (d *decoder) paths() [][][2]float64 {
	paths := make([][][2]float64, d.int())
	for i := range paths {
		paths[i] = make([][2]float64, d.int())
		for p := range paths[i] {
			paths[i][p] = [2]float64{d.float(), d.float()}
		}
	}
	return paths
}

// decode overwrites f, which shares no memory with the record or its former self.
func (c *codec) decode(record []byte, f *result.Finding) (rule int) {
	in := decoder(record)
	rule = in.ordered()
	*f = result.Finding{Rule: c.rules[rule]}
	if len(c.tops) > 1 {
		f.Top = c.tops[in.ordered()]
	}
	if c.byPair {
		in.ordered()
		in.ordered()
	}
	for i := range f.Box {
		f.Box[i] = fromOrderedBits(binary.BigEndian.Uint64(in.take(8)))
	}
	f.Measured, f.Required, f.Area, f.AreaM2, f.Volume, f.Share = in.float(), in.float(), in.float(), in.float(), in.float(), in.float()
	f.Kind, f.Cell, f.Parents, f.CellBox, f.Line = in.string(), in.string(), in.strings(), in.box(), in.int()
	f.A, f.B, f.Changed, f.Content = in.shape(), in.shape(), in.strings(), in.string()
	for range in.int() {
		f.Outline = append(f.Outline, in.paths())
	}
	for range in.int() {
		f.Edges = append(f.Edges, [2][2]float64{{in.float(), in.float()}, {in.float(), in.float()}})
	}
	f.Lines, f.Reason = append(f.Lines, in.paths()...), in.string()
	for range in.int() {
		f.Neighbours = append(f.Neighbours, *in.shape())
	}
	return rule
}

// pairKey puts a finding without that feature, such as a gap, after those with one.
func pairKey(s *result.Shape) uint64 {
	if s == nil {
		return math.MaxUint64
	}
	return uint64(s.Index)
}

// appendOrdered writes a length and then the significant bytes, so that short numbers sort first.
func appendOrdered(to []byte, v uint64) []byte {
	size := (bits.Len64(v) + 7) / 8
	to = append(to, byte(size))
	return binary.BigEndian.AppendUint64(to, v<<(64-8*size))[:len(to)+size]
}

// orderedBits maps floats to integers in the same order, and -0 to the same as 0.
func orderedBits(v float64) uint64 {
	if v == 0 {
		return 1 << 63
	}
	b := math.Float64bits(v)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

func fromOrderedBits(b uint64) float64 {
	return math.Float64frombits(b ^ (uint64(int64(^b)>>63) | 1<<63))
}

// appendFloats spends one byte on a zero.
func appendFloats(to []byte, values ...float64) []byte {
	for _, v := range values {
		if v == 0 {
			to = append(to, 0)
		} else {
			to = binary.BigEndian.AppendUint64(append(to, 1), orderedBits(v))
		}
	}
	return to
}

func appendInt(to []byte, v int) []byte { return binary.AppendUvarint(to, uint64(v)) }

func appendString(to []byte, s string) []byte { return append(appendInt(to, len(s)), s...) }

func appendStrings(to []byte, all []string) []byte {
	to = appendInt(to, len(all))
	for _, s := range all {
		to = appendString(to, s)
	}
	return to
}

func appendShape(to []byte, s *result.Shape) []byte {
	if s == nil {
		return append(to, 0)
	}
	to = appendString(appendString(append(to, 1), s.Layer), s.Path)
	to = appendString(appendOrdered(to, uint64(s.Index)), s.ID)
	return appendInt(appendFloats(appendInt(to, s.Line), s.Box[:]...), s.Input)
}

// decoder is the unread rest of a record that encode wrote.
type decoder []byte

func (d *decoder) take(n int) []byte {
	head := (*d)[:n]
	*d = (*d)[n:]
	return head
}

func (d *decoder) byte() byte { return d.take(1)[0] }

func (d *decoder) ordered() int {
	v := 0
	for _, b := range d.take(int(d.byte())) {
		v = v<<8 | int(b)
	}
	return v
}

func (d *decoder) int() int {
	v, size := binary.Uvarint(*d)
	d.take(size)
	return int(v)
}

func (d *decoder) float() float64 {
	if d.byte() == 0 {
		return 0
	}
	return fromOrderedBits(binary.BigEndian.Uint64(d.take(8)))
}

func (d *decoder) string() string { return string(d.take(d.int())) }

func (d *decoder) strings() []string {
	count := d.int()
	all := slices.Grow([]string(nil), count)
	for range count {
		all = append(all, d.string())
	}
	return all
}

func (d *decoder) box() result.Box { return result.Box{d.float(), d.float(), d.float(), d.float()} }

func (d *decoder) shape() *result.Shape {
	if d.byte() == 0 {
		return nil
	}
	return &result.Shape{
		Layer: d.string(), Path: d.string(), Index: d.ordered(), ID: d.string(), Line: d.int(), Box: d.box(), Input: d.int(),
	}
}

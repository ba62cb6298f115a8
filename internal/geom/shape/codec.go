package shape

import (
	"encoding/binary"
	"errors"
	"math"
)

// AppendBytes appends the layer in a form that Decode reads. Layers with the same bytes are equal.
// The form may change with any release.
func (l *Layer) AppendBytes(dst []byte) []byte {
	words := func(values ...int32) {
		for _, v := range values {
			dst = binary.LittleEndian.AppendUint32(dst, uint32(v))
		}
	}
	edge := func(e Edge) { words(e.From.X, e.From.Y, e.To.X, e.To.Y) }
	words(int32(l.Kind), l.bounds.MinX, l.bounds.MinY, l.bounds.MaxX, l.bounds.MaxY)
	for _, spans := range [2][]span{l.vertical, l.horizontal} {
		words(int32(len(spans)))
		for _, s := range spans {
			words(s.at, s.low, s.high, s.side)
		}
	}
	words(int32(len(l.slanted)))
	for _, e := range l.slanted {
		edge(e)
	}
	words(int32(len(l.pairs)))
	for _, p := range l.pairs {
		edge(p.First)
		edge(p.Second)
		limit := math.Float64bits(p.Limit)
		words(int32(number(p.Symmetric)), int32(limit), int32(limit>>32))
	}
	words(int32(len(l.texts)))
	for _, t := range l.texts {
		words(t.At.X, t.At.Y, int32(len(t.Text)))
		dst = append(dst, t.Text...)
	}
	words(int32(len(l.raw)))
	for _, p := range l.raw {
		words(int32(1 + len(p.Holes)))
		for _, ring := range append([][]Point{p.Hull}, p.Holes...) {
			words(int32(len(ring)))
			for _, at := range ring {
				words(at.X, at.Y)
			}
		}
	}
	return dst
}

var errBytes = errors.New("these bytes are no layer")

// Decode reads what AppendBytes wrote. It notices bytes that are cut off, but not that they were changed.
func Decode(data []byte) (*Layer, error) {
	d := &decoder{data: data}
	l := &Layer{Kind: Kind(d.word()), bounds: Box{MinX: d.word(), MinY: d.word(), MaxX: d.word(), MaxY: d.word()}}
	l.vertical, l.horizontal, l.slanted = decodeList(d, d.span), decodeList(d, d.span), decodeList(d, d.edge)
	l.pairs = decodeList(d, func() Pair {
		p := Pair{First: d.edge(), Second: d.edge(), Symmetric: d.word() != 0}
		p.Limit = math.Float64frombits(uint64(uint32(d.word())) | uint64(d.word())<<32)
		return p
	})
	l.texts = decodeList(d, func() Text { return Text{At: d.point(), Text: string(d.take(int(uint32(d.word()))))} })
	l.raw = decodeList(d, func() Polygon {
		rings := decodeList(d, func() []Point { return decodeList(d, d.point) })
		if d.failed = d.failed || len(rings) == 0; d.failed {
			return Polygon{}
		}
		return Polygon{Hull: rings[0], Holes: rings[1:]}
	})
	if d.failed || len(d.data) > 0 || int(l.Kind) >= len(nothing) {
		return nil, errBytes
	}
	return l, nil
}

type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) take(count int) (taken []byte) {
	if d.failed = d.failed || count < 0 || count > len(d.data); d.failed {
		return make([]byte, 4)
	}
	taken, d.data = d.data[:count], d.data[count:]
	return taken
}

func (d *decoder) word() int32  { return int32(binary.LittleEndian.Uint32(d.take(4))) }
func (d *decoder) point() Point { return Point{X: d.word(), Y: d.word()} }
func (d *decoder) edge() Edge   { return Edge{d.point(), d.point()} }
func (d *decoder) span() span   { return span{d.word(), d.word(), d.word(), d.word()} }

func decodeList[T any](d *decoder, one func() T) (list []T) {
	for count := d.word(); count > 0 && !d.failed; count-- {
		list = append(list, one())
	}
	return list
}

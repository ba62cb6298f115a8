package engine

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/radix"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// drawing is the shapes of some sheets in a window, before they are merged. It is in a tile's frame.
type drawing struct {
	window   shape.Box
	complete bool        // there is nothing outside the window
	rects    []shape.Box // cut to the window
	placed   []placedStamp
	rings    [][]shape.Point // slanted, and whole
	tooFar   bool            // a ring does not fit in the frame

	digest digest // zero until it is asked for
}

type placedStamp struct {
	*stamp
	x, y int32
}

// drafter is one worker's scratch space for drawings.
type drafter struct {
	walker      hierarchy.Walker
	canvas      shape.Canvas
	keys, spare []uint64
	bytes       []byte
}

// draw fills d with what touches a window in the top's frame, with the origin moved to a point.
func (w *drafter) draw(d *drawing, sheets []*sheet, window hierarchy.Box, originX, originY int64) {
	*d = drawing{
		window: window.Moved(-originX, -originY).Narrow(), complete: window.Contains(boundsOf(sheets).Grown(1)),
		rects: d.rects[:0], placed: d.placed[:0],
	}
	addRect := func(b hierarchy.Box) {
		if b = b.Cut(window); b.MinX < b.MaxX && b.MinY < b.MaxY {
			d.rects = append(d.rects, b.Moved(-originX, -originY).Narrow())
		}
	}
	w.walker.Visit = func(in *hierarchy.Instance, drawn *hierarchy.Shape) bool {
		switch {
		case !in.Transform.OnGrid() || in.Node.Slanted(drawn):
			d.addRing(in.Node.AppendOutline(nil, drawn, in.Transform), originX, originY, addRect)
		case drawn.IsRect():
			addRect(in.Transform.Box(hierarchy.Widen(drawn.Box)))
		default:
			for _, r := range in.Node.Rects(drawn) {
				addRect(in.Transform.Box(hierarchy.Widen(r)))
			}
		}
		return true
	}
	for _, sheet := range sheets {
		w.walker.Enter = func(in *hierarchy.Instance) bool {
			node, t := in.Node, &in.Transform
			x, y := t.X-originX, t.Y-originY
			switch stamps := sheet.stamps[node.Number]; {
			case !t.OnGrid() || stamps == nil || x != int64(int32(x)) || y != int64(int32(y)):
				return true
			case node.Weight == 1 && len(node.Shapes) == 1 && node.Shapes[0].IsRect():
				addRect(t.Box(node.Bounds))
			default:
				d.placed = append(d.placed, placedStamp{stamps.turned(node, t.Orientation), int32(x), int32(y)})
			}
			return false
		}
		w.walker.Walk(&sheet.tree.Top, window)
	}
}

// addRing takes a ring in the top's frame.
func (d *drawing) addRing(ring []shape.Point, originX, originY int64, addRect func(hierarchy.Box)) {
	box := hierarchy.Widen(layout.BoxAround(ring))
	if rings.IsRect(ring) {
		addRect(box)
		return
	}
	d.tooFar = d.tooFar || !hierarchy.Everywhere().Contains(box.Moved(-originX, -originY))
	for i, p := range ring {
		ring[i] = shape.Point{X: int32(int64(p.X) - originX), Y: int32(int64(p.Y) - originY)}
	}
	d.rings = append(d.rings, ring)
}

// merge returns the region that a drawing covers. Its rings reach beyond the window.
func (w *drafter) merge(d *drawing) *shape.Layer {
	for _, r := range d.rects {
		w.canvas.AddBox(r)
	}
	for _, p := range d.placed {
		w.canvas.AddMoved(p.region, int64(p.x), int64(p.y), d.window)
	}
	for _, ring := range d.rings {
		w.canvas.AddRing(ring)
	}
	return w.canvas.Region()
}

// digestOf does not depend on the order in which the file lists cells and shapes.
func (w *drafter) digestOf(d *drawing) digest {
	if d.digest != (digest{}) {
		return d.digest
	}
	sortByPoint(w, d.rects, func(b *shape.Box) (x, y int32) { return b.MinX, b.MinY }, func(a, b *shape.Box) int {
		return cmp.Or(cmp.Compare(a.MaxX, b.MaxX), cmp.Compare(a.MaxY, b.MaxY))
	})
	sortByPoint(w, d.placed, func(p *placedStamp) (x, y int32) { return p.x, p.y }, func(a, b *placedStamp) int {
		return bytes.Compare(a.digest[:], b.digest[:])
	})
	slices.SortFunc(d.rings, func(a, b []shape.Point) int { return slices.CompareFunc(a, b, shape.ComparePoints) })
	data := appendBox(w.bytes[:0], d.window)
	data = appendPoint(data, int32(len(d.rects)), int32(len(d.placed)))
	data = appendFlag(data, d.complete)
	for _, r := range d.rects {
		data = appendBox(data, r)
	}
	for _, p := range d.placed {
		data = append(appendPoint(data, p.x, p.y), p.digest[:]...)
	}
	for _, ring := range d.rings {
		data = appendPoint(data, int32(len(ring)), 0)
		for _, p := range ring {
			data = appendPoint(data, p.X, p.Y)
		}
	}
	w.bytes, d.digest = data, digestOf(data)
	return d.digest
}

func appendPoint(dst []byte, x, y int32) []byte {
	return binary.LittleEndian.AppendUint64(dst, uint64(uint32(x))|uint64(uint32(y))<<32)
}

func appendFlag(dst []byte, is bool) []byte {
	if is {
		return append(dst, 1)
	}
	return append(dst, 0)
}

func appendBox(dst []byte, b shape.Box) []byte {
	return appendPoint(appendPoint(dst, b.MinX, b.MinY), b.MaxX, b.MaxY)
}

// sortByPoint puts things in an order that depends on nothing but the things: by a hash of their point,
// which a radix sort does in two rounds, and then by the point itself and the rest.
func sortByPoint[T any](w *drafter, things []T, point func(*T) (x, y int32), rest func(a, b *T) int) {
	const hashBits = 22
	packed := func(thing *T) uint64 {
		x, y := point(thing)
		return uint64(uint32(x))<<32 | uint64(uint32(y))
	}
	w.keys, w.spare = w.keys[:0], slices.Grow(w.spare[:0], len(things))[:len(things)]
	for i := range things {
		w.keys = append(w.keys, packed(&things[i])*0x9e3779b97f4a7c15>>(64-hashBits)<<32|uint64(i))
	}
	radix.Sort(w.keys, w.spare, 32, 32+hashBits)
	unsorted := slices.Clone(things)
	for first := 0; first < len(things); {
		end := first + 1
		for end < len(things) && w.keys[end]>>32 == w.keys[first]>>32 {
			end++
		}
		if end-first > 1 {
			slices.SortFunc(w.keys[first:end], func(i, j uint64) int {
				a, b := &unsorted[uint32(i)], &unsorted[uint32(j)]
				return cmp.Or(cmp.Compare(packed(a), packed(b)), rest(a, b))
			})
		}
		for ; first < end; first++ {
			things[first] = unsorted[uint32(w.keys[first])]
		}
	}
}

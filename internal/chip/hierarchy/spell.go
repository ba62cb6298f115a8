package hierarchy

import (
	"encoding/binary"
	"fmt"

	"github.com/rectcheck/rectcheck/layout"
)

// Spell hands on bytes, some at a time. Trees with the same bytes draw the same shapes.
func (t *Tree) Spell(take func([]byte)) {
	const batch = 1 << 16
	data := fmt.Appendf(make([]byte, 0, 2*batch), "%v", t.Top.Transform.Affine())
	add := func(a, b int32) {
		if data = binary.LittleEndian.AppendUint64(data, uint64(uint32(a))<<32|uint64(uint32(b))); len(data) > batch {
			take(data)
			data = data[:0]
		}
	}
	for _, node := range t.Nodes {
		add(int32(len(node.Shapes)), int32(len(node.Children)))
		add(int32(len(node.figures)), 0)
		for i := range node.Shapes {
			s := &node.Shapes[i]
			add(s.Box.MinX, s.Box.MinY)
			if add(s.Box.MaxX, s.Box.MaxY); len(node.figures) > 0 {
				add(s.figure, 0)
			}
		}
		for _, f := range node.figures {
			add(int32(len(f.outline)), 0)
			for _, p := range f.outline {
				add(p.X, p.Y)
			}
		}
		for i := range node.Children {
			p := node.Children[i].Placement
			add(p.Origin.X, p.Origin.Y)
			if add(int32(node.Children[i].Node.Number), mannerOf(p)); p.Free != nil || p.Array != nil {
				data = fmt.Appendf(data, "%v%v", p.Free, p.Array)
			}
		}
	}
	take(data)
}

// mannerOf is a number for a placement's turn and mirror, and for whether it is free or an array.
func mannerOf(p *layout.Placement) int32 {
	manner := int32(p.Quarters)
	for bit, is := range [...]bool{p.Mirror, p.Free != nil, p.Array != nil} {
		if is {
			manner |= 256 << bit
		}
	}
	return manner
}

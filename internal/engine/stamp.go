package engine

import (
	"sync"

	"github.com/zeebo/blake3"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// stampWeight is the most rectangles on one layer that a cell may hold and still be a stamp.
const stampWeight = 600

// stamp is one layer of a small rectilinear cell in one orientation, merged once for all its placements.
type stamp struct {
	once   sync.Once
	region *shape.Layer
	digest digest
}

// stamps has one for each orientation.
type stamps [8]stamp

func stampsOf(tree *hierarchy.Tree) []*stamps {
	all, slanted := make([]*stamps, len(tree.Nodes)), make([]bool, len(tree.Nodes))
	for i, node := range tree.Nodes {
		if node.Weight == 0 || node.Weight > stampWeight {
			continue
		}
		for s := range node.Shapes {
			slanted[i] = slanted[i] || node.Slanted(&node.Shapes[s])
		}
		for c := range node.Children {
			slanted[i] = slanted[i] || slanted[node.Children[c].Node.Number]
		}
		const room = 1 << 30 // for turning it without leaving 32 bits
		if !slanted[i] && !node.OffGrid && node.Uses > 1 && (hierarchy.Box{}).Grown(room).Contains(node.Bounds) {
			all[i] = new(stamps)
		}
	}
	return all
}

func (s *stamps) turned(node *hierarchy.Node, o hierarchy.Orientation) *stamp {
	made := &s[o]
	made.once.Do(func() {
		var canvas shape.Canvas
		var rects []shape.Box
		walker := hierarchy.Walker{Visit: func(in *hierarchy.Instance, drawn *hierarchy.Shape) bool {
			rects = in.Node.AppendRects(rects[:0], drawn)
			for _, r := range rects {
				canvas.AddBox(in.Transform.Box(hierarchy.Widen(r)).Narrow())
			}
			return true
		}}
		walker.Walk(&hierarchy.Instance{Node: node, Transform: hierarchy.Transform{Orientation: o}}, hierarchy.Everywhere())
		made.region = canvas.Region()
		made.digest = digestOf(made.region.AppendBytes(nil))
	})
	return made
}

// digest stands for some content. A collision would hide a violation, so the hash is a cryptographic one.
type digest [20]byte

func digestOfTree(tree *hierarchy.Tree) digest {
	h := blake3.New()
	tree.Spell(func(data []byte) { _, _ = h.Write(data) }) // a hash takes all
	return digest(h.Sum(nil))
}

func digestOf(data []byte) digest {
	sum := blake3.Sum256(data)
	return digest(sum[:len(digest{})])
}

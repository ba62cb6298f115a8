package tile

import (
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/region"
	"github.com/rectcheck/rectcheck/internal/geom/rings"
	"github.com/rectcheck/rectcheck/layout"
)

// lightWeight is the weight up to which a placement stands for its shapes in a tile's content.
const lightWeight = 2048

// content is what one source draws in a tile and its halo, in the tile's frame.
type content struct {
	rects      [][]layout.Box  // for each slot, cut to the slot's halo
	rings      [][][]region.XY // for each slot, the slanted shapes, whole
	points     []region.XY     // backs rings
	placements []placement     // light ones, whose shapes expand adds to the above
}

type placement struct {
	node      *hierarchy.Node
	transform hierarchy.Transform
}

// gatherer pulls one source's shapes into a tile.
type gatherer struct {
	content
	source   Source
	window   hierarchy.Box   // the core with the largest halo
	windows  []hierarchy.Box // for each slot
	toTop    hierarchy.Transform
	regions  *region.Workspace
	walker   hierarchy.Walker
	offGrid  hierarchy.Walker
	outline  []layout.Point
	boxes    []layout.Box
	instance hierarchy.Instance
}

func newGatherer(source Source, slots int, regions *region.Workspace) *gatherer {
	g := &gatherer{source: source, regions: regions, windows: make([]hierarchy.Box, slots)}
	g.rects, g.rings = make([][]layout.Box, slots), make([][][]region.XY, slots)
	g.walker.Visit, g.offGrid.Visit = g.addShape, g.addOffGrid
	return g
}

// gather lists the content of a core, given in the tile's frame.
func (g *gatherer) gather(p *program, core hierarchy.Box, toTop hierarchy.Transform) {
	g.window, g.toTop = core.Grown(p.halo), toTop
	g.points, g.placements = g.points[:0], g.placements[:0]
	for slot, halo := range p.slotHalos {
		g.rects[slot], g.rings[slot], g.windows[slot] = g.rects[slot][:0], g.rings[slot][:0], core.Grown(halo)
		if halo == 0 {
			g.windows[slot] = hierarchy.Nowhere()
		}
	}
	top := &g.source.Tree.Top
	if !top.Transform.OnGrid() {
		g.offGrid.Walk(top, toTop.Box(g.window))
		return
	}
	g.instance = hierarchy.Instance{Node: top.Node, Transform: toTop.Inverse()}
	g.walker.Enter = g.enter
	g.walker.Walk(&g.instance, g.window)
}

func (g *gatherer) enter(in *hierarchy.Instance) bool {
	if !in.Transform.OnGrid() {
		// Vertices are rounded in the top's frame, or the rounding would depend on the tile.
		parent := hierarchy.Instance{Transform: g.toTop.After(in.Parent.Transform)}
		inTop := parent.Member(in.Child, in.Column, in.Row)
		g.offGrid.Walk(&inTop, g.toTop.Box(g.window))
		return false
	}
	if isLight(in.Node) {
		g.placements = append(g.placements, placement{in.Node, in.Transform})
		return false
	}
	return true
}

func isLight(node *hierarchy.Node) bool { return node.Weight <= lightWeight && !node.OffGrid }

// expand adds the shapes of the light placements.
func (g *gatherer) expand() {
	g.walker.Enter = nil
	for _, p := range g.placements {
		g.instance = hierarchy.Instance{Node: p.node, Transform: p.transform}
		g.walker.Walk(&g.instance, g.window)
	}
}

func (g *gatherer) addShape(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
	slot, box := g.source.Slots[shape.Layer], in.Transform.Box(hierarchy.Widen(shape.Box))
	switch {
	case shape.IsRect():
		g.addRect(slot, box)
	case !box.Touches(g.windows[slot]):
	case in.Node.Slanted(shape):
		g.addRing(slot, in.Node.Outline(shape), in.Transform)
	default:
		g.addRects(slot, in.Node.Rects(shape), in.Transform)
	}
	return true
}

func (g *gatherer) addOffGrid(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
	slot, toTile := g.source.Slots[shape.Layer], g.toTop.Inverse()
	g.outline = in.Node.AppendOutline(g.outline[:0], shape, in.Transform)
	if rings.Rectilinear(g.outline) {
		g.boxes = g.regions.AppendRects(g.boxes[:0], g.outline)
		g.addRects(slot, g.boxes, toTile)
	} else if !g.windows[slot].Empty() {
		g.addRing(slot, g.outline, toTile)
	}
	return true
}

func (g *gatherer) addRect(slot int, box hierarchy.Box) {
	if b := box.Cut(g.windows[slot]); b.MinX < b.MaxX && b.MinY < b.MaxY {
		g.rects[slot] = append(g.rects[slot], layout.Box{MinX: int32(b.MinX), MinY: int32(b.MinY), MaxX: int32(b.MaxX), MaxY: int32(b.MaxY)})
	}
}

func (g *gatherer) addRects(slot int, boxes []layout.Box, t hierarchy.Transform) {
	for _, box := range boxes {
		g.addRect(slot, t.Box(hierarchy.Widen(box)))
	}
}

func (g *gatherer) addRing(slot int, ring []layout.Point, t hierarchy.Transform) {
	start := len(g.points)
	for _, p := range ring {
		x, y := t.Point(int64(p.X), int64(p.Y))
		g.points = append(g.points, region.XY{X: float64(x), Y: float64(y)})
	}
	g.rings[slot] = append(g.rings[slot], g.points[start:])
}

// size is the number of things listed.
func (c *content) size() int {
	size := len(c.points) + len(c.placements)
	for _, rects := range c.rects {
		size += len(rects)
	}
	return size
}

// Package tiling cuts a chip into units of work, in step with what repeats in it.
package tiling

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
)

// Tile is a unit of work. Cores are closed boxes that share their borders and nothing else.
type Tile struct {
	Core   hierarchy.Box // in the top's frame
	Weight float64       // about how many shapes lie in the core and its halo
}

// Cutting says how to cut a chip into tiles.
type Cutting struct {
	Halo int64 // how far the work on a tile looks past its core
	// Side, if positive, makes the tiles a square grid. Otherwise they follow the content.
	Side int64
	// Lattice, if positive, keeps each tile within one square of that side, counted from the
	// lower left corner of Within.
	Lattice   int64
	Within    *hierarchy.Box // what to cover; nil for all that lies within a halo of a shape
	KeepEmpty bool           // empty space gets tiles too, as large as they can be
	Jobs      int            // workers; 0 is one for each core
	Weight    float64        // the most that a tile should weigh, if it follows the content
	Pile      float64        // if positive, a tile that follows the content is refused above this weight

	ownLattice bool // it only stands for Side, so empty space need not follow it
}

const (
	anchorShare  = 4       // a placement gets tiles of its own from this fraction of a tile's weight on
	parts        = 6       // the chip is cut into about so many before all workers join in
	worthCutting = 1.3     // the most that two halves may weigh, over the whole
	maxSide      = 1 << 28 // leaves room for a halo in a tile's 32-bit coordinates
	maxWeight    = 50e6    // more shapes than this in one tile would exhaust memory
	maxTiles     = 4e6     // enough for some 30 billion shapes, and refused within seconds
)

// Plan cuts the trees, which share one frame, into tiles. Cuts follow the heaviest tree.
// Tiles that are close in the list are close on the chip, and the list depends on nothing but the arguments.
func Plan(ctx context.Context, trees []*hierarchy.Tree, cutting Cutting) ([]Tile, error) {
	p := planner{ctx: ctx, trees: trees, Cutting: cutting, count: new(atomic.Int64)}
	all, total, heaviest := hierarchy.Nowhere(), 0.0, &hierarchy.Tree{Top: hierarchy.Instance{Node: new(hierarchy.Node)}}
	for _, tree := range trees {
		if all, total = all.Union(tree.Bounds()), total+tree.Top.Node.Weight; tree.Top.Node.Weight > heaviest.Top.Node.Weight {
			heaviest = tree
		}
	}
	p.heavy = cutting.Weight / anchorShare * heaviest.Top.Node.Weight / max(total, 1)
	if all.Empty() && cutting.Within == nil {
		return nil, nil
	}
	if all = all.Grown(cutting.Halo + 1); cutting.Within != nil {
		all = *cutting.Within
	}
	if p.Side > 0 && p.Lattice == 0 {
		p.Lattice, p.ownLattice = p.Side, true
	}
	whole := p.weighed(all)
	p.postponeBelow = max(whole.Weight/parts, 4*cutting.Weight)
	p.split(&heaviest.Top, whole)
	return p.finish()
}

// postponed is a part of the chip that is yet to be cut.
type postponed struct {
	position int // among the tiles
	anchor   *hierarchy.Instance
	Tile
}

// finish cuts the postponed parts side by side, and puts their tiles in their places.
func (p *planner) finish() ([]Tile, error) {
	cut := make([][]Tile, len(p.later))
	if p.err == nil {
		p.err = pool.Run(p.ctx, p.Jobs, len(cut), func(_, i int) error {
			own := planner{Cutting: p.Cutting, ctx: p.ctx, trees: p.trees, heavy: p.heavy, count: p.count}
			own.split(p.later[i].anchor, p.later[i].Tile)
			cut[i] = own.tiles
			return own.err
		})
	}
	var all []Tile
	taken := 0
	for i, part := range p.later {
		all, taken = append(append(all, p.tiles[taken:part.position]...), cut[i]...), part.position
	}
	return append(all, p.tiles[taken:]...), p.err
}

type planner struct {
	Cutting
	ctx    context.Context
	trees  []*hierarchy.Tree
	heavy  float64 // the weight, in the tree that the cuts follow, of a placement that gets its own tiles
	walker hierarchy.Walker
	found  []int32
	tiles  []Tile
	err    error

	count         *atomic.Int64 // of all tiles
	postponeBelow float64       // the weight of a part that one worker cuts
	later         []postponed
}

func (p *planner) weighed(core hierarchy.Box) Tile {
	t := Tile{Core: core}
	for _, tree := range p.trees {
		t.Weight += p.walker.Weigh(&tree.Top, core.Grown(p.Halo+1))
	}
	return t
}

// split cuts a tile up. Cuts are chosen in the frame of the anchor, the deepest heavy placement
// that holds the tile, so that every placement of a cell is cut alike.
func (p *planner) split(anchor *hierarchy.Instance, t Tile) {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	if t.Weight == 0 && !p.KeepEmpty || p.err != nil {
		return
	}
	if t.Weight > p.Weight && t.Weight < p.postponeBelow {
		p.later = append(p.later, postponed{len(p.tiles), anchor, t})
		return
	}
	if low, high, ok := p.cutOnLattice(t.Core); ok && (t.Weight > 0 || !p.ownLattice) {
		p.split(anchor, p.weighed(low))
		p.split(anchor, p.weighed(high))
		return
	}
	tooWide := max(t.Core.Width(), t.Core.Height()) > maxSide
	if !tooWide && (p.Side > 0 || t.Weight <= p.Weight/anchorShare) {
		p.add(t)
		return
	}
	if members := p.heavyMembers(anchor, t); len(members) > 0 {
		p.splitAround(anchor, members, t)
	} else if !tooWide && t.Weight <= p.Weight || !p.halve(anchor, t, tooWide) {
		p.add(t)
	}
}

func (p *planner) add(t Tile) {
	switch {
	case t.Weight > maxWeight || p.Pile > 0 && t.Weight > p.Pile && p.Side == 0:
		p.err = fmt.Errorf("about %.0f shapes fall into one tile, which is too many: the tile or a rule's distance is too large, or the shapes are piled up", t.Weight)
	case p.count.Add(1) > maxTiles:
		p.err = fmt.Errorf("the chip needs over %.0f tiles, which is too many: the tiles are too small", maxTiles)
	}
	p.tiles = append(p.tiles, t)
}

// cutOnLattice halves a box that spans several squares of the lattice.
func (p *planner) cutOnLattice(b hierarchy.Box) (low, high hierarchy.Box, ok bool) {
	if p.Lattice == 0 || max(b.Width(), b.Height()) <= p.Lattice {
		return low, high, false
	}
	squares := (max(b.Width(), b.Height()) + p.Lattice - 1) / p.Lattice
	inX := b.Width() >= b.Height()
	start, _ := sides(b, inX)
	low, high = cut(b, inX, start+squares/2*p.Lattice)
	return low, high, true
}

func sides(b hierarchy.Box, inX bool) (low, high int64) {
	if inX {
		return b.MinX, b.MaxX
	}
	return b.MinY, b.MaxY
}

func cut(b hierarchy.Box, inX bool, at int64) (low, high hierarchy.Box) {
	if low, high = b, b; inX {
		low.MaxX, high.MinX = at, at
	} else {
		low.MaxY, high.MinY = at, at
	}
	return low, high
}

// halve cuts a tile near its middle, unless that only repeats work in the halos.
func (p *planner) halve(anchor *hierarchy.Instance, t Tile, always bool) bool {
	frame := anchor.Transform
	if !frame.OnGrid() {
		frame = hierarchy.Transform{}
	}
	window := frame.Inverse().Box(t.Core)
	longerInX := window.Width() >= window.Height()
	for _, inX := range [2]bool{longerInX, !longerInX} {
		if low, high := sides(window, inX); high-low < 2 {
			continue
		}
		low, high := cut(window, inX, p.nearMiddle(anchor, window, t.Weight, inX))
		first, second := p.weighed(frame.Box(low)), p.weighed(frame.Box(high))
		if always || first.Weight+second.Weight <= worthCutting*t.Weight {
			p.split(anchor, first)
			p.split(anchor, second)
			return true
		}
	}
	return false
}

// Share returns the run of tiles that falls to one of count shards. Runs weigh about the same.
func Share(tiles []Tile, index, count int) (first, end int) {
	if count == 0 {
		return 0, len(tiles)
	}
	total := 0.0
	for _, t := range tiles {
		total += t.Weight
	}
	before := 0.0
	for i, t := range tiles {
		shard := min(int((before+t.Weight/2)/max(total, 1)*float64(count)), count-1)
		if shard < index {
			first = i + 1
		}
		if shard <= index {
			end = i + 1
		}
		before += t.Weight
	}
	return first, end
}

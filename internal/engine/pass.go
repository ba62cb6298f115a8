package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

const (
	tileWeight = 40000 // shapes in a tile, on all its layers
	pileWeight = 8e6   // more in a tile that cannot be cut would take gigabytes to merge
	haloShare  = 16    // the usual halo is at most about this fraction of a tile's side
	rootHalo   = 2     // shows what goes on across the border of a core
)

// pass is a way to work out some roots: tiles that cover all that they can hold.
type pass struct {
	session *Session
	store   *Store // the session's, or nil if it would not pay
	tiles   []tiling.Tile
	bounds  hierarchy.Box // of the drawn shapes
	halo    int64         // with which each drawn layer is first taken

	slanted map[*step]bool // it may have a slanted edge
	byName  map[digest]*step
	started atomic.Int64 // visits to tiles
}

// plan cuts the tiles. Of the cutting it heeds Lattice and Within.
func (s *Session) plan(ctx context.Context, roots []*step, cutting tiling.Cutting) (*pass, error) {
	p := &pass{session: s, slanted: map[*step]bool{}, byName: map[digest]*step{}}
	var all, read []*sheet
	each(roots, func(st *step) bool {
		p.byName[st.name], all = st, append(all, st.sheets...)
		return true
	})
	for _, root := range roots {
		for _, input := range root.drawn {
			read = append(read, input.sheets...)
		}
	}
	if err := s.prepare(ctx, distinct(all)); err != nil {
		return nil, err
	}
	extent, err := p.survey(ctx, roots)
	if err != nil || extent.Empty() {
		return p, err
	}
	if read = distinct(read); len(read) == 0 {
		read = distinct(all)
	}
	if err := p.cutTiles(ctx, roots, read, extent, cutting); err != nil {
		return nil, err
	}
	if s.outlasts() || s.options.Side > 0 || mayRepeat(p.tiles, read) {
		p.store = s.store
	}
	return p, nil
}

// distinct lists sheets once each, the heaviest first.
func distinct(sheets []*sheet) (once []*sheet) {
	seen := map[*sheet]bool{}
	for _, sheet := range sheets {
		if !seen[sheet] {
			seen[sheet], once = true, append(once, sheet)
		}
	}
	weight := func(s *sheet) int64 { return s.source.shapes[s.layer] }
	slices.SortStableFunc(once, func(a, b *sheet) int { return cmp.Compare(weight(b), weight(a)) })
	return once
}

// survey finds which steps may slant, and returns a box around all that the roots can hold.
func (p *pass) survey(ctx context.Context, roots []*step) (all hierarchy.Box, err error) {
	extents := map[*step]hierarchy.Box{}
	var extentOf func(st *step) hierarchy.Box
	extentOf = func(st *step) hierarchy.Box {
		if known, seen := extents[st]; seen {
			return known
		}
		extent, slanted := boundsOf(st.sheets), makesSlants(st.Node)
		for _, sheet := range st.sheets {
			slanted = slanted || sheet.tree.Slanted
		}
		growth, known := growthOf(st.Node)
		for i, input := range st.inputs {
			if known { // otherwise the step may never need that input
				extent = extent.Union(extentOf(input))
				slanted = slanted || p.slanted[input] && (i == 0 || st.Op != graph.Select)
			}
		}
		if known && !extent.Empty() {
			extent = extent.Grown(growth)
		} else if !known && (len(st.sheets) == 0 || st.Kind == shape.Texts) && err == nil {
			var whole *shape.Layer
			if whole, err = p.session.flat(ctx, st, true); err == nil && !whole.Empty() {
				extent = extent.Union(hierarchy.Widen(whole.Bounds()))
				slanted = !whole.Rectilinear() || whole.Kind > shape.Edges
			} else {
				slanted = false
			}
		}
		extents[st], p.slanted[st] = extent, slanted
		return extent
	}
	all = hierarchy.Nowhere()
	for _, root := range roots {
		all = all.Union(extentOf(root))
	}
	if err == nil && !all.Empty() && !hierarchy.Everywhere().Contains(all) {
		err = fmt.Errorf("a rule grows shapes so that %w", hierarchy.ErrRange)
	}
	return all, err
}

// cutTiles covers the shapes first, and the rest of the extent by itself. So a change of the rules, or of
// the outermost shapes, seldom moves a cut, and what a store holds stays useful.
func (p *pass) cutTiles(
	ctx context.Context,
	roots []*step,
	sheets []*sheet,
	extent hierarchy.Box,
	cutting tiling.Cutting,
) error {
	var trees []*hierarchy.Tree
	weight := 0.0
	for _, sheet := range sheets {
		trees, weight = append(trees, sheet.tree), weight+sheet.tree.Top.Node.Weight
	}
	if p.bounds = boundsOf(sheets); p.bounds.Empty() {
		p.bounds = extent
	}
	side := math.Sqrt(p.bounds.Area() * min(tileWeight/max(weight, 1), 1))
	if cutting.Side = p.session.options.Side; cutting.Side > 0 {
		side = min(side, 4*float64(cutting.Side))
	}
	p.halo = usualHalo(p.reach(roots), side)
	cutting.Halo, cutting.Weight, cutting.KeepEmpty = p.halo, tileWeight, true
	cutting.Jobs, cutting.Pile = p.session.options.Jobs, pileWeight
	var parts []hierarchy.Box
	if cutting.Within != nil {
		parts = append(parts, *cutting.Within)
	} else {
		parts = framed(roundedOutward(p.bounds), extent.Grown(1))
	}
	for _, part := range parts {
		cutting.Within = &part
		tiles, err := tiling.Plan(ctx, trees, cutting)
		if err != nil {
			return err
		}
		p.tiles = append(p.tiles, tiles...)
	}
	p.halo = min(p.halo, usualHalo(p.halo, medianSide(p.tiles)))
	return nil
}

// reach is the halo that would do for most of the work.
func (p *pass) reach(roots []*step) int64 {
	reaches := map[*step]int64{}
	var reachUnder func(st *step) int64
	reachUnder = func(st *step) int64 {
		if _, seen := reaches[st]; !seen && st.local {
			own, _ := reachOf(st.Node, p.slanted[st])
			switch st.Op {
			case graph.Select, graph.ShortOfMargin, graph.BySides, graph.Where, graph.Segments:
				own = maxHalo
			case graph.Filter:
				own += int64(min(filterOf(st.Node).Reach(), maxHalo))
			case graph.SmallVoids:
				own *= 4
			}
			for _, input := range st.inputs {
				reaches[st] = max(reaches[st], min(own+reachUnder(input), maxHalo))
			}
		}
		return reaches[st]
	}
	most := int64(0)
	for _, root := range roots {
		if most = max(most, reachUnder(root)); p.slanted[root] {
			most = maxHalo
		}
	}
	return most + rootHalo
}

// usualHalo is a power of two or one and a half of one, so that small changes leave it alone.
func usualHalo(reach int64, side float64) int64 {
	halo := max(min(reach+reach/2, int64(side/haloShare), maxHalo/4), 2*rootHalo)
	grain := int64(1) << (bits.Len64(uint64(halo)) - 2)
	return halo / grain * grain
}

// medianSide is the side of the tile in which the middle shape lies, by the size of its tile.
func medianSide(tiles []tiling.Tile) float64 {
	tiles = slices.Clone(tiles)
	slices.SortFunc(tiles, func(a, b tiling.Tile) int { return cmp.Compare(a.Core.Area(), b.Core.Area()) })
	rest := 0.0
	for _, t := range tiles {
		rest += t.Weight / 2
	}
	for _, t := range tiles {
		if rest -= t.Weight; rest <= 0 {
			return 2 * math.Sqrt(t.Core.Area())
		}
	}
	return math.Inf(1)
}

func roundedOutward(b hierarchy.Box) hierarchy.Box {
	mask := int64(1)<<max(bits.Len64(uint64(min(b.Width(), b.Height())))-5, 0) - 1
	return hierarchy.Box{
		MinX: (b.MinX - 1) &^ mask,
		MinY: (b.MinY - 1) &^ mask,
		MaxX: (b.MaxX + 1) | mask + 1,
		MaxY: (b.MaxY + 1) | mask + 1,
	}
}

// framed returns a box, and strips beside it that cover the rest of an extent.
func framed(inner, extent hierarchy.Box) []hierarchy.Box {
	all := inner.Union(extent)
	return slices.DeleteFunc([]hierarchy.Box{
		inner,
		{MinX: all.MinX, MinY: all.MinY, MaxX: all.MaxX, MaxY: inner.MinY},
		{MinX: all.MinX, MinY: inner.MaxY, MaxX: all.MaxX, MaxY: all.MaxY},
		{MinX: all.MinX, MinY: inner.MinY, MaxX: inner.MinX, MaxY: inner.MaxY},
		{MinX: inner.MaxX, MinY: inner.MinY, MaxX: all.MaxX, MaxY: inner.MaxY},
	}, func(b hierarchy.Box) bool { return b.Area() == 0 })
}

// all numbers the tiles.
func (p *pass) all() []int {
	numbers := make([]int, len(p.tiles))
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// run visits some tiles on the worker pool.
func (p *pass) run(
	ctx context.Context,
	numbers []int,
	progress func(done, total int),
	visit func(t *tile, number int) error,
) error {
	workers := make([]*tile, pool.Workers(p.session.options.Jobs))
	var lock sync.Mutex
	done := 0
	return pool.Run(ctx, len(workers), len(numbers), func(worker, job int) error {
		if workers[worker] == nil {
			workers[worker] = p.newTile(ctx, worker, len(workers))
		}
		t := workers[worker]
		p.started.Add(1)
		t.start(p.tiles[numbers[job]].Core)
		err := visit(t, numbers[job])
		if progress != nil {
			lock.Lock()
			defer lock.Unlock()
			done++
			progress(done, len(numbers))
		}
		return cmp.Or(t.err, err)
	})
}

// Package overlaps finds the shapes of a chip that overlap as drawn, across all placements.
package overlaps

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/quantity"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// chipOverlaps is a search for overlaps in one chip, or between two.
type chipOverlaps struct {
	options  *request.OverlapOptions
	files    []*layout.File
	pairs    []overlapLayers
	out      *collect.Collector
	drawn    map[[2]int]bool // by file and layer: whether the search met a shape there
	absent   []string        // layers that were asked for and that a file lacks
	searched bool            // under some top cell, both layers of a pair had shapes

	grid               *layout.Chip // holds only the unit in which both files' coordinates are whole
	scales             [2]int64     // for each file, the steps of that grid in one of its own
	minArea, tolerance float64      // in grid steps
	filter             *where.Filter
	index              boxindex.Kind
}

// overlapLayers is a layer whose shapes are paired with those of another, or with each other.
type overlapLayers struct {
	rule          int
	first, second int // indexes into Chip.Layers; second is of the second file if there are two
}

// Find finds the overlaps within one chip, or between two if other is not nil.
func Find(ctx context.Context, file, other *layout.File, o *request.OverlapOptions) (*result.Result, error) {
	files := []*layout.File{file}
	if other != nil {
		files = append(files, other)
	}
	if o.Gaps || o.IDField != "" {
		return nil, fault.Errorf(fault.ErrOption, "%s is a chip, and --gaps and --id-field are for maps", file.Path)
	}
	s, err := newChipOverlaps(files, o)
	if err != nil {
		return nil, err
	}
	tops, err := s.tops()
	if err != nil {
		return nil, err
	}
	r := result.New("overlaps", files...)
	r.Partial = len(o.Layers) > 0 || o.Against != "" || len(o.Where) > 0
	r.DBU, r.Tops = s.grid.DBU, slices.Sorted(maps.Keys(tops))
	if r.Rules, err = s.chooseLayers(); err != nil {
		return nil, err
	}
	c := collect.New(r, &o.Options)
	defer c.Discard()
	if err := s.collect(ctx, c); err != nil {
		return nil, err
	}
	if err := s.noteEmptyLayers(); err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

func newChipOverlaps(files []*layout.File, o *request.OverlapOptions) (s *chipOverlaps, err error) {
	if o.ForMaps() {
		return nil, fault.Errorf(fault.ErrOption, "%s is a chip, and ids, filters on pairs and --flat are for maps",
			files[0].Path)
	}
	s = &chipOverlaps{options: o, files: files, drawn: map[[2]int]bool{}}
	if s.scales, err = units.CommonGrid(s.sides()); err != nil {
		return nil, err
	}
	s.grid = &layout.Chip{DBU: files[0].Chip.Microns(1 / float64(s.scales[0]))}
	minArea, areaErr := quantity.ParseArea("--min-area", o.MinArea)
	tolerance, lengthErr := quantity.ParseLength("--tolerance", o.Tolerance)
	if err := cmp.Or(areaErr, lengthErr); err != nil {
		return nil, err
	}
	if minArea.Degrees || tolerance.Degrees {
		return nil, fault.Errorf(fault.ErrOption, "%s is a chip, whose lengths are not degrees", files[0].Path)
	}
	const micron = 1000 // nanometres
	s.minArea, s.tolerance = units.Of(minArea.In(micron), s.grid.SquareMicrons(1)), units.Of(tolerance.In(micron), s.grid.DBU)
	conditions, err := where.ParseAll(o.Where)
	if err == nil && len(conditions) > 0 {
		s.filter, err = where.ForShapes(conditions, s.grid)
	}
	if err == nil {
		s.index, _, err = where.ParseIndex(o.Index)
	}
	if err != nil {
		return nil, fault.Errorf(fault.ErrOption, "%w", err)
	}
	return s, nil
}

// sides gives the files that the first and the second shape of a pair come from.
func (s *chipOverlaps) sides() [2]*layout.File {
	return [2]*layout.File{s.files[0], s.files[len(s.files)-1]}
}

// tops returns, by name, the top cells to search on each side.
func (s *chipOverlaps) tops() (map[string][2]*layout.Cell, error) {
	tops, err := choose.PairTops(s.sides(), &s.options.Options)
	for _, name := range slices.Sorted(maps.Keys(tops)) {
		if tops[name][0] == nil || tops[name][1] == nil {
			return nil, fault.Errorf(fault.ErrTop, "only one of the files has the top cell %q; choose one that both have with --top", name)
		}
	}
	return tops, err
}

// collect adds the overlaps of the pairs of layers under each top cell.
func (s *chipOverlaps) collect(ctx context.Context, c *collect.Collector) error {
	s.out = c
	tops, err := s.tops()
	if err != nil {
		return err
	}
	for _, name := range c.Result.Tops {
		search := &topOverlaps{chipOverlaps: s, name: name}
		if err := search.prepare(ctx, tops[name]); err != nil {
			return err
		}
		if err := search.run(ctx); err != nil {
			return err
		}
	}
	return nil
}

// topOverlaps is the search under one top cell of each file.
type topOverlaps struct {
	*chipOverlaps
	name  string
	trees []*hierarchy.Tree
	reach int64 // how far from a tile a shape can be whose box meets it
}

func (t *topOverlaps) prepare(ctx context.Context, tops [2]*layout.Cell) error {
	defer result.AddTime(&t.out.Result.Seconds.Index, time.Now())
	for i, file := range t.files {
		tree, err := hierarchy.Build(ctx, file.Chip, tops[i],
			hierarchy.Options{Layers: t.layersFrom(i), Index: t.index, Jobs: t.options.Jobs, Scale: t.scales[i]})
		if err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
		for layer, count := range tree.Shapes {
			if count > 0 {
				t.drawn[[2]int{i, layer}] = true
			}
		}
		t.trees, t.reach = append(t.trees, tree), max(t.reach, turnedReach(tree)*t.scales[i])
	}
	for _, p := range t.pairs {
		t.searched = t.searched || t.trees[0].Shapes[p.first] > 0 && t.trees[len(t.trees)-1].Shapes[p.second] > 0
	}
	return nil
}

// turnedReach returns the diameter of the largest shape that is turned by other than right angles.
// The corners of its box in the top's frame stand out from the box that a walk knows.
func turnedReach(tree *hierarchy.Tree) int64 {
	if !tree.Top.Node.OffGrid {
		return 0
	}
	scales, turned := make([]float64, len(tree.Nodes)), make([]bool, len(tree.Nodes))
	scales[tree.Top.Node.Number] = 1
	reach := 0.0
	for i, node := range slices.Backward(tree.Nodes) {
		for _, child := range node.Children {
			free, below := cmp.Or(child.Placement.Free, &layout.Free{Scale: 1}), child.Node.Number
			scales[below] = max(scales[below], scales[i]*math.Abs(free.Scale))
			turned[below] = turned[below] || turned[i] || math.Mod(free.Degrees, 90) != 0
		}
		for s := 0; s < len(node.Shapes) && turned[i]; s++ {
			box := hierarchy.Widen(node.Shapes[s].Box)
			reach = max(reach, scales[i]*math.Hypot(float64(box.Width()), float64(box.Height())))
		}
	}
	return int64(min(math.Ceil(reach), 1<<33))
}

func (t *topOverlaps) run(ctx context.Context) error {
	defer result.AddTime(&t.out.Result.Seconds.Search, time.Now())
	const tileWeight = 12000 // shapes that fit in the processor's second-level cache
	cutting := tiling.Cutting{Halo: t.reach + 1, Side: units.TileSide(&t.options.Options, t.grid.DBU), Weight: tileWeight}
	cutting.Jobs = t.options.Jobs
	tiles, err := tiling.Plan(ctx, t.trees, cutting)
	if err != nil {
		return fmt.Errorf("%s: %w", t.files[0].Path, err)
	}
	workers := make([]*overlapWorker, t.options.Workers())
	return t.options.Run(ctx, len(tiles), func(worker, job int) error {
		if !t.options.Shard.Owns(job) {
			return nil
		}
		if workers[worker] == nil {
			workers[worker] = newOverlapWorker(t, t.out.Batch(worker))
		}
		return workers[worker].search(ctx, tiles[job].Core)
	})
}

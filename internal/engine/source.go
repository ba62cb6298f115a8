package engine

import (
	"context"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/layout"
)

// Source is a top cell of a chip.
type Source struct {
	Chip  *layout.Chip
	Top   *layout.Cell
	Scale int64 // if above 1, the session's frame is this many times as fine as the chip's grid
}

type source struct {
	Source
	skeleton       *hierarchy.Skeleton
	shapes, labels []int64
	sheets         []sheet
}

// sheet is one drawn layer of a source. It is indexed when it is first needed.
type sheet struct {
	source *source
	layer  int

	once   sync.Once
	err    error
	tree   *hierarchy.Tree
	stamps []*stamps // for each node of the tree; nil for one that is walked into
	digest digest    // of the tree, if the store outlasts the session

	drawnOnce sync.Once
	drawn     *hierarchy.Tree
}

// asDrawn returns a tree that keeps every placement, or nil if the sheet is out of range.
func (s *sheet) asDrawn(index boxindex.Kind) *hierarchy.Tree {
	s.drawnOnce.Do(func() {
		what := hierarchy.Options{Layers: []int{s.layer}, Index: index, Jobs: 1, Scale: s.source.Scale}
		s.drawn, _ = s.source.skeleton.Build(context.Background(), what) // a rule that needs the sheet reports that
	})
	return s.drawn
}

// AddSource returns the number by which a node's Params.Source names the source.
func (s *Session) AddSource(_ context.Context, added Source) (int, error) {
	skeleton, err := hierarchy.NewSkeleton(added.Chip, added.Top)
	if err != nil {
		return 0, err
	}
	made := &source{Source: added, skeleton: skeleton, sheets: make([]sheet, len(added.Chip.Layers))}
	made.shapes, made.labels = skeleton.Counts()
	for layer := range made.sheets {
		made.sheets[layer].source, made.sheets[layer].layer = made, layer
	}
	s.sources = append(s.sources, made)
	return len(s.sources) - 1, nil
}

// Drawn is the flat number of shapes on a layer, given by its position in the chip.
func (s *Session) Drawn(source, layer int) int64 { return s.sources[source].shapes[layer] }

// Labels is the same for labels.
func (s *Session) Labels(source, layer int) int64 { return s.sources[source].labels[layer] }

// Bounds is the box around the shapes on some layers of a source.
// Above a placement that is scaled or turned off the axes it is a little too large.
func (s *Session) Bounds(ctx context.Context, source int, layers []int) (hierarchy.Box, error) {
	sheets := s.sources[source].drawnOf(layers)
	if err := s.prepare(ctx, sheets); err != nil {
		return hierarchy.Box{}, err
	}
	return boundsOf(sheets), nil
}

func (s *source) drawnOf(layers []int) (sheets []*sheet) {
	for _, layer := range layers {
		if s.shapes[layer] > 0 {
			sheets = append(sheets, &s.sheets[layer])
		}
	}
	return sheets
}

func boundsOf(sheets []*sheet) hierarchy.Box {
	all := hierarchy.Nowhere()
	for _, sheet := range sheets {
		all = all.Union(sheet.tree.Bounds())
	}
	return all
}

// prepare indexes sheets side by side.
func (s *Session) prepare(ctx context.Context, sheets []*sheet) error {
	jobs := max(pool.Workers(s.options.Jobs)/max(len(sheets), 1), 1)
	return pool.Run(ctx, s.options.Jobs, len(sheets), func(_, i int) error { return s.index(ctx, sheets[i], jobs) })
}

func (s *Session) index(ctx context.Context, sheet *sheet, jobs int) error {
	sheet.once.Do(func() {
		what := hierarchy.Options{Layers: []int{sheet.layer}, Index: s.options.Index, Jobs: jobs, Dissolve: true}
		what.Scale = sheet.source.Scale
		// The tree outlives this call, so the end of ctx must not leave it half made.
		sheet.err = pool.Guard(func() (err error) {
			if sheet.tree, err = sheet.source.skeleton.Build(context.WithoutCancel(ctx), what); err != nil {
				return err
			}
			if sheet.stamps = stampsOf(sheet.tree); s.outlasts() {
				sheet.digest = digestOfTree(sheet.tree)
			}
			return nil
		})
	})
	return sheet.err
}

// Alike tells for each pair of lists of layers, one of source 0 and one of source 1, whether both
// draw the same shapes. Layers for which it says no may still cover the same area.
func (s *Session) Alike(ctx context.Context, pairs [][2][]int) ([]bool, error) {
	alike, printer := make([]bool, len(pairs)), hierarchy.NewPrinter()
	if s.options.NoReuse || s.sources[0].Scale != s.sources[1].Scale {
		return alike, nil
	}
	var candidates []int
	for i, pair := range pairs {
		a, b := s.sources[0].drawnOf(pair[0]), s.sources[1].drawnOf(pair[1])
		if len(a) == 1 && len(b) == 1 && s.Drawn(0, a[0].layer) == s.Drawn(1, b[0].layer) {
			candidates = append(candidates, i)
		}
	}
	prints := make([][2]*hierarchy.Fingerprint, len(pairs))
	err := pool.Run(ctx, s.options.Jobs, 2, func(_, side int) error {
		printOf := printer.Of(s.sources[side].skeleton)
		for _, i := range candidates {
			if f, onGrid := printOf(s.sources[side].drawnOf(pairs[i][side])[0].layer); onGrid {
				prints[i][side] = &f
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
	for i, both := range prints {
		alike[i] = both[0] != nil && both[1] != nil && *both[0] == *both[1]
	}
	return alike, err
}

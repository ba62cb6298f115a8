package drc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// overlapOptionsOf gives the search that a rule of kind "overlap" stands for.
func overlapOptionsOf(rule *deck.Rule, options *CheckOptions) *OverlapOptions {
	o := &OverlapOptions{Options: options.Options, MinArea: fmt.Sprint(rule.MinArea), Tolerance: fmt.Sprint(rule.Tolerance)}
	if rule.Layer != nil {
		o.Layers = []string{rule.Layer.Layer}
	}
	if rule.Other != nil {
		o.Against = rule.Other.Layer
	}
	return o
}

// checkOverlaps runs a deck's rules of kind "overlap" on a chip.
func checkOverlaps(ctx context.Context, c *collector, file *layout.File, d *deck.Deck, options *CheckOptions) error {
	for i := range d.Rules {
		rule := &d.Rules[i]
		if rule.Kind != deck.Overlap {
			continue
		}
		s, err := newChipOverlaps([]*layout.File{file}, overlapOptionsOf(rule, options))
		if err != nil {
			return err
		}
		for _, layer := range ruleLayers(file.Chip, rule.Layer) {
			others := []int{layer}
			if rule.Other != nil || rule.Layer != nil {
				others = ruleLayers(file.Chip, cmp.Or(rule.Other, rule.Layer))
			}
			for _, other := range others {
				if rule.Layer != nil || rule.Other == nil || !slices.Contains(others, layer) {
					s.pair(i, layer, other)
				}
			}
		}
		if err := s.collect(ctx, c); err != nil {
			return err
		}
		if rule.Layer == nil && rule.Other == nil {
			if err := s.noteEmptyLayers(); err != nil {
				return err
			}
		}
	}
	return nil
}

// ruleLayers is layersOf, or all layers for a rule that names none.
func ruleLayers(chip *layout.Chip, input *deck.Expr) []int {
	if input != nil {
		return layersOf(chip, input)
	}
	all, _ := layersNamed(&layout.File{Chip: chip}, nil) // only a name can be unknown
	return all
}

func checkMap(ctx context.Context, file *layout.File, d *deck.Deck, r *Result, options *CheckOptions) (*Result, error) {
	searches := make([]*mapSearch, len(d.Rules))
	for i := range d.Rules {
		rule := &d.Rules[i]
		if rule.Kind != deck.Overlap {
			return nil, errorOf(ErrOption, "%s is a map, on which only rules of kind overlap can run; rule %q of %s is of kind %s",
				file.Path, rule.ID, d.Name, rule.Kind)
		}
		o := overlapOptionsOf(rule, options)
		o.IDField = options.IDField
		var err error
		if searches[i], err = newMapSearch(ctx, r, file, nil, o); err != nil {
			return nil, fmt.Errorf("rule %q: %w", rule.ID, err)
		}
	}
	c := newCollector(r, &options.Options)
	defer c.discard()
	for rule, search := range searches {
		for _, pair := range search.pairs {
			if err := search.collect(ctx, c, rule, pair); err != nil {
				return nil, err
			}
		}
	}
	return c.finish(ctx)
}

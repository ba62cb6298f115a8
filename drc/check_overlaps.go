package drc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/rules/deck"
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
		s.pairForRule(i, rule)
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

// pairForRule adds the layers that a rule pairs. One that names no layer takes each: on its own,
// or against the rule's other layer.
func (s *chipOverlaps) pairForRule(position int, rule *deck.Rule) {
	chip := s.files[0].Chip
	layers, _ := layersNamed(s.files[0], nil) // only a name can be unknown
	var others []int
	if against := cmp.Or(rule.Other, rule.Layer); against != nil {
		others = layersOf(chip, against)
	}
	if rule.Layer != nil {
		layers = layersOf(chip, rule.Layer)
	} else {
		layers = slices.DeleteFunc(layers, func(layer int) bool { return slices.Contains(others, layer) })
	}
	for _, layer := range layers {
		if rule.Layer == nil && rule.Other == nil {
			s.pair(position, layer, layer)
		}
		for _, other := range others {
			s.pair(position, layer, other)
		}
	}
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

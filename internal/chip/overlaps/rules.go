package overlaps

import (
	"cmp"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// Rules runs a deck's rules of kind "overlap" on a chip, and reports whether any had shapes to pair.
func Rules(
	ctx context.Context, c *collect.Collector, file *layout.File, d *deck.Deck, options *request.CheckOptions,
) (searched bool, err error) {
	for i := range d.Rules {
		rule := &d.Rules[i]
		if rule.Kind != deck.Overlap {
			continue
		}
		s, err := newChipOverlaps([]*layout.File{file}, request.OverlapOptionsOf(rule, options))
		if err != nil {
			return false, err
		}
		s.pairForRule(i, rule)
		if err := s.collect(ctx, c); err != nil {
			return false, err
		}
		searched = searched || s.searched
	}
	return searched, nil
}

// pairForRule adds the layers that a rule pairs. One that names no layer takes each: on its own,
// or against the rule's other layer.
func (s *chipOverlaps) pairForRule(position int, rule *deck.Rule) {
	chip := s.files[0].Chip
	layers, _ := choose.Layers(s.files[0], nil) // only a name can be unknown
	var others []int
	if against := cmp.Or(rule.Other, rule.Layer); against != nil {
		others = choose.LayersOf(chip, against)
	}
	if rule.Layer != nil {
		layers = choose.LayersOf(chip, rule.Layer)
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

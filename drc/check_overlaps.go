package drc

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// checkOverlaps runs a deck's rules of kind "overlap".
func checkOverlaps(_ context.Context, _ *collector, _ *layout.File, d *deck.Deck, _ *CheckOptions) error {
	for _, rule := range d.Rules {
		if rule.Kind == deck.Overlap {
			return errorOf(ErrOption, "rule %q: overlap rules cannot run", rule.ID)
		}
	}
	return nil
}

func checkMap(_ context.Context, file *layout.File, _ *deck.Deck, _ *Result, _ *CheckOptions) (*Result, error) {
	return nil, errorOf(ErrOption, "%s: a map cannot be checked", file.Path)
}

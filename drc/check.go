package drc

import (
	"context"
	"io"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/chip/scripted"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/maps/mapcheck"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/rules/summary"
	"github.com/rectcheck/rectcheck/layout"
)

// CheckOptions says how to check a file.
type CheckOptions struct {
	Options

	Rules   []string // the ids of the rules to run; none means all
	IDField string   // the attribute that names a map's features

	// Others is further maps, whose tables are layers beside those of the first.
	Others []*layout.File

	Set map[string]string // a script's global variables, as KLayout's -rd gives them
	Log io.Writer         `json:"-"` // if set, gets what a script prints
}

// Check applies a deck's rules to a file. docs/map-rules.md has the kinds of rule for maps.
//
// A file on which no rule has a shape to judge is never clean: the error matches [ErrLayer].
// Nor is one on which a script runs no rule: that error matches [ErrDeck].
func Check(ctx context.Context, file *layout.File, rules *Deck, options CheckOptions) (*Result, error) {
	return checkWith(ctx, file, rules, options, nil)
}

func checkWith(ctx context.Context, file *layout.File, rules *Deck, options CheckOptions, store *engine.Store) (*Result, error) {
	o, err := requestOf[request.CheckOptions](options, &options.Options)
	if err != nil {
		return nil, err
	}
	o.Store = store
	if rules.script != nil {
		if len(o.Others) > 0 {
			return nil, fault.Errorf(fault.ErrOption, "a script checks one chip, and %s is a further file", o.Others[0].Path)
		}
		if o.Rules, err = rules.narrowed(o.Rules); err != nil {
			return nil, err
		}
		return resultOf(scripted.Check(ctx, file, rules.script, o))
	}
	if len(o.Set) > 0 {
		return nil, fault.Errorf(fault.ErrOption, "only a script has variables to set, and %s is a TOML deck", rules.Name())
	}
	chosen, r, err := summary.Start(file, rules.deck, o)
	if err != nil {
		return nil, err
	}
	if file.Chip == nil {
		return resultOf(mapcheck.Rules(ctx, file, chosen, r, o))
	}
	return resultOf(check.Rules(ctx, file, chosen, r, o))
}

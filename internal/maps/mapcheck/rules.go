package mapcheck

import (
	"context"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

func Rules(ctx context.Context, file *layout.File, d *deck.Deck, r *result.Result, options *request.CheckOptions) (*result.Result, error) {
	searches := make([]*mapSearch, len(d.Rules))
	for i := range d.Rules {
		rule := &d.Rules[i]
		if rule.Kind != deck.Overlap {
			return nil, fault.Errorf(fault.ErrOption, "%s is a map, on which only rules of kind overlap can run; rule %q of %s is of kind %s",
				file.Path, rule.ID, d.Name, rule.Kind)
		}
		o := request.OverlapOptionsOf(rule, options)
		o.IDField = options.IDField
		var err error
		if searches[i], err = newMapSearch(ctx, r, file, nil, o); err != nil {
			return nil, fmt.Errorf("rule %q: %w", rule.ID, err)
		}
	}
	c := collect.New(r, &options.Options)
	defer c.Discard()
	for rule, search := range searches {
		for _, pair := range search.pairs {
			if err := search.collect(ctx, c, rule, pair); err != nil {
				return nil, err
			}
		}
	}
	return c.Finish(ctx)
}

package check

import (
	"errors"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/result/part/fragment"
)

// JoinFragments adds the findings that parts of version 1 left in fragments.
func JoinFragments(c *collect.Collector, byShard map[int]jsontext.Value) error {
	r := c.Result
	byTop := make([][]fragment.Fragment, len(r.Tops))
	for _, shard := range slices.Sorted(maps.Keys(byShard)) {
		var lists [][]fragment.Fragment
		if len(byShard[shard]) == 0 {
			continue
		}
		if err := json.Unmarshal(byShard[shard], &lists); err != nil {
			return err
		}
		for top, fragments := range lists {
			unknown := func(f fragment.Fragment) bool { return f.Report < 0 || f.Report >= len(r.Rules) }
			if top >= len(byTop) || !(r.DBU > 0) || slices.ContainsFunc(fragments, unknown) {
				return errors.New("a fragment of a marker names an unknown rule or cell")
			}
			byTop[top] = append(byTop[top], fragments...)
		}
	}
	for top, fragments := range byTop {
		if err := fragment.Join(fragments, func(f *fragment.Finding) { addJoined(c, r.Tops[top], f) }); err != nil {
			return err
		}
	}
	return nil
}

func addJoined(c *collect.Collector, top string, joined *fragment.Finding) {
	f := result.Finding{Top: top, Kind: joined.Label}
	setPlace(&f, c.Result.DBU, joined.Box, engine.Place{Cells: joined.Cells, Inward: joined.Inward, Line: joined.Line})
	setMeasure(&f, c.Result, joined.Report, joined.Measured, joined.Limit)
	c.Batch(0).Add(joined.Report, &f)
}

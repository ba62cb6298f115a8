package check

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

// tiledRun drives the rule engine for a check or a diff, and hands its findings to a collector.
type tiledRun struct {
	collector *collect.Collector
	path      string            // names the input in errors
	fragments [][]tile.Fragment // of a shard, for each top cell
}

// prepare indexes some layers of a top cell, or all if layers is nil. Their slots are their
// positions in the list.
func (t *tiledRun) prepare(ctx context.Context, file *layout.File, top *layout.Cell, layers []int, scale int64) (tile.Source, error) {
	defer result.AddTime(&t.collector.Result.Seconds.Index, time.Now())
	return prepareSource(ctx, file, top, t.collector.Options, hierarchy.Options{Layers: layers, Scale: scale})
}

func prepareSource(ctx context.Context, file *layout.File, top *layout.Cell, o *request.Options, what hierarchy.Options) (source tile.Source, err error) {
	if what.Index, err = boxindex.ParseKind(o.Index); err != nil {
		return source, fault.Errorf(fault.ErrOption, "%w", err)
	}
	what.Jobs = o.Jobs
	if source.Tree, err = hierarchy.Build(ctx, file.Chip, top, what); err != nil {
		return source, fmt.Errorf("%s: %w", file.Path, err)
	}
	source.Slots = slices.Repeat([]int{-1}, len(file.Chip.Layers))
	for slot, layer := range what.Layers {
		source.Slots[layer] = slot
	}
	return source, nil
}

func newJob(o *request.Options, dbu float64, sources ...tile.Source) *tile.Job {
	index, _ := boxindex.ParseKind(o.Index) // the sources were prepared with it
	job := &tile.Job{Sources: sources, Jobs: o.Jobs, Index: index, NoReuse: o.NoReuse, Progress: o.Progress}
	job.Side = units.TileSide(o, dbu)
	return job
}

func (t *tiledRun) job(sources ...tile.Source) *tile.Job {
	return newJob(t.collector.Options, t.collector.Result.DBU, sources...)
}

// find runs rules on one top cell.
func (t *tiledRun) find(ctx context.Context, top string, rules []tile.Rule, sources ...tile.Source) error {
	c := t.collector
	defer result.AddTime(&c.Result.Seconds.Search, time.Now())
	job := t.job(sources...)
	job.Rules, job.Shard, job.Shards, job.NoCells = rules, c.Options.Shard.Index, c.Options.Shard.Count, c.CountsOnly()
	fragments, err := job.Run(ctx, func(worker int, f *tile.Finding) { addTiled(c.Batch(worker), c.Result, top, f) })
	t.fragments = append(t.fragments, fragments)
	return t.failure(err)
}

func (t *tiledRun) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", t.path, err)
}

func (t *tiledRun) finish(ctx context.Context) (_ *result.Result, err error) {
	c := t.collector
	if c.Options.Shard.Count > 0 {
		if c.Result.Part.Fragments, err = json.Marshal(t.fragments); err != nil {
			return nil, err
		}
	}
	return c.Finish(ctx)
}

// JoinFragments adds the findings that cross the borders between shards.
func JoinFragments(c *collect.Collector, byShard map[int]jsontext.Value) error {
	r := c.Result
	byTop := make([][]tile.Fragment, len(r.Tops))
	for _, shard := range slices.Sorted(maps.Keys(byShard)) {
		var lists [][]tile.Fragment
		if len(byShard[shard]) == 0 {
			continue
		}
		if err := json.Unmarshal(byShard[shard], &lists); err != nil {
			return err
		}
		for top, fragments := range lists {
			unknown := func(f tile.Fragment) bool { return f.Report < 0 || f.Report >= len(r.Rules) }
			if top >= len(byTop) || !(r.DBU > 0) || slices.ContainsFunc(fragments, unknown) {
				return errors.New("a fragment of a marker names an unknown rule or cell")
			}
			byTop[top] = append(byTop[top], fragments...)
		}
	}
	for top, fragments := range byTop {
		if err := tile.Join(fragments, func(f *tile.Finding) { addTiled(c.Batch(0), r, r.Tops[top], f) }); err != nil {
			return err
		}
	}
	return nil
}

// addTiled converts a finding of the engine to µm.
func addTiled(to *collect.Batch, r *result.Result, top string, f *tile.Finding) {
	grid := &layout.Chip{DBU: r.DBU}
	found := result.Finding{Top: top, Cell: top, Kind: f.Label, Line: f.Line, Box: units.InMicrons(grid, f.Box), CellBox: units.InMicrons(grid, f.CellBox)}
	if last := len(f.Cells) - 1; last >= 0 {
		found.Cell, found.Parents = f.Cells[last], append([]string{top}, f.Cells[:last]...)
	}
	switch rule := &r.Rules[f.Report]; {
	case rule.Kind == "diff":
		found.Area = grid.SquareMicrons(f.Measured)
	case rule.Unit == "µm²":
		found.Measured, found.Required = grid.SquareMicrons(f.Measured), units.Denoised(grid.SquareMicrons(f.Limit))
	case rule.Unit == "µm":
		found.Measured, found.Required = units.Denoised(grid.Microns(f.Measured)), units.Denoised(grid.Microns(f.Limit))
	default:
		found.Measured, found.Required = f.Measured, f.Limit
	}
	to.Add(f.Report, &found)
}

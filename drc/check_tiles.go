package drc

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

// tiledRun drives the rule engine for a check or a diff, and hands its findings to a collector.
type tiledRun struct {
	collector *collector
	path      string            // names the input in errors
	fragments [][]tile.Fragment // of a shard, for each top cell
}

// prepare indexes some layers of a top cell, or all if layers is nil. Their slots are their
// positions in the list.
func (t *tiledRun) prepare(ctx context.Context, file *layout.File, top *layout.Cell, layers []int, scale int64) (tile.Source, error) {
	defer addTime(&t.collector.result.Seconds.Index, time.Now())
	return prepareSource(ctx, file, top, t.collector.options, hierarchy.Options{Layers: layers, Scale: scale})
}

func prepareSource(ctx context.Context, file *layout.File, top *layout.Cell, o *Options, what hierarchy.Options) (source tile.Source, err error) {
	if what.Index, err = boxindex.ParseKind(o.Index); err != nil {
		return source, errorOf(ErrOption, "%w", err)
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

func addTime(seconds *float64, start time.Time) { *seconds += time.Since(start).Seconds() }

func newJob(o *Options, dbu float64, sources ...tile.Source) *tile.Job {
	index, _ := boxindex.ParseKind(o.Index) // the sources were prepared with it
	job := &tile.Job{Sources: sources, Jobs: o.Jobs, Index: index, NoReuse: o.NoReuse, Progress: o.Progress}
	if o.Tile > 0 {
		job.Side = int64(min(math.Ceil(inUnits(o.Tile, dbu)), math.MaxInt32))
	}
	return job
}

func (t *tiledRun) job(sources ...tile.Source) *tile.Job {
	return newJob(t.collector.options, t.collector.result.DBU, sources...)
}

// find runs rules on one top cell.
func (t *tiledRun) find(ctx context.Context, top string, rules []tile.Rule, sources ...tile.Source) error {
	c := t.collector
	defer addTime(&c.result.Seconds.Search, time.Now())
	job := t.job(sources...)
	job.Rules, job.Shard, job.Shards, job.NoCells = rules, c.options.Shard.Index, c.options.Shard.Count, c.countsOnly()
	fragments, err := job.Run(ctx, func(worker int, f *tile.Finding) { addTiled(c.batch(worker), c.result, top, f) })
	t.fragments = append(t.fragments, fragments)
	return t.failure(err)
}

func (t *tiledRun) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", t.path, err)
}

func (t *tiledRun) finish(ctx context.Context) (result *Result, err error) {
	c := t.collector
	if c.options.Shard.Count > 0 {
		if c.result.part.fragments, err = json.Marshal(t.fragments); err != nil {
			return nil, err
		}
	}
	return c.finish(ctx)
}

// joinFragments adds the findings that cross the borders between shards.
func joinFragments(c *collector, byShard map[int]jsontext.Value) error {
	r := c.result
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
		if err := tile.Join(fragments, func(f *tile.Finding) { addTiled(c.batch(0), r, r.Tops[top], f) }); err != nil {
			return err
		}
	}
	return nil
}

// addTiled converts a finding of the engine to µm.
func addTiled(to *batch, r *Result, top string, f *tile.Finding) {
	grid := &layout.Chip{DBU: r.DBU}
	found := Finding{Top: top, Cell: top, Kind: f.Label, Line: f.Line, Box: boxInMicrons(grid, f.Box), CellBox: boxInMicrons(grid, f.CellBox)}
	if last := len(f.Cells) - 1; last >= 0 {
		found.Cell, found.Parents = f.Cells[last], append([]string{top}, f.Cells[:last]...)
	}
	switch rule := &r.Rules[f.Report]; {
	case rule.Kind == "diff":
		found.Area = grid.SquareMicrons(f.Measured)
	case rule.Unit == "µm²":
		found.Measured, found.Required = grid.SquareMicrons(f.Measured), denoised(grid.SquareMicrons(f.Limit))
	case rule.Unit == "µm":
		found.Measured, found.Required = denoised(grid.Microns(f.Measured)), denoised(grid.Microns(f.Limit))
	default:
		found.Measured, found.Required = f.Measured, f.Limit
	}
	to.add(f.Report, &found)
}

func boxInMicrons(chip *layout.Chip, b hierarchy.Box) Box {
	return Box{chip.Microns(float64(b.MinX)), chip.Microns(float64(b.MinY)), chip.Microns(float64(b.MaxX)), chip.Microns(float64(b.MaxY))}
}

// denoised rounds to twelve decimal places, which undoes the noise of a conversion.
func denoised(v float64) float64 {
	if math.Abs(v) > 1000 {
		return v
	}
	return math.Round(v*1e12) / 1e12
}

// inUnits converts a length or an area. A value between two units stays there, so that it is
// not rounded toward a pass; only the noise of the division is removed.
func inUnits(value, unit float64) float64 {
	units := value / unit
	if whole := math.Round(units); math.Abs(units-whole) <= 1e-13*whole {
		return whole
	}
	return units
}

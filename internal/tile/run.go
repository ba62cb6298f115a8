package tile

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/region"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

// batchTiles is how many tiles each worker does between two joins. Only the fragments along the
// rim of the finished tiles outlast a join, which bounds memory.
const batchTiles = 128

// engine is a job being run.
type engine struct {
	*Job
	program *program
	tiles   []Tile
	workers []*worker
	classes [][]int64
	memo    memo

	evaluated atomic.Int64 // shapes in the tiles that were worked out rather than reused
	lock      sync.Mutex
	done      int
}

func (j *Job) start(ctx context.Context, cutting Cutting) (*engine, error) {
	rules := make([]int, len(j.Rules))
	for i := range rules {
		rules[i] = i
	}
	p, err := j.compile(rules, 1)
	if err != nil {
		return nil, err
	}
	e := &engine{Job: j, program: p}
	var trees []*hierarchy.Tree
	for _, source := range j.Sources {
		trees = append(trees, source.Tree)
	}
	cutting.Halo = p.halo
	if e.tiles, err = Plan(ctx, trees, cutting); err != nil {
		return nil, err
	}
	if !j.NoReuse {
		e.classes = classify(j.Sources)
	}
	e.workers = make([]*worker, pool.Workers(j.Jobs))
	return e, nil
}

// each does a run of tiles on the pool, out of total that the whole run will do.
func (e *engine) each(ctx context.Context, first, end, total int, do func(w *worker, tile int) error) error {
	return pool.Run(ctx, e.Jobs, end-first, func(worker, job int) error {
		if e.workers[worker] == nil {
			e.workers[worker] = e.newWorker(worker)
		}
		defer e.advance(total)
		return do(e.workers[worker], first+job)
	})
}

func (e *engine) advance(total int) {
	if e.Progress != nil {
		e.lock.Lock()
		defer e.lock.Unlock()
		e.done++
		e.Progress(e.done, total)
	}
}

// Run hands each finding to emit, in no set order; calls with the same worker never overlap.
// A shard also returns the fragments that reach into other shards, for Join.
//
// With two sources, the rules must find nothing where both draw the same.
func (j *Job) Run(ctx context.Context, emit func(worker int, f *Finding)) ([]Fragment, error) {
	e, err := j.start(ctx, Cutting{Side: j.Side})
	if err != nil {
		return nil, err
	}
	return e.run(ctx, emit)
}

func (e *engine) run(ctx context.Context, emit func(worker int, f *Finding)) ([]Fragment, error) {
	first, end := share(e.tiles, e.Shard, e.Shards)
	cores, holes := indexCores(e.tiles, e.Index), make([][]Fragment, len(e.Rules))
	var pending []Fragment
	var touched []int32
	for start := first; start < end; start += batchTiles * len(e.workers) {
		stop := min(start+batchTiles*len(e.workers), end)
		unfinished, err := e.batch(ctx, start, stop, end-first, emit)
		if err != nil {
			return nil, err
		}
		for _, fragments := range unfinished {
			for _, f := range fragments {
				if f.crosses {
					pending = append(pending, f)
				} else {
					holes[f.Rule] = append(holes[f.Rule], f)
				}
			}
		}
		pending = join(pending, func(f *Finding) { emit(0, f) }, func(b region.Box) bool {
			touched = cores.Append(touched[:0], []float64{b.MinX - 1, b.MinY - 1, b.MaxX + 1, b.MaxY + 1}, true)
			return int(slices.Min(touched)) >= first && int(slices.Max(touched)) < stop
		})
	}
	for rule := range holes {
		if err := e.emitOutermost(ctx, e.Rules[rule].Layer, holes[rule], emit); err != nil {
			return nil, err
		}
	}
	return pending, nil
}

// batch does a run of tiles. It returns for each the markers that it cannot judge alone.
func (e *engine) batch(ctx context.Context, first, end, total int, emit func(worker int, f *Finding)) ([][]Fragment, error) {
	unfinished := make([][]Fragment, end-first)
	return unfinished, e.each(ctx, first, end, total, func(w *worker, tile int) error {
		return w.do(e.program, &e.tiles[tile], func(marker *Fragment) {
			if !e.NoCells {
				w.locate(marker)
			}
			if marker.crosses || marker.Test == HoleArea && !e.Rules[marker.Rule].Nested {
				unfinished[tile-first] = append(unfinished[tile-first], *marker)
			} else {
				emit(w.number, marker.finding())
			}
		})
	})
}

func indexCores(tiles []Tile, kind boxindex.Kind) boxindex.Index[float64] {
	boxes := make([]float64, 0, 4*len(tiles))
	for _, t := range tiles {
		boxes = append(boxes, float64(t.Core.MinX), float64(t.Core.MinY), float64(t.Core.MaxX), float64(t.Core.MaxY))
	}
	return boxindex.Build(kind, 2, boxes, 1)
}

// Cover measures merged layers, and ignores the job's rules and shard. It calls visit from one
// goroutine, in an order that does not vary, with a layer's area in a core.
func (j *Job) Cover(ctx context.Context, layers []*Layer, cutting Cutting, visit func(layer int, core hierarchy.Box, area float64)) error {
	e, err := j.survey(ctx, layers, cutting)
	if err != nil {
		return err
	}
	areas := make([]float64, len(e.tiles)*len(layers))
	err = e.each(ctx, 0, len(e.tiles), len(e.tiles), func(w *worker, tile int) error {
		return w.do(e.program, &e.tiles[tile], func(marker *Fragment) { areas[tile*len(layers)+marker.Rule] = marker.Area })
	})
	for i, area := range areas {
		visit(i%len(layers), e.tiles[i/len(layers)].Core, area)
	}
	return err
}

// survey starts a pass over some layers of the job's sources, in place of its rules.
func (j *Job) survey(ctx context.Context, layers []*Layer, cutting Cutting) (*engine, error) {
	job := *j
	job.Rules = nil
	for _, layer := range layers {
		job.Rules = append(job.Rules, Rule{Test: covered, Layer: layer})
	}
	return job.start(ctx, cutting)
}

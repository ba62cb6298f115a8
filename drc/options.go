package drc

import (
	"context"
	"math"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// Options is what all calls take. The zero value suits most uses.
type Options struct {
	Top     string // the cell to look at; needed if a chip has several top cells
	AllTops bool   // look at each top cell in turn

	Jobs    int     // the number of workers; 0 is one for each core
	Index   string  // the search structure; empty is the fastest for the job
	Tile    float64 // the side of a unit of work on a chip, in µm; 0 chooses one
	NoReuse bool    // work through repeated content each time it occurs
	Shard   Shard   // do only a share of the work

	CountOnly   bool // count the findings without keeping them
	MaxFindings int  // if positive, list only the first findings; the counts stay whole

	// Waivers excuse findings, beside those of a deck.
	Waivers []Waiver
	// Baseline, if set, takes the findings that it accepts out of the result.
	Baseline *Baseline
	// WriteBaseline, if set, is a file to give all findings that are not waived. A baseline
	// that is there keeps its reasons; any other file is left as it is, with an error.
	WriteBaseline string

	// Progress, if set, is told how many units of the work at hand are done. Calls come
	// one at a time, from any goroutine.
	Progress func(done, total int)
}

// Shard is share Index, from 0, of Count shares of a run. The zero value is the whole run.
type Shard struct{ Index, Count int }

const maxJobs = 4096

// validate checks the options that mean the same in every call.
func (o *Options) validate() error {
	switch {
	case o.Top != "" && o.AllTops:
		return errorOf(ErrOption, "give --top or --all-tops, not both")
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return errorOf(ErrOption, "--jobs must be from 1 to %d, not %d", maxJobs, o.Jobs)
	case !(o.Tile >= 0) || math.IsInf(o.Tile, 0):
		return errorOf(ErrOption, "--tile must be a positive length, not %g", o.Tile)
	case o.MaxFindings < 0:
		return errorOf(ErrOption, "--max-findings must be positive, not %d", o.MaxFindings)
	case o.Shard != Shard{} && (o.Shard.Index < 0 || o.Shard.Index >= o.Shard.Count):
		return errorOf(ErrOption, "--shard %d/%d does not exist: I/N needs 0 <= I < N", o.Shard.Index, o.Shard.Count)
	}
	return nil
}

// workers is the number of workers that run uses at most.
func (o *Options) workers() int { return pool.Workers(o.Jobs) }

// run is pool.Run with progress.
func (o *Options) run(ctx context.Context, jobs int, do func(worker, job int) error) error {
	if o.Progress == nil {
		return pool.Run(ctx, o.Jobs, jobs, do)
	}
	var lock sync.Mutex
	done := 0
	return pool.Run(ctx, o.Jobs, jobs, func(worker, job int) error {
		err := do(worker, job)
		lock.Lock()
		defer lock.Unlock()
		done++
		o.Progress(done, jobs)
		return err
	})
}

// owns reports whether a job falls to this shard. Jobs are dealt out like cards, so that
// neighbouring tiles, which cost about the same, go to different shards.
func (s Shard) owns(job int) bool { return s.Count == 0 || job%s.Count == s.Index }

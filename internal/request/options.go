// Package request holds the options of each call of package drc, as the engines take them.
package request

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/gate"
)

// Options is what all calls take. The zero value suits most uses.
type Options struct {
	Top     string // the cell to look at; needed if a chip has several top cells
	AllTops bool   // look at each top cell in turn

	Jobs    int          // the number of workers; 0 is one for each core
	Index   string       // the search structure; empty is the fastest for the job
	Tile    float64      // the side of a unit of work on a chip, in µm; 0 chooses one
	NoReuse bool         // work through repeated content each time it occurs
	Shard   result.Shard // do only a share of the work

	// AllowEmpty makes it a warning, and no error, if nothing holds a shape to judge.
	AllowEmpty bool

	CountOnly   bool // count the findings without keeping them
	MaxFindings int  // if positive, list only the first findings; the counts stay whole

	// Waivers excuse findings, beside those of a deck.
	Waivers []result.Waiver
	// Baseline, if set, takes the findings that it accepts out of the result.
	Baseline *gate.Baseline
	// WriteBaseline, if set, is a file to give all findings that are not waived. A baseline
	// that is there keeps its reasons; any other file is left as it is, with an error.
	WriteBaseline string

	// Progress, if set, is told how many units of the work at hand are done. Calls come
	// one at a time, from any goroutine.
	Progress func(done, total int)

	Store *engine.Store // of a drc.Checker; otherwise nil
}

// Common gives the Options within the options of any call.
func (o *Options) Common() *Options { return o }

const maxJobs = 4096

// Validate checks the options that mean the same in every call.
func (o *Options) Validate() error {
	switch {
	case o.Top != "" && o.AllTops:
		return fault.Errorf(fault.ErrOption, "give --top or --all-tops, not both")
	case o.Jobs < 0 || o.Jobs > maxJobs:
		return fault.Errorf(fault.ErrOption, "--jobs must be from 1 to %d, not %d", maxJobs, o.Jobs)
	case !(o.Tile >= 0) || math.IsInf(o.Tile, 0):
		return fault.Errorf(fault.ErrOption, "--tile must be a positive length, not %g", o.Tile)
	case o.MaxFindings < 0:
		return fault.Errorf(fault.ErrOption, "--max-findings must be positive, not %d", o.MaxFindings)
	case o.Shard != result.Shard{} && (o.Shard.Index < 0 || o.Shard.Index >= o.Shard.Count):
		return fault.Errorf(fault.ErrOption, "--shard %d/%d does not exist: I/N needs 0 <= I < N", o.Shard.Index, o.Shard.Count)
	}
	return nil
}

// RefuseEmpty is for a run that would look clean only because it had nothing to judge. It gives the
// error for that, or under AllowEmpty makes a warning of it.
func (o *Options) RefuseEmpty(r *result.Result, cause error) error {
	if o.AllowEmpty {
		r.WarnOnce(cause.Error())
		return nil
	}
	return fmt.Errorf("%w; --allow-empty lets that pass", cause)
}

// Workers is the number of workers that run uses at most.
func (o *Options) Workers() int { return pool.Workers(o.Jobs) }

// Run is pool.Run with progress.
func (o *Options) Run(ctx context.Context, jobs int, do func(worker, job int) error) error {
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

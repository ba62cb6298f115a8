// Package pool runs numbered jobs on a fixed number of workers.
package pool

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// PanicError is a panic in a job: a fault of the program, not of its input.
type PanicError struct {
	Value any
	Stack []byte
}

func (e *PanicError) Error() string {
	return fmt.Sprintf("internal error: %v\n%s", e.Value, e.Stack)
}

// Workers returns n, or the number of usable cores if n is not positive.
func Workers(n int) int {
	if n <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return n
}

// Run calls do once for each job from 0 to jobs-1, starting them in that order. Worker numbers
// are below Workers(workers) and no two calls share one at a time, so they can index scratch space.
//
// No job starts after one has failed or ctx is done. The error is that of the lowest job that
// failed, and so does not depend on the number of workers.
func Run(ctx context.Context, workers, jobs int, do func(worker, job int) error) error {
	var next atomic.Int64
	failures := make([]failure, min(Workers(workers), jobs))
	group, running := errgroup.WithContext(ctx)
	for worker := range failures {
		group.Go(func() error {
			for running.Err() == nil {
				job := int(next.Add(1) - 1)
				if job >= jobs {
					break
				}
				if err := Guard(func() error { return do(worker, job) }); err != nil {
					failures[worker] = failure{job, err}
					return err
				}
			}
			return nil
		})
	}
	if group.Wait() == nil {
		return ctx.Err()
	}
	// The group's own error is the first in time, which depends on the scheduler.
	failures = slices.DeleteFunc(failures, func(f failure) bool { return f.err == nil })
	return slices.MinFunc(failures, func(a, b failure) int { return cmp.Compare(a.job, b.job) }).err
}

// failure is the job at which a worker stopped.
type failure struct {
	job int
	err error
}

// Guard calls do and turns a panic into a *PanicError.
func Guard(do func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &PanicError{value, debug.Stack()}
		}
	}()
	return do()
}

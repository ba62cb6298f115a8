// Package pool runs numbered jobs on a fixed number of workers.
package pool

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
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
	var (
		next    atomic.Int64
		group   sync.WaitGroup
		lock    sync.Mutex
		failure error
	)
	failed := jobs
	for worker := range min(Workers(workers), jobs) {
		group.Go(func() {
			for ctx.Err() == nil {
				job := int(next.Add(1) - 1)
				if job >= jobs {
					return
				}
				if err := Guard(func() error { return do(worker, job) }); err != nil {
					next.Store(int64(jobs))
					lock.Lock()
					if job < failed {
						failed, failure = job, err
					}
					lock.Unlock()
				}
			}
		})
	}
	group.Wait()
	if failure != nil {
		return failure
	}
	return ctx.Err()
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

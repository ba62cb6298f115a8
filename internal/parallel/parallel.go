// Package parallel spreads work that cannot fail over goroutines.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Jobs returns the number of goroutines that jobs asks for: one for each CPU
// if it is not positive.
func Jobs(jobs int) int {
	if jobs <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return jobs
}

// Each runs tasks 0 to n-1 on workers 0 to jobs-1. Worker 0 is the caller.
func Each(n, jobs int, run func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < n; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var workers sync.WaitGroup
	for worker := 1; worker < min(jobs, n); worker++ {
		workers.Go(func() { work(worker) })
	}
	work(0)
	workers.Wait()
}

// Share returns the bounds of one of several even shares of n things.
func Share(n, shares, share int) (start, end int) {
	size := (n + shares - 1) / shares
	return min(n, share*size), min(n, (share+1)*size)
}

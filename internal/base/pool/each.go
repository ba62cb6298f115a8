package pool

import "context"

// Each is Run for short work that cannot fail. A panic in a job is raised again in the caller.
func Each(workers, jobs int, do func(job int)) {
	if workers == 1 {
		for job := range jobs {
			do(job)
		}
		return
	}
	err := Run(context.Background(), workers, jobs, func(_, job int) error {
		do(job)
		return nil
	})
	if err != nil {
		panic(err)
	}
}

// Shares cuts n things into even shares and does each on a worker of its own.
func Shares(shares, n int, do func(share, start, end int)) {
	size := (n + shares - 1) / shares
	Each(shares, shares, func(share int) { do(share, min(n, share*size), min(n, (share+1)*size)) })
}

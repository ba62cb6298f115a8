package main

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sys/unix"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/pointindex"
)

// scan stands for no index.
const scan pointindex.Kind = "scan"

// scanQueries is how many queries the scan answers: it takes about as long for any of them.
// Every index must find the same points for those.
const scanQueries = 20

// trial is the means for one query on one structure.
type trial struct {
	micros        float64
	nodes, points float64
	buildSeconds  float64
	memory        float64 // over that of the points' numbers
}

// visited is the papers' "nodes visited": their leaves hold one point each.
func (t trial) visited() float64 { return t.nodes + t.points }

// trials has a trial for each structure that took part.
type trials map[pointindex.Kind]trial

// threadTime is the CPU time of the calling thread, which other programs disturb less than the
// wall clock. Builds and searches of a point index run on one thread.
func threadTime() time.Duration {
	var now unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now); err != nil {
		panic(err)
	}
	return time.Duration(now.Nano())
}

type searchFunc func(pointindex.Query, func(id int) bool) error

// list answers each query once, so that none finds its own data in the cache.
// It returns the mean time and a checksum of the hits of the first queries.
func list(search searchFunc, queries []pointindex.Query) (micros float64, checksum int, err error) {
	sum := 0
	add := func(id int) bool {
		sum += id + 1
		return true
	}
	start := threadTime()
	for i, q := range queries {
		if err := search(q, add); err != nil {
			return 0, 0, err
		}
		if i < scanQueries {
			checksum = 31*checksum + sum
		}
	}
	return (threadTime() - start).Seconds() * 1e6 / float64(len(queries)), checksum, nil
}

// race tries the scan and each kind on each set of queries. Fastest is entered under both its
// own name and that of the kind it chose.
func (w *workload) race(sets [][]pointindex.Query, kinds ...pointindex.Kind) ([]trials, error) {
	results, checksums := make([]trials, len(sets)), make([]int, len(sets))
	for i, queries := range sets {
		micros, checksum, err := list(w.points.Scan, queries[:scanQueries])
		if err != nil {
			return nil, err
		}
		results[i], checksums[i] = trials{scan: {micros: micros, points: float64(w.n)}}, checksum
	}
	for _, kind := range kinds {
		if _, done := results[0][kind]; done {
			continue
		}
		index, built, err := w.build(kind)
		if err != nil {
			return nil, err
		}
		for i, queries := range sets {
			t, err := built.answer(index, queries, checksums[i])
			if err != nil {
				return nil, err
			}
			results[i][kind], results[i][index.Kind()] = t, t
		}
	}
	return results, nil
}

func (w *workload) build(kind pointindex.Kind) (index *pointindex.Index, t trial, err error) {
	index, bytes := measure.Retained(func() (index *pointindex.Index) {
		start := threadTime()
		index, err = pointindex.New(context.Background(), w.points, pointindex.Options{Kind: kind})
		t.buildSeconds = (threadTime() - start).Seconds()
		return index
	})
	t.memory = float64(bytes) / float64(8*w.n*w.dimensions())
	if err == nil && t.memory < 1 {
		err = fmt.Errorf("%s measures smaller than its own copy of the points", index.Kind())
	}
	return index, t, err
}

func (t trial) answer(index *pointindex.Index, queries []pointindex.Query, want int) (trial, error) {
	micros, checksum, err := list(index.Search, queries)
	if err != nil {
		return t, err
	}
	if t.micros = micros; checksum != want {
		return t, fmt.Errorf("%s and the scan find different points", index.Kind())
	}
	err = t.countVisits(index, queries[:min(len(queries), 100)])
	return t, err
}

func (t *trial) countVisits(index *pointindex.Index, queries []pointindex.Query) error {
	for _, q := range queries {
		work, err := index.Measure(q)
		if err != nil {
			return err
		}
		t.nodes += float64(work.Nodes) / float64(len(queries))
		t.points += float64(work.Points) / float64(len(queries))
	}
	return nil
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/tidwall/rtree"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/internal/base/pool"
)

type attempt func(set) (measure.Stats, error)

// A contender's time is that of its best attempt.
type contender struct {
	name     string
	attempts []attempt
}

func repeat(runs int, a attempt) []attempt { return slices.Repeat([]attempt{a}, runs) }

func total(s measure.Stats) float64 { return s.Seconds.Index + s.Seconds.Search }

func fastest(results []measure.Stats) measure.Stats {
	return slices.MinFunc(results, func(a, b measure.Stats) int { return cmp.Compare(total(a), total(b)) })
}

// runAll returns each contender's best result, if all the counts agree.
func runAll(contenders []contender, s set) ([]measure.Stats, error) {
	var best []measure.Stats
	for _, c := range contenders {
		var results []measure.Stats
		for _, a := range c.attempts {
			result, err := a(s)
			if err != nil {
				return nil, err
			}
			if len(best) > 0 && result.Count != best[0].Count {
				return nil, fmt.Errorf("%s counts %d, but %s counts %d", c.name, result.Count, contenders[0].name, best[0].Count)
			}
			results = append(results, result)
		}
		best = append(best, fastest(results))
	}
	return best, nil
}

func rectcheck(arguments func(set) []string, cores int, flags ...string) attempt {
	return func(s set) (stats measure.Stats, err error) {
		command := measure.Rectcheck(slices.Concat(arguments(s), flags,
			[]string{"--jobs", strconv.Itoa(cores), "--count", "--stats", "--format", "json"})...)
		command.Env = []string{"GOMAXPROCS=" + strconv.Itoa(cores)}
		_, err = command.JSON(&stats)
		return stats, err
	}
}

func compilePeers() error {
	names := []string{"boost", "cgal"}
	return pool.Run(context.Background(), 0, len(names), func(_, i int) error {
		source := measure.Root("bench", "boxes", "peers", names[i]+".cpp")
		_, err := measure.Command{Args: []string{
			"g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", source, "-o", measure.Scratch(names[i]),
		}}.Run()
		return err
	})
}

func peer(name string, arguments func(set) []string) attempt {
	return func(s set) (stats measure.Stats, err error) {
		_, err = measure.Command{Args: append([]string{measure.Scratch(name)}, arguments(s)...)}.JSON(&stats)
		return stats, err
	}
}

type tidwallTree = rtree.RTreeG[int32]

// tidwall builds a tree and times a search. The search gets a function that
// counts the boxes with a later id that share interior with a window.
func tidwall(s set, search func(tree *tidwallTree, countAfter func(low, high [2]float64, id int32))) (stats measure.Stats, _ error) {
	var tree tidwallTree
	start := time.Now()
	for i := 0; i < len(s.boxes); i += 4 {
		tree.Insert([2]float64(s.boxes[i:]), [2]float64(s.boxes[i+2:]), int32(i/4))
	}
	built := time.Now()
	search(&tree, func(low, high [2]float64, id int32) {
		tree.Search(low, high, func(hitLow, hitHigh [2]float64, hit int32) bool {
			if hit > id && hitLow[0] < high[0] && low[0] < hitHigh[0] && hitLow[1] < high[1] && low[1] < hitHigh[1] {
				stats.Count++
			}
			return true
		})
	})
	stats.Seconds.Index, stats.Seconds.Search = built.Sub(start).Seconds(), time.Since(built).Seconds()
	return stats, nil
}

func tidwallPairs(s set) (measure.Stats, error) {
	return tidwall(s, func(tree *tidwallTree, countAfter func(low, high [2]float64, id int32)) {
		tree.Scan(func(low, high [2]float64, id int32) bool {
			countAfter(low, high, id)
			return true
		})
	})
}

func tidwallWindows(s set) (measure.Stats, error) {
	return tidwall(s, func(_ *tidwallTree, countAfter func(low, high [2]float64, id int32)) {
		for window := range slices.Chunk(s.windows, 4) {
			countAfter([2]float64(window), [2]float64(window[2:]), -1)
		}
	})
}

// Boxes compares the two box indexes with CGAL, Boost and tidwall/rtree, and
// fails unless all their counts agree. It needs g++ and Debian's libcgal-dev
// and libboost-dev.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"runtime"
	"slices"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/bench/internal/sample"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
)

func main() {
	runs := flag.Int("runs", 3, "take the best of this many runs")
	size := flag.Int("boxes", 1_000_000, "the number of boxes, and of windows")
	flag.Parse()
	measure.Main(func() error {
		if err := compilePeers(); err != nil {
			return err
		}
		sets, err := writeSets(*size)
		if err != nil {
			return err
		}
		if err := compare("Build and all pairs", sets, pairsRace(*runs)); err != nil {
			return err
		}
		if err := compare("Build and as many small windows as boxes", sets, windowsRace(*runs)); err != nil {
			return err
		}
		if err := printLibrary(sets, *runs+1); err != nil {
			return err
		}
		return printGrowth(*size, *runs+1)
	})
}

// A race lists our contenders, then the peers. Ratios are those of the first
// contender to the fastest peer.
type race struct{ ours, peers []contender }

func ourContenders(runs int, arguments func(set) []string) []contender {
	cores := runtime.NumCPU()
	return []contender{
		{fmt.Sprintf("trie2k (default), %d cores", cores), repeat(runs, rectcheck(arguments, cores))},
		{"trie2k, 1 core", repeat(runs, rectcheck(arguments, 1, "--index", "trie2k"))},
		{fmt.Sprintf("mdinterval, %d cores", cores), repeat(runs, rectcheck(arguments, cores, "--index", "mdinterval"))},
		{"mdinterval, 1 core", repeat(runs, rectcheck(arguments, 1, "--index", "mdinterval"))},
	}
}

func overlaps(s set) []string { return []string{"overlaps", s.boxFile + ".csv"} }

func pairsRace(runs int) race {
	var cutoffs []attempt
	for _, cutoff := range []string{"300", "1000", "3000"} {
		cutoffs = append(cutoffs, repeat(runs, peer("cgal", func(s set) []string { return []string{s.boxFile, cutoff} }))...)
	}
	return race{ourContenders(runs, overlaps), []contender{
		{"CGAL, best cutoff", cutoffs},
		{"Boost R-tree", repeat(runs, peer("boost", func(s set) []string { return []string{s.boxFile} }))},
		{"tidwall/rtree", repeat(1, tidwallPairs)},
	}}
}

func windowsRace(runs int) race {
	query := func(s set) []string { return []string{"query", s.boxFile + ".csv", "--windows", s.windowFile + ".csv"} }
	return race{ourContenders(runs, query), []contender{
		{"Boost R-tree", repeat(runs, peer("boost", func(s set) []string { return []string{s.boxFile, s.windowFile} }))},
		{"tidwall/rtree", repeat(1, tidwallWindows)},
	}}
}

func compare(title string, sets []set, r race) error {
	contenders := append(r.ours, r.peers...)
	rows := make([][]any, len(contenders))
	header, counts := []any{"Milliseconds (index + search)"}, []any{"Count, the same for all"}
	ratios, singleRatios := []any{"**Default against the fastest peer**"}, []any{"The same on 1 core"}
	for _, s := range sets {
		results, err := runAll(contenders, s)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		for i, result := range results {
			rows[i] = append(rows[i], fmt.Sprintf("%.0f (%.0f + %.0f)", 1e3*total(result), 1e3*result.Seconds.Index, 1e3*result.Seconds.Search))
		}
		best := total(fastest(results[len(r.ours):]))
		header, counts = append(header, s.name), append(counts, results[0].Count)
		ratios = append(ratios, "**"+measure.Ratio(best, total(results[0]))+"**")
		singleRatios = append(singleRatios, measure.Ratio(best, total(results[1])))
	}
	fmt.Printf("\n### %s\n\n%d boxes. Peers use one core; reading is not timed.\n", title, len(sets[0].boxes)/4)
	measure.Header(header...)
	for i, c := range contenders {
		measure.Row(append([]any{c.name}, rows[i]...)...)
	}
	measure.Row(ratios...)
	measure.Row(singleRatios...)
	measure.Row(counts...)
	return nil
}

// printLibrary shows what --stats cannot: memory, and windows that come one at
// a time, where the command joins them as a batch.
func printLibrary(sets []set, runs int) error {
	fmt.Println("\n### The indexes as libraries\n\nOne core, and float64 coordinates. Windows come one by one in random order.")
	measure.Header("Boxes", "Index", "Bytes for each box", "Build, ms", "Against trie2k", "All the windows, ms", "Boost's, ms", "Ratio")
	for _, s := range sets {
		boost := repeat(runs, peer("boost", func(s set) []string { return []string{s.boxFile, s.windowFile} }))
		results, err := runAll([]contender{{"Boost R-tree", boost}}, s)
		if err != nil {
			return err
		}
		theirs, trieBuild := results[0].Seconds.Search, 0.0
		for _, name := range []string{"trie2k", "mdinterval"} {
			kind, _ := boxindex.ParseKind(name)
			build := func() boxindex.Index[float64] { return boxindex.Build(kind, 2, s.boxes, 1) }
			built := measure.Best(3*runs, func() { build() }).Seconds() // short, so more at the mercy of other work
			trieBuild = cmp.Or(trieBuild, built)
			index, bytes := measure.Retained(build)
			var count int64
			searched := measure.Best(runs, func() {
				count = 0
				for window := range slices.Chunk(s.windows, 4) {
					count += int64(index.Count(window, false))
				}
			}).Seconds()
			if count != results[0].Count {
				return fmt.Errorf("%s: %s counts %d, but Boost counts %d", s.name, name, count, results[0].Count)
			}
			measure.Row(s.name, name, float64(bytes)/float64(index.Len()), 1e3*built, measure.Ratio(built, trieBuild),
				1e3*searched, 1e3*theirs, measure.Ratio(theirs, searched))
		}
	}
	return nil
}

func printGrowth(size, runs int) error {
	fmt.Println("\n### Growth\n\nBuild and all pairs with the default index, at the same density.")
	measure.Header("Boxes", "Number", "Milliseconds", "Against a tenth as many")
	for _, kind := range []struct {
		name string
		make func(int) []float64
		most int
	}{{"uniform", sample.Uniform, 10 * size}, {"wires", sample.Wires, size}, {"clusters", sample.Clusters, size}} {
		var before float64
		for n := max(size/10, 1); n <= kind.most; n *= 10 {
			s := set{boxFile: measure.Scratch("growth")}
			if err := sample.WriteCSV(s.boxFile+".csv", kind.make(n)); err != nil {
				return err
			}
			results, err := runAll([]contender{{"rectcheck", repeat(runs, rectcheck(overlaps, runtime.NumCPU()))}}, s)
			if err != nil {
				return err
			}
			growth := ""
			if before > 0 {
				growth = measure.Ratio(total(results[0]), before)
			}
			before = total(results[0])
			measure.Row(kind.name, n, 1e3*before, growth)
		}
	}
	return nil
}

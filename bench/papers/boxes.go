package main

import (
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/bench/internal/boxclaims"
)

// boxSeries is the lines of one experiment on boxes.
type boxSeries struct{ times, visits []line }

// add enters a series from a thousand boxes on, and returns how its visits grow.
func (s *boxSeries) add(name string, series []boxclaims.Point) (growth float64) {
	times, visits := line{name: name}, line{name: name}
	for _, point := range series {
		if point.N >= 1000 {
			times.add(float64(point.N), point.Seconds*1e6)
			visits.add(float64(point.N), point.Tests())
		}
	}
	s.times, s.visits = append(s.times, times), append(s.visits, visits)
	return exponent(visits.xs, visits.ys)
}

func (s *boxSeries) plot(p *page, name string) {
	p.plot(name, panel{"boxes n", "µs for a query", s.times}, panel{"boxes n", "nodes and boxes visited", s.visits})
}

func searchTrie(p *page) error {
	var s boxSeries
	var growths []float64
	for _, k := range []int{2, 3, 5, 10} {
		growths = append(growths, s.add(fmt.Sprint("k = ", k), boxclaims.Trie(k)))
	}
	p.section("The 2k-d trie", "Boxes with uniform centres and sides, and windows that hit at most a tenth of them.")
	s.plot(p, "trie")
	p.claim("2k-d trie paper", "search grows as n^α with α < 1",
		fmt.Sprintf("in visits, α = %.2f, %.2f and %.2f at k = 2, 3 and 5", growths[0], growths[1], growths[2]), slices.Max(growths) < 1)
	inTime := exponent(s.times[3].xs, s.times[3].ys)
	p.claim("2k-d trie paper", "time grows as about n^0.9 at k = 10",
		fmt.Sprintf("n^%.2f in time, n^%.2f in visits", inTime, growths[3]), inTime < 0.9+fitTolerance)
	return nil
}

func searchIntervalTree(p *page) error {
	var s boxSeries
	squares := boxclaims.Interval(false)
	onLines, onSquares := s.add("lines", boxclaims.Interval(true)), s.add("squares", squares)
	p.section("The multidimensional interval tree", "Small boxes in the plane. A square window has about 20 hits; a line across the plane has few, and is the worst case.")
	s.plot(p, "interval")
	p.claim("Interval tree paper", "a query takes O(√n + hits × log n)",
		fmt.Sprintf("visits grow as n^%.2f for lines, n^%.2f for squares", onLines, onSquares), max(onLines, onSquares) < 0.5+fitTolerance)
	first, last := squares[0], squares[len(squares)-1]
	p.claim("Interval tree paper", "space is linear",
		fmt.Sprintf("%.0f bytes a box at n = %d, %.0f at n = %d", first.BytesPerBox, first.N, last.BytesPerBox, last.N), last.BytesPerBox < 1.1*first.BytesPerBox)
	return nil
}

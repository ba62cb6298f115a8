package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/pointindex"
)

const (
	million      = 1_000_000
	paperQueries = 300 // the report's number of queries for each figure

	kd      = pointindex.KDTree
	ranges  = pointindex.RangeTree
	pyramid = pointindex.Pyramid
	pkd     = pointindex.PKD
	pkdPlus = pointindex.PKDPlus
	fastest = pointindex.Fastest
)

// sweep is the trials at each value of one variable.
type sweep struct {
	variable string
	values   []float64
	results  []trials
}

func (s *sweep) add(value float64, result trials) {
	s.values, s.results = append(s.values, value), append(s.results, result)
}

// lines has a line for each structure.
func (s *sweep) lines(of func(trial) float64) (lines []line) {
	for _, kind := range []pointindex.Kind{scan, kd, pyramid, pkd, pkdPlus, ranges} {
		l := line{name: string(kind)}
		for i, result := range s.results {
			if t, ok := result[kind]; ok {
				l.add(s.values[i], of(t))
			}
		}
		lines = append(lines, l)
	}
	return lines
}

func micros(t trial) float64 { return t.micros }

func (s *sweep) plot(p *page, name string) {
	p.plot(name, panel{s.variable, "µs for a query", s.lines(micros)},
		panel{s.variable, "nodes and points visited", s.lines(trial.visited)})
}

// each applies a function to the trials at each value.
func (s *sweep) each(of func(trials) float64) (values []float64) {
	for _, result := range s.results {
		values = append(values, of(result))
	}
	return values
}

// claimLead enters a claim that the PKD-tree is up to so many times as fast as a rival.
func (s *sweep) claimLead(p *page, setting string, rival pointindex.Kind, claimed float64) {
	time := slices.Max(s.each(func(t trials) float64 { return t[rival].micros / t[pkd].micros }))
	visits := slices.Max(s.each(func(t trials) float64 { return t[rival].visited() / t[pkd].visited() }))
	p.claim("PKD-tree report", fmt.Sprintf("%s: `pkd` is up to %g× as fast as `%s`", setting, claimed, rival),
		fmt.Sprintf("up to %.1f× as fast; %.1f× in visits", time, visits), time >= claimed)
}

func varyDimensions(p *page) error {
	s := sweep{variable: "dimensions k"}
	for _, k := range []int{1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 30, 50, 100} {
		kinds := []pointindex.Kind{fastest, kd, pyramid, pkd, pkdPlus}
		if k <= 3 {
			kinds = append(kinds, ranges)
		}
		w := newWorkload(million, k, 0)
		results, err := w.race([][]pointindex.Query{w.cubes(max(paperQueries, 20_000/(k*k)), 20)}, kinds...)
		if err != nil {
			return err
		}
		s.add(float64(k), results[0])
	}
	p.section("The default against a scan", "A million points, and cubes with about 20 hits. Times are µs for a query. "+
		"Memory is the most that `kdtree`, `pyramid` or `pkd` takes, its copy of the points included, over that of the points.")
	p.header("k", "Scan", "`kdtree`", "`pyramid`", "`pkd`", "`pkdplus`", "`rangetree`", "Default over scan", "Share tested by `pyramid`", "Default's build, s", "Memory")
	memory := s.each(func(t trials) float64 { return max(t[kd].memory, t[pyramid].memory, t[pkd].memory) })
	leads := s.each(func(t trials) float64 { return t[scan].micros / t[fastest].micros })
	for i, t := range s.results {
		p.row(int(s.values[i]), t[scan].micros, t[kd].micros, t[pyramid].micros, t[pkd].micros, t[pkdPlus].micros, t[ranges].micros,
			measure.Number(leads[i])+"×", fmt.Sprintf("%.2g%%", 100*t[pyramid].points/million), t[fastest].buildSeconds, measure.Number(memory[i])+"×")
	}
	s.plot(p, "dimensions")
	plane := leads[slices.Index(s.values, 2)]
	p.target("the default is at least 5× as fast as a scan for k up to 100", "at least "+measure.Number(slices.Min(leads))+"×", slices.Min(leads) >= 5)
	p.target("and 100× at k = 2", measure.Number(plane)+"×", plane >= 100)
	p.target("an index takes at most twice the memory of its points", "at most "+measure.Number(slices.Max(memory))+"×", slices.Max(memory) <= 2)
	beyond := s.each(func(t trials) float64 { return t[kd].micros / t[pkd].micros })[slices.Index(s.values, 20):]
	p.claim("PKD-tree report", "`pkd` beats `kdtree` for k ≥ log₂ n",
		fmt.Sprintf("%.1f× to %.1f× as fast", slices.Min(beyond), slices.Max(beyond)), slices.Min(beyond) > 1)
	return nil
}

func varySize(p *page) error {
	s := sweep{variable: "points n"}
	for _, n := range []int{100_000, 200_000, 500_000, million} {
		w := newWorkload(n, 16, 0)
		results, err := w.race([][]pointindex.Query{w.cubes(paperQueries, math.Pow(math.Log2(float64(n)), 2))}, kd, pyramid, pkd, pkdPlus)
		if err != nil {
			return err
		}
		s.add(float64(n), results[0])
	}
	p.section("More points", "k = 16, and cubes with (log₂ n)² hits.")
	s.plot(p, "size")
	s.claimLead(p, "k = 16", kd, 3.9)
	s.claimLead(p, "k = 16", pyramid, 3.6)
	return nil
}

// sweepOutput varies the number of hits at k = 20.
func sweepOutput(texts int) (*sweep, error) {
	w := newWorkload(million, 20-texts, texts)
	s := &sweep{variable: "hits", values: []float64{10, 100, 1000, 10_000, 100_000}}
	var sets [][]pointindex.Query
	for _, hits := range s.values {
		sets = append(sets, w.cubes(paperQueries/3, hits))
	}
	var err error
	s.results, err = w.race(sets, kd, pyramid, pkd, pkdPlus)
	return s, err
}

func varyOutput(p *page) error {
	s, err := sweepOutput(0)
	if err != nil {
		return err
	}
	p.section("More hits", "A million points at k = 20.")
	s.plot(p, "output")
	s.claimLead(p, "k = 20", kd, 6.6)
	s.claimLead(p, "k = 20", pyramid, 5.1)
	return nil
}

func varyOutputWithText(p *page) error {
	s, err := sweepOutput(2)
	if err != nil {
		return err
	}
	p.section("Text keys", "A million points with 18 numbers and two made-up place names; the report drew its names from a gazetteer.")
	s.plot(p, "text")
	s.claimLead(p, "Two text keys", kd, 13.6)
	return nil
}

// searchPlane uses the hardest queries for each bound: a strip across the plane cuts the most
// cells of a kd-tree, and a large square the most nodes of a range tree.
func searchPlane(p *page) error {
	s := sweep{variable: "points n"}
	var logarithms, counting []float64
	for n := 1 << 12; n <= 1<<20; n *= 4 {
		w := newWorkload(n, 2, 0)
		results, err := w.race([][]pointindex.Query{w.boxes(2000, []float64{0.9, 20 / (0.9 * float64(n))})}, kd, ranges)
		if err != nil {
			return err
		}
		s.add(float64(n), results[0])
		index, t, err := w.build(ranges)
		if err == nil {
			err = t.countVisits(index, w.cubes(paperQueries, float64(n)/2))
		}
		if err != nil {
			return err
		}
		logarithms, counting = append(logarithms, math.Log2(float64(n))), append(counting, t.visited())
	}
	p.section("The plane", "Strips that cross 90% of the plane and have about 20 hits: the worst case of the kd-tree.")
	s.plot(p, "plane")
	growth := exponent(s.values, s.each(func(t trials) float64 { return t[kd].visited() }))
	p.claim("Lecture notes", "the kd-tree takes O(√n + hits)", fmt.Sprintf("visits grow as n^%.2f", growth), growth < 0.5+fitTolerance)
	growth = exponent(logarithms, counting)
	p.claim("Lecture notes", "the range tree takes O(log² n + hits)",
		fmt.Sprintf("visits to count half the points grow as (log n)^%.1f, to %.0f at a million", growth, counting[len(counting)-1]), growth < 2+fitTolerance)
	return nil
}

// fitTolerance is how far an exponent fitted over a few decades may stray from its limit.
const fitTolerance = 0.05

// exponent returns the α of the best fit of y = c·x^α.
func exponent(xs, ys []float64) float64 {
	logarithms := func(values []float64) (logs []float64) {
		for _, v := range values {
			logs = append(logs, math.Log(v))
		}
		return logs
	}
	_, slope := stat.LinearRegression(logarithms(xs), logarithms(ys), nil, false)
	return slope
}

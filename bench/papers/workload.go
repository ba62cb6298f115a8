package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/pointindex"
)

// workload is points that are uniform in the unit cube, perhaps with names on further axes.
type workload struct {
	points      pointindex.Points
	sortedNames [][]string
	n           int
	random      *rand.Rand
}

func newWorkload(n, numbers, texts int) *workload {
	w := &workload{n: n, random: rand.New(rand.NewPCG(uint64(n), uint64(numbers)))}
	for range numbers {
		column := make([]float64, n)
		for row := range column {
			column[row] = w.random.Float64()
		}
		w.points.Numbers = append(w.points.Numbers, column)
	}
	for range texts {
		column := make([]string, n)
		for row := range column {
			column[row] = w.placeName()
		}
		w.points.Texts = append(w.points.Texts, column)
		w.sortedNames = append(w.sortedNames, slices.Sorted(slices.Values(column)))
	}
	return w
}

// placeName makes up a name. As in a gazetteer, many start alike and some repeat.
func (w *workload) placeName() string {
	pick := func(from ...string) string { return from[w.random.IntN(len(from))] }
	var name strings.Builder
	name.WriteString(pick("", "", "", "Lac ", "Lac ", "Rivière ", "Saint-", "Mount ", "Little ", "Île "))
	name.WriteString(pick("B", "C", "Ch", "D", "F", "G", "H", "K", "L", "M", "N", "P", "R", "S", "St", "T", "W"))
	for range 1 + w.random.IntN(3) {
		name.WriteString(pick("a", "e", "i", "o", "ou", "é") + pick("b", "k", "l", "m", "n", "r", "s", "t"))
	}
	return name.String() + pick("", "", " Lake", " Creek", " Point")
}

func (w *workload) dimensions() int { return len(w.points.Numbers) + len(w.points.Texts) }

// cubes returns queries that each expect the given number of hits.
func (w *workload) cubes(count int, hits float64) []pointindex.Query {
	side := math.Pow(hits/float64(w.n), 1/float64(w.dimensions()))
	return w.boxes(count, slices.Repeat([]float64{side}, w.dimensions()))
}

// boxes places boxes with the given sides at random, wholly in the cube. On a text axis the side
// is a share of the sorted names.
func (w *workload) boxes(count int, sides []float64) []pointindex.Query {
	queries := make([]pointindex.Query, count)
	for i := range queries {
		q := &queries[i]
		for axis, side := range sides {
			low := (1 - side) * w.random.Float64()
			if axis < len(w.points.Numbers) {
				q.Numbers = append(q.Numbers, pointindex.Range{Low: low, High: low + side})
				continue
			}
			names, last := w.sortedNames[len(q.Texts)], float64(w.n-1)
			q.Texts = append(q.Texts, pointindex.TextRange{Low: names[int(low*last)], High: names[int((low+side)*last)]})
		}
	}
	return queries
}

package pointindex

import (
	"math"
	"slices"
)

// dictionary is the distinct strings of a text axis at the time of the build, in order.
type dictionary []string

// newDictionary also returns the column's numbers.
func newDictionary(column []string) (dictionary, []float64) {
	numberOf := make(map[string]float64)
	for _, s := range column {
		numberOf[s] = 0
	}
	d := make(dictionary, 0, len(numberOf))
	for s := range numberOf {
		d = append(d, s)
	}
	slices.Sort(d)
	for rank, s := range d {
		numberOf[s] = float64(rank)
	}
	numbers := make([]float64, len(column))
	for row, s := range column {
		numbers[row] = numberOf[s]
	}
	return d, numbers
}

// number returns the rank of a known string. The strings between two known ones all get the
// number halfway, so only they need a second look.
func (d dictionary) number(s string) (number float64, known bool) {
	rank, known := slices.BinarySearch(d, s)
	if known {
		return float64(rank), true
	}
	return float64(rank) - 0.5, false
}

func (d dictionary) numbers(r TextRange) Range {
	numbers := Range{High: math.Inf(1)}
	numbers.Low, _ = d.number(r.Low)
	if !r.NoHigh {
		numbers.High, _ = d.number(r.High)
	}
	return numbers
}

// texts is the text axes of an index.
type texts struct {
	dictionaries []dictionary
	// newcomers has the strings of each inserted point that the dictionaries do not cover.
	newcomers map[int32][]string
}

// inRange settles a point that the numbers could not rule out.
func (t *texts) inRange(id int, ranges []TextRange) bool {
	for axis, s := range t.newcomers[int32(id)] {
		if !ranges[axis].holds(s) {
			return false
		}
	}
	return true
}

// point maps a key to numbers, and reports whether the dictionaries cover it.
func (t *texts) point(key Key) (point []float64, covered bool) {
	point, covered = slices.Clone(key.Numbers), true
	for axis, s := range key.Texts {
		number, known := t.dictionaries[axis].number(s)
		point, covered = append(point, number), covered && known
	}
	return point, covered
}

// column turns the numbers of one text axis back into strings.
func (t *texts) column(axis int, ids []int32, numbers []float64) []string {
	column := make([]string, len(ids))
	for row, id := range ids {
		if strings, ok := t.newcomers[id]; ok {
			column[row] = strings[axis]
		} else {
			column[row] = t.dictionaries[axis][int(numbers[row])]
		}
	}
	return column
}

package where

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rectcheck/rectcheck/layout"
)

// Source is rows to select from. Any number of goroutines may use it at once.
type Source struct {
	rows   int
	fields []*field
	chip   *layout.Chip // nil for a table

	lock    sync.Mutex
	indexes map[indexKey]*indexed
}

// field is something that a condition can name. Its column is made when first needed.
type field struct {
	position int // in Source.fields
	name     string
	numbers  func() []float64 // nil for text
	texts    func() []string  // for numbers, as written; nil if they are computed
	unread   bool             // the reader left the column out
	measure  measure          // of a chip's shapes
}

// missing is the number in an empty cell. Every real number is above it.
func missing() float64 { return math.Inf(-1) }

// finite keeps an overflow apart from missing.
func finite(x float64) float64 { return min(max(x, -math.MaxFloat64), math.MaxFloat64) }

// shapePrefix names a measure of the shape even where a column has the same name.
const shapePrefix = "shape."

func (s *Source) add(f *field) {
	f.position = len(s.fields)
	s.fields = append(s.fields, f)
}

// addMeasure adds a field that yields its plain name to a column.
func (s *Source) addMeasure(f *field) {
	if slices.ContainsFunc(s.fields, func(other *field) bool { return strings.EqualFold(other.name, f.name) }) {
		f.name = shapePrefix + f.name
	}
	s.add(f)
}

// find prefers the exact name, and then takes any letter case.
func (s *Source) find(name string) []*field {
	for _, same := range []func(f *field) bool{
		func(f *field) bool { return f.name == name },
		func(f *field) bool { return strings.EqualFold(f.name, name) },
		func(f *field) bool { return f.measure != noMeasure && strings.EqualFold(shapePrefix+f.name, name) },
	} {
		if i := slices.IndexFunc(s.fields, same); i >= 0 {
			if s.fields[i].name == name {
				return s.fields[i : i+1]
			}
			return slices.DeleteFunc(slices.Clone(s.fields), func(f *field) bool { return !same(f) })
		}
	}
	return nil
}

// namesOf lists the fields of the sources for a message, each once.
func namesOf(sources []*Source) string {
	var names []string
	seen := map[string]bool{}
	for _, s := range sources {
		for _, f := range s.fields {
			if !seen[f.name] {
				seen[f.name] = true
				names = append(names, strconv.Quote(f.name))
			}
		}
	}
	return strings.Join(names, ", ")
}

package where

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/pointindex"
)

// OfTable offers a table's columns, and the size and bounds of its features.
func OfTable(table *layout.Table) *Source {
	s := &Source{rows: table.Len()}
	for i := range table.Columns {
		s.add(columnField(&table.Columns[i], s.rows))
	}
	if table.Boxes == nil && !slices.ContainsFunc(table.Features, hasGeometry) && s.rows > 0 {
		return s
	}
	for m := width; m <= yMax; m++ {
		s.addMeasure(&field{name: m.String(), measure: m, numbers: sync.OnceValue(func() []float64 {
			numbers := make([]float64, s.rows)
			for row := range numbers {
				numbers[row] = m.ofFeature(table, row)
			}
			return numbers
		})})
	}
	return s
}

func hasGeometry(f layout.Feature) bool { return len(f.Polygons)+len(f.Lines) > 0 }

func columnField(column *layout.Column, rows int) *field {
	f := &field{name: column.Name, unread: len(column.Values) != rows, texts: func() []string { return column.Values }}
	if !column.Numeric || !slices.ContainsFunc(column.Values, func(s string) bool { return s != "" }) {
		return f
	}
	f.numbers = sync.OnceValue(func() []float64 {
		numbers := make([]float64, rows)
		for row, text := range column.Values {
			var ok bool
			if numbers[row], ok = parseNumber(text); !ok {
				numbers[row] = missing()
			}
		}
		return numbers
	})
	return f
}

// measure is a property of a shape.
type measure int

const (
	noMeasure measure = iota
	width
	height
	area
	xMin
	yMin
	xMax
	yMax
	labelText
)

func (m measure) String() string {
	return [...]string{"", "width", "height", "area", "xmin", "ymin", "xmax", "ymax", "text"}[m]
}

func (m measure) ofFeature(table *layout.Table, row int) float64 {
	box, ok := table.Bounds(row)
	if !ok {
		return missing()
	}
	w, h := finite(box[2]-box[0]), finite(box[3]-box[1])
	x, y := max(-box[0], box[2]), max(-box[1], box[3])
	switch m {
	case width:
		return withoutNoise(w, x)
	case height:
		return withoutNoise(h, y)
	case area:
		covered := w * h
		if table.Boxes == nil {
			shape := overlay.NewShape(table.Features[row].Polygons)
			covered = shape.Area()
		}
		return withoutNoise(finite(covered), 4*(float64(x*h)+float64(y*w)))
	default:
		return box[m-xMin]
	}
}

// withoutNoise rounds a size to the 15 digits that are sure in numbers as large as those it came
// from, so that a box from 0.1 to 0.3 is 0.2 wide. It never rounds a size to nothing.
func withoutNoise(size, from float64) float64 {
	decimals := 15 - math.Ceil(math.Log10(from))
	if !(decimals >= 0 && decimals <= 22) { // beyond that, a power of ten is not exact
		return size
	}
	scale := math.Pow10(int(decimals))
	if rounded := math.Round(size*scale) / scale; rounded > 0 {
		return rounded
	}
	return size
}

// Keep reports, for each row of each table, whether it meets the conditions. Without conditions it
// returns nil. A condition on a column leaves the tables that lack it whole, with a warning.
func Keep(
	ctx context.Context, tables []*layout.Table, conditions []Condition, kind pointindex.Kind,
) (keep [][]bool, warnings []string, err error) {
	if len(conditions) == 0 {
		return nil, nil, nil
	}
	var sources []*Source
	for _, table := range tables {
		sources = append(sources, OfTable(table))
	}
	warn := func(warning string) { warnings = append(warnings, warning) }
	filters := make([]*Filter, len(sources))
	for i, s := range sources {
		filters[i] = &Filter{source: s}
	}
	for _, c := range conditions {
		isColumn := slices.ContainsFunc(sources, func(s *Source) bool { return s.hasColumn(c.name) })
		var concerned []*Filter
		for i, s := range sources {
			if !isColumn || s.hasColumn(c.name) {
				concerned = append(concerned, filters[i])
			} else if s.rows > 0 {
				warn(fmt.Sprintf("layer %s has no column %q, so %q does not narrow it", tables[i].Name, c.name, c.written))
			}
		}
		if err := addToAll(concerned, c, sources, warn); err != nil {
			return nil, nil, err
		}
	}
	for i, source := range sources {
		selector, err := source.Prepare(ctx, filters[i:i+1], kind, 1)
		if err != nil {
			return nil, nil, err
		}
		rows, err := selector.Append(nil, filters[i])
		if err != nil {
			return nil, nil, err
		}
		keep = append(keep, make([]bool, source.rows))
		for _, row := range rows {
			keep[i][row] = true
		}
	}
	return keep, warnings, nil
}

// hasColumn tells a column from a measure of the shapes that has the same name, such as height.
func (s *Source) hasColumn(name string) bool {
	return slices.ContainsFunc(s.find(name), func(f *field) bool { return f.measure == noMeasure })
}

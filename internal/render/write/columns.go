package write

import (
	"strings"

	"github.com/rectcheck/rectcheck/internal/result"
)

// value is a text or a number. The zero value is missing.
type value struct {
	text     string
	number   float64
	isNumber bool
}

func numberIf(present bool, v float64) value { return value{number: v, isNumber: present} }

// column is a flat attribute of findings, other than the rule and the box.
type column struct {
	name  string
	value func(*result.RuleSummary, *result.Finding) value
}

func findingColumn(name string, of func(*result.Finding) value) column {
	return column{name, func(_ *result.RuleSummary, f *result.Finding) value { return of(f) }}
}

// columns depends on the command and the kind of input, never on the findings.
func (d *document) columns() []column {
	columns := []column{{"severity", func(r *result.RuleSummary, _ *result.Finding) value { return value{text: severity(r)} }}}
	if d.result.Command == "check" {
		columns = append(columns,
			column{"measured", func(r *result.RuleSummary, f *result.Finding) value {
				return numberIf(r.Measures(f), measured(f))
			}},
			column{"required", func(r *result.RuleSummary, f *result.Finding) value {
				return numberIf(r.Measures(f), f.Required)
			}},
			column{"unit", func(r *result.RuleSummary, _ *result.Finding) value { return value{text: r.Unit} }})
	}
	columns = append(columns,
		findingColumn("kind", func(f *result.Finding) value { return value{text: f.Kind} }),
		findingColumn("area", func(f *result.Finding) value { return numberIf(f.Kind != "", f.Area) }),
		findingColumn("share", func(f *result.Finding) value { return numberIf(f.Share > 0, f.Share) }))
	if d.isMap() && d.result.Command == "diff" {
		columns = append(columns, findingColumn("changed", func(f *result.Finding) value { return value{text: strings.Join(f.Changed, ", ")} }))
	}
	if d.isMap() {
		columns = append(columns, findingColumn("area_m2", func(f *result.Finding) value { return numberIf(f.AreaM2 > 0, f.AreaM2) }))
	} else {
		columns = append(columns,
			findingColumn("top", func(f *result.Finding) value { return value{text: d.topOf(f)} }),
			findingColumn("cell", func(f *result.Finding) value { return value{text: f.Cell} }))
	}
	columns = append(columns, findingColumn("line", func(f *result.Finding) value {
		_, line := d.sourceLine(f)
		return numberIf(line > 0, float64(line))
	}))
	columns = append(columns, d.shapeColumns("a_", func(f *result.Finding) *result.Shape { return f.A })...)
	columns = append(columns, d.shapeColumns("b_", func(f *result.Finding) *result.Shape { return f.B })...)
	if d.isMap() && d.result.Command == "check" {
		columns = append(columns,
			findingColumn("reason", func(f *result.Finding) value { return value{text: f.Reason} }),
			findingColumn("neighbours", func(f *result.Finding) value { return value{text: d.neighbours(f, len(f.Neighbours))} }))
	}
	return columns
}

func (d *document) shapeColumns(prefix string, shape func(*result.Finding) *result.Shape) []column {
	shapeColumn := func(name string, of func(*result.Shape) value) column {
		return findingColumn(prefix+name, func(f *result.Finding) value {
			if s := shape(f); s != nil {
				return of(s)
			}
			return value{}
		})
	}
	name := shapeColumn("path", func(s *result.Shape) value { return value{text: s.Path} })
	if d.isMap() {
		name = shapeColumn("id", func(s *result.Shape) value { return value{text: s.ID} })
	}
	return []column{
		name,
		shapeColumn("index", func(s *result.Shape) value { return numberIf(true, float64(s.Index)) }),
		shapeColumn("layer", func(s *result.Shape) value { return value{text: s.Layer} }),
	}
}

// topOf names the top cell in whose frame a finding lies.
func (d *document) topOf(f *result.Finding) string {
	if len(d.result.Tops) == 1 {
		return d.result.Tops[0]
	}
	return f.Top
}

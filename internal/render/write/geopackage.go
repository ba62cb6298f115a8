package write

import (
	"strings"

	"github.com/rectcheck/rectcheck/internal/render/gpkgout"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// writeGeoPackage writes a table with a feature for each finding, in the input's coordinate system.
func writeGeoPackage(d *document) {
	columns := d.columns()
	table := gpkgout.Table{Name: d.noun() + "s", CRS: d.coordinateSystem()}
	table.Columns = []gpkgout.Column{{Name: "rule", Type: "TEXT"}}
	for _, c := range columns {
		table.Columns = append(table.Columns, gpkgout.Column{Name: c.name, Type: columnType(c)})
	}
	table.Rows = func(yield func(layout.Feature, []any) bool) {
		var values []any
		for rule, f := range d.findings() {
			values = append(values[:0], cellOf(value{text: f.Rule}))
			for _, c := range columns {
				values = append(values, cellOf(c.value(&d.result.Rules[rule], f)))
			}
			if !yield(markerOf(f), values) {
				return
			}
		}
	}
	d.fail(gpkgout.Write(d.ctx, d.output, &table))
}

// columnType tries a column on a finding that has every number.
func columnType(c column) string {
	shape := &result.Shape{Line: 1}
	full := result.Finding{Kind: "partial", Share: 1, AreaM2: 1, Line: 1, A: shape, B: shape}
	switch v := c.value(&result.RuleSummary{}, &full); {
	case !v.isNumber:
		return "TEXT"
	case c.name == "line" || strings.HasSuffix(c.name, "_index"):
		return "INTEGER"
	}
	return "REAL"
}

func cellOf(v value) any {
	switch {
	case v.isNumber:
		return v.number
	case v.text != "":
		return strings.ToValidUTF8(v.text, "\ufffd")
	}
	return nil
}

package recast

import (
	"io"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// Join writes one or more tables as one GeoJSON collection, and returns what changed.
func Join(w io.Writer, tables []*layout.Table) (changes []string, err error) {
	const tableField = "source_layer"
	first := tables[0]
	for _, table := range tables[1:] {
		if crs.Differ(first.CRS, table.CRS) {
			return nil, input.Errorf(input.ErrUnsupported,
				"layers %q and %q have different coordinate systems, and GeoJSON has one; choose with --layer", first.Name, table.Name)
		}
		changes = []string{"joined the layers into one, and named each feature's own in the property " + tableField}
	}
	out := geojsonout.NewWriter(w, first.Name, first.CRS)
	var properties []geojsonout.Property
	for _, table := range tables {
		for row := range table.Len() {
			properties = properties[:0]
			for i := range table.Columns {
				if column := &table.Columns[i]; column.Values != nil {
					properties = append(properties, geojsonout.Cell(column, row))
				}
			}
			if len(tables) > 1 {
				properties = append(properties, geojsonout.Text(tableField, table.Name))
			}
			if err := out.Write(table.Feature(row), properties...); err != nil {
				return nil, err
			}
		}
	}
	return changes, out.Close()
}

package report

import (
	"github.com/rectcheck/rectcheck/internal/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// writeGeoJSON writes a feature for each finding, in the input's coordinate system.
func writeGeoJSON(d *document) {
	system := d.result.CRS
	if !d.isMap() {
		system = layout.CRS{Planar: true, Metres: 1e-6}
	}
	features := geojsonout.NewWriter(d.output, d.noun()+"s", system)
	columns := d.columns()
	var properties []geojsonout.Property
	for rule, f := range d.findings() {
		properties = append(properties[:0], geojsonout.Text("rule", f.Rule))
		for _, c := range columns {
			if v := c.value(&d.result.Rules[rule], f); v.isNumber {
				properties = append(properties, geojsonout.Number(c.name, v.number))
			} else if v.text != "" {
				properties = append(properties, geojsonout.Text(c.name, v.text))
			}
		}
		d.fail(features.Write(markerOf(f), properties...))
	}
	d.fail(features.Close())
}

package write

import (
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// writeGeoJSON writes a feature for each finding, in the input's coordinate system.
func writeGeoJSON(d *document) {
	features := geojsonout.NewWriter(d.output, d.noun()+"s", d.coordinateSystem())
	columns := d.columns()
	var properties []geojsonout.Property
	for rule, f := range d.findings() {
		properties = append(properties[:0], geojsonout.Text("rule", f.Rule))
		for _, c := range columns {
			properties = appendProperty(properties, c.name, c.value(&d.result.Rules[rule], f))
		}
		d.fail(features.Write(markerOf(f), properties...))
	}
	d.fail(features.Close())
}

func (d *document) coordinateSystem() layout.CRS {
	if d.isMap() {
		return d.result.CRS
	}
	return layout.CRS{Planar: true, Metres: 1e-6}
}

// appendProperty leaves a missing value out.
func appendProperty(properties []geojsonout.Property, name string, v value) []geojsonout.Property {
	switch {
	case v.isNumber:
		return append(properties, geojsonout.Number(name, v.number))
	case v.text != "":
		return append(properties, geojsonout.Text(name, v.text))
	}
	return properties
}

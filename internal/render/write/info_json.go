package write

import "github.com/rectcheck/rectcheck/internal/result"

func (r infoReport) json() {
	r.raw("{\n" + `  "command": "info"`)
	r.member("path").jsonString(r.Input.Path)
	r.member("format").jsonString(r.Input.Format)
	r.member("unit").stringOrNull(r.Unit)
	r.member("top").stringOrNull(r.Top)
	if r.isChip() {
		r.member("dbu").number(r.DBU)
		r.member("cells").integer(int64(r.Cells))
		r.jsonList("tops", len(r.Tops), func(i int) {
			top := &r.Tops[i]
			r.raw(`{"name": `).jsonString(top.Name).raw(`, "shapes": `).integer(top.Shapes)
			r.raw(`, "bbox": `).boxOrNull(top.Box).raw("}")
		})
	} else {
		r.member("dbu").raw("null")
	}
	r.jsonList("layers", len(r.Layers), func(i int) { r.jsonLayer(&r.Layers[i]) })
	r.member("warnings").jsonStrings(r.Warnings)
	if r.options.Stats {
		r.member("seconds").jsonSeconds(r.Seconds)
	}
	r.raw("\n}\n")
}

func (r infoReport) jsonLayer(layer *result.LayerSummary) {
	r.raw(`{"layer": `).jsonString(layer.Layer)
	if layer.Name != "" {
		r.raw(`, "name": `).jsonString(layer.Name)
	}
	if layer.Top != r.Top {
		r.raw(`, "top": `).jsonString(layer.Top)
	}
	r.raw(`, "shapes": `).integer(layer.Shapes).raw(`, "bbox": `).boxOrNull(layer.Box)
	if r.HasArea {
		r.raw(`, "area": `).number(layer.Area)
	}
	if r.isChip() {
		r.raw(`, "labels": `).integer(layer.Labels)
	} else {
		r.raw(`, "crs": `).stringOrNull(layer.CRS.Code).raw(`, "dimensions": `).integer(int64(layer.Dimensions))
		r.raw(`, "fields": `).jsonStrings(layer.Fields)
	}
	r.raw("}")
}

func (o *output) stringOrNull(s string) *output {
	if s == "" {
		return o.raw("null")
	}
	return o.jsonString(s)
}

func (o *output) boxOrNull(box *result.Box) *output {
	if box == nil {
		return o.raw("null")
	}
	return o.jsonBox(*box)
}

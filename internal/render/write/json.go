package write

import (
	"strconv"

	"github.com/rectcheck/rectcheck/internal/result"
)

// writeJSON puts the summary first, and then one finding on each line.
func writeJSON(d *document) {
	r := d.result
	d.raw(`{` + "\n" + `  "command": `).jsonString(r.Command)
	d.jsonInputs()
	d.member("passed").raw(strconv.FormatBool(!r.Failed()))
	d.member("count").integer(r.Count)
	if d.omitted() > 0 && !r.CountOnly {
		d.member("omitted").integer(d.omitted())
	}
	d.jsonList("rules", len(r.Rules), func(i int) { d.jsonRule(&r.Rules[i]) })
	d.member("empty_layers").jsonStrings(r.EmptyLayers)
	d.member("notes").jsonStrings(r.Notes)
	d.member("warnings").jsonStrings(r.Warnings)
	d.jsonGate()
	if d.options.Stats {
		d.member("seconds").jsonSeconds(r.Seconds)
		d.jsonWork()
	}
	if !r.CountOnly {
		d.jsonFindings()
	}
	d.raw("\n}\n")
}

// member starts a further member of the outermost object.
func (o *output) member(name string) *output { return o.raw(",\n  \"").raw(name).raw(`": `) }

func (o *output) jsonSeconds(s result.Seconds) {
	o.printf(`{"read": %.6f, "index": %.6f, "search": %.6f}`, s.Read, s.Index, s.Search)
}

// jsonList writes a member of the outermost object with one item on each line.
func (o *output) jsonList(name string, n int, item func(i int)) {
	o.member(name).raw("[")
	for i := range n {
		o.separate(i, ",").raw("\n    ")
		item(i)
	}
	o.separate(n, "\n  ").raw("]")
}

// optionalText writes a further member of an inner object, unless its value is empty.
func (o *output) optionalText(name, value string) {
	if value != "" {
		o.raw(`, "`).raw(name).raw(`": `).jsonString(value)
	}
}

// optionalNumber writes a further member of an inner object, unless its value is 0.
func (o *output) optionalNumber(name string, value float64) {
	if value != 0 {
		o.raw(`, "`).raw(name).raw(`": `).number(value)
	}
}

func (d *document) jsonInputs() {
	r := d.result
	d.jsonList("inputs", len(r.Inputs), func(i int) {
		d.raw(`{"path": `).jsonString(r.Inputs[i].Path).raw(`, "format": `).jsonString(r.Inputs[i].Format).raw("}")
	})
	switch {
	case len(r.Tops) == 1:
		d.member("top").jsonString(r.Tops[0])
	case len(r.Tops) > 1:
		d.member("tops").jsonStrings(r.Tops)
	}
	if !d.isMap() {
		d.member("dbu").number(r.DBU)
	}
	for _, m := range [][2]string{{"unit", r.Unit}, {"crs", r.CRS.Code}, {"id_field", r.IDField}, {"deck", r.Deck}} {
		if m[1] != "" {
			d.member(m[0]).jsonString(m[1])
		}
	}
}

func (d *document) jsonRule(rule *result.RuleSummary) {
	d.raw(`{"id": `).jsonString(rule.ID).raw(`, "violations": `).integer(rule.Count)
	d.optionalText("kind", rule.Kind)
	d.optionalText("severity", severity(rule))
	d.optionalText("unit", rule.Unit)
	d.optionalText("description", rule.Description)
	d.optionalText("file", rule.File)
	d.optionalNumber("line", float64(rule.Line))
	d.raw(`, "layers": `).jsonStrings(rule.Layers).raw("}")
}

func (d *document) jsonGate() {
	gate := &d.result.Gate
	if gate.Baseline != "" {
		d.member("baseline").raw(`{"path": `).jsonString(gate.Baseline)
		d.printf(`, "new": %d, "accepted": %d, "stale": %d}`, d.result.Count, gate.Accepted, len(gate.Stale))
		if !d.result.CountOnly {
			d.jsonList("stale_entries", len(gate.Stale), func(i int) { d.jsonStale(&gate.Stale[i]) })
		}
	}
	if len(gate.Waived) > 0 {
		d.member("waived").integer(gate.WaivedTotal())
		d.jsonList("waivers", len(gate.Waived), func(i int) { d.jsonWaiver(&d.result.Waivers[i], gate.Waived[i]) })
	}
	if gate.Written != "" {
		d.member("written_baseline").raw(`{"path": `).jsonString(gate.Written).raw(`, "entries": `).integer(gate.WrittenEntries).raw("}")
	}
}

func (d *document) jsonStale(entry *result.StaleEntry) {
	d.raw(`{"rule": `).jsonString(entry.Rule)
	d.optionalText("a", entry.A)
	d.optionalText("b", entry.B)
	d.raw(`, "bbox": `).jsonBox(entry.Box)
	d.optionalText("reason", entry.Reason)
	d.raw("}")
}

func (d *document) jsonWaiver(waiver *result.Waiver, waived int64) {
	d.raw(`{"waived": `).integer(waived)
	d.optionalText("rule", waiver.Rule)
	d.optionalText("cell", waiver.Cell)
	if waiver.Region != nil {
		d.raw(`, "region": `).jsonBox(*waiver.Region)
	}
	d.optionalText("reason", waiver.Reason)
	d.raw("}")
}

func (d *document) jsonFindings() {
	name := "violations"
	if d.result.Command == "overlaps" {
		name = "overlaps"
	}
	d.member(name).raw("[")
	listed := 0
	for rule, f := range d.findings() {
		d.separate(listed, ",").raw("\n    {\"rule\": ").jsonString(f.Rule)
		d.jsonShape(`, "a": `, f.A)
		d.jsonShape(`, "b": `, f.B)
		d.raw(`, "bbox": `).jsonBox(f.Box)
		d.jsonValues(&d.result.Rules[rule], f)
		if d.canRepeat(f) {
			d.raw(`, "cell_bbox": `).jsonBox(f.CellBox)
		}
		d.raw("}")
		listed++
	}
	d.separate(listed, "\n  ").raw("]")
}

// jsonValues writes the members that a finding has in both JSON and SARIF.
func (d *document) jsonValues(rule *result.RuleSummary, f *result.Finding) {
	if d.result.Command != "overlaps" && rule.Measures(f) {
		d.raw(`, "measured": `).number(measured(f)).raw(`, "required": `).number(f.Required)
	}
	if f.Kind != "" {
		d.raw(`, "kind": `).jsonString(f.Kind).raw(`, "area": `).number(f.Area)
		d.optionalNumber("area_m2", f.AreaM2)
		d.optionalNumber("volume", f.Volume)
		d.optionalNumber("share", f.Share)
	}
	if len(f.Edges) > 0 {
		d.raw(`, "edges": [`)
		for i, e := range f.Edges {
			d.separate(i, ", ").jsonBox([4]float64{e[0][0], e[0][1], e[1][0], e[1][1]})
		}
		d.raw("]")
	}
	d.optionalText("reason", f.Reason)
	if len(f.Neighbours) > 0 {
		d.raw(`, "neighbours": [`)
		for i := range f.Neighbours {
			d.separate(i, ", ")
			d.jsonShape("", &f.Neighbours[i])
		}
		d.raw("]")
	}
	if len(f.Changed) > 0 {
		d.raw(`, "changed": `).jsonStrings(f.Changed)
	}
	d.optionalNumber("line", float64(f.Line))
	d.optionalText("top", f.Top)
	d.optionalText("cell", f.Cell)
}

func (d *document) jsonShape(start string, s *result.Shape) {
	if s == nil {
		return
	}
	d.raw(start).raw(`{"index": `).integer(int64(s.Index))
	d.optionalText("id", s.ID)
	d.optionalText("layer", s.Layer)
	if !d.isMap() {
		d.raw(`, "path": `).jsonString(s.Path).raw(`, "bbox": `).jsonBox(s.Box)
	}
	d.optionalNumber("input", float64(s.Input))
	d.optionalNumber("line", float64(s.Line))
	d.raw("}")
}

package write

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/internal/result"
)

const (
	outlineSteps      = 1 << 20 // across the longer side of a finding's box
	mostOutlinePoints = 100_000 // a finding with more is shown as its box
)

// pageSettings writes all that the scripts need besides the findings and the cells.
func (d *document) pageSettings(s *scene.Scene, tops []string, list *pageList) {
	d.raw(`{"unit": `).jsonString(d.result.Unit).member("outlineSteps").integer(outlineSteps)
	d.member("leastView").number(s.LeastView)
	d.jsonList("rules", len(d.result.Rules), func(i int) {
		rule := &d.result.Rules[i]
		d.raw(`{"id": `).shownText(rule.ID).raw(`, "about": `).shownText(about(rule)).raw(`, "layers": [`)
		for n, layer := range layersOf(rule, s) {
			d.separate(n, ",").integer(int64(layer))
		}
		d.raw("]}")
	})
	layers := d.drawnLayers(s)
	d.jsonList("layers", len(layers), func(i int) {
		layer := s.Layers[layers[i].index]
		d.printf(`{"index": %d, "input": %d, "color": %q`, layers[i].index, layer.Input, layers[i].color)
		d.raw(`, "name": `).jsonString(layer.String()).raw(`, "label": `).shownText(layers[i].label).raw("}")
	})
	d.jsonList("tops", len(tops), func(i int) {
		box := extent(s, tops[i], list.bounds)
		d.raw(`{"name": `).jsonString(tops[i]).raw(`, "label": `).shownText(tops[i])
		d.raw(`, "box": `).jsonBox(box).raw(`, "aspect": `).number(d.aspect(box)).raw("}")
	})
	d.jsonList("roots", len(s.Roots), func(i int) {
		root := s.Roots[i]
		d.raw(`{"top": `).jsonString(root.Top).raw(`, "cell": `).integer(int64(root.Cell)).raw(`, "scale": `).number(root.Scale).raw("}")
	})
	d.raw("}")
}

func (o *output) shownText(s string) *output { return o.jsonString(safetext.Line(s)) }

func layersOf(rule *result.RuleSummary, s *scene.Scene) (layers []int) {
	for i, layer := range s.Layers {
		if slices.ContainsFunc(rule.Layers, layer.Matches) {
			layers = append(layers, i)
		}
	}
	return layers
}

// pageFaults writes a list of [rule, top cell, tone, home, count, findings].
func (d *document) pageFaults(list *pageList) {
	d.raw("[")
	written := 0
	for i, faults := range list.faults {
		rule := &d.result.Rules[i]
		for _, g := range faults {
			d.separate(written, ",").raw("[").integer(int64(i)).raw(",").jsonString(d.topOf(&g.first)).raw(",").jsonString(tone(rule, &g.first))
			d.raw(",").shownText(d.home(&g.first, g.placements)).raw(",").integer(g.findings).raw(",[")
			d.pageFinding(rule, &g.first)
			for k := range list.repeats[g] {
				d.raw(",")
				d.pageFinding(rule, &list.repeats[g][k])
			}
			d.raw("]]")
			written++
		}
	}
	d.raw("]")
}

// pageFinding writes [box, amount, line, shapes, rings].
func (d *document) pageFinding(rule *result.RuleSummary, f *result.Finding) {
	d.raw("[").jsonBox(f.Box).raw(",").shownText(d.amount(rule, f)).raw(",").shownText(d.lineLabel(f)).raw(",[")
	if f.A != nil {
		d.pageShape(f.A, f.A.Input)
	}
	if f.A != nil && f.B != nil {
		d.raw(",")
	}
	if f.B != nil {
		d.pageShape(f.B, d.inputOfB(f))
	}
	d.raw("],[")
	d.pageRings(f)
	d.raw("]]")
}

// pageShape writes [name, box] for a shape of a chip, and [name, input, table, index] for a feature.
func (d *document) pageShape(s *result.Shape, input int) {
	d.raw("[").shownText(d.shapeName(s)).raw(",")
	if d.isMap() {
		d.integer(int64(input)).raw(",").jsonString(s.Layer).raw(",").integer(int64(s.Index))
	} else {
		d.jsonBox(s.Box)
	}
	d.raw("]")
}

// pageRings writes each ring as steps from the corner of the box, and then from point to point.
func (d *document) pageRings(f *result.Finding) {
	rings, points := drawnRings(f), 0
	for _, ring := range rings {
		points += len(ring)
	}
	step := scene.Size(f.Box) / outlineSteps
	if points > mostOutlinePoints || step == 0 {
		return
	}
	for i, ring := range rings {
		d.separate(i, ",").raw("[")
		var lastX, lastY int64
		for k, p := range ring {
			x, y := int64(math.Round((p[0]-f.Box[0])/step)), int64(math.Round((p[1]-f.Box[1])/step))
			d.separate(k, ",").integer(x - lastX).raw(",").integer(y - lastY)
			lastX, lastY = x, y
		}
		d.raw("]")
	}
}

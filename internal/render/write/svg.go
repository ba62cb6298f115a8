package write

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// The measures of the picture, in pixels, and its limits.
const (
	svgWidth, svgMargin, svgLine = 1200, 20, 20
	svgCaptionWidth              = 145 // in characters
	svgSceneBudget               = 8_000_000
	svgMostPoints                = 300_000
)

const svgStyle = `<style>
text{font:14px sans-serif;fill:#1f2933}
.layer{stroke-width:.5;stroke-linejoin:round;stroke-linecap:round}
.findings{fill-rule:evenodd;stroke-width:1.5;stroke-linejoin:round;stroke-linecap:round}
.findings circle{fill-opacity:.1}
.error{fill:#e11d48;stroke:#e11d48}.warning{fill:#d97706;stroke:#d97706}.added{fill:#16a34a;stroke:#16a34a}
</style>
`

// writeSVG draws every finding on the whole chip or map, of which it keeps the largest shapes.
func writeSVG(d *document) {
	found := spread{}
	for _, f := range d.findings() {
		found.add(d.topOf(f), f.Box)
	}
	back := d.backdrop(found)
	if d.err != nil {
		return
	}
	s := back.Scene(nil, svgSceneBudget)
	panels, bottom := d.arrange(s, back.tops, found)
	paths, thinned := tracePanels(s, back.tops, panels)
	captions := slices.Concat(d.svgRuleCounts(), d.remarks(), back.missing)
	if thinned || s.Omitted > 0 {
		captions = append(captions, "The smaller shapes are left out; the HTML report has more of them.")
	}
	d.svgPicture(d.drawnLayers(s), paths, wrapped(captions, svgCaptionWidth), bottom)
	d.svgFindings(back.tops, panels)
	d.raw("</svg>\n")
}

// svgPicture writes all but the findings: the layers down to bottom, then captions and a legend.
func (d *document) svgPicture(layers []drawnLayer, paths [][2][]byte, captions []string, bottom float64) {
	const legendColumns = 6
	legend := bottom + svgLine*float64(len(captions)+2)
	height := legend + svgLine*math.Ceil(float64(len(layers))/legendColumns)
	d.printf(`%s<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[2]d %[3]g">`+"\n", xmlHeader, svgWidth, height)
	d.element("title", d.title()).raw("\n" + svgStyle + `<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	d.svgText(svgMargin, svgLine, d.title())
	d.svgText(svgMargin, 2*svgLine, d.verdict()+": "+d.summary())
	opacity := min(0.22, 1.6/float64(len(layers)))
	for i, layer := range layers {
		x, y := float64(svgMargin+i%legendColumns*svgWidth/legendColumns), legend+float64(i/legendColumns*svgLine)
		d.printf(`<g class="layer" fill="%s" stroke="%[1]s"><rect x="%g" y="%g" width="12" height="12"/>`+"\n", layer.color, x, y-11)
		d.printf(`<path fill-opacity="%.2f" d="%s"/>`+"\n", opacity, paths[layer.index][0])
		d.printf(`<path fill="none" stroke-width="1.5" d="%s"/></g>`+"\n", paths[layer.index][1])
		d.svgText(x+18, y, layer.label)
	}
	for i, caption := range captions {
		d.svgText(svgMargin, bottom+svgLine*float64(i+1), caption)
	}
}

// wrapped breaks lines of over width bytes at spaces.
func wrapped(texts []string, width int) (lines []string) {
	for _, text := range texts {
		for len(text) > width {
			space := strings.LastIndexByte(text[:width], ' ')
			if space <= 0 {
				break
			}
			lines, text = append(lines, text[:space]), text[space+1:]
		}
		lines = append(lines, text)
	}
	return lines
}

// svgFindings rings the markers that are too small to notice, unless they are a crowd.
func (d *document) svgFindings(tops []string, panels map[string]*panel) {
	const ring, crowd = 8, 500
	for _, top := range tops {
		if len(d.result.Tops) > 1 {
			d.svgText(panels[top].left, panels[top].top-4, top)
		}
	}
	opacity := 0.6
	if d.result.Listed > crowd {
		opacity = 0.15
	}
	d.printf(`<g class="findings" fill-opacity="%g">`+"\n", opacity)
	for i, f := range d.findings() {
		rule, p, marker := &d.result.Rules[i], panels[d.topOf(f)], markerOf(f)
		d.raw(`<g class="`).raw(tone(rule, f)).raw(`">`).element("title", rule.ID+": "+d.sentence(rule, f)).raw(`<path d="`)
		for _, ring := range slices.Concat(marker.Polygons...) {
			d.buf, _ = p.trace(d.buf, ring, true, 0.1)
		}
		if len(f.Edges) > 1 {
			d.buf, _ = p.trace(d.buf, ringOf(drawnRings(f)[0]), true, 0)
		} else {
			for _, line := range marker.Lines {
				d.buf, _ = p.trace(d.buf, line, false, 0)
			}
		}
		d.raw(`"/>`)
		if scene.Size(f.Box)*p.scaleY < ring && d.result.Listed <= crowd {
			centre := p.pixel(layout.XY{X: (f.Box[0] + f.Box[2]) / 2, Y: (f.Box[1] + f.Box[3]) / 2})
			d.raw(`<circle cx="`).number(centre.X).raw(`" cy="`).number(centre.Y).raw(`" r="`).integer(ring).raw(`"/>`)
		}
		d.raw("</g>\n")
	}
	d.raw("</g>\n")
}

// tone picks a finding's colour.
func tone(rule *result.RuleSummary, f *result.Finding) string {
	switch f.Kind {
	case "added":
		return "added"
	case "changed":
		return "warning"
	}
	return severity(rule)
}

func (d *document) svgRuleCounts() (lines []string) {
	for _, rule := range d.result.Rules {
		if rule.Count > 0 {
			lines = append(lines, fmt.Sprintf("%s (%s): %s", rule.ID, purpose(&rule), d.ruleCount(&rule)))
		}
	}
	if d.result.Command == "diff" && len(lines) > 0 {
		lines = append(lines, "Green is added, red is removed, and amber is changed.")
	}
	return lines
}

func (d *document) svgText(x, y float64, text string) {
	d.printf(`<text x="%.0f" y="%.0f">`, x, y)
	d.xmlText(text).raw("</text>\n")
}

package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/jsonout"
	"github.com/rectcheck/rectcheck/internal/scene"
	"github.com/rectcheck/rectcheck/layout"
)

// The measures of the picture, in pixels, and its limits.
const (
	svgWidth, svgMargin, svgLine = 1200, 20, 20
	svgSceneBudget               = 8_000_000
	svgMostPoints                = 300_000
)

const svgStyle = `<style>
text{font:14px sans-serif;fill:#1f2933}
.layer{fill-opacity:.22;stroke-width:.5;stroke-linejoin:round;stroke-linecap:round}
.findings{fill-opacity:.6;fill-rule:evenodd;stroke-width:1.5;stroke-linejoin:round;stroke-linecap:round}
.findings circle{fill-opacity:.1}
.error{fill:#e11d48;stroke:#e11d48}.warning{fill:#d97706;stroke:#d97706}.added{fill:#16a34a;stroke:#16a34a}
</style>
`

// panel is the part of the picture that shows one top cell.
type panel struct {
	box            scene.Box
	left, top      float64
	scaleX, scaleY float64
}

func (p *panel) pixel(at layout.XY) layout.XY {
	hundredths := func(v float64) float64 { return math.Round(100*v) / 100 }
	return layout.XY{X: hundredths(p.left + (at.X-p.box[0])*p.scaleX), Y: hundredths(p.top + (p.box[3]-at.Y)*p.scaleY)}
}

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
	layers := d.drawnLayers(s)
	const legendColumns = 6
	legend := bottom + svgLine*float64(len(captions)+1)
	height := math.Ceil(legend + svgLine*math.Ceil(float64(len(layers))/legendColumns))
	d.printf(`%s<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[2]d %[3]g">`+"\n", xmlHeader, svgWidth, height)
	d.element("title", d.title()).raw("\n" + svgStyle + `<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	d.svgText(svgMargin, 1.5*svgLine, d.title()+" — "+d.verdict()+": "+d.summary())
	for i, layer := range layers {
		x, y := float64(svgMargin+i%legendColumns*svgWidth/legendColumns), legend+float64(i/legendColumns*svgLine)
		d.printf(`<g class="layer" fill="%s" stroke="%[1]s"><rect x="%g" y="%g" width="12" height="12"/>`+"\n", layer.color, x, y-11)
		d.printf(`<path d="%s"/>`+"\n"+`<path fill="none" stroke-width="1.5" d="%s"/></g>`+"\n", paths[layer.index][0], paths[layer.index][1])
		d.svgText(x+18, y, layer.label)
	}
	for i, caption := range captions {
		d.svgText(svgMargin, bottom+svgLine*float64(i+1), caption)
	}
	d.svgFindings(back.tops, panels)
	d.raw("</svg>\n")
}

// arrange sets the top cells in a grid, and returns where it ends.
func (d *document) arrange(s *scene.Scene, tops []string, found spread) (panels map[string]*panel, bottom float64) {
	panels = map[string]*panel{}
	columns := int(math.Ceil(math.Sqrt(float64(len(tops)))))
	pitch := float64(svgWidth-2*svgMargin) / float64(columns)
	for i, top := range tops {
		box := extent(s, top, found)
		aspect := d.aspect(box)
		scale := 0.9 * pitch / max((box[2]-box[0])*aspect, (box[3]-box[1])*1.1)
		left := svgMargin + pitch*(float64(i%columns)+0.5) - (box[2]-box[0])*aspect*scale/2
		panels[top] = &panel{box, left, 3.5*svgLine + pitch*float64(i/columns), scale * aspect, scale}
		bottom = max(bottom, math.Ceil(panels[top].top+(box[3]-box[1])*scale)+svgLine)
	}
	return panels, bottom
}

// tracePanels returns the path of the areas and that of the lines for each layer. It leaves out
// ever larger shapes until the rest has few enough points.
func tracePanels(s *scene.Scene, tops []string, panels map[string]*panel) (paths [][2][]byte, thinned bool) {
	for smallest := 0.0; ; smallest = max(0.5, 1.5*smallest) {
		paths, thinned = make([][2][]byte, len(s.Layers)), false
		points := 0
		for _, root := range s.Roots {
			p := panels[root.Top]
			skipped := s.Flatten(root, smallest/p.scaleY, func(layer int, figure *scene.Figure) bool {
				path := &paths[layer][0]
				if figure.Lines {
					path = &paths[layer][1]
				}
				for _, ring := range figure.Rings {
					var traced int
					*path, traced = p.trace(*path, ring, !figure.Lines, 0.3)
					points += traced
				}
				return points <= svgMostPoints
			})
			thinned = thinned || skipped
		}
		if points <= svgMostPoints {
			return paths, thinned
		}
	}
}

// trace appends a ring or a line. Of a long one, it drops the points within detail of the last.
func (p *panel) trace(path []byte, points []layout.XY, closed bool, detail float64) ([]byte, int) {
	const long = 16
	var last layout.XY
	traced, command := 0, byte('M')
	for _, at := range points {
		at = p.pixel(at)
		if traced > 0 && len(points) > long && max(math.Abs(at.X-last.X), math.Abs(at.Y-last.Y)) < detail {
			continue
		}
		path = jsonout.Number(append(jsonout.Number(append(path, command), at.X), ','), at.Y)
		last, command = at, ' '
		traced++
	}
	if closed || traced == 1 {
		path = append(path, 'z')
	}
	return path, traced
}

// svgFindings rings the markers that are too small to notice.
func (d *document) svgFindings(tops []string, panels map[string]*panel) {
	const ring = 8
	for _, top := range tops {
		if len(d.result.Tops) > 1 {
			d.svgText(panels[top].left, panels[top].top-4, top)
		}
	}
	d.raw(`<g class="findings">` + "\n")
	for i, f := range d.findings() {
		rule, p, marker := &d.result.Rules[i], panels[d.topOf(f)], markerOf(f)
		d.raw(`<g class="`).raw(tone(rule, f)).raw(`">`).element("title", rule.ID+": "+d.sentence(rule, f)).raw(`<path d="`)
		for _, ring := range slices.Concat(marker.Polygons...) {
			d.buf, _ = p.trace(d.buf, ring, true, 0.1)
		}
		for _, line := range marker.Lines {
			d.buf, _ = p.trace(d.buf, line, false, 0)
		}
		d.raw(`"/>`)
		if scene.Size(f.Box)*p.scaleY < ring {
			centre := p.pixel(layout.XY{X: (f.Box[0] + f.Box[2]) / 2, Y: (f.Box[1] + f.Box[3]) / 2})
			d.raw(`<circle cx="`).number(centre.X).raw(`" cy="`).number(centre.Y).raw(`" r="`).integer(ring).raw(`"/>`)
		}
		d.raw("</g>\n")
	}
	d.raw("</g>\n")
}

// tone picks a finding's colour.
func tone(rule *drc.RuleSummary, f *drc.Finding) string {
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

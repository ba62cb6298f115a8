package write

import (
	"bytes"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io/fs"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/render/scene"
)

//go:embed page
var pageFiles embed.FS

// pageLimits keeps a page small enough to mail and quick to open.
type pageLimits struct {
	findings     int
	findingBytes int // compressed
	bytes        int // of findings and shapes together, compressed; Base64 adds a third
	numbers      int // of the shapes
}

func usualPageLimits() pageLimits {
	return pageLimits{findings: 200_000, findingBytes: 7_000_000, bytes: 14_000_000, numbers: 10_000_000}
}

func writeHTML(d *document) { d.page(usualPageLimits()) }

// page writes one file that holds the summary as HTML, and the findings and shapes as
// compressed JSON for the scripts in the folder "page".
func (d *document) page(limits pageLimits) {
	list, findings := d.fitFindings(limits)
	back := d.backdrop(list.bounds)
	if d.err != nil {
		return
	}
	s, cells := d.fitScene(back, list.windows(d), limits.numbers, limits.bytes-len(findings))
	urgent := slices.Concat(back.missing, d.pageOmissions(list, s))
	shell, err := template.New("page.html").Funcs(template.FuncMap{
		"text": safetext.Line, "commas": commas, "purpose": purpose, "severity": severity, "code": pageCode,
	}).ParseFS(pageFiles, "page/page.html")
	if d.fail(err); d.err != nil {
		return
	}
	d.fail(shell.Execute(d.output, map[string]any{
		"Title": d.title(), "Scope": d.scope(), "Verdict": d.verdict(), "Summary": d.summary(),
		"RuleNoun": d.ruleNoun(), "Rules": d.result.Rules, "Notes": slices.Concat(urgent, d.remarks(), d.warnings(1000)), "Urgent": len(urgent) > 0 || d.omitted() > 0,
		"Data": []template.HTML{
			dataElement("settings", d.compress(func(d *document) { d.pageSettings(s, back.tops, list) })),
			dataElement("faults", findings), dataElement("cells", cells),
		},
	}))
}

// fitFindings lists as many findings as the limits allow.
func (d *document) fitFindings(limits pageLimits) (*pageList, []byte) {
	for most := limits.findings; ; {
		list := d.pageList(most)
		data := d.compress(func(d *document) { d.pageFaults(list) })
		if len(data) <= limits.findingBytes || most == 0 || d.err != nil {
			return list, data
		}
		most = scaled(min(most, list.size), limits.findingBytes, len(data))
	}
}

// fitScene draws as many shapes as the limits allow.
func (d *document) fitScene(back backdrop, windows []scene.Window, numbers, room int) (*scene.Scene, []byte) {
	for {
		s := back.Scene(windows, numbers)
		data := d.compress(func(d *document) {
			d.raw("[")
			for i := range s.Cells {
				d.separate(i, ",")
				d.buf = s.Cells[i].AppendJSON(d.buf)
			}
			d.raw("]")
		})
		if len(data) <= room || numbers == 0 || d.err != nil {
			return s, data
		}
		if numbers = scaled(min(numbers, s.Cost), room, len(data)); s.Surrounded == 1 {
			windows = nil // even the surroundings of one are too much
		}
	}
}

// scaled cuts an amount that took size bytes down to a little less than fits the room.
func scaled(amount, room, size int) int {
	return int(0.9 * float64(amount) * float64(max(room, 0)) / float64(size))
}

func (d *document) compress(write func(*document)) []byte {
	var data bytes.Buffer
	packer := gzip.NewWriter(&data)
	inner := &document{newOutput(d.ctx, packer), d.result, d.options}
	write(inner)
	d.fail(inner.close())
	d.fail(packer.Close())
	return data.Bytes()
}

func (d *document) pageOmissions(list *pageList, s *scene.Scene) (notes []string) {
	if left := d.result.Listed - int64(list.size); left > 0 {
		notes = append(notes, fmt.Sprintf("This page lists %s, the first of each rule, and leaves out %s; JSON, CSV and lyrdb reports hold them all.",
			counted(int64(list.size), "finding"), commas(left)))
	}
	if s.Omitted > 0 {
		notes = append(notes, fmt.Sprintf("This page leaves out %s of the %s shapes and placements that the input stores. It keeps the largest, and those around %s.",
			commas(int64(s.Omitted)), commas(int64(s.Items)), counted(int64(s.Surrounded), "finding")))
	}
	return notes
}

func dataElement(id string, data []byte) template.HTML {
	return template.HTML(`<script type="text/plain" id="` + id + `-data">` + base64.StdEncoding.EncodeToString(data) + "</script>\n") //nolint:gosec // Base64 holds no markup
}

// pageCode puts the page's own files that match the patterns in one element.
func pageCode(start, end string, patterns ...string) (template.HTML, error) {
	var text strings.Builder
	for _, pattern := range patterns {
		names, err := fs.Glob(pageFiles, "page/"+pattern)
		if err != nil {
			return "", err
		}
		for _, name := range names {
			content, err := pageFiles.ReadFile(name)
			if err != nil {
				return "", err
			}
			text.Write(content)
		}
	}
	return template.HTML(start + "\n" + text.String() + end), nil //nolint:gosec // none of it comes from an input
}

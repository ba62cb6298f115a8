package write

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

func TestAPageKeepsToItsLimitsAndSaysWhatItLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var rects []layout.Box
	var findings []result.Finding
	for range 20000 {
		left, bottom := random.Int32N(1e6), random.Int32N(1e6)
		x, y := float64(left)/1000, float64(bottom)/1000
		rects = append(rects, layout.Box{MinX: left, MinY: bottom, MaxX: left + 100, MaxY: bottom + 1000})
		findings = append(findings, result.Finding{Rule: "common", Box: result.Box{x, y, x + 0.1, y + 1}})
	}
	top := &layout.Cell{Name: "top", Shapes: []layout.Shapes{{Rects: rects}}}
	chip := &layout.Chip{DBU: 0.001, Layers: []layout.Layer{{Number: 1}}, Cells: []*layout.Cell{top}}
	r := chipResult(&layout.File{Chip: chip}, result.RuleSummary{ID: "common"}, result.RuleSummary{ID: "rare"})
	withFindings(r, append(findings, result.Finding{Rule: "rare"})...)
	bare := len(render(t, "html", chipResult(nil)))

	var page bytes.Buffer
	d := documentOf(t, &page, r)
	d.page(pageLimits{findings: 10000, findingBytes: 20000, bytes: 40000, numbers: 1e6})
	check(t, d.close())
	if size := page.Len() - bare; size > 40000*4/3+2000 || size < 30000 {
		t.Errorf("the data takes %d bytes", size)
	}
	wantText(t, page.String(), "and leaves out 1", "of the 20,000 shapes and placements")
	if list := d.pageList(100); list.size != 100 || len(list.faults[1]) != 1 {
		t.Errorf("a list of %d has %d of the rare rule", list.size, len(list.faults[1]))
	}
	if whole := render(t, "html", r); strings.Contains(whole, "leaves out 1") || strings.Contains(whole, "This page leaves out") {
		t.Error("a page within its limits leaves something out")
	}
}

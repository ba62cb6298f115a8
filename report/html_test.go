package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
)

func TestAPageKeepsToItsLimitsAndSaysWhatItLeftOut(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var text strings.Builder
	var findings []drc.Finding
	for range 20000 {
		x, y := float64(random.IntN(1e6))/1000, float64(random.IntN(1e6))/1000
		fmt.Fprintf(&text, "rect 1/0 %.3f %.3f %.3f %.3f\n", x, y, x+0.1, y+1)
		findings = append(findings, drc.Finding{Rule: "common", Box: drc.Box{x, y, x + 0.1, y + 1}})
	}
	r := chipResult(readText(t, "flat.lay", text.String()), drc.RuleSummary{ID: "common"}, drc.RuleSummary{ID: "rare"})
	withFindings(r, append(findings, drc.Finding{Rule: "rare"})...)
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
	wantNone(t, render(t, "html", r), "leaves out 1", "This page leaves out")
}

func TestPicturesSayWhenTheLayoutIsNotAtHand(t *testing.T) {
	r := sampleCheck(t)
	r.Inputs[0].File = nil
	for _, format := range []string{"html", "svg"} {
		wantText(t, render(t, format, r), "my chip.lay was not at hand")
	}
}

func TestSVGThinsOutAHugeChipButDrawsEveryFinding(t *testing.T) {
	r := sampleCheck(t)
	r.Inputs[0].File = readText(t, "huge.lay", "cell bit\nrect 1/0 0 0 1 1\nend\ncell top\narray bit 0 0 30000 30000 2 0 0 2\nrect 2/0 0 0 9000 9000\nend")
	picture := render(t, "svg", r)
	wantText(t, picture, "The smaller shapes are left out", ` d="M`)
	if got := strings.Count(picture, "<circle"); got != 5 || len(picture) > 10000 {
		t.Errorf("%d rings in %d bytes", got, len(picture))
	}
}

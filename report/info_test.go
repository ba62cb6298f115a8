package report_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/report"
)

func writtenInfo(t *testing.T, content, format string, o drc.InfoOptions) string {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(content), "-", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	summary, err := drc.Info(t.Context(), file, o)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := report.WriteInfo(t.Context(), &out, format, summary, report.Options{}); err != nil {
		t.Fatal(err)
	}
	if format == "json" && !json.Valid([]byte(out.String())) {
		t.Errorf("this is not JSON: %s", out.String())
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func TestInfo(t *testing.T) {
	const (
		chip  = "layer met 68/20\ncell a\nrect met 0 0 2 0.145\nrect met 9 9 9 20\nlabel 5/0 0 0 x\nend\narray a 0 0 3 1 1 0 0 0"
		tops  = "cell \"b\\x1b[1m\"\nrect 1 0 0 1 1\nend\ncell a\nrect 2 0 0 2 2\nend"
		boxes = "name,xmin,ymin,xmax,ymax\na,0,0,2,2\nb,1,1,3,3"
	)
	area, all := drc.InfoOptions{Area: true}, drc.InfoOptions{Options: drc.Options{AllTops: true}}
	for _, c := range []struct {
		content, format string
		options         drc.InfoOptions
		want            string
	}{
		{chip, "json", area, `"top": "TOP", "dbu": 0.001,`},
		{chip, "json", area, `{"layer": "5/0", "shapes": 0, "bbox": null, "area": 0, "labels": 3}, ` +
			`{"layer": "68/20", "name": "met", "shapes": 6, "bbox": [0, 0, 4, 0.145], "area": 0.58, "labels": 0}`},
		{chip, "text", area, "holds 6 shapes on 2 layers: Layer Name Shapes Labels Area (µm²) Box (µm) 5/0 0 3 0 - 68/20 met 6 0 0.58 0,0,4,0.145"},
		{tops, "text", area, `2 top cells: Cell Shapes Box (µm) a 1 0,0,2,2 b\x1b[1m 1 0,0,1,1 Give --top`},
		{tops, "json", area, `"top": null`},
		{tops, "json", all, `{"layer": "2/0", "top": "a", "shapes": 1`},
		{tops, "json", drc.InfoOptions{Options: drc.Options{Top: "a"}}, `"layers": [ {"layer": "2/0", "shapes": 1, "bbox": [0, 0, 2, 2], "labels": 0} ]`},
		{boxes, "json", area, `"shapes": 2, "bbox": [0, 0, 3, 3], "area": 7, "crs": null, "dimensions": 2, "fields": ["name"]`},
		{boxes, "text", area, "2 features Box 0,0,3,3 Area 7"},
	} {
		if got := writtenInfo(t, c.content, c.format, c.options); !strings.Contains(got, c.want) {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

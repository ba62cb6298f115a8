package report_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/report"
)

func TestWriteHits(t *testing.T) {
	const (
		table = "WKT,index,name\nPOINT(1 2),7,=cmd\x1b\n,8,\n"
		chip  = "cell a\npoly m1 0 0 1 0 0 0.145\nlabel m1 0 0 \"<b>\"\nend\nref a 2 0\n"
	)
	queries, err := formats.FromBoxes([]float64{0, 0, 5, 5, 8, 8, 9, 9})
	if err != nil {
		t.Fatal(err)
	}
	all, each := drc.QueryOptions{}, drc.QueryOptions{Queries: queries, CountEach: true}
	for _, c := range []struct {
		input, format string
		options       drc.QueryOptions
		want          string
	}{
		{table, "csv", all, "hit_index,xmin,ymin,xmax,ymax,index,name\n0,1,2,1,2,7,'=cmd\\x1b\n1,,,,,8,\n"},
		{table, "json", all, `"bbox": null, "line": 3, "properties": {"index": 8, "name": null}}`},
		{table, "json", drc.QueryOptions{Where: []string{"index=9"}}, `"hits": []`},
		{table, "json", drc.QueryOptions{Options: drc.Options{MaxFindings: 1}}, `"omitted": 1`},
		{table, "json", drc.QueryOptions{Queries: queries}, `{"query": 0, "index": 0`},
		{table, "geojson", all, `{"hit_index":1,"index":8,"name":null},"geometry":null`},
		{table, "text", all, "  #0  at 1,2,1,2  index=7, name==cmd\\x1b\n  and 1 more"},
		{table, "csv", each, "query,count\n0,1\n1,0\n"},
		{table, "json", each, "\"counts\": [\n    1,\n    0\n  ]\n}"},
		{table, "text", each, "  query 1  0\n\n1 hit in 2 queries.\n"},
		{chip, "csv", drc.QueryOptions{Options: drc.Options{CountOnly: true}}, "count\n2\n"},
		{chip, "json", all, `/a#0", "text": "\u003cb>", "bbox": [2, 0, 2, 0], "line": 3}`},
		{chip, "geojson", all, `[[[2,0],[3,0],[2,0.145],[2,0]]]`},
	} {
		file, err := formats.Read(t.Context(), strings.NewReader(c.input), "in", formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := drc.Query(t.Context(), file, c.options)
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		err = report.WriteHits(t.Context(), &out, c.format, result, report.Options{Examples: 1})
		if got := out.String(); err != nil || !strings.Contains(got, c.want) || strings.HasSuffix(c.format, "json") && !json.Valid([]byte(got)) {
			t.Errorf("%s lacks %s (%v):\n%s", c.format, c.want, err, got)
		}
		if err := report.WriteHits(t.Context(), &out, "sarif", result, report.Options{}); err == nil {
			t.Error("a query can be written as SARIF")
		}
	}
}

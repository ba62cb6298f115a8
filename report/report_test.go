package report

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/safetext"
)

func TestText(t *testing.T) {
	want := `rectcheck check my chip.lay
top cell top, deck demo

m1.1 (met1 width): 4 violations
  measured 0.12 µm, required 0.14 µm  at 0,0,0.12,1  in bit, 3 placements  my chip.lay:3
  measured 0.1 µm, required 0.14 µm   at 8,0,8.1,1                         my chip.lay:7

68/20 x (forbidden): 1 warning
  forbidden area of 15 µm²  at 0,2,4,6

m1.1     4  violations  met1 width
68/20 x  1  warning

Nothing to report in m1.2
Empty layers: 70/20
Note: No antenna rules.
Failed: 4 violations and 1 warning in 2 of 3 rules.
`
	if got := render(t, "text", sampleCheck(t)); got != want {
		t.Errorf("got\n%s", got)
	}
	var short bytes.Buffer
	check(t, Write(t.Context(), &short, "text", sampleCheck(t), Options{Examples: 1, Color: true}))
	wantText(t, short.String(), "and 1 more, left out", "\x1b[1;31mFailed")
	wantText(t, render(t, "text", sampleMap(t, "lots")), "lots and -5  partial, 100 m², 25% of the smaller",
		"Failed: 1 new overlap in 1 layer; 7 accepted, 1 stale; 2 waived.")
}

func TestJSON(t *testing.T) {
	var got struct {
		Count      int
		Rules      []map[string]any
		Violations []map[string]any
		Overlaps   []map[string]any
		Baseline   map[string]any
	}
	check(t, json.Unmarshal([]byte(render(t, "json", sampleCheck(t))), &got))
	want := map[string]any{"rule": "m1.1", "bbox": []any{8.0, 0.0, 8.1, 1.0}, "measured": 0.1, "required": 0.14, "cell": "top", "line": 7.0}
	if got.Count != 5 || len(got.Violations) != 5 || got.Rules[1]["violations"] != 0.0 || !reflect.DeepEqual(got.Violations[3], want) {
		t.Errorf("got %+v", got)
	}
	check(t, json.Unmarshal([]byte(render(t, "json", sampleMap(t, hostile))), &got))
	a, _ := got.Overlaps[0]["a"].(map[string]any)
	if a["index"] != 0.0 || a["id"] != strings.Replace(hostile, "\xff", "ÿ", 1) || got.Overlaps[0]["area"] != 100.0 || got.Baseline["accepted"] != 7.0 {
		t.Errorf("got %+v", got)
	}
}

func TestJUnitFailsOnlyTheRulesThatFailTheGate(t *testing.T) {
	var got struct {
		Failures int `xml:"failures,attr"`
		Cases    []struct {
			Failure string `xml:"failure"`
			Output  string `xml:"system-out"`
		} `xml:"testsuite>testcase"`
	}
	check(t, xml.Unmarshal([]byte(render(t, "junit", sampleCheck(t))), &got))
	if c := got.Cases; got.Failures != 1 || len(c) != 3 || strings.Count(c[0].Failure, "\n") != 4 || c[1].Failure+c[2].Failure != "" || c[2].Output == "" {
		t.Errorf("got %+v", got)
	}
}

func TestMarkdown(t *testing.T) {
	wantText(t, render(t, "markdown", sampleCheck(t)), "### Failed", "| `m1.1` | 4 | error | met1 width |",
		"| `0,0,0.12,1` | in bit, 3 placements", "- Nothing to report in `m1.2`", "- Empty layers: 70/20")
}

func TestADiffOfMapsSaysWhatChanged(t *testing.T) {
	r := sampleMap(t, "lots")
	r.Command = "diff"
	withFindings(r, drc.Finding{Rule: "lots", Kind: "changed", Changed: []string{"geometry", "height"}})
	for format, want := range map[string]string{
		"text": "changed (geometry, height)", "json": `"changed": ["geometry", "height"]`, "geojson": `"changed":"geometry, height"`,
	} {
		wantText(t, render(t, format, r), want)
	}
}

func TestNoFormatLetsANameAct(t *testing.T) {
	chip := sampleCheck(t)
	chip.Tops, chip.LayerNames = []string{hostile}, map[string]string{"68/20": hostile}
	withFindings(chip, drc.Finding{Rule: "m1.1", Cell: hostile + "2", Kind: "partial", Changed: []string{hostile}, A: &drc.Shape{Path: hostile, Layer: hostile}})
	for _, r := range []*drc.Result{sampleMap(t, hostile), chip} {
		for _, format := range Formats() {
			text := render(t, format, r)
			if format == "geopackage" { // binary, with each name as a bound value
				continue
			}
			if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
				t.Errorf("%s holds a control character or a stray byte", format)
			}
			switch format {
			case "json", "sarif", "geojson":
				if !json.Valid([]byte(text)) {
					t.Errorf("%s is not JSON", format)
				}
			case "lyrdb", "junit", "svg":
				wantText(t, xmlContent(t, text), safetext.Line(hostile))
			case "csv":
				wantNoFormulas(t, text)
			case "markdown":
				wantNone(t, text, "<script", "<img", "](", "http://", "@all", "cmd|", "`c`")
			case "html":
				wantNone(t, text, "<script>", "<img")
			}
		}
	}
	wantNone(t, render(t, "sarif", sampleMap(t, "[a](b)")), `"text": "[a](b)`)
}

func wantNone(t *testing.T, text string, banned ...string) {
	t.Helper()
	for _, piece := range banned {
		if strings.Contains(text, piece) {
			t.Errorf("%q is in\n%.3000s", piece, text)
		}
	}
}

func xmlContent(t *testing.T, text string) string {
	t.Helper()
	var content strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return content.String()
		}
		check(t, err)
		if start, ok := token.(xml.StartElement); ok && (start.Name.Local == "script" || start.Name.Local == "img") {
			t.Errorf("a name became the element %s", start.Name.Local)
		} else if data, ok := token.(xml.CharData); ok {
			content.Write(data)
		}
	}
}

func wantNoFormulas(t *testing.T, text string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	if len(rows) != 2 || !slices.Contains(rows[1], "'"+safetext.Line(hostile)) ||
		slices.ContainsFunc(rows[1], func(field string) bool { return strings.IndexAny(field, "=+-@") == 0 && field != "-5" }) {
		t.Errorf("got %q", rows)
	}
}

func TestEveryFormatTakesAnEmptyResultAndRepeatsItself(t *testing.T) {
	for _, format := range Formats() {
		render(t, format, &drc.Result{})
		render(t, format, withFindings(chipResult(nil, drc.RuleSummary{ID: "a"})))
		if first := render(t, format, sampleCheck(t)); first != render(t, format, sampleCheck(t)) {
			t.Errorf("%s differs from run to run", format)
		}
	}
}

func TestACountNeverLooksClean(t *testing.T) {
	r := chipResult(nil, drc.RuleSummary{ID: "a", Count: 987})
	r.Count, r.CountOnly = 987, true
	for _, format := range Formats() {
		var text bytes.Buffer
		if err := Write(t.Context(), &text, format, r, Options{}); err == nil {
			wantText(t, text.String(), "987")
			wantNone(t, text.String(), `"violations": [`)
		}
	}
}

// fullDisk takes so many bytes and no more.
type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, syscall.ENOSPC
	}
	return len(p), nil
}

func TestEveryFailureIsReturnedAndCostsNoFile(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	broken := sampleCheck(t)
	broken.Findings = func(yield func(drc.Finding, error) bool) { yield(drc.Finding{}, io.ErrUnexpectedEOF) }
	folder := t.TempDir()
	path := filepath.Join(folder, "report")
	check(t, os.WriteFile(path, []byte("old"), 0o600))
	for _, format := range Formats() {
		oneShort := &fullDisk{len(render(t, format, sampleCheck(t))) - 1}
		for want, got := range map[error]error{
			syscall.ENOSPC:      Write(t.Context(), oneShort, format, sampleCheck(t), Options{}),
			context.Canceled:    WriteFile(stopped, path, format, sampleCheck(t), Options{}),
			io.ErrUnexpectedEOF: WriteFile(t.Context(), path, format, broken, Options{}),
		} {
			if !errors.Is(got, want) {
				t.Errorf("%s: got %v, want %v", format, got, want)
			}
		}
	}
	content, err := os.ReadFile(path)
	files, _ := os.ReadDir(folder)
	if err != nil || string(content) != "old" || len(files) != 1 {
		t.Errorf("left %q among %v: %v", content, files, err)
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]string{"a.JSON": "json", "a.sarif.json": "sarif", "b.json/a.xml": "junit", "a.geojson": "geojson", "a.gds": "", "json": ""} {
		if got, err := FormatOf(path); got != want || errors.Is(err, ErrFormat) != (want == "") {
			t.Errorf("%s: got %q, %v", path, got, err)
		}
	}
}

func TestAScriptsRuleShowsItsLineAndNoMeasure(t *testing.T) {
	for format, want := range map[string]string{
		"text": "(met1 space, rules.drc:12): 3 violations\n  edge pair  at 0,0,0.1,2\n",
		"json": `"file": "rules.drc", "line": 12`, "csv": "\nm1.2 (a.b),3,0,4,1,error,,,",
		"sarif": `"edges": [[3, 1, 4, 0]]`, "junit": "rules.drc:12", "markdown": "rules.drc:12", "lyrdb": "rules.drc:12",
	} {
		text := render(t, format, sampleScript())
		wantText(t, text, want)
		wantNone(t, text, `"measured"`, "measured 0")
	}
}

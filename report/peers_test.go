package report

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/safetext"
)

func saved(t *testing.T, name string, r *drc.Result) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	format, err := FormatOf(path)
	check(t, err)
	check(t, WriteFile(t.Context(), path, format, r, Options{Version: "1.2.3"}))
	return path
}

func runPeer(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	out, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func TestKLayoutLoadsTheMarkers(t *testing.T) {
	t.Parallel()
	paths := []string{saved(t, "chip.lyrdb", sampleCheck(t)), saved(t, "map.lyrdb", sampleMap(t, hostile))}
	got := runPeer(t, "klayout", "-b", "-r", "testdata/read_markers.py", "-rd", "paths="+strings.Join(paths, ","))
	wantText(t, got, "5 items\n", "m1.1: 4\n", "m1.2: 0\n", "68/20 x: 1\n", "top box: (8,0;8.1,1)", "top text: 'measured 0.1 ",
		"top polygon: (0,2;0,6;4,6;4,2/1,3;2,3;2,4;1,4)", "1 items\n"+safetext.Line(hostile)+": 1\n")
}

func TestGDALOpensTheGeoJSON(t *testing.T) {
	t.Parallel()
	wantText(t, runPeer(t, "ogrinfo", "-al", saved(t, "map.geojson", sampleMap(t, "lots"))), "Feature Count: 1", "British National Grid",
		"a_id (String) = lots", "b_id (String) = -5", ") = 100\n", "POLYGON ((400015 100000,400020 100000,400020 100020,400015 100020,400015 100000))")
	chip := runPeer(t, "ogrinfo", "-al", saved(t, "chip.geojson", sampleCheck(t)))
	wantText(t, chip, "Feature Count: 5", "measured (Real) = 0.12", "POLYGON ((0 2,4 2,4 6,0 6,0 2),(1 3,1 4,2 4,2 3,1 3))")
	wantNone(t, chip, "WGS 84")
}

func TestSARIFMeetsItsSchema(t *testing.T) {
	t.Parallel()
	wantText(t, render(t, "sarif", sampleCheck(t)), `{"uri": "my%20chip.lay"}, "region": {"startLine": 7}`, `"level": "warning"`)
	const schema, python = "../../shared/formats/sarif/sarif-schema-2.1.0.json", "/usr/bin/python3"
	if _, err := os.Stat(schema); err != nil {
		t.Skip("the SARIF schema is not in ../shared")
	}
	if exec.CommandContext(t.Context(), python, "-c", "import jsonschema").Run() != nil {
		t.Skip("python3-jsonschema is not installed")
	}
	runPeer(t, python, "-m", "jsonschema", "-i", saved(t, "chip.sarif", sampleCheck(t)), "-i", saved(t, "map.sarif", sampleMap(t, hostile)),
		"-i", saved(t, "clean.sarif", withFindings(chipResult(nil, drc.RuleSummary{ID: "a"}))), schema)
}

func TestKLayoutAndGDALLoadEdges(t *testing.T) {
	t.Parallel()
	got := runPeer(t, "klayout", "-b", "-r", "testdata/read_markers.py", "-rd", "paths="+saved(t, "a.lyrdb", sampleScript()))
	wantText(t, got, "m1.2 (a.b): 3\n", "top edge-pair: (0,0;0,2)/(0.1,2;0.1,0)", "top edge: (3,1;4,0)", "(5,5;5,5)/(6,5;5.5,5)")
	wantText(t, runPeer(t, "ogrinfo", "-al", saved(t, "a.geojson", sampleScript())),
		"MULTILINESTRING ((0 0,0 2),(0.1 2.0,0.1 0.0))", "LINESTRING (3 1,4 0)", "POINT (5 5)")
}

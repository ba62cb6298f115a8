package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	return folder
}

func TestNothingCheckedIsNotClean(t *testing.T) {
	const rule = "[[rule]]\nid = 'r'\n"
	folder := folderOf(t, map[string]string{
		"marker.lay":    "rect 68/0 0 0 1 0.01\nrect 81/2 0 0 1 1\n",
		"a.lay":         "cell unused\nrect 2/0 0 0 1 1\nend\ncell top\nrect 1/0 0 0 1 1\nend\n",
		"none.geojson":  `{"type": "FeatureCollection", "features": []}`,
		"plot.csv":      "xmin,ymin,xmax,ymax\n0,0,1,1\n",
		"except.toml":   rule + "kind = 'width'\nlayer = '2/0'\nmin = 1\nexcept = '1/0'\n",
		"outer.toml":    rule + "kind = 'enclosure'\nlayer = '2/0'\nother = '1/0'\nmin = 1\n",
		"one-side.toml": rule + "kind = 'separation'\nlayer = '1/0'\nother = '2/0'\nmin = 1\n",
		"overlap.toml":  rule + "kind = 'overlap'\nlayer = '1/0'\nother = '2/0'\n",
		"any.toml":      rule + "kind = 'overlap'\n",
		"marker.drc":    "report('r')\n(input(2, 0) - input(1, 0)).width(1.0).output('r')\n",
	})
	lines := []string{
		"check marker.lay --rules sky130", "check a.lay --top top --rules except.toml", "check a.lay --top top --rules outer.toml",
		"check a.lay --top top --rules one-side.toml", "check a.lay --top top --rules overlap.toml",
		"check none.geojson --rules any.toml",
		"overlaps a.lay --top top --layer 2/0", "overlaps a.lay --top top --layer 1/0 --against 2/0",
		"overlaps none.geojson", "overlaps plot.csv none.geojson",
		"diff a.lay a.lay --top top --layer 2/0", "diff none.geojson none.geojson",
	}
	if _, err := exec.LookPath("ruby"); err == nil {
		lines = append(lines, "check a.lay --top top --rules marker.drc")
	}
	for _, line := range lines {
		refused := rectcheck(t, folder, strings.Fields(line)...).wantExit(t, 2).messages.String()
		warned := rectcheck(t, folder, strings.Fields(line+" --allow-empty")...).wantExit(t, 0).messages.String()
		if !strings.Contains(refused, "--allow-empty") || !strings.Contains(warned, "nothing w") {
			t.Errorf("%s said %q, and then %q", line, refused, warned)
		}
	}
	for _, line := range []string{"overlaps marker.lay --layer 9/9", "overlaps marker.lay --against 9/9", "diff marker.lay marker.lay --layer 9/9"} {
		rectcheck(t, folder, strings.Fields(line)...).wantExit(t, 2)
		if said := rectcheck(t, folder, strings.Fields(line+" --allow-empty")...).wantExit(t, 0).messages.String(); !strings.Contains(said, "9/9") {
			t.Errorf("%s said %q", line, said)
		}
	}
}

func TestANameOnAnotherDatatypeOfTheLayerIsOnlyAWarning(t *testing.T) {
	const thin = "rect 68/20 0 0 1 0.01\nrect met2 0 0 1 1\n"
	folder := folderOf(t, map[string]string{"pin.lay": "layer met2 69/16\n" + thin, "other.lay": "layer met2 7/20\n" + thin})
	for name, code := range map[string]int{"pin.lay": 1, "other.lay": 2} {
		if said := rectcheck(t, folder, "check", name, "--rules", "sky130").wantExit(t, code).messages.String(); !strings.Contains(said, `"met2"`) {
			t.Errorf("%s: %q", name, said)
		}
	}
}

func TestAMarkerThatAScriptMakesIsAViolationOnAnyChip(t *testing.T) {
	if _, err := exec.LookPath("ruby"); err != nil {
		t.Skip(err)
	}
	folder := folderOf(t, map[string]string{
		"a.lay":    "rect 1/0 0 0 1 1\n",
		"area.drc": "report('r')\ninput(2, 0).width(1.0).output('width')\nextent.output('small') if input(1, 0).area < 2\n",
	})
	rectcheck(t, folder, "check", "a.lay", "--rules", "area.drc").wantExit(t, 1)
}

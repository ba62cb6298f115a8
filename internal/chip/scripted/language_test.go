package scripted

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestLanguage runs scripts that compare two ways to one result, and raise an error if they differ.
func TestLanguage(t *testing.T) {
	skipWithoutRuby(t)
	scripts, err := filepath.Glob("testdata/language/*.drc")
	must(t, err)
	for _, path := range scripts {
		t.Run(filepath.Base(path), func(t *testing.T) {
			log, err := batch(t, path, nil)
			if must(t, err); !strings.HasSuffix(log, "done\n") {
				t.Errorf("it stopped early: %s", log)
			}
		})
	}
}

func TestLanguageRefuses(t *testing.T) {
	skipWithoutRuby(t)
	for line, want := range map[string]string{
		`evaluate_nets(a, {}, "skip(aera > 1)").count + 0 > 1`: `"aera" in the expression is unknown`,
		`evaluate_nets(a, {}, "put(1, 1 / 0)").is_empty?`:      "division by zero",
		`a.selected_if("shape.volume").is_empty?`:              `"volume" in the expression is unknown`,
		`antenna_check(a, a.dup, 1)`:                           "must be in a connect statement",
		`a.drc(width)`:                                         "needs a condition",
		`a.with_density(0, 1)`:                                 "needs a tile_size",
		`a.with_density(0, 1, tile_size(0)).is_empty?`:         "size or step cannot be 0",
		`a.scaled(1e9).is_empty?`:                              "outside the range",
		`fill_pattern("cell")`:                                 "'fill_pattern' is unknown",
	} {
		path := saved(t, "bad.drc", "a = polygon_layer.insert(box(0, 0, 1, 1)); connect(a, a)\n"+line)
		_, err := batch(t, path, nil)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "bad.drc:2") {
			t.Errorf("%s gives %v", line, err)
		}
	}
}

func skipWithoutRuby(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("ruby"); err != nil {
		t.Skip("ruby is not installed")
	}
}

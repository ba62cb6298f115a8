package scripted

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// goldenSources names the layouts of those of KLayout's tests whose layout is not named like the script.
var goldenSources = map[string]string{
	"drcSimpleTests_1": "drctest.gds", "drcSimpleTests_2": "drctest.gds", "drcSimpleTests_3": "drctest.gds",
	"drcSimpleTests_4": "drctest.gds", "drcSimpleTests_5": "antenna_l1.gds", "drcSimpleTests_6": "antenna_l1.gds",
	"drcSimpleTests_7": "antenna_l1.gds", "drcSimpleTests_8": "texts.gds", "drcSuiteTests": "drctest.gds",
	"drcSimpleTests_13a": "kissing_corners.gds", "drcSimpleTests_13b": "kissing_corners.gds",
	"drcFullTest_1a": "drcFullTest_1.oas", "drcFullTest_1b": "drcFullTest_1.oas", "drcFullTest_1c": "drcFullTest_1.oas",
}

var goldenName = regexp.MustCompile(`^(drc[A-Za-z]+)_au(\d+[a-c]?)(d?)(_2)?\.(gds|oas)(\.1)?$`)

// TestGolden runs KLayout's own DRC tests. Each must give the golden geometry, or be listed with its
// reason in testdata/golden.txt.
func TestGolden(t *testing.T) {
	root := os.Getenv("RECTCHECK_TEST_FOUNDRY")
	if root == "" {
		t.Skip("RECTCHECK_TEST_FOUNDRY does not name a folder with klayout/testdata/drc")
	}
	folder := filepath.Join(root, "klayout", "testdata", "drc")
	files, err := os.ReadDir(folder)
	must(t, err)
	listed, err := os.ReadFile("testdata/golden.txt")
	must(t, err)
	for _, file := range files {
		parts := goldenName.FindStringSubmatch(file.Name())
		if parts == nil {
			continue
		}
		name := parts[1] + "_" + parts[2] + parts[3] + parts[4]
		t.Run(name, func(t *testing.T) {
			fault := runGolden(t, folder, parts)
			reason := regexp.MustCompile(`(?m)^[^:\n]*\b` + name + `\b[^:\n]*: (.*)`).FindSubmatch(listed)
			switch {
			case reason == nil && fault != "":
				t.Error(fault)
			case reason != nil && fault == "":
				t.Error("it passes, but is listed")
			case reason != nil:
				t.Skipf("%s\n%s", reason[1], fault)
			}
		})
	}
}

func runGolden(t *testing.T, folder string, parts []string) (fault string) {
	suite, number, deep, second := parts[1], parts[2], parts[3], parts[4]
	test, mode := suite+"_"+number, "nil"
	if suite == "drcSuiteTests" {
		test, mode = suite, number
	}
	sources, _ := filepath.Glob(filepath.Join(folder, cmp.Or(goldenSources[test], test+".[go]?s")))
	if len(sources) == 0 {
		return "it has no script or layout"
	}
	out := t.TempDir()
	variables := map[string]string{"drc_test_source": sources[0], "drc_test_source2": sources[0]}
	for _, name := range []string{"target.gds", "target2.gds", "target_simplified.gds", "report.lyrdb", "report2.lyrdb"} {
		variables["drc_test_"+strings.TrimSuffix(name, filepath.Ext(name))] = filepath.Join(out, name)
	}
	if deep != "" {
		variables["drc_test_deep"] = "true"
	}
	wrapper := saved(t, "test.drc", "$drc_test_mode = "+mode+"\n# %include "+filepath.Join(folder, test+".drc"))
	if _, err := batch(t, wrapper, variables); err != nil {
		return err.Error()
	}
	// Some tests have several golden files, for KLayout's several ways of rounding.
	goldens, _ := filepath.Glob(filepath.Join(folder, strings.TrimSuffix(parts[0], ".1")+"*"))
	for _, golden := range goldens {
		found := differences(t, variables["drc_test_target"+strings.TrimPrefix(second, "_")], golden)
		if len(found) == 0 {
			return ""
		}
		fault = cmp.Or(fault, strings.Join(found, "\n"))
	}
	return fault
}

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func contentOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

// pipelineCommands returns the shell commands of a workflow, a pipeline or a list of hooks,
// less the one that installs rectcheck.
func pipelineCommands(node *yaml.Node, isCommand bool) (commands []string) {
	if node.Kind == yaml.ScalarNode && isCommand && !strings.HasPrefix(node.Value, "go install ") {
		return []string{node.Value}
	}
	for i, child := range node.Content {
		if node.Kind == yaml.MappingNode {
			isCommand = i%2 == 1 && slices.Contains([]string{"run", "script", "entry"}, node.Content[i-1].Value)
		}
		commands = append(commands, pipelineCommands(child, isCommand)...)
	}
	return commands
}

func TestPipelineExamples(t *testing.T) {
	needRubyOnUnix(t)
	for _, name := range []string{"github-actions.yml", "gitlab-ci.yml", "pre-commit-config.yaml"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tryPipeline(t, contentOf(t, root, "examples", "ci", name))
		})
	}
}

// tryPipeline follows the example's opening comment, and then runs it before and after a bad change.
func tryPipeline(t *testing.T, example string) {
	var document yaml.Node
	must(t, yaml.Unmarshal([]byte(example), &document))
	folder := samples(t)
	run := func(command string, want int) {
		t.Helper()
		shell := exec.CommandContext(t.Context(), "sh", "-ec", command)
		shell.Dir, shell.Env = folder, append(os.Environ(), "GITHUB_STEP_SUMMARY=summary")
		if out, err := shell.CombinedOutput(); codeOf(err) != want {
			t.Fatalf("%s: %v, want exit code %d\n%s", command, err, want, out)
		}
	}
	run("rectcheck convert chip.lay chip.gds", 0)
	for _, setUp := range regexp.MustCompile(`(?m)^#   (rectcheck .*)`).FindAllStringSubmatch(example, -1) {
		run(setUp[1], 0)
	}
	commands := pipelineCommands(&document, false)
	if len(commands) < 2 {
		t.Fatalf("the example has only %q", commands)
	}
	for _, command := range commands {
		run(command, 0)
	}
	run(`sed '$d' chip.lay > edited.lay; printf 'rect 68/20 5 -3 8 -2.9\nend\n' >> edited.lay; rectcheck convert edited.lay chip.gds`, 0)
	duplicateFirstFeature(t, filepath.Join(folder, "parcels.geojson"))
	for _, command := range commands {
		if strings.HasPrefix(command, "rectcheck ") {
			run(command, 1)
		} else {
			run(command+"; grep 'Failed' summary", 0)
		}
	}
	for _, report := range regexp.MustCompile(`\b(report|overlaps)\.[a-z]+`).FindAllString(example, -1) {
		run("test -s "+report, 0)
	}
}

func changeFeatures(t *testing.T, path string, change func([]any) []any) {
	t.Helper()
	var collection map[string]any
	must(t, json.Unmarshal([]byte(contentOf(t, path)), &collection))
	collection["features"] = change(collection["features"].([]any))
	text, err := json.Marshal(collection)
	must(t, err)
	must(t, os.WriteFile(path, text, 0o600))
}

func duplicateFirstFeature(t *testing.T, path string) {
	t.Helper()
	changeFeatures(t, path, func(features []any) []any { return append(features, features[0]) })
}

func TestBaselineOfAMapSurvivesReorderingAndRenaming(t *testing.T) {
	for _, flags := range [][]string{{"--gaps"}, {"--gaps", "--id-field", "parcel_id"}} {
		folder := samples(t)
		rectcheck(t, folder, append([]string{"overlaps", "parcels.geojson", "--write-baseline", "b.json"}, flags...)...).wantExit(t, 0)
		changeFeatures(t, filepath.Join(folder, "parcels.geojson"), func(features []any) []any {
			slices.Reverse(features)
			return features
		})
		must(t, os.Rename(filepath.Join(folder, "parcels.geojson"), filepath.Join(folder, "lots.geojson")))
		again := rectcheck(t, folder, append([]string{"overlaps", "lots.geojson", "--baseline", "b.json"}, flags...)...).wantExit(t, 0)
		if !strings.Contains(again.out.String(), " accepted, 0 stale") || strings.Contains(again.out.String(), " 0 accepted") {
			t.Errorf("%v:\n%s", flags, &again.out)
		}
	}
}

func TestAnUnusableBaselineGetsExit2AndStays(t *testing.T) {
	folder := samples(t)
	check := []string{"check", "chip.lay", "--rules", "sky130"}
	rectcheck(t, folder, append(check, "--write-baseline", "b.json")...).wantExit(t, 0)
	good := contentOf(t, folder, "b.json")
	for cause, text := range map[string]string{
		"cut off": good[:len(good)/2], "newer": strings.Replace(good, `"version": 2`, `"version": 3`, 1), "empty": "", "not a baseline": "\x00\x01",
	} {
		must(t, os.WriteFile(filepath.Join(folder, "b.json"), []byte(text), 0o600))
		for _, flag := range []string{"--baseline", "--write-baseline"} {
			run := rectcheck(t, folder, append(check, flag, "b.json")...).wantExit(t, 2)
			if !strings.Contains(run.messages.String(), cause) || contentOf(t, folder, "b.json") != text {
				t.Errorf("%s with %s: %s", cause, flag, &run.messages)
			}
		}
	}
}

func TestOneThinWireFailsTheGateOfARealChip(t *testing.T) {
	shared, err := filepath.Abs(root + "/../shared")
	must(t, err)
	if _, err := os.Stat(shared + "/layouts"); err != nil {
		t.Skip("../shared is absent")
	}
	folder, gds, oasis := t.TempDir(), shared+"/layouts/sky130_tt_simon.gds", shared+"/layouts/sky130_tt_simon.oas"
	gate := func(chip, flag string) *process {
		return rectcheck(t, folder, "check", chip, "--rules", shared+"/decks/sky130-tight.toml", flag, "b.json", "--format", "json")
	}
	gate(gds, "--write-baseline").wantExit(t, 0)
	gate(oasis, "--baseline").wantExit(t, 0)
	rectcheck(t, folder, "diff", gds, oasis).wantExit(t, 0)

	text := rectcheck(t, folder, "convert", gds, "-", "--format", "lay").wantExit(t, 0).out.String()
	end := strings.LastIndex(text, "\nend")
	must(t, os.WriteFile(filepath.Join(folder, "edited.lay"), []byte(text[:end]+"\nrect 69/20 10 -5 14 -4.9"+text[end:]), 0o600))
	for rule, run := range map[string]*process{
		"m2.width": gate("edited.lay", "--baseline"), "69/20": rectcheck(t, folder, "diff", gds, "edited.lay", "--format", "json"),
	} {
		var got struct {
			Baseline   struct{ Stale int }
			Violations []struct {
				Rule string
				BBox [4]float64
			}
		}
		must(t, json.Unmarshal(run.wantExit(t, 1).out.Bytes(), &got))
		if v := got.Violations; len(v) != 1 || v[0].Rule != rule || v[0].BBox != [4]float64{10, -5, 14, -4.9} || got.Baseline.Stale != 0 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestAnAcceptedChangeOfAFeatureCannotChangeAgain(t *testing.T) {
	folder := t.TempDir()
	const plot, road = `"POLYGON((0 0,1 0,1 1,0 0))"`, `"LINESTRING(0 0,5 5)"`
	for name, rows := range map[string][2]string{
		"base": {"ann," + plot, road}, "accepted": {"bob," + plot, `"LINESTRING(0 0,9 9)"`},
		"value": {"eve," + plot, `"LINESTRING(0 0,9 9)"`}, "line": {"bob," + plot, `"LINESTRING(0 9,9 0)"`},
	} {
		must(t, os.WriteFile(filepath.Join(folder, name+".csv"), []byte("id,owner,wkt\n1,"+rows[0]+"\n2,x,"+rows[1]+"\n"), 0o600))
	}
	rectcheck(t, folder, "diff", "base.csv", "accepted.csv", "--id-field", "id", "--write-baseline", "b.json").wantExit(t, 0)
	for name, code := range map[string]int{"accepted": 0, "value": 1, "line": 1} {
		rectcheck(t, folder, "diff", "base.csv", name+".csv", "--id-field", "id", "--baseline", "b.json").wantExit(t, code)
	}
}

func TestAWaiverByCellCoversOnlyWhatTheCellCauses(t *testing.T) {
	const cuts = "cell sram\nrect 1/0 0 0 1 1\nrect 1/0 5 0 6 1\nrect 1/0 0 5 2 6\nend\n"
	folder := folderOf(t, map[string]string{
		"rules.toml":  "[[rule]]\nid = 'r'\nkind = 'size'\nlayer = '1/0'\nsize = 1\n[[waiver]]\ncell = 'sram*'\nreason = 'qualified'\n",
		"alone.lay":   cuts + "ref sram 0 0\n",
		"bridged.lay": cuts + "ref sram 0 0\nrect 1/0 0.5 0.2 5.5 0.8\n",
		"abutted.lay": cuts + "ref sram 0 0\nref sram 6 0\n",
		"wrapper.lay": cuts + "cell sram_wrapper\nref sram 0 0\nend\n",
	})
	for name, code := range map[string]int{"alone.lay": 0, "bridged.lay": 1, "abutted.lay": 1, "wrapper.lay": 0} {
		said := rectcheck(t, folder, "check", name, "--rules", "rules.toml").wantExit(t, code).messages.String()
		if strings.Contains(said, "matches the top cell") != (name == "wrapper.lay") {
			t.Errorf("%s said %q", name, said)
		}
	}
}

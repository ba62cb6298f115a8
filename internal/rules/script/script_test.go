package script

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/layout"
)

const chipText = `cell bit
  rect 1/0 0 0 0.1 1
  label 1/0 0 0 A
end
cell top
  array bit 0 0  3 1  0.2 0  0 0
  rect 2/0 0 0 1 0.5
end
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newTask(t testing.TB) Task {
	file, err := formats.Read(t.Context(), strings.NewReader(chipText), "chip.lay", formats.Options{})
	must(t, err)
	return Task{Engine: engine.New(engine.Options{}), File: file}
}

// runFiles saves files, given as names and texts in turn, and runs the first.
func runFiles(t *testing.T, task Task, files ...string) (*Outcome, error) {
	t.Helper()
	if _, err := exec.LookPath("ruby"); err != nil {
		t.Skip("ruby is not installed")
	}
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(folder, file[0])
		must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, []byte(file[1]), 0o600))
	}
	s, err := Load(filepath.Join(folder, files[0]))
	if err != nil {
		return nil, err
	}
	return s.Run(t.Context(), task)
}

func wantMistake(t *testing.T, err error, file string, line int, cause string) {
	t.Helper()
	got, ok := errors.AsType[*input.Error](err)
	if !ok || filepath.Base(got.Path) != file || got.Line != line || !strings.Contains(got.Cause, cause) {
		t.Errorf("got %v, want %s:%d: ...%s...", err, file, line, cause)
	}
}

func TestMistakesStopTheRunAtTheirLine(t *testing.T) {
	const start = "report('r')\na = input(1, 0); a.output('first')\n"
	for code, cause := range map[string]string{
		"a.width(1,, 2)":                               "syntax error",
		"raise 'no good'":                              "no good",
		"1 / 0":                                        "ZeroDivisionError",
		"def again; again; end; again":                 "SystemStackError",
		"require 'no_such_library'":                    "no_such_library",
		"a.widht(0.1)":                                 "widht",
		"a.widht(0.1) rescue nil":                      "widht",
		"begin; fill_pattern; rescue Exception; end":   "fill_pattern",
		"RBA::TilingProcessor.new rescue nil":          "RBA::TilingProcessor",
		"a.data.decompose_convex rescue nil":           "decompose_convex",
		"a.width(0.1, :quick) rescue nil":              "quick",
		"a.width(0.1, 0.2) rescue nil":                 "one distance",
		"a.holes(1, 2) rescue nil":                     "holes",
		"a.edges.extended(outward: 1) rescue nil":      "option",
		"a.sized(0.1, both) rescue nil":                "sized",
		"input('1/x').output('x')":                     "names no layer",
		"a.sized(1e9).output('x')":                     "out of range",
		"a.sized(1e5).output('x')":                     "too far",
		"(a.edges & a.width(1)).output('x')":           "EdgePairs",
		"puts 'set a variable'; exit 1":                "status 1, after saying: set a variable",
		"abort 'bad stack'":                            "bad stack",
		"Process.wait(fork { a.output('x') })":         "forked",
		"Thread.new { a.widht(1) }.join rescue nil":    "widht",
		"target('@+')":                                 "window",
		"a.output('second'); exit!(0)":                 "Ruby ended before the script did",
		"a.output('second'); Process.kill('KILL', $$)": "Ruby ended before the script did",
	} {
		t.Run(code, func(t *testing.T) {
			t.Parallel()
			_, err := runFiles(t, newTask(t), "x.drc", start+code+"\n")
			wantMistake(t, err, "x.drc", 3, cause)
		})
	}
}

func TestIncludesKeepTheirPlaces(t *testing.T) {
	const macro = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n<klayout-macro>\r\n<text>report('r')\r\n" +
		"# %include parts/a.drc\r\n(input(1) &amp; input(2)).output('last') if 1 &lt; 2\r\n</text></klayout-macro>"
	const part = "\ufeff#%include \"b c.drc\"\nrequire_relative 'help'\ninput(1).width(width_from(__FILE__)).output('wide')"
	outcome, err := runFiles(t, newTask(t), "x.lydrc", macro, "parts/a.drc", part, "parts/b c.drc", "\ninput(1).output('in')",
		"help.rb", "def width_from(path) JSON.parse(File.read(File.dirname(path) + '/w.json'))['w'] end",
		"parts/w.json", `{"w": 0.2}`)
	must(t, err)
	var places []Place
	for _, output := range outcome.Reports[0].Outputs {
		places = append(places, Place{filepath.Base(output.File), output.Line})
	}
	if want := []Place{{"b c.drc", 2}, {"a.drc", 3}, {"x.lydrc", 5}}; !slices.Equal(places, want) {
		t.Errorf("outputs at %v, want %v", places, want)
	}
	var read []string
	for _, path := range outcome.Files {
		read = append(read, filepath.Base(path))
	}
	if want := []string{"x.lydrc", "a.drc", "b c.drc", "help.rb", "w.json"}; !slices.Equal(read, want) {
		t.Errorf("read %v, want %v", read, want)
	}

	_, err = runFiles(t, newTask(t), "x.drc", "1\n# %include a.drc\n2", "a.drc", "\n\n1 +* 2\n")
	wantMistake(t, err, "a.drc", 3, "syntax error")
	_, err = runFiles(t, newTask(t), "x.drc", "\n# %include a.drc", "a.drc", "# %include x.drc")
	wantMistake(t, err, "a.drc", 1, "includes itself")
	_, err = runFiles(t, newTask(t), "x.drc", "\n# %include gone.drc")
	wantMistake(t, err, "x.drc", 2, "cannot include")
	_, err = runFiles(t, newTask(t), "x.lydrc", "<klayout-macro>\n<text>report('r')\n")
	wantMistake(t, err, "x.lydrc", 3, "XML is damaged")
}

func TestVariables(t *testing.T) {
	task := newTask(t)
	task.Variables = map[string]string{"given": "é #{1}\n", "spare": "1"}
	outcome, err := runFiles(t, task, "x.drc", `# $in_comment
$own = 1
$fallback ||= 2
raise $given.inspect unless $given == 'é #{1}' + "\n" && $own && !$missing && $stdout`)
	must(t, err)
	if !slices.Equal(outcome.Unset, []string{"fallback", "missing"}) || !slices.Equal(outcome.Unread, []string{"spare"}) {
		t.Errorf("unset %v, unread %v", outcome.Unset, outcome.Unread)
	}
}

func TestLoggedCountsCostNothingUnlessTheLogIsKept(t *testing.T) {
	const script = `total = 0
[input(1), input(1) & input(2), input(1).space(0.2)].each do |layer|
  count = layer.count
  total += count
  puts "#{count} shapes"
  puts("%d again" % [count])
end
puts "#{total} in all"`
	task := newTask(t)
	_, err := runFiles(t, task, "x.drc", script)
	must(t, err)
	if _, worked := task.Engine.Reuse(); worked > 0 {
		t.Errorf("the engine worked out %d values for a log that nobody reads", worked)
	}
	var log bytes.Buffer
	task.Log = &log
	_, err = runFiles(t, task, "x.drc", script+"\nraise unless total == 8 && total > 7 && [0] * total == [0] * 8")
	must(t, err)
	if got := regexp.MustCompile(`\d+`).FindAllString(log.String(), -1); strings.Join(got, " ") != "3 3 3 3 2 2 8" {
		t.Errorf("the log is %q", &log)
	}
	if _, worked := task.Engine.Reuse(); worked == 0 {
		t.Error("the engine's work is not seen")
	}
}

func TestTheCheckedFileIsTheSource(t *testing.T) {
	task := newTask(t)
	task.Top = task.File.Chip.Cells[0]
	outcome, err := runFiles(t, task, "x.drc", `source("other.gds")
raise unless source.cell_name == "bit" && RBA::CellView.active.cell.name == "bit" && input(1).count == 1`)
	must(t, err)
	if len(outcome.Warnings) != 1 || !strings.Contains(outcome.Warnings[0], "in place of other.gds") {
		t.Errorf("warnings: %q", outcome.Warnings)
	}
	if _, err = runFiles(t, task, "x.drc", `source($input, "top")`); err == nil {
		t.Error("the script chose another cell than the user")
	}
}

func FuzzMessages(f *testing.F) {
	const start = `{"do":"layout","with":{"path":"chip.lay"}}{"do":"view","with":{"layout":0,"cell":1}}
		{"do":"node","with":{"op":"input","params":{"layers":[0]},"name":"1/0"}}`
	for _, seed := range []string{
		`{"do":"node","with":{"op":"check","inputs":[0],"params":{"check":{"relation":"space","distance":200}}}}
		{"do":"counts","with":{"nodes":[0,1]}}{"do":"objects","with":{"node":1}}{"do":"area","with":{"node":0}}`,
		`{"do":"node","with":{"op":"literal","params":{"kind":4,"objects":{"polygons":[{"Hull":[{"X":1},{"Y":2},{}]}]}}}}
		{"do":"draw","with":{"node":1,"layer":1,"replace":true}}{"do":"shapes","with":{"layer":1}}`,
		`{"do":"view","with":{"cell":1,"switches":{"0":false},"boxes":[0],"window":[0,0,9,9],"transformation":{"scale":2}}}`,
		`{"do":"cell","with":{"name":"n"}}{"do":"place","with":{"cell":2,"transformation":{"scale":1}}}{"do":"tops","with":{}}`,
		`{"do":"report","with":{}}{"do":"output","file":"x","line":9,"with":{"id":"r"}}{"do":"done","with":{}}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, messages string) {
		if strings.Contains(strings.ToLower(messages), "rite") || strings.Contains(messages, `\u`) {
			t.Skip("it might write a file")
		}
		task := newTask(t)
		task.Open = func(context.Context, string) (*layout.File, error) { return nil, os.ErrNotExist }
		r := newRun(t.Context(), &Script{}, task)
		if err := r.serve(strings.NewReader(start+messages), io.Discard); err == nil && !r.done {
			t.Error("the run ended well, though the script had not")
		}
	})
}

func TestANetThatIsNamedBelowTheTopGivesAWarning(t *testing.T) {
	const below = "labels below the top cell match"
	for line, want := range map[string]string{
		`m.nets("A")`:                      below + " 'A'",
		`m.nets("*", "A*")`:                below + " 'A*'",
		`netlist.nets_by_name("A")`:        below + " 'A'",
		`evaluate_nets(m, {}, "net.name")`: below + " '*'",
		`connect_implicit("*", "A")`:       "only in the top cell",
		`m = polygons(1, 0); clear_connections; connect(m, labels(1, 0)); m.nets("A")`: below,
		`m.nets("B"); m.nets; m.nets("top", "A"); connect_implicit("A")`:               "",
	} {
		outcome, err := runFiles(t, newTask(t), "nets.drc", "deep; m = input(1, 0); connect(m, m)\n"+line)
		must(t, err)
		if got := strings.Join(outcome.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s warns %q, want %q", line, got, want)
		}
	}
}

func TestNetsOfOneNameHaveOneProperty(t *testing.T) {
	text := "cell top\n"
	for i, name := range []string{"T", "T", "U"} {
		text += fmt.Sprintf("rect 1/0 %d 0 %[1]d.9 1\nlabel 1/0 %[1]d.5 0.5 %s\n", i, name)
	}
	file, err := formats.Read(t.Context(), strings.NewReader(text+"end\n"), "chip.lay", formats.Options{})
	must(t, err)
	for _, wiring := range []string{"m = input(1, 0); connect(m, m)", "m = polygons(1, 0); connect(m, labels(1, 0))"} {
		_, err = runFiles(t, Task{Engine: engine.New(engine.Options{}), File: file}, "nets.drc", wiring+`
			found = [props_eq, props_ne].map { |which| m.nets.space(0.2, which).data.map { |pair| pair.bbox.left } }
			raise found.inspect unless found == [[900], [1900]]`)
		must(t, err)
	}
}

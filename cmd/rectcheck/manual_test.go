package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// preamble makes a block fail if rectcheck exits with 2, even inside a pipeline, or if any other
// command fails. The go command would build this program again, or run this very test.
const preamble = `
rectcheck() { local code=0; command rectcheck "$@" || code=$?; [ $code -le 1 ] || echo "$code: $*" >>"$FAILED"; return $code; }
go() { if [ "$1 $2" = "run ./cmd/rectcheck" ]; then rectcheck "${@:3}"; fi; }
command_not_found_handle() { echo "$1" >>"$MISSING"; }
trap '[[ $? = 1 && $BASH_COMMAND =~ ^return|rectcheck ]] || echo "$BASH_COMMAND" >>"$FAILED"' ERR
`

// TestManual runs the sh blocks of each page, in order, beside a copy of the samples and examples.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	pages, err := filepath.Glob(root + "/docs/*.md")
	must(t, err)
	front, err := filepath.Glob(root + "/*.md")
	must(t, err)
	for _, page := range append(pages, front...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			must(t, err)
			folder := t.TempDir()
			for _, name := range []string{"testdata", "examples", "python", "tcl"} {
				if _, err := os.Stat(filepath.Join(root, name)); err == nil {
					must(t, os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(root, name))))
				}
			}
			for _, block := range regexp.MustCompile("(?ms)^```sh\n(.*?)^```").FindAllStringSubmatch(string(text), -1) {
				runBlock(t, folder, block[1])
			}
		})
	}
}

func runBlock(t *testing.T, folder, block string) {
	if regexp.MustCompile(`(?m)^(bench/|\.ci/|scripts/|pip |git clone |sudo |apt-get )`).MatchString(block) {
		t.Logf("not run, since it installs or measures:\n%s", block)
		return
	}
	failed, missing := filepath.Join(t.TempDir(), "failed"), filepath.Join(t.TempDir(), "missing")
	command := exec.CommandContext(t.Context(), "bash", "-c", preamble+block+"exit 0")
	command.Dir, command.Env = folder, append(os.Environ(), "FAILED="+failed, "MISSING="+missing, "HOME="+folder)
	out, err := command.CombinedOutput()
	if programs, _ := os.ReadFile(missing); len(programs) > 0 {
		t.Skipf("not installed: %s", strings.Fields(string(programs)))
	}
	if commands, _ := os.ReadFile(failed); err != nil || len(commands) > 0 {
		t.Errorf("%s\nfailed: %v %s\n%s", block, err, commands, out)
	}
}

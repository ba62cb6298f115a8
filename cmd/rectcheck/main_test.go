package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const root = "../.."

// TestMain puts this binary on the PATH as rectcheck. A test may also link to it.
func TestMain(m *testing.M) {
	if calledAsKLayout(os.Args[0]) {
		main()
	}
	testscript.Main(m, map[string]func(){"rectcheck": main})
}

// TestScripts runs testdata/*.txtar beside copies of the samples.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { return copySamples(env.WorkDir) },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func copySamples(folder string) error {
	return os.CopyFS(folder, os.DirFS(filepath.Join(root, "testdata")))
}

// exits is "exits CODE ARGUMENTS...": it runs rectcheck and demands that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(codeOf(ts.Exec("rectcheck", args[1:]...))); got != args[0] {
		ts.Fatalf("exit code %s, want %s", got, args[0])
	}
}

func codeOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// process is a run of rectcheck in a folder.
type process struct {
	*exec.Cmd
	out, messages bytes.Buffer
}

func rectcheck(t *testing.T, folder string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), "rectcheck", args...)}
	p.Dir, p.Stdout, p.Stderr = folder, &p.out, &p.messages
	return p
}

// wantExit starts the process if need be, and waits for it.
func (p *process) wantExit(t *testing.T, want int) *process {
	t.Helper()
	if p.Process == nil {
		must(t, p.Start())
	}
	if got := codeOf(p.Wait()); got != want {
		t.Fatalf("%v: exit code %d, want %d\n%s%s", p.Args, got, want, &p.out, &p.messages)
	}
	return p
}

func samples(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	must(t, copySamples(folder))
	return folder
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

// peer is the KLayout to compare with.
type peer struct {
	version string
	path    string // a setting of PATH under which `klayout` is this one
}

// findKLayout takes the program that $KLAYOUT names. It refuses versions before 0.30, which give other
// answers where a corner touches an edge.
func findKLayout() (peer, error) {
	program, err := exec.LookPath(cmp.Or(os.Getenv("KLAYOUT"), "klayout"))
	if err == nil {
		program, err = filepath.Abs(program)
	}
	if err != nil {
		return peer{}, err
	}
	result, err := measure.Command{Args: []string{program, "-v"}}.Run()
	if err != nil {
		return peer{}, err
	}
	version := strings.TrimSpace(string(result.Stdout))
	var major, minor int
	if _, err := fmt.Sscanf(version, "KLayout %d.%d", &major, &minor); err != nil || major == 0 && minor < 30 {
		return peer{}, fmt.Errorf("%s is %q: set $KLAYOUT to KLayout 0.30 or later", program, version)
	}
	if filepath.Base(program) != "klayout" {
		return peer{}, fmt.Errorf("%s must be named klayout", program)
	}
	return peer{version, "PATH=" + filepath.Dir(program) + string(os.PathListSeparator) + os.Getenv("PATH")}, nil
}

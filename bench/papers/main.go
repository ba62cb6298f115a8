// Command papers repeats the experiments of the papers behind the indexes, checks the default
// point index against a scan, and rewrites the figures and plots of docs/performance-papers.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

func main() {
	only := flag.String("only", "", "run just this experiment, and leave the docs alone: dimensions, size, output, text, plane, trie or interval")
	flag.Parse()
	runtime.LockOSThread() // for threadTime
	measure.Main(func() error { return run(*only) })
}

func run(only string) error {
	p := &page{}
	for _, experiment := range []struct {
		name string
		run  func(*page) error
	}{
		{"dimensions", varyDimensions}, {"size", varySize}, {"output", varyOutput}, {"text", varyOutputWithText},
		{"plane", searchPlane}, {"trie", searchTrie}, {"interval", searchIntervalTree},
	} {
		if only != "" && only != experiment.name {
			continue
		}
		fmt.Fprintln(os.Stderr, "running", experiment.name)
		if err := experiment.run(p); err != nil {
			return fmt.Errorf("%s: %w", experiment.name, err)
		}
	}
	if len(p.claims) == 0 {
		return fmt.Errorf("there is no experiment %q", only)
	}
	fmt.Print(p.markdown())
	if only == "" {
		if err := p.save(); err != nil {
			return err
		}
	}
	if len(p.missed) > 0 {
		return errors.New("missed: " + strings.Join(p.missed, "; "))
	}
	return nil
}

// Package measure times programs and prints tables for the benchmarks.
package measure

import (
	"fmt"
	"os"
	"path/filepath"
)

// Main runs a benchmark, and exits with 1 if it fails.
func Main(benchmark func() error) {
	if Binary() == "" {
		fmt.Fprintln(os.Stderr, "start benchmarks with bench/run")
		os.Exit(2)
	}
	if err := benchmark(); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark failed:", err)
		os.Exit(1)
	}
}

// Binary returns the path of the rectcheck that bench/run built.
func Binary() string { return os.Getenv("RECTCHECK_BINARY") }

// Root returns a path in the repository.
func Root(elements ...string) string { return under("RECTCHECK_ROOT", elements) }

// Data returns a path in the folder of real chips and maps.
func Data(elements ...string) string { return under("RECTCHECK_DATA", elements) }

// Scratch returns a path in a folder that bench/run removes when it ends.
func Scratch(elements ...string) string { return under("RECTCHECK_SCRATCH", elements) }

func under(variable string, elements []string) string {
	return filepath.Join(os.Getenv(variable), filepath.Join(elements...))
}

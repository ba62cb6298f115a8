package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/pool"
)

// FuzzSplit holds that a line which is passed on, as to a Slurm job, still means the same.
func FuzzSplit(f *testing.F) {
	f.Add("chip.gds --layer 68/20 -o a,b.json --min-area=-1 --count - -- --odd")
	f.Add("--shard 1/4 -j 2 --jobs=2 --boxes=false --where a=b=c")
	command := overlapsCommand(nil)
	f.Fuzz(func(t *testing.T, typed string) {
		line, err := split(command, strings.Split(typed, " "))
		if err != nil {
			return
		}
		again, err := split(command, line.words()[1:])
		if err != nil || !slices.Equal(again.flags, line.flags) || !slices.Equal(again.files, line.files) {
			t.Fatalf("%+v became %+v: %v", line, again, err)
		}
	})
}

func TestACrashIsNeverAVerdict(t *testing.T) {
	crash := pool.Guard(func() error { panic(errFindings) })
	if code := exitCode(t.Context(), &terminal{}, crash); code != exitFailure {
		t.Errorf("exit code %d", code)
	}
}

func TestEachCommandHasAnExample(t *testing.T) {
	for _, command := range newApp(&terminal{}).Commands {
		if command.Name != "help" && !strings.Contains(command.Description, "rectcheck "+command.Name) {
			t.Errorf("the help of %s has no example", command.Name)
		}
	}
}

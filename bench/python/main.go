// Python compares listing all pairs of a million boxes from Python, into a NumPy
// array, with the same from Go. $PYTHON, or else /usr/bin/python3, needs pip,
// setuptools, wheel and NumPy.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/bench/internal/sample"
	"github.com/rectcheck/rectcheck/trie2k"
)

const runs = 7

type timing struct {
	Count   int
	Seconds float64
}

func main() { measure.Main(compare) }

func compare() error {
	python, site := cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), measure.Scratch("site")
	install := []string{python, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--target", site, measure.Root()}
	if _, err := (measure.Command{Args: install}).Run(); err != nil {
		return err
	}
	fmt.Printf("Build, and list all pairs, of a million boxes on %d cores; the best of %d runs.\n", runtime.NumCPU(), runs)
	measure.Header("Boxes", "Pairs", "Go, ms", "Python, ms", "Python against Go")
	for _, kind := range []struct {
		name string
		make func(int) []float64
	}{{"uniform", sample.Uniform}, {"wires", sample.Wires}, {"clusters", sample.Clusters}} {
		boxes, path := kind.make(1_000_000), measure.Scratch("boxes")
		if err := sample.WriteRaw(path, boxes); err != nil {
			return err
		}
		inGo, err := timeGo(boxes)
		if err != nil {
			return err
		}
		var inPython timing
		script := measure.Command{
			Args: []string{python, measure.Root("bench", "python", "pairs.py"), path, strconv.Itoa(runs)},
			Env:  []string{"PYTHONPATH=" + site},
		}
		if _, err := script.JSON(&inPython); err != nil {
			return err
		}
		if inGo.Count != inPython.Count {
			return fmt.Errorf("%s: %d pairs in Go, but %d in Python", kind.name, inGo.Count, inPython.Count)
		}
		measure.Row(kind.name, inGo.Count, 1e3*inGo.Seconds, 1e3*inPython.Seconds, measure.Ratio(inPython.Seconds, inGo.Seconds))
	}
	return nil
}

// timeGo starts each run, as the script does, with its memory given back.
func timeGo(boxes []float64) (best timing, err error) {
	for run := 0; run < runs && err == nil; run++ {
		debug.FreeOSMemory()
		seconds := measure.Best(1, func() { best.Count, err = listPairs(boxes) }).Seconds()
		if run == 0 || seconds < best.Seconds {
			best.Seconds = seconds
		}
	}
	return best, err
}

// listPairs keeps the pairs in the cheapest way: in chunks, for each worker.
func listPairs(boxes []float64) (count int, err error) {
	tree, err := trie2k.Build(2, boxes, 0)
	if err != nil {
		return 0, err
	}
	const chunk = 1 << 16
	lists := make([]struct {
		count  int
		chunks []*[chunk][2]int32
		_      [64]byte // keeps two workers off one cache line
	}, runtime.GOMAXPROCS(0))
	err = tree.Pairs(context.Background(), trie2k.Open, len(lists), func(worker, a, b int) bool {
		list := &lists[worker]
		if list.count%chunk == 0 {
			list.chunks = append(list.chunks, new([chunk][2]int32))
		}
		list.chunks[list.count/chunk][list.count%chunk] = [2]int32{int32(a), int32(b)}
		list.count++
		return true
	})
	for _, list := range lists {
		count += list.count
	}
	return count, err
}

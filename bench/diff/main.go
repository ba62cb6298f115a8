// Command diff times rectcheck diff on a chip and an edited copy, beside KLayout's strmxor.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

const klayoutFolder = "/usr/lib/klayout" // where Debian puts its programs and libraries

func main() {
	limit := flag.Duration("limit", 5*time.Minute, "stop a mode of strmxor after this long")
	flag.Parse()
	measure.Main(func() error {
		before, after := measure.Data("layouts", "sky130_tt_tinygpu.oas"), measure.Scratch("edited.gds")
		if err := writeEdited(before, after); err != nil {
			return err
		}
		debug.FreeOSMemory()
		ours, err := measure.Rectcheck("diff", before, after, "--format", "json").Best(3)
		if err != nil {
			return err
		}
		var found measure.Stats
		if err := json.Unmarshal(ours.Stdout, &found); err != nil || found.Count != 1 {
			return errors.Join(err, fmt.Errorf("wanted just the added wire, but found %d differences", found.Count))
		}
		measure.Header("Program", "Seconds", "Memory", "Ratio")
		measure.Row("rectcheck diff", ours.Wall.Seconds(), measure.Megabytes(ours.PeakBytes), "")
		for _, mode := range [][]string{{"--deep"}, {"--tiles=100"}} {
			theirs, err := measure.Command{
				Args: slices.Concat([]string{klayoutFolder + "/strmxor", "--threads=2"}, mode, []string{before, after}),
				Env:  []string{"LD_LIBRARY_PATH=" + klayoutFolder}, Exits: []int{1}, Timeout: *limit,
			}.Run()
			switch name := "strmxor " + mode[0]; {
			case errors.Is(err, measure.ErrTimeout):
				measure.Row(name, fmt.Sprint("over ", limit.Seconds()), "", "over "+measure.Ratio(*limit, ours.Wall))
			case err != nil:
				return err
			default:
				measure.Row(name, theirs.Wall.Seconds(), measure.Megabytes(theirs.PeakBytes), measure.Ratio(theirs.Wall, ours.Wall))
			}
		}
		return nil
	})
}

// writeEdited saves a chip as GDSII with one more wire on met4.
func writeEdited(from, to string) error {
	ctx := context.Background()
	file, err := formats.Open(ctx, from, formats.Options{})
	if err != nil {
		return err
	}
	top, met4 := file.Chip.Tops()[0], file.Chip.FindLayers("71/20")[0]
	drawn := &top.Shapes[slices.IndexFunc(top.Shapes, func(s layout.Shapes) bool { return s.Layer == met4 })]
	drawn.Rects = append(drawn.Rects, layout.Box{MinX: 100, MinY: 500, MaxX: 300, MaxY: 2500})
	_, err = formats.WriteFile(ctx, to, file, formats.WriteOptions{})
	return err
}

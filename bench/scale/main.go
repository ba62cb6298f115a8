// Command scale checks ever more turned and mirrored copies of a routed chip, with a planted fault.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/rectcheck/rectcheck/bench/internal/foundry"
	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

// The fault is a wire on met4 that is too thin for rule m4.1, in the corner of the first copy.
const (
	faultLayer = "71/20"
	gap        = 10 // µm between copies
)

var faultRules = []string{"m4.1", "MR_met4.WID.1"} // in the deck, and in the script

var faultBox = layout.Box{MinX: 100, MinY: 500, MaxX: 300, MaxY: 2500}

var script = flag.Bool("script", false, "check two sizes under the foundry's whole script, without reuse")

func main() {
	flag.Parse()
	measure.Main(func() error {
		if *script {
			return underScript()
		}
		measure.Header("Chip", "Copies", "Flat shapes", "Reuse (s)", "Memory", "No reuse (s)", "Memory", "Idle shard (s)")
		for _, size := range []struct {
			file   string
			copies int
		}{{"sky130_tt_simon.gds", 6}, {"sky130_tt_simon.gds", 56}, {"sky130_tt_simon.gds", 560}, {"sky130_tt_tinygpu.oas", 29}} {
			path := measure.Scratch("copies.gds")
			shapes, err := writeCopies(measure.Data("layouts", size.file), path, size.copies)
			if err != nil {
				return err
			}
			debug.FreeOSMemory()
			row := []any{"`" + size.file + "`", size.copies, shapes}
			for _, flags := range [][]string{nil, {"--no-reuse"}} {
				run, err := check(append(checkArgs(path), flags...))
				if err != nil {
					return err
				}
				row = append(row, run.Wall.Seconds(), measure.Megabytes(run.PeakBytes))
			}
			// A shard without a tile shows what each one spends on reading, indexing and planning.
			idle, err := measure.Rectcheck(append(checkArgs(path), "--shard", "0/1000000")...).Run()
			if err != nil {
				return err
			}
			measure.Row(append(row, idle.Wall.Seconds())...)
		}
		return nil
	})
}

func underScript() error {
	sky130, err := foundry.Named("sky130")
	if err != nil {
		return err
	}
	measure.Header("Copies", "Flat shapes", "Seconds", "µs a shape", "Memory")
	for _, copies := range []int{3, 29} {
		path := measure.Scratch("copies.gds")
		shapes, err := writeCopies(measure.Data("layouts", "sky130_tt_tinygpu.oas"), path, copies)
		if err != nil {
			return err
		}
		debug.FreeOSMemory()
		run, err := check(append(sky130.Check(path), "--format", "json", "--no-reuse"))
		if err != nil {
			return err
		}
		measure.Row(copies, shapes, run.Wall.Seconds(), run.Wall.Seconds()*1e6/float64(shapes), measure.Megabytes(run.PeakBytes))
	}
	return nil
}

func checkArgs(path string) []string {
	return []string{"check", path, "--rules", measure.Data("decks", "sky130-bench.toml"), "--format", "json"}
}

// check fails unless the planted fault is found, and nothing else.
func check(args []string) (measure.Result, error) {
	run, err := measure.Rectcheck(args...).Run()
	if err != nil {
		return run, err
	}
	var report struct {
		Violations []struct {
			Rule string
			BBox [4]float64
		}
	}
	if err := json.Unmarshal(run.Stdout, &report); err != nil {
		return run, err
	}
	if v := report.Violations; len(v) != 1 || !slices.Contains(faultRules, v[0].Rule) || v[0].BBox != [4]float64{0.1, 0.5, 0.3, 2.5} {
		return run, fmt.Errorf("wanted just the planted fault, but found %d: %v", len(v), v[:min(len(v), 5)])
	}
	return run, nil
}

// writeCopies places a chip in a square of copies that take the eight orientations in turn, and
// returns the number of flat shapes.
func writeCopies(from, to string, copies int) (shapes int64, err error) {
	ctx := context.Background()
	file, err := formats.Open(ctx, from, formats.Options{})
	if err != nil {
		return 0, err
	}
	summary, err := drc.Info(ctx, file, drc.InfoOptions{})
	if err != nil {
		return 0, err
	}
	reach := 0.0 // of the chip from its origin
	for _, layer := range summary.Layers {
		if shapes += layer.Shapes; layer.Box != nil {
			reach = max(reach, slices.Max(layer.Box[:]), -slices.Min(layer.Box[:]))
		}
	}
	chip := file.Chip
	pitch, columns := int32((2*reach+gap)/chip.DBU), int(math.Ceil(math.Sqrt(float64(copies))))
	top := &layout.Cell{Name: "copies", Shapes: []layout.Shapes{{Layer: chip.FindLayers(faultLayer)[0], Rects: []layout.Box{faultBox}}}}
	for i := range copies {
		origin := layout.Point{X: int32(i%columns) * pitch, Y: int32(i/columns) * pitch}
		top.Placements = append(top.Placements, layout.Placement{Cell: chip.Tops()[0], Origin: origin, Quarters: uint8(i % 4), Mirror: i%8 >= 4})
	}
	chip.Cells = append(chip.Cells, top)
	_, err = formats.WriteFile(ctx, to, file, formats.WriteOptions{})
	return shapes*int64(copies) + 1, err
}

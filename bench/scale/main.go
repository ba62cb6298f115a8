// Command scale checks ever more turned and mirrored copies of a routed chip, with a planted fault.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

// The fault is a wire on met4 that is too thin for rule m4.1, in the corner of the first copy.
const (
	faultLayer = "71/20"
	faultRule  = "m4.1"
	gap        = 10 // µm between copies
)

var faultBox = layout.Box{MinX: 100, MinY: 500, MaxX: 300, MaxY: 2500}

func main() {
	measure.Main(func() error {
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
				run, err := check(path, flags)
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

func checkArgs(path string) []string {
	return []string{"check", path, "--rules", measure.Data("decks", "sky130-bench.toml"), "--format", "json"}
}

// check fails unless the planted fault is found, and nothing else.
func check(path string, flags []string) (measure.Result, error) {
	run, err := measure.Rectcheck(append(checkArgs(path), flags...)...).Run()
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
	if v := report.Violations; len(v) != 1 || v[0].Rule != faultRule || v[0].BBox != [4]float64{0.1, 0.5, 0.3, 2.5} {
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

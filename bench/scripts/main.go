// Command scripts times the foundries' whole scripts on real chips, beside KLayout on two threads.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/foundry"
	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

// routedIHP is projects/tt_um_SotaSoC/tt_um_SotaSoC.oas of TinyTapeout/tinytapeout-ihp-26a at 605414bb.
// It is looked for beside the scripts.
const routedIHP = "tt_um_SotaSoC.oas"

var (
	only     = flag.String("only", "", "run just the chips whose file name matches this")
	alone    = flag.Bool("alone", false, "leave KLayout out")
	patience = flag.Duration("patience", 25*time.Minute, "stop KLayout after this long")
	runs     = flag.Int("runs", 3, "take the best of so many runs of rectcheck")
)

func main() {
	flag.Parse()
	measure.Main(func() error {
		wanted, err := regexp.Compile(*only)
		if err != nil {
			return err
		}
		measure.Header("Layout", "Rules", "Findings", "rectcheck (s)", "Memory",
			"KLayout (s)", "Its markers", "Its memory", "Ratio")
		for _, chip := range [][2]string{
			{"sky130", "sky130_tt_tinygpu.oas"}, {"gf180mcu", "gf180_tt_kianv_soc.oas"}, {"ihp-sg13g2", routedIHP},
			{"sky130", "sky130_tt_simon.gds"}, {"gf180mcu", "gf180_tt_clock_tile.oas"}, {"ihp-sg13g2", "ihp_tt_wokwi_tile.oas"},
			{"gf180mcu", "gf180_sram512x8.gds"}, {"ihp-sg13g2", "ihp_sram_8192x32.gds"}, {"gf180mcu", "gf180_caravel_chip_io.gds.gz"},
		} {
			if !wanted.MatchString(chip[1]) {
				continue
			}
			if err := race(chip[0], chip[1]); err != nil {
				return fmt.Errorf("%s: %w", chip[1], err)
			}
		}
		return nil
	})
}

func race(process, file string) error {
	script, err := foundry.Named(process)
	layout := measure.Data("layouts", file)
	if file == routedIHP && err == nil {
		layout, err = foundry.Find(file)
	}
	if err != nil {
		return err
	}
	args := append(script.Check(layout), "--format", "json", "--max-findings", "1000")
	ours, err := measure.Rectcheck(args...).Best(*runs)
	if err != nil {
		return err
	}
	var report struct {
		Count int
		Rules []json.RawMessage
	}
	if err := json.Unmarshal(ours.Stdout, &report); err != nil {
		return err
	}
	row := []any{
		"`" + file + "`",
		len(report.Rules),
		report.Count,
		ours.Wall.Seconds(),
		measure.Megabytes(ours.PeakBytes),
	}
	if *alone {
		measure.Row(append(row, "", "", "", "")...)
		return nil
	}
	theirs, markers, err := klayout(script, layout)
	switch ratio := measure.Ratio(theirs.Wall, ours.Wall); {
	case errors.Is(err, measure.ErrTimeout):
		seconds, memory := measure.Number(patience.Seconds()), measure.Megabytes(theirs.PeakBytes)
		measure.Row(append(row, "over "+seconds, "", "over "+memory, "over "+ratio)...)
	case err != nil:
		return err
	default:
		measure.Row(append(row, theirs.Wall.Seconds(), markers, measure.Megabytes(theirs.PeakBytes), ratio)...)
		if (markers == 0) != (report.Count == 0) {
			return errors.New("the verdicts differ")
		}
	}
	return nil
}

// klayout runs the program that $KLAYOUT names. In deep mode it lists a marker once for all placements of its cell.
func klayout(script foundry.Script, layout string) (run measure.Result, markers int, err error) {
	path := measure.Scratch("report.lyrdb")
	args := []string{cmp.Or(os.Getenv("KLAYOUT"), "klayout"), "-b", "-r", script.Path}
	for _, setting := range append([]string{"input=" + layout, "report=" + path, "report_file=" + path}, script.Settings...) {
		args = append(args, "-rd", setting)
	}
	if run, err = (measure.Command{Args: args, Timeout: *patience}).Run(); err != nil {
		return run, 0, err
	}
	report, err := os.ReadFile(path)
	return run, bytes.Count(report, []byte("<item>")), errors.Join(err, os.Remove(path))
}

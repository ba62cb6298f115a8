// Command chips times rectcheck check on real chips, beside KLayout's deep mode.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

type chip struct {
	file, deck string
	flags      []string
	unraced    bool // KLayout does not finish it in 500 s
}

func main() {
	only := flag.String("only", "", "run just the chips whose file name contains this")
	alone := flag.Bool("alone", false, "leave KLayout out")
	flag.Parse()
	measure.Main(func() error {
		measure.Header("Layout", "Findings", "rectcheck (s)", "Read + index + search (s)", "Memory", "No reuse (s)", "KLayout deep (s)", "Its markers", "Its memory", "Ratio")
		for _, c := range []chip{
			{file: "sky130_tt_tinygpu.oas", deck: "sky130-bench.toml"},
			{file: "gf180_tt_kianv_soc.oas", deck: "gf180-bench.toml"},
			{file: "ihp_sram_8192x32.gds", deck: "ihp-bench.toml"},
			{file: "gf180_sram512x8.gds", deck: "gf180-bench.toml"},
			{file: "gf180_caravel_chip_io.gds.gz", deck: "gf180-bench.toml", unraced: true},
			{file: "photonics_siepic_ebeam.gds", deck: "photonics.toml", flags: []string{"--all-tops", "--allow-undefined"}, unraced: true},
		} {
			if c.unraced = c.unraced || *alone; strings.Contains(c.file, *only) {
				if err := c.race(); err != nil {
					return fmt.Errorf("%s: %w", c.file, err)
				}
			}
		}
		return nil
	})
}

func (c chip) race() error {
	layout, deck := measure.Data("layouts", c.file), measure.Data("decks", c.deck)
	args := append([]string{"check", layout, "--rules", deck, "--format", "json", "--stats", "--max-findings", "1000"}, c.flags...)
	ours, err := measure.Rectcheck(args...).Best(3)
	if err != nil {
		return err
	}
	var stats, flat measure.Stats
	if err := json.Unmarshal(ours.Stdout, &stats); err != nil {
		return err
	}
	noReuse, err := measure.Rectcheck(append(args, "--no-reuse")...).JSON(&flat)
	if err != nil {
		return err
	}
	if flat.Count != stats.Count {
		return fmt.Errorf("%d findings with reuse and %d without", stats.Count, flat.Count)
	}
	peer := []any{"", "", "", ""}
	if !c.unraced {
		var deep struct {
			Seconds float64 // of KLayout's process alone
			Markers int
		}
		theirs, err := measure.Command{
			Args: []string{measure.Data("reference", "klayout-check"), layout, deck, "--mode", "deep"}, Timeout: 10 * time.Minute,
		}.JSON(&deep)
		if err != nil {
			return err
		}
		peer = []any{deep.Seconds, deep.Markers, measure.Megabytes(theirs.PeakBytes), measure.Ratio(deep.Seconds, ours.Wall.Seconds())}
	}
	stages := fmt.Sprintf("%.2f + %.2f + %.2f", stats.Seconds.Read, stats.Seconds.Index, stats.Seconds.Search)
	row := []any{"`" + c.file + "`", stats.Count, ours.Wall.Seconds(), stages, measure.Megabytes(ours.PeakBytes), noReuse.Wall.Seconds()}
	measure.Row(append(row, peer...)...)
	return nil
}

// Agree compares rectcheck's violations with those of KLayout's flat mode, on real layouts
// under strict decks and on seeded random ones. It fails if they disagree on a real layout, or on a
// random one by more than their known differences explain.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

func main() {
	var a agreement
	flag.StringVar(&a.only, "only", "", "run just the comparisons whose name holds this `text`")
	flag.StringVar(&a.folder, "keep", measure.Scratch(), "keep layouts and reports in this `folder`, and reuse KLayout's")
	flag.Uint64Var(&a.seed, "seed", 1, "the seed of the random layouts")
	flag.IntVar(&a.cases, "cases", 150, "cases in each random layout")
	flag.Parse()
	measure.Main(a.run)
}

type agreement struct {
	only, folder string
	seed         uint64
	cases        int
}

func (a *agreement) run() error {
	if err := os.MkdirAll(a.folder, 0o755); err != nil {
		return err
	}
	klayout, err := findKLayout()
	if err != nil {
		return err
	}
	all := realLayouts()
	for _, s := range []style{rectilinear, diagonal, anyAngle} {
		c, err := a.writeRandom(s)
		if err != nil {
			return err
		}
		all = append(all, c)
	}
	measure.Header("Layout", "Deck", "Our markers", "KLayout's", "Missed", "False", "Oversized")
	var disagreements []error
	for _, c := range all {
		if !strings.Contains(c.name, a.only) {
			continue
		}
		v, err := c.judge(klayout, a.folder)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		measure.Row(c.name, filepath.Base(c.deck), v.ours, v.theirs, v.missed, v.unfounded, v.oversized)
		if float64(v.missed+v.unfounded+v.oversized) > c.allowance*float64(v.theirs) {
			disagreements = append(disagreements, fmt.Errorf("%s:\n%s", c.name, v.examples))
		}
	}
	return errors.Join(disagreements...)
}

func ownDeck(name string) string {
	return measure.Root("bench", "agree", "decks", name+".toml")
}

// realLayouts takes cells that KLayout's flat mode finishes in seconds, or its stored answers.
func realLayouts() []comparison {
	stored := func(file, top, deck, answer string) comparison {
		return comparison{
			name: file, layout: measure.Data("layouts", file), top: top,
			deck: measure.Data("decks", deck+".toml"), stored: measure.Data("expected", answer+"."+deck+".json.gz"),
		}
	}
	cell := func(file, top, deck string) comparison {
		return comparison{name: top, layout: measure.Data("layouts", file), top: top, deck: ownDeck(deck)}
	}
	return []comparison{
		stored("sky130_tt_simon.gds", "", "sky130-tight", "sky130_tt_simon"),
		stored("sky130_tt_simon.oas", "", "sky130-tight", "sky130_tt_simon"),
		stored("sky130_analog_bandgap.gds", "", "sky130-tight", "sky130_analog_bandgap"),
		stored("photonics_siepic_ebeam.gds", "ebeam_gc_te1550", "photonics", "ebeam_gc_te1550"),
		cell("gf180_sram512x8.gds", "xdec8_512x8m81", "gf180"),
		cell("gf180_sram512x8.gds", "saout_m2_512x8m81", "gf180"),
		cell("gf180_caravel_chip_io.gds.gz", "gf180mcu_fd_io__fill5", "gf180"),
		cell("gf180_caravel_chip_io.gds.gz", "comp018green_out_paddrv_4T_NMOS_GROUP", "gf180"),
		cell("ihp_sram_8192x32.gds", "RM_IHPSG13_1P_COLCTRL4", "ihp"),
	}
}

// writeRandom saves a random layout as text, for reading, and as GDSII, for both checkers.
func (a *agreement) writeRandom(s style) (comparison, error) {
	name := fmt.Sprintf("random-%s-%d", s, a.seed)
	text := filepath.Join(a.folder, name+".lay")
	c := comparison{name: name, layout: filepath.Join(a.folder, name+".gds"), deck: ownDeck("random")}
	c.allowance = map[style]float64{rectilinear: 0.0005, diagonal: 0.001, anyAngle: 0.02}[s]
	if err := os.WriteFile(text, []byte(randomLayout(s, a.seed, a.cases)), 0o600); err != nil {
		return c, err
	}
	_, err := measure.Rectcheck("convert", text, c.layout).Run()
	return c, err
}

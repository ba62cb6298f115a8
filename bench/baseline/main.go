// Baseline measures what a baseline of 100,000 entries adds to a check of a routed chip.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

const entries = 100_000

// The two runs are short, so that the baseline weighs as much as it can: a single rule that has
// just enough findings, and a deck that has none.
const (
	oneRule   = "sky130-tight.toml --rule m1.space"
	cleanDeck = "sky130-bench.toml"
)

func main() {
	runs := flag.Int("runs", 11, "take the median of this many runs")
	flag.Parse()
	measure.Main(func() error { return compare(*runs) })
}

func check(deckAndRules string, flags ...string) measure.Command {
	words := strings.Fields(deckAndRules)
	start := []string{"check", measure.Data("layouts", "sky130_tt_tinygpu.oas"), "--rules", measure.Data("decks", words[0])}
	return measure.Rectcheck(slices.Concat(start, words[1:], flags)...)
}

func compare(runs int) error {
	path := measure.Scratch("baseline.json")
	if err := writeBaseline(path); err != nil {
		return err
	}
	fmt.Printf("Whole-process seconds on sky130_tt_tinygpu.oas, with the text report; the median of %d runs, taken in turns.\n", runs)
	measure.Header("Deck", "Accepted", "New", "Stale", "No baseline", "Baseline", "Added", "Added CPU time")
	for _, deck := range []string{oneRule, cleanDeck} {
		var counts struct {
			Baseline struct{ Accepted, New, Stale int }
		}
		if _, err := check(deck, "--baseline", path, "--count", "--format", "json").JSON(&counts); err != nil {
			return err
		}
		wall, cpu, err := medians(runs, check(deck), check(deck, "--baseline", path))
		if err != nil {
			return err
		}
		measure.Row(deck, counts.Baseline.Accepted, counts.Baseline.New, counts.Baseline.Stale,
			wall[0].Seconds(), wall[1].Seconds(), added(wall), added(cpu))
	}
	return nil
}

// writeBaseline accepts an even sample of what the single rule finds.
func writeBaseline(path string) error {
	if _, err := check(oneRule, "--write-baseline", path).Run(); err != nil {
		return err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	start, end := bytes.Index(text, []byte(`    {"rule"`)), bytes.LastIndex(text, []byte("\n  ]"))
	if bytes.Count(text, []byte(`{"rule"`)) < entries {
		return fmt.Errorf("%s has fewer than %d findings", oneRule, entries)
	}
	all, sample := bytes.Split(text[start:end], []byte(",\n")), make([][]byte, entries)
	for i := range sample {
		sample[i] = all[i*len(all)/entries]
	}
	return os.WriteFile(path, slices.Concat(text[:start], bytes.Join(sample, []byte(",\n")), text[end:]), 0o600)
}

func medians(runs int, commands ...measure.Command) (wall, cpu []time.Duration, err error) {
	walls, cpus := make([][]time.Duration, len(commands)), make([][]time.Duration, len(commands))
	for range runs {
		for i, command := range commands {
			result, err := command.Run()
			if err != nil {
				return nil, nil, err
			}
			walls[i], cpus[i] = append(walls[i], result.Wall), append(cpus[i], result.CPU)
		}
	}
	for i := range commands {
		slices.Sort(walls[i])
		slices.Sort(cpus[i])
		wall, cpu = append(wall, walls[i][runs/2]), append(cpu, cpus[i][runs/2])
	}
	return wall, cpu, nil
}

func added(times []time.Duration) string {
	return fmt.Sprintf("%.0f%%", 100*(float64(times[1])/float64(times[0])-1))
}

package drc_test

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

// Each file in testdata/rules holds a chip.lay, a deck.toml or the name of a builtin, and the
// violations, one on each line in one of these forms:
//
//	RULE X Y
//	RULE X Y MEASURED
//	RULE XMIN YMIN XMAX YMAX
//
// A marker must touch the middle of each place, and each marker must touch a place.
func TestRulesFindPlantedFaults(t *testing.T) {
	paths, err := filepath.Glob("testdata/rules/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			c := readRuleCase(t, path)
			for _, tile := range []float64{0, 1.3} {
				c.judge(t, c.check(t, tile))
			}
		})
	}
}

type ruleCase struct {
	chip   string
	deck   *drc.Deck
	faults []plantedFault
}

type plantedFault struct {
	rule     string
	place    drc.Box
	measured []float64 // empty if any value will do
}

func readRuleCase(t *testing.T, path string) *ruleCase {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var c ruleCase
	for _, file := range archive.Files {
		switch text := string(file.Data); file.Name {
		case "chip.lay":
			c.chip = text
		case "deck.toml":
			c.deck, err = drc.ParseDeck(path, file.Data)
		case "builtin":
			c.deck, err = drc.LoadDeck(strings.TrimSpace(text))
		case "violations":
			for line := range strings.Lines(text) {
				c.faults = append(c.faults, parsePlantedFault(t, strings.Fields(line)))
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return &c
}

func parsePlantedFault(t *testing.T, words []string) plantedFault {
	t.Helper()
	var numbers []float64
	for _, word := range words[1:] {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, number)
	}
	if len(numbers) == len(drc.Box{}) {
		return plantedFault{rule: words[0], place: drc.Box(numbers)}
	}
	return plantedFault{words[0], drc.Box{numbers[0], numbers[1], numbers[0], numbers[1]}, numbers[2:]}
}

func (c *ruleCase) check(t *testing.T, tile float64) []drc.Finding {
	t.Helper()
	result, err := drc.Check(t.Context(), chipOf(t, c.chip), c.deck, drc.CheckOptions{Options: drc.Options{Tile: tile}})
	if err != nil {
		t.Fatal(err)
	}
	var findings []drc.Finding
	for finding, err := range result.Findings {
		if err != nil {
			t.Fatal(err)
		}
		findings = append(findings, finding)
	}
	return findings
}

func (c *ruleCase) judge(t *testing.T, findings []drc.Finding) {
	t.Helper()
	touches := func(f drc.Finding, rule string, b drc.Box) bool { return f.Rule == rule && boxesTouch(f.Box, b) }
	for _, fault := range c.faults {
		x, y := (fault.place[0]+fault.place[2])/2, (fault.place[1]+fault.place[3])/2
		if !slices.ContainsFunc(findings, func(f drc.Finding) bool {
			return touches(f, fault.rule, drc.Box{x, y, x, y}) && (len(fault.measured) == 0 || f.Measured == fault.measured[0])
		}) {
			t.Errorf("missed %v", fault)
		}
	}
	for _, f := range findings {
		if !slices.ContainsFunc(c.faults, func(fault plantedFault) bool { return touches(f, fault.rule, fault.place) }) {
			t.Errorf("false %s at %v, measured %v", f.Rule, f.Box, f.Measured)
		}
	}
}

func boxesTouch(a, b drc.Box) bool {
	const slack = 0.001
	return a[0] <= b[2]+slack && b[0] <= a[2]+slack && a[1] <= b[3]+slack && b[1] <= a[3]+slack
}

func chipOf(t *testing.T, text string) *layout.File {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(text), "chip.lay", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

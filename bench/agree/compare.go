package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

// comparison is one layout under one deck.
type comparison struct {
	name, layout, top, deck string
	stored                  string  // KLayout's answer, if it need not be run
	allowance               float64 // the share of KLayout's markers that may differ, for the reasons in docs/decks.md
}

// verdict counts markers. The two checkers split them differently, so they are matched by place.
type verdict struct {
	ours, theirs                 int
	missed, unfounded, oversized int
	examples                     string
}

func (c comparison) judge(k peer, folder string) (verdict, error) {
	theirs, err := c.runKLayout(k, folder)
	if err != nil {
		return verdict{}, err
	}
	ours := filepath.Join(folder, c.name+".rectcheck.json")
	if _, err := measure.Rectcheck(c.withTop("check", c.layout, "--rules", c.deck, "--output", ours)...).Run(); err != nil {
		return verdict{}, err
	}
	result, err := measure.Command{Args: []string{measure.Data("reference", "compare"), ours, theirs}, Exits: []int{1}}.Run()
	if err != nil {
		return verdict{}, err
	}
	lines := strings.Split(strings.TrimSpace(string(result.Stdout)), "\n")
	v := verdict{examples: strings.Join(lines[:len(lines)-1], "\n")}
	const form = "%d markers against %d: %d missed, %d false, %d oversized"
	_, err = fmt.Sscanf(lines[len(lines)-1], form, &v.ours, &v.theirs, &v.missed, &v.unfounded, &v.oversized)
	if err != nil {
		return v, fmt.Errorf("reading the result of compare: %w", err)
	}
	return v, nil
}

func (c comparison) withTop(args ...string) []string {
	if c.top != "" {
		return append(args, "--top", c.top)
	}
	return args
}

// runKLayout returns the path of KLayout's answer. Its name holds a digest of the version, the layout and
// the deck, so that a kept answer is never used for another question.
func (c comparison) runKLayout(k peer, folder string) (string, error) {
	if c.stored != "" {
		return c.stored, nil
	}
	question := sha256.New()
	question.Write([]byte(k.version))
	for _, path := range []string{c.layout, c.deck} {
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		question.Write(content)
	}
	answer := filepath.Join(folder, fmt.Sprintf("%s.klayout-%.6x.json", c.name, question.Sum(nil)))
	if _, err := os.Stat(answer); err == nil {
		return answer, nil
	}
	args := c.withTop(measure.Data("reference", "klayout-check"), c.layout, c.deck)
	result, err := measure.Command{Args: args, Env: []string{k.path}, Timeout: 20 * time.Minute}.Run()
	if err != nil {
		return "", err
	}
	return answer, os.WriteFile(answer, result.Stdout, 0o600)
}

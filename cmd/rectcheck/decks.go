package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
)

func decksCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "decks",
		Usage:     "list the built-in rule decks, or print one",
		ArgsUsage: "[NAME]",
		Description: `Examples:
  rectcheck decks
  rectcheck decks sky130 > my-rules.toml`,
		Action: func(c *cli.Context) error {
			if err := wantFiles(c, 0, 1); err != nil {
				return err
			}
			text, err := deckList()
			if c.Args().Present() {
				text, err = drc.BuiltinDeckText(c.Args().First())
			}
			if err != nil {
				return err
			}
			return t.print(text)
		},
	}
}

func deckList() (string, error) {
	var entries []string
	for _, name := range drc.BuiltinDecks() {
		deck, err := drc.LoadDeck(name)
		if err != nil {
			return "", err
		}
		note := strings.ReplaceAll(strings.TrimSpace(deck.Note()), "\n", "\n  ")
		entries = append(entries, fmt.Sprintf("%s: %d rules\n  %s\n", name, len(deck.RuleIDs()), note))
	}
	return strings.Join(entries, "\n"), nil
}

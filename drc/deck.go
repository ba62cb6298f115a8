package drc

import (
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/script"
	"github.com/rectcheck/rectcheck/internal/rules/summary"
)

// ErrDeck is the cause, for errors.Is, of a mistake in a deck or in a file of waivers.
// The error itself is a *formats.Error, which gives the line.
var ErrDeck = deck.ErrInvalid

// Deck is a set of design rules, in the TOML format that docs/decks.md describes.
// It may instead be a KLayout script, as in docs/scripts.md. That is a program, which each check
// runs in the user's Ruby and with the user's rights, and whose rules are known only then.
// A Deck never changes, so one can serve many checks at once.
type Deck struct {
	deck   *deck.Deck     // of a script, only its name
	script *script.Script // nil for TOML
	ids    *[]string      // the rules of the script that were selected; nil for all
}

// LoadDeck reads the built-in deck of that name, or else the file at that path: a script if that
// ends in .drc or .lydrc. The name "pdk" stands for the foundry's script under $PDK_ROOT and $PDK.
func LoadDeck(nameOrPath string) (*Deck, error) {
	switch {
	case strings.EqualFold(nameOrPath, script.PDK):
		return scriptDeck(script.LoadPDK())
	case script.IsScript(nameOrPath):
		return scriptDeck(script.Load(nameOrPath))
	}
	return newDeck(deck.Load(nameOrPath))
}

// ParseDeck reads a deck from its text. Messages and reports call it name.
// It is a script if the name ends in .drc or .lydrc.
func ParseDeck(name string, text []byte) (*Deck, error) {
	if script.IsScript(name) {
		return scriptDeck(script.Parse(name, text))
	}
	return newDeck(deck.Parse(name, text))
}

func newDeck(d *deck.Deck, err error) (*Deck, error) {
	if err != nil {
		return nil, err
	}
	return &Deck{deck: d}, nil
}

func scriptDeck(s *script.Script, err error) (*Deck, error) {
	if err != nil {
		return nil, err
	}
	return &Deck{deck: &deck.Deck{Path: s.Path, Name: s.Path}, script: s}, nil
}

// BuiltinDecks lists the names of the built-in decks.
func BuiltinDecks() []string {
	return deck.BuiltinNames()
}

// BuiltinDeckText gives the TOML of a built-in deck, as a start for one's own.
func BuiltinDeckText(name string) (string, error) {
	text, err := deck.BuiltinText(name)
	return string(text), err
}

// Name is what the deck calls itself, or else the name or path that it was read from.
func (d *Deck) Name() string { return d.deck.Name }

// Files lists those that a script's text comes from. It is empty for TOML.
func (d *Deck) Files() []string {
	if d.script == nil {
		return nil
	}
	return slices.Clone(d.script.Files)
}

// Note is the deck's own account of what it leaves out. It may be empty.
func (d *Deck) Note() string { return d.deck.Note }

// Warnings tells what was odd about the deck's text but did not stop it from being read.
func (d *Deck) Warnings() []string { return slices.Clone(d.deck.Warnings) }

// RuleIDs lists the rules in the deck's order. It is empty for a script.
func (d *Deck) RuleIDs() []string { return d.deck.RuleIDs() }

// Select returns a deck of just the rules with these ids. With no ids it keeps them all.
// That a script lacks one shows only in a check.
func (d *Deck) Select(ids ...string) (*Deck, error) {
	if d.script == nil {
		return newDeck(d.deck.Select(ids))
	}
	ids, err := d.narrowed(ids)
	if err != nil {
		return nil, err
	}
	if len(ids) == 0 {
		return d, nil
	}
	return &Deck{deck: d.deck, script: d.script, ids: new(slices.Clone(ids))}, nil
}

// narrowed gives the rules of a script that are to run, if these ids are asked for.
func (d *Deck) narrowed(ids []string) ([]string, error) {
	if d.ids == nil {
		return ids, nil
	}
	for _, id := range ids {
		if !slices.Contains(*d.ids, id) {
			return nil, script.Place{File: d.script.Path}.Errorf("the rule %q is not among those that were selected", id)
		}
	}
	if len(ids) == 0 {
		return *d.ids, nil
	}
	return ids, nil
}

// Layers lists the layers that the rules read, by number and by name, so that a file's
// other layers need not be loaded. It is nil if a rule reads every layer, and for a script.
func (d *Deck) Layers() []string { return d.deck.Layers() }

// Reads reports whether a rule may need an attribute of a map, so that the others need not be loaded.
func (d *Deck) Reads(attribute string) bool {
	names, texts := d.deck.Attributes()
	conditions, _ := where.ParseAll(texts) // the check reports a bad one
	return where.Mentions(conditions, attribute) ||
		slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, attribute) })
}

// Waivers lists the deck's [[waiver]] tables.
func (d *Deck) Waivers() []Waiver { return mirror.To[[]Waiver](summary.Waivers(d.deck.Waivers)) }

// ReadWaivers reads a file that holds only [[waiver]] tables.
// The warnings are of the same kind as those of a Deck.
func ReadWaivers(path string) (waivers []Waiver, warnings []string, err error) {
	parsed, warnings, err := deck.LoadWaivers(path)
	return mirror.To[[]Waiver](summary.Waivers(parsed)), warnings, err
}

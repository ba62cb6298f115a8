package drc

import (
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/summary"
)

// ErrDeck is the cause, for errors.Is, of a mistake in a deck or in a file of waivers.
// The error itself is a *formats.Error, which gives the line.
var ErrDeck = deck.ErrInvalid

// Deck is a set of design rules, in the TOML format that docs/decks.md describes.
// It never changes, so one Deck can serve many checks at once.
type Deck struct {
	deck *deck.Deck
}

// LoadDeck reads the built-in deck of that name, or else the file at that path.
func LoadDeck(nameOrPath string) (*Deck, error) {
	return newDeck(deck.Load(nameOrPath))
}

// ParseDeck reads a deck from its text. Messages and reports call it name.
func ParseDeck(name string, text []byte) (*Deck, error) {
	return newDeck(deck.Parse(name, text))
}

func newDeck(d *deck.Deck, err error) (*Deck, error) {
	if err != nil {
		return nil, err
	}
	return &Deck{deck: d}, nil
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

// Note is the deck's own account of what it leaves out. It may be empty.
func (d *Deck) Note() string { return d.deck.Note }

// Warnings tells what was odd about the deck's text but did not stop it from being read.
func (d *Deck) Warnings() []string { return slices.Clone(d.deck.Warnings) }

// RuleIDs lists the rules in the deck's order.
func (d *Deck) RuleIDs() []string { return d.deck.RuleIDs() }

// Select returns a deck of just the rules with these ids. With no ids it keeps them all.
func (d *Deck) Select(ids ...string) (*Deck, error) {
	return newDeck(d.deck.Select(ids))
}

// Layers lists the layers that the rules read, by number and by name, so that a file's
// other layers need not be loaded. It is nil if a rule reads every layer.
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

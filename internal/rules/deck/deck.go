// Package deck reads rule decks: TOML files that name layers, state the rules
// on them, and list the violations that are waived.
package deck

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
)

// Deck is a parsed deck. It has at least one rule, and is never changed.
type Deck struct {
	Path     string // where it came from, as messages name it
	Name     string // Path, unless the deck names itself
	Note     string // what the deck leaves out
	Rules    []Rule
	Waivers  []Waiver
	Warnings []string

	layerNames []string // those of [layers]
	layers     map[string]*Expr
	undefined  []mention // names that only the checked file can supply
}

// Rule is one check. Lengths are µm and areas µm², but for those of Search.
// A field that the kind has no key for is zero.
type Rule struct {
	ID, Description string
	Kind            Kind
	Warning         bool  // its violations do not fail the gate
	Layer, Other    *Expr // for Overlap each is an Input or nil
	Except          *Expr // if not nil, a violation that lies wholly inside it is none
	// For Density, Min and Max are fractions, 0 and 1 if absent, and Step is always set.
	Min, Max, Size, Step, Window float64
	Search                       Search    // of Overlap and the kinds for maps
	Angles                       []float64 // allowed edge directions: degrees in [0, 180), ascending
	Nested                       bool      // of HoleArea: also judge holes within other holes
	AtCorners                    bool      // of EndEnclosure: judge the sides only where they meet
	Nets                         *Nets     // nil unless the rule asks about nets
	Line                         int
}

// Waiver accepts the violations that meet all of its conditions. It has at least one.
type Waiver struct {
	Rule, Cell string      // empty for any
	Region     *[4]float64 // xmin, ymin, xmax, ymax in the top cell's frame; nil for anywhere
	Reason     string
}

// Digest is the same for two decks if they give the same reports, however they are
// laid out, commented or named.
func (d *Deck) Digest() string {
	sum := sha256.New()
	for _, r := range d.Rules {
		numbers := []float64{r.Min, r.Max, r.Size, r.Step, r.Window}
		sum.Write(fmt.Appendf(nil, "rule %q %q %s %t %q %q %q %v %v %t %t %#v\n",
			r.ID, r.Description, r.Kind, r.Warning, r.Layer, r.Other, r.Except, numbers, r.Angles, r.Nested, r.AtCorners,
			r.Search))
		if r.Nets != nil {
			sum.Write([]byte(r.Nets.String()))
		}
	}
	for _, input := range d.Inputs() {
		sum.Write(fmt.Appendf(nil, "layer %q %q\n", input.Layer, input.Alias))
	}
	for _, w := range d.Waivers {
		sum.Write(fmt.Appendf(nil, "waiver %q %q %v %q\n", w.Rule, w.Cell, w.Region, w.Reason))
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Inputs lists the layers that the rules read, each once, in order of first use.
func (d *Deck) Inputs() []*Expr {
	var roots []*Expr
	for _, r := range d.Rules {
		roots = append(roots, r.Layer, r.Other, r.Except)
		if r.Nets != nil {
			roots = append(roots, r.Nets.Conductors()...)
		}
	}
	return Inputs(roots...)
}

// Layers lists the numbers and names under which a file may hold the layers that the rules read.
// It is nil if a rule needs every layer: an overlap rule that names none, or a density rule,
// whose windows follow the bounding box.
func (d *Deck) Layers() []string {
	if slices.ContainsFunc(d.Rules, func(r Rule) bool { return r.Layer == nil || r.Kind == Density }) {
		return nil
	}
	var layers []string
	for _, input := range d.Inputs() {
		layers = append(layers, input.Layer)
		if input.Alias != "" {
			layers = append(layers, input.Alias)
		}
	}
	slices.Sort(layers)
	return slices.Compact(layers)
}

// Definition returns what [layers] makes of a name in any letter case, or nil.
func (d *Deck) Definition(name string) *Expr {
	if at := slices.IndexFunc(d.layerNames, func(n string) bool { return strings.EqualFold(n, name) }); at >= 0 && d.layers[name] == nil {
		name = d.layerNames[at]
	}
	return d.layers[name]
}

// Select returns a deck of just the rules with these ids, in the deck's order, without the
// waivers that name one of the others. With no ids it returns d.
func (d *Deck) Select(ids []string) (*Deck, error) {
	if len(ids) == 0 {
		return d, nil
	}
	known := d.RuleIDs()
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return nil, inFile(d.Path, mistake(0, "%s", unknown("rule", id, known)))
		}
	}
	part := *d
	part.Rules = slices.DeleteFunc(slices.Clone(d.Rules), func(r Rule) bool {
		return !slices.Contains(ids, r.ID)
	})
	part.Waivers = slices.DeleteFunc(slices.Clone(d.Waivers), func(w Waiver) bool {
		return slices.Contains(known, w.Rule) && !slices.Contains(ids, w.Rule)
	})
	return &part, nil
}

// CheckLayers returns an error for the first bare name that the rules use and that is neither
// defined under [layers] nor among the names of the checked file's layers, in any letter case.
func (d *Deck) CheckLayers(fileLayers []string) error {
	read := make(map[string]bool)
	for _, input := range d.Inputs() {
		read[input.Layer] = true
	}
	for _, m := range d.undefined {
		same := func(name string) bool { return strings.EqualFold(name, m.name) }
		if read[m.name] && !slices.ContainsFunc(fileLayers, same) {
			return inFile(d.Path, mistake(m.line, "unknown layer %.80q: neither [layers] nor the checked file has that name%s",
				m.name, Suggestion(m.name, slices.Concat(d.layerNames, fileLayers))))
		}
	}
	return nil
}

// RuleIDs lists the rules in order.
func (d *Deck) RuleIDs() []string {
	ids := make([]string, len(d.Rules))
	for i, r := range d.Rules {
		ids[i] = r.ID
	}
	return ids
}

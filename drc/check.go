package drc

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// CheckOptions says how to check a file.
type CheckOptions struct {
	Options

	Rules   []string // the ids of the rules to run; none means all
	IDField string   // the attribute that names a map's features
}

// Check applies a deck's rules to a file. On a map, only rules of kind "overlap" can run.
//
// A chip that has no shape on any layer of the rules is never clean: the error matches [ErrLayer].
func Check(ctx context.Context, file *layout.File, rules *Deck, options CheckOptions) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	chosen, err := rules.Select(options.Rules...)
	if err != nil {
		return nil, err
	}
	d := chosen.deck
	if err := d.CheckLayers(layerNames(file)); err != nil {
		return nil, err
	}
	r := newResult("check", file)
	r.Deck, r.Waivers, r.Partial = d.Name, chosen.Waivers(), len(d.Rules) < len(rules.deck.Rules)
	r.Warnings = append(r.Warnings, d.Warnings...)
	if d.Note != "" {
		r.Notes = append(r.Notes, d.Note)
	}
	for i := range d.Rules {
		r.Rules = append(r.Rules, summaryOf(&d.Rules[i]))
	}
	if slices.ContainsFunc(d.Rules, func(rule deck.Rule) bool { return rule.Kind == deck.HoleArea && !rule.Nested }) {
		r.Notes = append(r.Notes, "As in KLayout, a hole_area rule without nested = true passes over holes "+
			"that lie within another hole, such as that of a guard ring.")
	}
	r.part.run.Settings = digest.Values(d.Digest(), options.IDField)
	if options.Shard.Count > 0 && len(r.Waivers) > 0 {
		options.CountOnly = false // the merge applies the waivers, and needs the findings
	}
	if file.Chip == nil {
		return checkMap(ctx, file, d, r, &options)
	}
	return checkChip(ctx, file, d, r, &options)
}

// layerNames lists the names by which a deck can call a file's layers.
func layerNames(file *layout.File) []string {
	var names []string
	if file.Chip == nil {
		for _, table := range file.Map.Tables {
			names = append(names, table.Name)
		}
		return names
	}
	for _, layer := range file.Chip.Layers {
		if layer.Name != "" {
			names = append(names, layer.Name)
		}
	}
	return names
}

func summaryOf(rule *deck.Rule) RuleSummary {
	summary := RuleSummary{ID: rule.ID, Kind: string(rule.Kind), Description: rule.Description, Warning: rule.Warning, Unit: "µm"}
	switch rule.Kind {
	case deck.Area, deck.HoleArea, deck.Forbidden:
		summary.Unit = "µm²"
	case deck.Angle:
		summary.Unit = "°"
	case deck.Density, deck.Overlap:
		summary.Unit = ""
	default:
	}
	for _, input := range deck.Inputs(rule.Layer, rule.Other) {
		if !slices.Contains(summary.Layers, input.Layer) {
			summary.Layers = append(summary.Layers, input.Layer)
		}
	}
	return summary
}

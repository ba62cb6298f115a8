// Package summary describes the rules of a deck in a result, before they run on a chip or a map.
package summary

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/digest"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
)

// Start chooses the rules that the options ask for, and describes them in a result that has no findings yet.
func Start(file *layout.File, whole *deck.Deck, options *request.CheckOptions) (*deck.Deck, *result.Result, error) {
	d, err := whole.Select(options.Rules)
	if err != nil {
		return nil, nil, err
	}
	files := append([]*layout.File{file}, options.Others...)
	if err := checkInputs(files, d); err != nil {
		return nil, nil, err
	}
	r := result.New("check", files...)
	r.Deck, r.Waivers, r.Partial = d.Name, Waivers(d.Waivers), len(d.Rules) < len(whole.Rules)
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
	r.Part.Run.Settings = digest.Values(d.Digest(), options.IDField)
	if options.Shard.Count > 0 && len(r.Waivers) > 0 {
		options.CountOnly = false // the merge applies the waivers, and needs the findings
	}
	return d, r, nil
}

// checkInputs refuses files that the rules cannot run on.
func checkInputs(files []*layout.File, d *deck.Deck) error {
	var names []string
	for _, file := range files {
		if file.Chip != nil && len(files) > 1 {
			return fault.Errorf(fault.ErrMismatch, "check takes FILE or several maps, but %s is a chip", file.Path)
		}
		names = append(names, layerNames(file)...)
	}
	for _, rule := range d.Rules {
		if files[0].Chip != nil && rule.Kind.ForMaps() {
			return fault.Errorf(fault.ErrOption, "%s is a chip, and rule %q of %s is of kind %s, which is for maps",
				files[0].Path, rule.ID, d.Name, rule.Kind)
		}
	}
	return d.CheckLayers(names)
}

// layerNames lists the names by which a deck can call a file's layers.
func layerNames(file *layout.File) []string {
	var names []string
	if file.Chip == nil {
		return dataset.LayerNames(file)
	}
	for _, layer := range file.Chip.Layers {
		if layer.Name != "" {
			names = append(names, layer.Name)
		}
	}
	return names
}

func summaryOf(rule *deck.Rule) result.RuleSummary {
	summary := result.RuleSummary{ID: rule.ID, Kind: string(rule.Kind), Description: rule.Description, Warning: rule.Warning, Unit: "µm"}
	switch rule.Kind {
	case deck.Area, deck.HoleArea, deck.Forbidden:
		summary.Unit = "µm²"
	case deck.Angle:
		summary.Unit = "°"
	case deck.Density, deck.Overlap, deck.Antenna:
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

func Waivers(parsed []deck.Waiver) []result.Waiver {
	var waivers []result.Waiver
	for _, w := range parsed {
		waiver := result.Waiver{Rule: w.Rule, Cell: w.Cell, Reason: w.Reason}
		if w.Region != nil {
			waiver.Region = new(result.Box(*w.Region))
		}
		waivers = append(waivers, waiver)
	}
	return waivers
}

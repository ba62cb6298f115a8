// Package check drives the rule engine on chips: for decks, for diffs and for merged areas.
package check

import (
	"context"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/overlaps"
	"github.com/rectcheck/rectcheck/internal/chip/units"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/tile"
	"github.com/rectcheck/rectcheck/layout"
)

// chipCheck is a deck, translated for one chip.
type chipCheck struct {
	file    *layout.File
	deck    *deck.Deck
	read    []int // the chip's layers that the rules read; a layer's slot is its position here
	layers  map[*deck.Expr]*tile.Layer
	derived map[derivation]*tile.Layer
	rules   []tile.Rule
	err     error
}

// derivation tells layers apart by what they are on this chip, whatever the deck calls them.
type derivation struct {
	op       deck.Op
	slots    string
	a, b     *tile.Layer
	distance int64
}

func Rules(ctx context.Context, file *layout.File, d *deck.Deck, r *result.Result, options *request.CheckOptions) (*result.Result, error) {
	tops, err := choose.Tops(file, &options.Options)
	if err != nil {
		return nil, err
	}
	check := &chipCheck{file: file, deck: d, read: []int{}, layers: map[*deck.Expr]*tile.Layer{}, derived: map[derivation]*tile.Layer{}}
	for i := range d.Rules {
		check.addRule(i, &d.Rules[i])
	}
	if check.err != nil {
		return nil, check.err
	}
	if err := check.vetNames(r); err != nil {
		return nil, err
	}
	r.Tops = choose.CellNames(tops)
	c := collect.New(r, &options.Options)
	defer c.Discard()
	run, drawn := &tiledRun{collector: c, path: file.Path}, make([]bool, len(file.Chip.Layers))
	for _, top := range tops {
		source, err := run.prepare(ctx, file, top, check.read, 1)
		if err != nil {
			return nil, err
		}
		for layer, count := range source.Tree.Shapes {
			drawn[layer] = drawn[layer] || count > 0
		}
		if err := run.find(ctx, top.Name, check.rules, source); err != nil {
			return nil, err
		}
		if err := check.checkDensities(ctx, run, top, source); err != nil {
			return nil, err
		}
	}
	if err := check.noteLayers(r, drawn); err != nil {
		return nil, err
	}
	if err := overlaps.Rules(ctx, c, file, d, options); err != nil {
		return nil, err
	}
	return run.finish(ctx)
}

// noteLayers names the deck's layers in the result, lists the empty ones, and fails if all are.
func (c *chipCheck) noteLayers(r *result.Result, drawn []bool) error {
	anyDrawn := false
	for _, input := range c.deck.Inputs() {
		if input.Alias != "" && r.LayerNames[input.Layer] == "" {
			if r.LayerNames == nil {
				r.LayerNames = map[string]string{}
			}
			r.LayerNames[input.Layer] = input.Alias
		}
		if slices.ContainsFunc(choose.LayersOf(c.file.Chip, input), func(layer int) bool { return drawn[layer] }) {
			anyDrawn = true
		} else if !slices.Contains(r.EmptyLayers, input.Layer) {
			r.EmptyLayers = append(r.EmptyLayers, input.Layer)
		}
	}
	if anyDrawn || len(r.EmptyLayers) == 0 {
		return nil
	}
	return fault.Errorf(fault.ErrLayer, "%s: nothing was checked: %s has no shape on any layer that the rules of %s read (%s)",
		c.file.Path, fault.List(r.Tops), c.deck.Name, fault.List(r.EmptyLayers))
}

// vetNames keeps a layer from going unchecked in silence because the file and the deck disagree
// about its name.
func (c *chipCheck) vetNames(r *result.Result) error {
	chip, inputs := c.file.Chip, c.deck.Inputs()
	for i, layer := range chip.Layers {
		if layer.Name == "" || slices.Contains(c.read, i) {
			continue
		}
		defined := c.deck.Definition(layer.Name)
		inUse := defined != nil && slices.ContainsFunc(deck.Inputs(defined), func(e *deck.Expr) bool { return slices.Contains(inputs, e) })
		switch {
		case layer.Number < 0 && inUse:
			return fault.Errorf(fault.ErrLayer, "%s: layer %q has no numbers, but %s defines that name as %s; give it its numbers, as in \"layer %s 68/20\"",
				c.file.Path, layer.Name, c.deck.Name, defined, layer.Name)
		case layer.Number < 0 && defined == nil && !r.Partial && c.deck.Layers() != nil:
			r.WarnOnce(fmt.Sprintf("%s: layer %q is not checked: %s has no layer of that name", c.file.Path, layer.Name, c.deck.Name))
		case inUse && defined.Op == deck.Input && len(choose.LayersOf(chip, defined)) == 0:
			return fault.Errorf(fault.ErrLayer, "%s calls layer %s %q, but in %s that name is %s, which the file lacks",
				c.file.Path, layer, layer.Name, c.deck.Name, defined.Layer)
		}
	}
	return nil
}

func (c *chipCheck) addRule(position int, rule *deck.Rule) {
	tests := map[deck.Kind]tile.Test{
		deck.Width: tile.Width, deck.Space: tile.Space, deck.Separation: tile.Separation, deck.Enclosure: tile.Enclosure,
		deck.Area: tile.Area, deck.HoleArea: tile.HoleArea, deck.Forbidden: tile.Present, deck.Size: tile.Size,
		deck.EndEnclosure: tile.EndEnclosure, deck.Grid: tile.Grid, deck.Angle: tile.Angle,
	}
	dbu := c.file.Chip.DBU
	made := tile.Rule{
		Layer: c.layer(rule, rule.Layer), Other: c.layer(rule, rule.Other), Except: c.layer(rule, rule.Except),
		Angles: rule.Angles, Nested: rule.Nested, AtCorners: rule.AtCorners, Report: position,
		Limit: units.Of(max(rule.Min, rule.Size, rule.Step), dbu), // a kind has one of the three
	}
	test, tiled := tests[rule.Kind]
	if !tiled {
		return
	}
	if made.Test = test; test == tile.Area || test == tile.HoleArea {
		made.Limit = units.Of(rule.Min, dbu*dbu)
	}
	c.rules = append(c.rules, made)
	if test == tile.Enclosure || test == tile.EndEnclosure {
		made.Test, made.Layer, made.Other = tile.Uncovered, c.derive(tile.Layer{Op: deck.Not, A: made.Layer, B: made.Other}), nil
		c.rules = append(c.rules, made)
	}
}

func (c *chipCheck) layer(rule *deck.Rule, e *deck.Expr) *tile.Layer {
	if e == nil || c.layers[e] != nil {
		return c.layers[e]
	}
	layer := tile.Layer{Op: e.Op, A: c.layer(rule, e.A), B: c.layer(rule, e.B), Distance: c.wholeUnits(rule, e.Distance)}
	if e.Op == deck.Input {
		for _, chipLayer := range choose.LayersOf(c.file.Chip, e) {
			if !slices.Contains(c.read, chipLayer) {
				c.read = append(c.read, chipLayer)
			}
			layer.Slots = append(layer.Slots, slices.Index(c.read, chipLayer))
		}
	}
	c.layers[e] = c.derive(layer)
	return c.layers[e]
}

func (c *chipCheck) derive(layer tile.Layer) *tile.Layer {
	key := derivation{layer.Op, fmt.Sprint(layer.Slots), layer.A, layer.B, layer.Distance}
	if c.derived[key] == nil {
		c.derived[key] = &layer
	}
	return c.derived[key]
}

// wholeUnits converts a length that moves edges. Rounding it either way could hide a violation.
func (c *chipCheck) wholeUnits(rule *deck.Rule, length float64) int64 {
	const longest = 1 << 40
	steps := min(units.Of(length, c.file.Chip.DBU), longest)
	if steps != float64(int64(steps)) && c.err == nil {
		c.err = fault.Errorf(deck.ErrInvalid, "%s: line %d: rule %q: %g µm is not a multiple of the database unit of %s, %g µm",
			c.deck.Path, rule.Line, rule.ID, length, c.file.Path, c.file.Chip.DBU)
	}
	return int64(steps)
}

package drc

import (
	"context"
	"fmt"
	"slices"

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

func checkChip(ctx context.Context, file *layout.File, d *deck.Deck, r *Result, options *CheckOptions) (*Result, error) {
	tops, err := options.tops(file)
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
	r.Tops = cellNames(tops)
	c := newCollector(r, &options.Options)
	defer c.discard()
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
	if err := checkOverlaps(ctx, c, file, d, options); err != nil {
		return nil, err
	}
	return run.finish(ctx)
}

// noteLayers names the deck's layers in the result, lists the empty ones, and fails if all are.
func (c *chipCheck) noteLayers(r *Result, drawn []bool) error {
	anyDrawn := false
	for _, input := range c.deck.Inputs() {
		if input.Alias != "" && r.LayerNames[input.Layer] == "" {
			if r.LayerNames == nil {
				r.LayerNames = map[string]string{}
			}
			r.LayerNames[input.Layer] = input.Alias
		}
		if slices.ContainsFunc(layersOf(c.file.Chip, input), func(layer int) bool { return drawn[layer] }) {
			anyDrawn = true
		} else if !slices.Contains(r.EmptyLayers, input.Layer) {
			r.EmptyLayers = append(r.EmptyLayers, input.Layer)
		}
	}
	if anyDrawn || len(r.EmptyLayers) == 0 {
		return nil
	}
	return errorOf(ErrLayer, "%s: nothing was checked: %s has no shape on any layer that the rules of %s read (%s)",
		c.file.Path, listed(r.Tops), c.deck.Name, listed(r.EmptyLayers))
}

// vetNames keeps a layer from going unchecked in silence because the file and the deck disagree
// about its name.
func (c *chipCheck) vetNames(r *Result) error {
	chip, inputs := c.file.Chip, c.deck.Inputs()
	for i, layer := range chip.Layers {
		if layer.Name == "" || slices.Contains(c.read, i) {
			continue
		}
		defined := c.deck.Definition(layer.Name)
		inUse := defined != nil && slices.ContainsFunc(deck.Inputs(defined), func(e *deck.Expr) bool { return slices.Contains(inputs, e) })
		switch {
		case layer.Number < 0 && inUse:
			return errorOf(ErrLayer, "%s: layer %q has no numbers, but %s defines that name as %s; give it its numbers, as in \"layer %s 68/20\"",
				c.file.Path, layer.Name, c.deck.Name, defined, layer.Name)
		case layer.Number < 0 && defined == nil && !r.Partial && c.deck.Layers() != nil:
			r.warnOnce(fmt.Sprintf("%s: layer %q is not checked: %s has no layer of that name", c.file.Path, layer.Name, c.deck.Name))
		case inUse && defined.Op == deck.Input && len(layersOf(chip, defined)) == 0:
			return errorOf(ErrLayer, "%s calls layer %s %q, but in %s that name is %s, which the file lacks",
				c.file.Path, layer, layer.Name, c.deck.Name, defined.Layer)
		}
	}
	return nil
}

// layersOf returns the chip's layers that an input stands for. A layer without numbers also
// answers to the name that the deck gives the input.
func layersOf(chip *layout.Chip, input *deck.Expr) []int {
	layers := chip.FindLayers(input.Layer)
	for i, layer := range chip.Layers {
		if input.Alias != "" && layer.Number < 0 && layer.Matches(input.Alias) && !slices.Contains(layers, i) {
			layers = append(layers, i)
		}
	}
	return layers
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
		Limit: inUnits(max(rule.Min, rule.Size, rule.Step), dbu), // a kind has one of the three
	}
	test, tiled := tests[rule.Kind]
	if !tiled {
		return
	}
	if made.Test = test; test == tile.Area || test == tile.HoleArea {
		made.Limit = inUnits(rule.Min, dbu*dbu)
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
		for _, chipLayer := range layersOf(c.file.Chip, e) {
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
	units := min(inUnits(length, c.file.Chip.DBU), longest)
	if units != float64(int64(units)) && c.err == nil {
		c.err = errorOf(ErrDeck, "%s: line %d: rule %q: %g µm is not a multiple of the database unit of %s, %g µm",
			c.deck.Path, rule.Line, rule.ID, length, c.file.Path, c.file.Chip.DBU)
	}
	return int64(units)
}

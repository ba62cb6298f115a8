// Package check drives the rule engine on chips: for decks, for diffs and for merged areas.
package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/chip/overlaps"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// chipCheck is a deck on one chip.
type chipCheck struct {
	file   *layout.File
	deck   *deck.Deck
	judged bool // some rule has had a shape to judge
}

// Rules applies a deck to a chip, and fills a result that describes its rules.
func Rules(ctx context.Context, file *layout.File, d *deck.Deck, r *result.Result, options *request.CheckOptions) (*result.Result, error) {
	tops, err := choose.Tops(file, &options.Options)
	if err != nil {
		return nil, err
	}
	check := &chipCheck{file: file, deck: d}
	if err := check.vetNames(r); err != nil {
		return nil, err
	}
	r.Tops = choose.CellNames(tops)
	c := collect.New(r, &options.Options)
	defer c.Discard()
	drawn := make([]bool, len(file.Chip.Layers))
	for _, top := range tops {
		if err := check.run(ctx, c, top, drawn); err != nil {
			return nil, err
		}
	}
	check.noteLayers(r, drawn)
	searched, err := overlaps.Rules(ctx, c, file, d, options)
	if err == nil && !check.judged && !searched {
		err = NothingChecked(r, &options.Options)
	}
	if err != nil {
		return nil, err
	}
	return c.Finish(ctx)
}

// run checks one top cell, and notes which layers it draws on.
func (c *chipCheck) run(ctx context.Context, to *collect.Collector, top *layout.Cell, drawn []bool) (err error) {
	t := &translation{file: c.file, deck: c.deck, layers: map[*deck.Expr]*graph.Node{}}
	if t.session, err = NewSession(to.Options, c.file.Chip.DBU); err != nil {
		return err
	}
	if t.source, err = t.session.AddSource(ctx, engine.Source{Chip: c.file.Chip, Top: top}); err != nil {
		return fmt.Errorf("%s: %w", c.file.Path, err)
	}
	for layer := range drawn {
		drawn[layer] = drawn[layer] || t.session.Drawn(t.source, layer) > 0
	}
	var markings []Marking
	for position := range c.deck.Rules {
		rule := &c.deck.Rules[position]
		for _, m := range t.markings(rule) {
			c.judged = c.judged || !m.Node.IsNothing()
			m.Rule, m.Top = position, top.Name
			markings = append(markings, m)
		}
		c.judged = c.judged || rule.Kind == deck.Density && !t.layer(rule.Layer).IsNothing()
	}
	if t.err != nil {
		return t.err
	}
	if err := Mark(ctx, to, t.session, markings); err != nil {
		return fmt.Errorf("%s: %w", c.file.Path, err)
	}
	return t.checkDensities(ctx, to, top)
}

// noteLayers names the deck's layers in the result, and lists the empty ones.
func (c *chipCheck) noteLayers(r *result.Result, drawn []bool) {
	for _, input := range c.deck.Inputs() {
		if input.Alias != "" && r.LayerNames[input.Layer] == "" {
			if r.LayerNames == nil {
				r.LayerNames = map[string]string{}
			}
			r.LayerNames[input.Layer] = input.Alias
		}
		isDrawn := slices.ContainsFunc(choose.LayersOf(c.file.Chip, input), func(layer int) bool { return drawn[layer] })
		if !isDrawn && !slices.Contains(r.EmptyLayers, input.Layer) {
			r.EmptyLayers = append(r.EmptyLayers, input.Layer)
		}
	}
}

// NothingChecked refuses a check in which each rule needs a layer that is empty.
func NothingChecked(r *result.Result, o *request.Options) error {
	return o.RefuseEmpty(r, fault.Errorf(fault.ErrLayer,
		"%s: nothing was checked: no rule of %s has a shape to judge, since %s has none on %s",
		r.Inputs[0].Path, r.Deck, fault.List(r.Tops), cmp.Or(fault.List(r.EmptyLayers), "the layers that they need")))
}

// vetNames keeps a layer from going unchecked in silence because the file and the deck disagree
// about its name.
func (c *chipCheck) vetNames(r *result.Result) error {
	chip, inputs := c.file.Chip, c.deck.Inputs()
	var read []int
	for _, input := range inputs {
		read = append(read, choose.LayersOf(chip, input)...)
	}
	for i, layer := range chip.Layers {
		if layer.Name == "" || slices.Contains(read, i) {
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
			err := fault.Errorf(fault.ErrLayer, "%s calls layer %s %q, but in %s that name is %s, which the file lacks",
				c.file.Path, layer, layer.Name, c.deck.Name, defined.Layer)
			// Files often give one name to all the datatypes of a layer, such as its pins.
			if layer.Number != layout.ParseLayer(defined.Layer).Number {
				return err
			}
			r.WarnOnce(err.Error())
		}
	}
	return nil
}

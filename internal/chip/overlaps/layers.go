package overlaps

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// chooseLayers sets the pairs of layers, and returns a rule for each layer of the first file.
func (s *chipOverlaps) chooseLayers() ([]result.RuleSummary, error) {
	o, first, last := s.options, s.sides()[0], s.sides()[1]
	layers, err := s.layersOf(first, o.Layers)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(layers, func(i, j int) int { return choose.LayerOrder(first.Chip.Layers[i], first.Chip.Layers[j]) })
	var against []int
	if o.Against != "" {
		if against, err = s.layersOf(last, []string{o.Against}); err != nil {
			return nil, err
		}
	}
	var rules []result.RuleSummary
	for _, layer := range layers {
		others := against
		switch {
		case o.Against == "" && len(s.files) == 1:
			others = []int{layer}
		case o.Against == "":
			others = counterparts(first.Chip.Layers[layer], last.Chip)
		case len(s.files) == 1 && len(o.Layers) == 0 && slices.Contains(against, layer):
			continue
		}
		if len(others) > 0 {
			rules = append(rules, s.pairWith(len(rules), layer, others))
		} else if len(o.Layers) > 0 && !o.AllowEmpty {
			return nil, fault.Errorf(fault.ErrLayer, "%s has no layer %s; --against names another to compare it with", last.Path, first.Chip.Layers[layer])
		}
	}
	if len(rules) == 0 && (len(s.files) > 1 || o.Against != "") && !o.AllowEmpty {
		return nil, fault.Errorf(fault.ErrLayer, "there is no pair of layers to compare; choose them with --layer and --against")
	}
	return rules, nil
}

// layersOf is choose.Layers, except that under AllowEmpty a layer that the file lacks is only empty.
func (s *chipOverlaps) layersOf(file *layout.File, names []string) ([]int, error) {
	if !s.options.AllowEmpty || len(names) == 0 {
		return choose.Layers(file, names)
	}
	var present []string
	for _, name := range names {
		if len(file.Chip.FindLayers(name)) > 0 {
			present = append(present, name)
		} else {
			s.absent = append(s.absent, name)
		}
	}
	if present == nil {
		return nil, nil
	}
	return choose.Layers(file, present)
}

// counterparts returns the same layers in another chip, or else those of the same name.
func counterparts(layer layout.Layer, other *layout.Chip) (found []int) {
	for i, candidate := range other.Layers {
		if choose.SameLayer(layer, candidate) {
			found = append(found, i)
		}
	}
	if len(found) == 0 && layer.Name != "" {
		return other.FindLayers(layer.Name)
	}
	return found
}

func (s *chipOverlaps) pairWith(rule, layer int, others []int) result.RuleSummary {
	name := s.files[0].Chip.Layers[layer].String()
	summary := result.RuleSummary{ID: name, Kind: "overlap", Unit: "µm²", Layers: []string{name}}
	for _, other := range others {
		s.pair(rule, layer, other)
		if otherName := s.sides()[1].Chip.Layers[other].String(); otherName != name {
			summary.Layers = append(summary.Layers, otherName)
			summary.Description = "against " + cmp.Or(s.options.Against, otherName)
		}
	}
	if s.options.Against != "" {
		summary.ID = strings.Join(summary.Layers, " & ") // so that a baseline tells one --against from another
	}
	return summary
}

// pair adds two layers, unless they are there the other way round.
func (s *chipOverlaps) pair(rule, first, second int) {
	mirrored := func(p overlapLayers) bool { return p.first == second && p.second == first }
	if len(s.files) > 1 || !slices.ContainsFunc(s.pairs, mirrored) {
		s.pairs = append(s.pairs, overlapLayers{rule, first, second})
	}
}

// layersFrom returns the layers that the pairs take from a file.
func (s *chipOverlaps) layersFrom(file int) []int {
	layers := []int{}
	for _, p := range s.pairs {
		if file == 0 {
			layers = append(layers, p.first)
		}
		if file == len(s.files)-1 {
			layers = append(layers, p.second)
		}
	}
	return layers
}

// noteEmptyLayers lists the layers that were asked for and hold nothing, and fails if that leaves no pair.
func (s *chipOverlaps) noteEmptyLayers() error {
	r := s.out.Result
	r.EmptyLayers = s.absent
	names := append([]string{s.options.Against}, s.options.Layers...)
	for i, file := range s.files {
		for _, index := range s.layersFrom(i) {
			layer := file.Chip.Layers[index]
			if !s.drawn[[2]int{i, index}] && slices.ContainsFunc(names, layer.Matches) && !slices.Contains(r.EmptyLayers, layer.String()) {
				r.EmptyLayers = append(r.EmptyLayers, layer.String())
			}
		}
	}
	if s.searched {
		return nil
	}
	lacking := cmp.Or(fault.List(r.EmptyLayers), "any layer")
	if len(s.drawn) > 0 && len(r.EmptyLayers) == 0 {
		lacking = "one side of each pair of layers"
	}
	return s.options.RefuseEmpty(r, fault.Errorf(fault.ErrLayer, "%s: nothing was searched: %s has no shape on %s",
		s.files[0].Path, fault.List(r.Tops), lacking))
}

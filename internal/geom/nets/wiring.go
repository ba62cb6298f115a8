// Package nets finds which pieces of some layers are joined electrically, and measures the nets.
//
// Each tile finds the nets within its core, as a Patch. Those of all tiles are joined where they meet on a border.
package nets

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Wiring says what conducts to what. It names layers by their positions in a list of regions and texts.
type Wiring struct {
	Connections [][2]int `json:"connections,omitempty"` // layers whose objects join where they share a point
	Globals     []Global `json:"globals,omitempty"`
	// Labels lists further pairs of a layer of texts and a region. These texts only give names.
	Labels [][2]int `json:"labels,omitempty"`
	Joins  []Join   `json:"joins,omitempty"`
}

// Global puts all objects of a layer on the net with a name.
type Global struct {
	Layer int    `json:"layer"`
	Name  string `json:"name"`
}

// Join makes one net of those that have the same label, or the same global name, if it matches.
type Join struct {
	Pattern  string `json:"pattern"`            // a regular expression
	Together bool   `json:"together,omitempty"` // all names that match are one
}

// Validate checks the wiring against the kinds of the layers.
func (w *Wiring) Validate(kinds []shape.Kind) error {
	var used []int
	for _, pair := range slices.Concat(w.Connections, w.Labels) {
		used = append(used, pair[:]...)
	}
	for _, g := range w.Globals {
		used = append(used, g.Layer)
	}
	for _, j := range w.Joins {
		if _, err := regexp.Compile(j.Pattern); err != nil {
			return err
		}
	}
	for _, layer := range used {
		if layer < 0 || layer >= len(kinds) || kinds[layer] != shape.Region && kinds[layer] != shape.Texts {
			return fmt.Errorf("only polygons and texts can be connected, and layer %d is neither", layer)
		}
	}
	return nil
}

// Pairs lists the pairs of layers whose objects join where they touch, each with a region first.
func (w *Wiring) Pairs(layers []*shape.Layer) (pairs [][2]int) {
	for _, pair := range slices.Concat(w.Connections, w.Labels) {
		if layers[pair[0]].Kind != shape.Region {
			pair = [2]int{pair[1], pair[0]}
		}
		if layers[pair[0]].Kind == shape.Region && pair[0] != pair[1] && !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

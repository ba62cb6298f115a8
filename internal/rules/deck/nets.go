package deck

import (
	"fmt"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Connection is two layers whose pieces are on one net where they share a point. The lower one is first.
type Connection [2]*Expr

// Nets is what a rule asks of the nets.
type Nets struct {
	Connections []Connection // those that hold for the rule
	Same        bool         // of Space and Separation: only pairs on one net count, and otherwise only those on two

	// The rest is for Antenna.
	Gate, Diode *Expr   // the diode may be nil
	Thickness   float64 // if not 0, the metal's side walls count in place of its area
	DiodeRaise  float64 // by how much each µm² of diode raises the limit; if 0, any diode lifts it
}

// Conductors lists the layers of the connections, each once.
func (n *Nets) Conductors() (layers []*Expr) {
	for _, c := range n.Connections {
		for _, layer := range c {
			if !slices.ContainsFunc(layers, layer.sameAs) {
				layers = append(layers, layer)
			}
		}
	}
	return layers
}

// Position returns where a layer is among the Conductors, or -1.
func (n *Nets) Position(layer *Expr) int { return slices.IndexFunc(n.Conductors(), layer.sameAs) }

func (e *Expr) sameAs(other *Expr) bool { return e == other || e.String() == other.String() }

func (n *Nets) String() string {
	return fmt.Sprintf("nets %q %t %q %q %v %v\n", n.Connections, n.Same, n.Gate, n.Diode, n.Thickness, n.DiodeRaise)
}

// parseConnections reads the tables that start with [[connect]]. In each, a layer conducts to the next.
func parseConnections(tables []value, layers *layerTable) (all []Connection, err error) {
	for _, table := range tables {
		f := newFields(table, []string{"layers"})
		list := f.values["layers"]
		if list.kind != unstable.Array || len(list.items) < 2 ||
			slices.ContainsFunc(list.items, func(v value) bool { return !v.isText() }) {
			f.fail("layers", `a connection needs a list of two layers or more, as in layers = ["met1", "via1", "met2"]`)
		}
		var before, layer *Expr
		for i := 0; i < len(list.items) && f.err == nil; i, before = i+1, layer {
			if layer, f.err = layers.parse(list.items[i].text, table.lineOf("layers")); i > 0 {
				all = append(all, Connection{before, layer})
			}
		}
		if f.err != nil {
			return nil, f.err
		}
	}
	return all, nil
}

// nets reads the keys that are about nets. A layer that nothing connects is a mistake, since the rule would
// then find nothing, or everything.
func (f *fields) nets(r *Rule, layers *layerTable, connections []Connection) *Nets {
	if r.Kind != Antenna && !f.has("nets") {
		return nil
	}
	word, known := f.text("nets"), []string{"same", "different"}
	if f.has("nets") && !slices.Contains(known, keyword(word)) {
		f.fail("nets", "%s", unknown("choice of nets", word, known))
	}
	n := &Nets{
		Connections: connections, Same: keyword(word) == "same",
		Gate: f.layer("gate", layers), Diode: f.layer("diode", layers),
		Thickness: f.amount("thickness"), DiodeRaise: f.amount("diode_raise"),
	}
	for _, key := range []string{"thickness", "diode_raise"} {
		if f.has(key) && f.amount(key) == 0 {
			f.fail(key, "%s must be above 0, or left out", key)
		}
	}
	if f.has("diode_raise") && n.Diode == nil {
		f.fail("diode_raise", `diode_raise needs the key "diode"`)
	}
	if f.err != nil {
		return nil
	}
	where := ""
	if r.Kind == Antenna {
		n.Connections, where = upTo(connections, r.Layer), " up to the rule's layer"
	}
	for i, layer := range []*Expr{r.Layer, r.Other, n.Gate, n.Diode} {
		if key := [...]string{"layer", "other", "gate", "diode"}[i]; layer != nil && n.Position(layer) < 0 {
			f.fail(key, "rule %.80q needs the nets of %.80q, which is in no [[connect]]%s", r.ID, f.text(key), where)
		}
	}
	return n
}

// upTo leaves out the connections that lead to a layer above the given one. When a layer is etched, those
// are not there yet.
func upTo(connections []Connection, top *Expr) []Connection {
	reached := []*Expr{top}
	for i := 0; i < len(reached); i++ {
		for _, c := range connections {
			if reached[i].sameAs(c[0]) && !slices.ContainsFunc(reached, c[1].sameAs) {
				reached = append(reached, c[1])
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(connections), func(c Connection) bool {
		return slices.ContainsFunc(reached[1:], c[1].sameAs)
	})
}

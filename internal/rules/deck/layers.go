package deck

import (
	"slices"
	"strings"
)

const (
	maxNesting = 100    // of parentheses, and of names defined by other names
	maxTerms   = 10_000 // of one expression with all its names written out
)

// mention is a name and the line where it stands.
type mention struct {
	name string
	line int
}

// layerTable resolves names and makes each distinct expression once.
type layerTable struct {
	names       []string // in the deck's order
	definitions map[string]value
	byLowerCase map[string][]string
	aliases     map[string]string // "68/20" to the first name defined as just that
	resolved    map[string]*Expr
	resolving   []string
	made        map[Expr]*Expr
	terms       map[*Expr]int
	undefined   []mention
}

func newLayerTable(definitions []value) (*layerTable, error) {
	t := &layerTable{
		definitions: map[string]value{}, byLowerCase: map[string][]string{}, aliases: map[string]string{},
		resolved: map[string]*Expr{}, made: map[Expr]*Expr{}, terms: map[*Expr]int{},
	}
	for _, v := range definitions {
		if err := t.define(v); err != nil {
			return nil, err
		}
	}
	for _, name := range t.names {
		if _, err := t.resolve(name); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *layerTable) define(v value) error {
	name := strings.TrimSpace(v.key)
	if first, repeated := t.definitions[name]; repeated {
		return mistake(v.line, "layer %.80q is already defined on line %d", name, first.line)
	}
	if !v.isText() {
		return mistake(v.line, `layer %.80q must be text in quotes, such as "68/20"`, name)
	}
	t.names = append(t.names, name)
	t.definitions[name] = v
	lower := strings.ToLower(name)
	t.byLowerCase[lower] = append(t.byLowerCase[lower], name)
	if layer, ok := numberedLayer(v.text); ok && t.aliases[layer] == "" {
		t.aliases[layer] = name
	}
	return nil
}

// resolve gives the expression of a defined name.
func (t *layerTable) resolve(name string) (*Expr, error) {
	if e, ok := t.resolved[name]; ok {
		return e, nil
	}
	v := t.definitions[name]
	if i := slices.Index(t.resolving, name); i >= 0 {
		return nil, mistake(v.line, "layers are defined in a cycle: %s → %s", strings.Join(t.resolving[i:], " → "), name)
	}
	if len(t.resolving) == maxNesting {
		return nil, mistake(v.line, "layer names are nested more than %d deep", maxNesting)
	}
	t.resolving = append(t.resolving, name)
	e, err := t.parse(v.text, v.line)
	t.resolving = t.resolving[:len(t.resolving)-1]
	if err != nil {
		return nil, err
	}
	if _, numbered := numberedLayer(v.text); numbered || e.Op == Input && e.Alias == "" {
		e = t.intern(Expr{Op: Input, Layer: e.Layer, Alias: name})
	}
	t.resolved[name] = e
	return e, nil
}

// named gives the layer that a bare name stands for. Letter case counts only where it tells
// two names apart, or where a definition such as met1 = "MET1" refers to the file's layer.
func (t *layerTable) named(name string, line int) (*Expr, error) {
	if _, ok := t.definitions[name]; ok {
		return t.resolve(name)
	}
	if alike := t.byLowerCase[strings.ToLower(name)]; len(alike) == 1 && !slices.Contains(t.resolving, alike[0]) {
		return t.resolve(alike[0])
	}
	t.undefined = append(t.undefined, mention{name, line})
	return t.intern(Expr{Op: Input, Layer: name}), nil
}

func (t *layerTable) numbered(layer string) *Expr {
	return t.intern(Expr{Op: Input, Layer: layer, Alias: t.aliases[layer]})
}

func (t *layerTable) intern(e Expr) *Expr {
	if made, ok := t.made[e]; ok {
		return made
	}
	t.made[e] = &e
	t.terms[&e] = 1 + t.terms[e.A] + t.terms[e.B]
	return &e
}

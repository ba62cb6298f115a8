// Package judge runs formulas on the nets of a netlist and on the objects of a layer, to choose some
// and give them properties.
package judge

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/tagged"
	"github.com/rectcheck/rectcheck/internal/rules/formula"
)

// Program is a formula with what it is given.
type Program struct {
	Text      string         `json:"text"`
	Variables map[string]any `json:"variables,omitempty"`
	// Layers names the layers of a netlist that a formula on nets may measure.
	Layers map[string]int `json:"layers,omitempty"`
	// Keep has objects keep the properties that they had.
	Keep bool `json:"keep,omitempty"`
	// Selects has the formula's value decide whether an object stays, and not a call of skip.
	Selects bool `json:"selects,omitempty"`
}

// parse reads the formula, and refuses what no run could find. With open, it may read any name.
func (p *Program) parse(functions, methods []string, open bool) (*formula.Formula, error) {
	f, err := formula.Parse(p.Text)
	if err != nil {
		return nil, err
	}
	unknown := f.Unknown(func(name string, called bool) bool {
		_, isVariable := p.Variables[name]
		_, isLayer := p.Layers[name]
		return slices.Contains(functions, name) || !called && (open || isVariable || isLayer)
	})
	for _, method := range slices.Sorted(maps.Keys(f.Methods)) {
		if unknown == "" && !slices.Contains(methods, method) {
			unknown = method
		}
	}
	if unknown != "" {
		return nil, fmt.Errorf("%q in the expression is unknown, or rectcheck does not support it", unknown)
	}
	return f, nil
}

// scope holds the variables, some functions, and put, which adds to the given properties.
func (p *Program) scope(properties *tagged.Properties, functions map[string]any) *formula.Scope {
	functions["put"] = formula.Taking(2, 2, func(a []any) (any, error) {
		value := a[1]
		switch value.(type) {
		case nil, bool, float64, string:
		default:
			value = formula.Text(value)
		}
		*properties = properties.With(formula.Text(a[0]), value)
		return nil, nil
	})
	maps.Copy(functions, p.Variables)
	return &formula.Scope{Names: functions}
}

// flag reads the argument of skip or copy, which is true if it is left out.
func flag(listed []any) bool { return len(listed) == 0 || formula.True(listed[0]) }

// record is an object whose methods are all known ahead.
type record map[string]any

func (r record) Get(method string) (any, bool) {
	value, has := r[method]
	return value, has
}

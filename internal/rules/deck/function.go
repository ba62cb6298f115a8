package deck

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// signature is what a function takes after its first layer.
type signature uint8

const (
	converts signature = iota // nothing, and it has no opposite
	filters                   // nothing
	selects                   // another layer
	measures                  // a least value, and perhaps a limit above that
	spans                     // a distance, and it has no opposite
)

// functions keep some whole polygons of a layer, or convert each. With "not_" before its name,
// one that keeps some keeps the others.
var functions = map[string]signature{
	"holes": converts, "hulls": converts, "extents": converts, "closed": spans,
	"rectangles": filters, "squares": filters, "rectilinear": filters,
	"interacting": selects, "overlapping": selects, "inside": selects, "outside": selects, "covering": selects,
	"with_area": measures, "with_perimeter": measures, "with_bbox_min": measures, "with_bbox_max": measures,
	"with_bbox_width": measures, "with_bbox_height": measures,
}

const opposite = "not_"

func (s signature) hasOpposite() bool { return s != converts && s != spans }

func functionNames() []string {
	names := []string{"grow", "shrink"}
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		if names = append(names, name); functions[name].hasOpposite() {
			names = append(names, opposite+name)
		}
	}
	return names
}

// call reads what follows a function's name and "(".
func (p *exprParser) call(name string) (*Expr, error) {
	e := Expr{Op: Call}
	e.Function, e.Invert = strings.CutPrefix(strings.ToLower(name), opposite)
	takes, known := functions[e.Function]
	if !known || e.Invert && !takes.hasOpposite() {
		return nil, p.fail("%s", unknown("function", name, functionNames()))
	}
	var err error
	if e.A, err = p.expression(); err != nil {
		return nil, err
	}
	switch {
	case takes >= selects && !p.accept(","):
		return nil, p.expected("a comma")
	case takes == selects:
		e.B, err = p.expression()
	case takes == measures:
		e.Min, e.Max, err = p.limits(name)
	case takes == spans:
		if e.Distance, known = parseNumber(p.take(numberToken)); !known || e.Distance <= 0 {
			err = p.fail("%s needs a distance in µm above 0", name)
		}
	}
	if err == nil && !p.accept(")") {
		err = p.expected(`")"`)
	}
	if err != nil {
		return nil, err
	}
	return p.combine(e)
}

func (p *exprParser) limits(function string) (low, high float64, err error) {
	low, ok := parseNumber(p.take(numberToken))
	if high = math.Inf(1); ok && p.accept(",") {
		// "1,5" may be one number with a decimal comma.
		if p.text[len(p.text)-min(len(p.rest)+1, len(p.text))] == ',' {
			return 0, 0, p.fail("%s takes numbers with a decimal point, and a space after the comma between them", function)
		}
		high, ok = parseNumber(p.take(numberToken))
	}
	if !ok || low < 0 || high <= low {
		return 0, 0, p.fail("%s needs a least value from 0 up, and perhaps a greater limit", function)
	}
	return low, high, nil
}

func (e *Expr) call() string {
	text := e.Function + "(" + e.A.String()
	if e.Invert {
		text = opposite + text
	}
	switch {
	case e.B != nil:
		text += ", " + e.B.String()
	case e.Distance > 0:
		text += fmt.Sprintf(", %v", e.Distance)
	case math.IsInf(e.Max, 1):
		text += fmt.Sprintf(", %v", e.Min)
	case e.Max > 0:
		text += fmt.Sprintf(", %v, %v", e.Min, e.Max)
	}
	return text + ")"
}

package deck

import "fmt"

// Op is how an expression makes its layer.
type Op uint8

// The operations. Not is A without B. Grow and Shrink keep corners square.
const (
	Input Op = iota
	And
	Or
	Not
	Xor
	Grow
	Shrink
	Call
)

// operators holds the signs of And, Or, Not and Xor, in that order.
const operators = "&|-^"

// Expr is a layer of the checked file, or one made from such layers.
// Within a deck, equal expressions are one pointer.
type Expr struct {
	Op       Op
	Layer    string  // Input: "68/20", or the name of a layer in the file
	Alias    string  // Input: the name under [layers] that is defined as exactly this layer
	A, B     *Expr   // B is nil where there is one operand
	Distance float64 // Grow, Shrink and the function closed: µm, above 0

	Function string  // Call: one of functions
	Invert   bool    // Call: it keeps the other polygons
	Min, Max float64 // Call: the range of a filter, in µm or µm², from Min up to but without Max
}

// String writes the expression with the names of [layers] resolved. It is empty for nil.
func (e *Expr) String() string {
	switch {
	case e == nil:
		return ""
	case e.Op == Input:
		return e.Layer
	case e.Op == Grow:
		return fmt.Sprintf("grow(%s, %v)", e.A, e.Distance)
	case e.Op == Shrink:
		return fmt.Sprintf("shrink(%s, %v)", e.A, e.Distance)
	case e.Op == Call:
		return e.call()
	default:
		return fmt.Sprintf("%s %c %s", e.A.operand(), operators[e.Op-And], e.B.operand())
	}
}

func (e *Expr) operand() string {
	if e.B != nil && e.Op != Call {
		return "(" + e.String() + ")"
	}
	return e.String()
}

// Inputs lists the Input expressions under the roots, each once, from left to right.
// A root may be nil.
func Inputs(roots ...*Expr) []*Expr {
	var inputs []*Expr
	seen := map[*Expr]bool{nil: true}
	var visit func(*Expr)
	visit = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if e.Op == Input {
			inputs = append(inputs, e)
		}
		visit(e.A)
		visit(e.B)
	}
	for _, root := range roots {
		visit(root)
	}
	return inputs
}

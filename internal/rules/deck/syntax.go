package deck

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// The grammar of a layer expression:
//
//	expression = term { operator term }         all operators the same; grouped from the left
//	term       = "(" expression ")" | ("grow" | "shrink") "(" expression "," number ")"
//	           | function "(" expression { "," (expression | number) } ")"
//	           | layer "/" datatype | name | "'" name "'"
var (
	numberedToken = regexp.MustCompile(`^(\d+)\s*/\s*(\d+)\b`)
	nameToken     = regexp.MustCompile(`^[\pL\pM\pN_.$]+`)
	quotedToken   = regexp.MustCompile(`^(?:'[^']+'|"[^"]+")`)
	numberToken   = regexp.MustCompile(`^[-+]?[\d.]+(?:[eE][-+]?\d+)?`)
)

// dashes are what word processors make of the operator "-" between spaces.
var dashes = strings.NewReplacer(" – ", " - ", " — ", " - ", "−", "-")

// numberedLayer turns " 068 / 20" into "68/20".
func numberedLayer(text string) (string, bool) {
	text = strings.TrimSpace(text)
	parts := numberedToken.FindStringSubmatch(text)
	if parts == nil || parts[0] != text {
		return "", false
	}
	layer, layerErr := strconv.ParseUint(parts[1], 10, 32)
	datatype, datatypeErr := strconv.ParseUint(parts[2], 10, 32)
	return fmt.Sprintf("%d/%d", layer, datatype), layerErr == nil && datatypeErr == nil
}

type exprParser struct {
	layers     *layerTable
	text, rest string
	line       int
	depth      int
}

func (t *layerTable) parse(text string, line int) (*Expr, error) {
	p := exprParser{layers: t, text: text, rest: dashes.Replace(text), line: line}
	p.skip(0)
	e, err := p.expression()
	if err == nil && p.rest != "" {
		return nil, p.expected("one of & | - ^")
	}
	return e, err
}

func (p *exprParser) expression() (*Expr, error) {
	if p.depth++; p.depth > maxNesting {
		return nil, p.fail("parentheses are nested more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	left, err := p.term()
	var first byte
	for err == nil && p.rest != "" && strings.Contains(operators, p.rest[:1]) {
		sign := p.rest[0]
		if first != 0 && sign != first {
			return nil, p.fail("mixing %c and %c needs parentheses", first, sign)
		}
		first = sign
		p.skip(1)
		var right *Expr
		if right, err = p.term(); err == nil {
			left, err = p.combine(Expr{Op: And + Op(strings.IndexByte(operators, sign)), A: left, B: right})
		}
	}
	return left, err
}

func (p *exprParser) term() (*Expr, error) {
	if p.accept("(") {
		e, err := p.expression()
		if err == nil && !p.accept(")") {
			return nil, p.expected(`")"`)
		}
		return e, err
	}
	if token := p.take(numberedToken); token != "" {
		layer, ok := numberedLayer(token)
		if !ok {
			return nil, p.fail("a layer or datatype is too large")
		}
		return p.layers.numbered(layer), nil
	}
	if token := p.take(quotedToken); token != "" {
		return p.layers.named(token[1:len(token)-1], p.line)
	}
	name := p.take(nameToken)
	_, defined := p.layers.definitions[name]
	switch {
	case name == "":
		return nil, p.expected("a layer")
	case p.accept("("):
		return p.sizing(name)
	case !defined && strings.Trim(name, "0123456789.") == "":
		return nil, p.fail("write a layer as layer/datatype, such as 68/20")
	}
	return p.layers.named(name, p.line)
}

// sizing reads what follows "grow(" or "shrink(", and hands other functions on.
func (p *exprParser) sizing(function string) (*Expr, error) {
	op, ok := map[string]Op{"grow": Grow, "shrink": Shrink}[strings.ToLower(function)]
	if !ok {
		return p.call(function)
	}
	e, err := p.expression()
	if err != nil {
		return nil, err
	}
	if !p.accept(",") {
		return nil, p.expected("a comma and a distance")
	}
	distance, ok := parseNumber(p.take(numberToken))
	switch {
	case !ok:
		return nil, p.fail("%s needs a distance in µm", function)
	case distance < 0:
		return nil, p.fail("the distance %v must not be negative", distance)
	case strings.HasPrefix(p.rest, ","):
		return nil, p.fail("%s takes one distance, written with a decimal point", function)
	case !p.accept(")"):
		return nil, p.expected(`")"`)
	case distance == 0:
		return e, nil
	}
	return p.combine(Expr{Op: op, A: e, Distance: distance})
}

func (p *exprParser) combine(e Expr) (*Expr, error) {
	made := p.layers.intern(e)
	if p.layers.terms[made] > maxTerms {
		return nil, p.fail("it has more than %d terms with its names written out", maxTerms)
	}
	return made, nil
}

// skip passes n bytes and the space after them.
func (p *exprParser) skip(n int) {
	p.rest = strings.TrimLeftFunc(p.rest[n:], unicode.IsSpace)
}

func (p *exprParser) accept(token string) bool {
	ok := strings.HasPrefix(p.rest, token)
	if ok {
		p.skip(len(token))
	}
	return ok
}

func (p *exprParser) take(pattern *regexp.Regexp) string {
	token := pattern.FindString(p.rest)
	p.skip(len(token))
	return token
}

func (p *exprParser) expected(what string) error {
	if p.rest == "" {
		return p.fail("expected %s at the end", what)
	}
	return p.fail("expected %s before %.20q", what, p.rest)
}

func (p *exprParser) fail(format string, args ...any) error {
	return mistake(p.line, "in %.80q: %s", p.text, fmt.Sprintf(format, args...))
}

package formula

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	token = regexp.MustCompile(`(?s)\A(?:0[xX][[:xdigit:]]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|` +
		`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|&&|\|\||[=!<>]=|<<|>>|[-+*/%<>=!?:;,.()\[\]&|^])`)
	filler  = regexp.MustCompile(`\A(?:\s|#[^\r\n]*)*`)
	isName  = regexp.MustCompile(`\A[A-Za-z_]`).MatchString
	escapes = regexp.MustCompile(`(?s)\\(.)`)
)

// levels lists the operators between two values, from the loosest to the tightest.
var levels = [][]string{
	{"||"}, {"&&"}, {"==", "!=", "<", "<=", ">", ">="}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}, {"&", "|", "^"},
}

// longest bounds the tokens of a formula, and so how deep it can nest.
const longest = 10000

type parser struct {
	*Formula
	tokens []string
	set    map[string]bool
	err    error
}

// Parse reads a formula.
func Parse(text string) (*Formula, error) {
	p := parser{Formula: &Formula{Names: map[string]bool{}, Methods: map[string]bool{}}, set: map[string]bool{}}
	for rest := text[len(filler.FindString(text)):]; rest != ""; rest = rest[len(filler.FindString(rest)):] {
		next := token.FindString(rest)
		if next == "" {
			return nil, fmt.Errorf("the expression cannot be read from %.20q on", rest)
		} else if len(p.tokens) == longest {
			return nil, errors.New("the expression is too long")
		}
		p.tokens, rest = append(p.tokens, next), rest[len(next):]
	}
	var statements []term
	for p.err == nil && len(p.tokens) > 0 {
		if !p.take(";") {
			if statements = append(statements, p.statement()); len(p.tokens) > 0 {
				p.expect(";")
			}
		}
	}
	p.body = func(s *Scope) (value any, err error) {
		for i := 0; i < len(statements) && err == nil; i++ {
			value, err = statements[i](s)
		}
		return value, err
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.Formula, nil
}

func (p *parser) peek(ahead int) string {
	if ahead < len(p.tokens) {
		return p.tokens[ahead]
	}
	return ""
}

func (p *parser) next() string {
	next := p.peek(0)
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return next
}

func (p *parser) take(wanted string) bool { return p.peek(0) == wanted && p.next() != "" }

func (p *parser) expect(wanted string) {
	if !p.take(wanted) {
		p.fail(strconv.Quote(wanted))
	}
}

// fail notes the first error, and ends the input.
func (p *parser) fail(wanted string) {
	if p.err == nil && len(p.tokens) == 0 {
		p.err = fmt.Errorf("the expression ends where it needs %s", wanted)
	} else if p.err == nil {
		p.err = fmt.Errorf("the expression has %q where it needs %s", p.peek(0), wanted)
	}
	p.tokens = nil
}

func (p *parser) name() string {
	if !isName(p.peek(0)) {
		p.fail("a name")
	}
	return p.next()
}

func (p *parser) statement() term {
	if !p.take("var") && (p.peek(1) != "=" || !p.set[p.peek(0)]) {
		return p.choice()
	}
	name, value := p.name(), constant(nil)
	if p.take("=") {
		value = p.choice()
	}
	p.set[name] = true
	return then(value, func(s *Scope, v any) (any, error) {
		s.set(name, v)
		return v, nil
	})
}

func constant(value any) term { return func(*Scope) (any, error) { return value, nil } }

// then hands the value of a term on.
func then(first term, next func(*Scope, any) (any, error)) term {
	return func(s *Scope) (any, error) {
		value, err := first(s)
		if err != nil {
			return nil, err
		}
		return next(s, value)
	}
}

func (p *parser) choice() term {
	condition := p.binary(0)
	if !p.take("?") {
		return condition
	}
	yes := p.choice()
	p.expect(":")
	no := p.choice()
	return then(condition, func(s *Scope, v any) (any, error) {
		if True(v) {
			return yes(s)
		}
		return no(s)
	})
}

func (p *parser) binary(level int) term {
	if level == len(levels) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for slices.Contains(levels[level], p.peek(0)) {
		operator := p.next()
		left = operation(operator, left, p.binary(level+1))
	}
	return left
}

func operation(operator string, left, right term) term {
	return then(left, func(s *Scope, a any) (any, error) {
		if operator == "&&" && !True(a) || operator == "||" && True(a) {
			return a, nil
		}
		b, err := right(s)
		if err != nil || operator == "&&" || operator == "||" {
			return b, err
		}
		return operate(operator, a, b)
	})
}

func (p *parser) unary() term {
	switch {
	case p.take("!"):
		return then(p.unary(), func(_ *Scope, v any) (any, error) { return !True(v), nil })
	case p.take("-"):
		return operation("-", constant(0.0), p.unary())
	}
	value := p.atom()
	for {
		switch {
		case p.take("["):
			value = operation("[]", value, p.choice())
			p.expect("]")
		case p.take("."):
			value = p.method(value)
		default:
			return value
		}
	}
}

func (p *parser) method(of term) term {
	name := p.name()
	if p.Methods[name] = true; p.take("(") {
		p.expect(")")
	}
	return then(of, func(_ *Scope, v any) (any, error) {
		if object, is := v.(Object); is {
			if result, has := object.Get(name); has {
				return result, nil
			}
		}
		return nil, fmt.Errorf("the method %q is unknown for this value, or rectcheck does not support it", name)
	})
}

func (p *parser) atom() term {
	next := p.peek(0)
	switch number, isNumber := parseNumber(next); {
	case p.take("("):
		defer p.expect(")")
		return p.choice()
	case p.take("["):
		return p.call("]", constant(Function(func(a Arguments) (any, error) { return a.Listed, nil })))
	case isName(next):
		return p.use(p.next())
	case strings.HasPrefix(next, "'") || strings.HasPrefix(next, `"`):
		p.next()
		next = strings.NewReplacer(`\\`, `\\`, `\n`, "\n", `\t`, "\t").Replace(next[1 : len(next)-1])
		return constant(escapes.ReplaceAllString(next, "$1"))
	case isNumber:
		p.next()
		return constant(number)
	}
	p.fail("a value")
	return nil
}

func parseNumber(text string) (float64, bool) {
	if strings.HasPrefix(strings.ToLower(text), "0x") {
		text += "p0"
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}

func (p *parser) use(name string) term {
	called := p.take("(")
	if !p.set[name] {
		p.Names[name] = p.Names[name] || called
	}
	found := func(s *Scope) (any, error) { return s.find(name) }
	if called {
		return p.call(")", found)
	}
	return then(found, func(_ *Scope, v any) (any, error) {
		if function, is := v.(Function); is {
			return function(Arguments{})
		}
		return v, nil
	})
}

// call reads arguments up to a closing bracket.
func (p *parser) call(closing string, callee term) term {
	var names []string
	var values []term
	for p.err == nil && !p.take(closing) {
		if len(values) > 0 {
			p.expect(",")
		}
		name := ""
		if p.peek(1) == "=" && closing == ")" {
			name = p.name()
			p.next()
		}
		names, values = append(names, name), append(values, p.choice())
	}
	return then(callee, func(s *Scope, v any) (any, error) {
		function, is := v.(Function)
		if !is {
			return nil, fmt.Errorf("%s is not a function", Text(v))
		}
		var a Arguments
		for i, name := range names {
			value, err := values[i](s)
			switch {
			case err != nil:
				return nil, err
			case name == "":
				a.Listed = append(a.Listed, value)
			case a.Named == nil:
				a.Named = map[string]any{name: value}
			default:
				a.Named[name] = value
			}
		}
		return function(a)
	})
}

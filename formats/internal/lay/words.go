package lay

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// words is what is left of a line.
type words string

func isGap(c rune) bool { return c == ';' || unicode.IsSpace(c) }

// done skips gaps, and reports whether at most a comment is left.
func (w *words) done() bool {
	*w = words(strings.TrimLeftFunc(string(*w), func(c rune) bool { return c == ',' || isGap(c) }))
	return *w == "" || (*w)[0] == '#'
}

// next returns the next word, without the comma that may end it; it is empty at the end of the line.
func (w *words) next() string {
	if w.done() {
		return ""
	}
	end := strings.IndexFunc(string(*w), func(c rune) bool { return c == '#' || isGap(c) })
	if end < 0 {
		end = len(*w)
	}
	word := (*w)[:end]
	*w = (*w)[end:]
	return strings.TrimRight(string(word), ",")
}

// name returns the next word or quoted string.
func (w *words) name(what string) (string, error) {
	if w.done() {
		return "", input.Malformed("%s is missing", what)
	}
	if text, rest, ok := library.CutQuoted(string(*w)); ok {
		*w = words(rest)
		return text, nil
	}
	if (*w)[0] == '"' {
		return "", input.Malformed("%s lacks its closing quote", what)
	}
	return w.next(), nil
}

func isNumber(word string) bool {
	word = strings.TrimLeft(word, "+-−.")
	return word != "" && word[0] >= '0' && word[0] <= '9'
}

// commas is what a comma between two digits means.
type commas uint8

const (
	undecided commas = iota
	decimal
	separating
)

// arity is how many numbers a statement takes: first, then perhaps any number of further points.
type arity struct {
	first  int
	more   bool
	syntax string
}

func (a arity) allows(n int) bool { return n == a.first || a.more && n > a.first && (n-a.first)%2 == 0 }

// numbers reads the numbers that come next. They are valid until the next call.
func (r *reader) numbers(w *words, want arity) ([]float64, error) {
	meaning, err := r.commasIn(*w, want)
	if err != nil {
		return nil, err
	}
	r.values = r.values[:0]
	for rest := *w; want.more || len(r.values) < want.first; *w = rest {
		word := rest.next()
		if !isNumber(word) {
			break
		}
		if meaning == decimal {
			word = strings.Replace(word, ",", ".", 1)
		}
		for part := range strings.SplitSeq(word, ",") {
			value, err := strconv.ParseFloat(strings.ReplaceAll(part, "−", "-"), 64)
			if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, input.Malformed("%.40q is not a number", word)
			}
			if r.values = append(r.values, value); len(r.values)/2 > r.Limits.Vertices {
				return nil, input.TooManyVertices(r.Limits.Vertices)
			}
		}
	}
	if !want.allows(len(r.values)) {
		if word := w.next(); word != "" && !isNumber(word) {
			return nil, input.Malformed("%.40q is not a number; expected %s", word, want.syntax)
		}
		return nil, input.Malformed("expected %s, but found %d numbers", want.syntax, len(r.values))
	}
	return r.values, nil
}

// commasIn decides whether "1,5" is a number or a point: by the line if it can, else by earlier lines.
func (r *reader) commasIn(w words, want arity) (commas, error) {
	if !strings.Contains(string(w), ",") {
		return undecided, nil
	}
	var count, inner, bare int
	for word := w.next(); isNumber(word) && (want.more || count < want.first); word = w.next() {
		n := strings.Count(word, ",")
		if n > 1 || n == 1 && (strings.Contains(word, ".") || strings.Contains(word, ",-")) {
			r.commas = separating
			return separating, nil
		}
		if n == 0 && count >= want.first%2 { // a path's width is no part of a point
			bare++
		}
		count, inner = count+1, inner+n
	}
	switch {
	case inner == 0:
		return undecided, nil
	case !want.allows(count):
		r.commas = separating
	case bare > 0 || !want.allows(count+inner):
		r.commas = decimal
	case r.commas == undecided:
		return undecided, input.Malformed("the commas may be decimal commas, or may part x from y; write decimal points, and spaces between numbers")
	}
	return r.commas, nil
}

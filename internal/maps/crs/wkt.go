package crs

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// node is KEYWORD[value, …, CHILD[…], …] in a system's well-known text. Methods accept nil.
type node struct {
	keyword  string // in upper case
	values   []string
	children []*node
}

// parseWKT returns the first node of text, or nil if text is not well-known text.
func parseWKT(text string) *node {
	const deepest = 32
	var open []*node
	var word strings.Builder
	quoted := false
	for _, char := range text {
		switch {
		case char == '"':
			quoted = !quoted
		case quoted || !unicode.IsSpace(char) && !strings.ContainsRune("[]()", char) && char != ',':
			word.WriteRune(char)
		case unicode.IsSpace(char):
		case (char == '[' || char == '(') && len(open) < deepest:
			open = append(open, &node{keyword: strings.ToUpper(word.String())})
			word.Reset()
		case len(open) == 0 || len(open) == deepest:
			return nil
		default:
			last := open[len(open)-1]
			last.values = append(last.values, word.String())
			word.Reset()
			if char == ',' {
				continue
			}
			if open = open[:len(open)-1]; len(open) == 0 {
				return last
			}
			open[len(open)-1].children = append(open[len(open)-1].children, last)
		}
	}
	return nil
}

func (n *node) is(keywords ...string) bool { return n != nil && slices.Contains(keywords, n.keyword) }

// child returns the first child with one of the keywords.
func (n *node) child(keywords ...string) *node {
	if n != nil {
		for _, child := range n.children {
			if child.is(keywords...) {
				return child
			}
		}
	}
	return nil
}

// all returns the nodes with one of the keywords, from n down, in the order of the text.
func (n *node) all(keywords ...string) (found []*node) {
	if n.is(keywords...) {
		found = append(found, n)
	}
	if n != nil {
		for _, child := range n.children {
			found = append(found, child.all(keywords...)...)
		}
	}
	return found
}

// first returns the first of all.
func (n *node) first(keywords ...string) *node {
	return append(n.all(keywords...), nil)[0]
}

func (n *node) value(position int) string {
	if n == nil || position >= len(n.values) {
		return ""
	}
	return n.values[position]
}

// name is the node's first value in lower case, with only its letters and digits.
func (n *node) name() string {
	return strings.Map(func(char rune) rune {
		if unicode.IsLetter(char) || unicode.IsDigit(char) {
			return unicode.ToLower(char)
		}
		return -1
	}, n.value(0))
}

// number is the value after the name, NaN if there is none.
func (n *node) number() float64 {
	number, err := strconv.ParseFloat(n.value(1), 64)
	if err != nil || math.IsInf(number, 0) {
		return math.NaN()
	}
	return number
}

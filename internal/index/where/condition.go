// Package where selects features and shapes by conditions such as "height=20..".
// docs/range-search.md describes them for users.
package where

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Condition is NAME=VALUE, NAME=A,B,C or NAME=LOW..HIGH, or one of those with "!=", not yet tied to a file.
type Condition struct {
	name      string
	low, high string   // empty for an open end
	list      []string // the values, if commas separate several; low and high are then all the text
	negated   bool
	written   string
}

var errForm = errors.New("write NAME=VALUE or NAME=LOW..HIGH, with either end optional; or NAME=A,B or NAME!=A")

// ParseAll parses one condition from each text.
func ParseAll(texts []string) ([]Condition, error) {
	var conditions []Condition
	for _, text := range texts {
		c := Condition{written: strings.TrimSpace(text)}
		if err := c.parse(); err != nil {
			return nil, c.errorf("%w", err)
		}
		conditions = append(conditions, c)
	}
	return conditions, nil
}

// ParseList parses conditions that semicolons separate. A blank text has none.
func ParseList(text string) ([]Condition, error) {
	texts := splitOutsideQuotes(text, ";")
	return ParseAll(slices.DeleteFunc(texts, func(s string) bool { return strings.TrimSpace(s) == "" }))
}

// Mentions reports whether a condition may refer to the column of that name.
func Mentions(conditions []Condition, name string) bool {
	return slices.ContainsFunc(conditions, func(c Condition) bool { return strings.EqualFold(c.name, name) })
}

func (c *Condition) parse() (err error) {
	name, value, found := cutOutsideQuotes(c.written, "=")
	name, c.negated = strings.CutSuffix(name, "!")
	if !found || strings.HasPrefix(value, "=") || strings.TrimRight(name, "<>!") != name {
		return errForm
	}
	if c.name, err = unquote(name); err != nil {
		return err
	}
	ends := splitOutsideQuotes(value, "..")
	if len(ends) > 2 {
		return errors.New(`".." occurs twice; put a value that holds it in double quotes`)
	}
	if values := splitOutsideQuotes(value, ","); len(ends) == 1 && len(values) > 1 && c.name != "" {
		c.low, c.high = strings.TrimSpace(value), strings.TrimSpace(value)
		return c.parseList(values)
	}
	if c.low, err = unquote(ends[0]); err != nil {
		return err
	}
	if c.high, err = unquote(ends[len(ends)-1]); err != nil {
		return err
	}
	switch {
	case c.name == "":
		return errForm
	case len(ends) == 1 && c.low == "":
		return errors.New("there is no value, and an empty cell matches nothing")
	}
	return nil
}

// parseList passes over an empty value, as after a last comma.
func (c *Condition) parseList(values []string) error {
	for _, text := range values {
		value, err := unquote(text)
		if err != nil {
			return err
		}
		if value != "" {
			c.list = append(c.list, value)
		}
	}
	return nil
}

func (c *Condition) errorf(format string, args ...any) error {
	return fmt.Errorf("condition %q: %w", c.written, fmt.Errorf(format, args...))
}

// cutOutsideQuotes is strings.Cut, blind to what stands in quotes. A quote opens only at the
// start of a name or a value, so that 12" needs none.
func cutOutsideQuotes(text, separator string) (before, after string, found bool) {
	atStart := true
	for i := 0; i < len(text); i++ {
		switch {
		case atStart && text[i] == '"':
			i += quotedLength(text[i:]) - 1
			atStart = false
		case strings.HasPrefix(text[i:], separator):
			return text[:i], text[i+len(separator):], true
		case text[i] != ' ':
			atStart = text[i] == '=' || text[i] == ',' || strings.HasSuffix(text[:i+1], "..")
		}
	}
	return text, "", false
}

func splitOutsideQuotes(text, separator string) (parts []string) {
	for found := true; found; {
		var part string
		part, text, found = cutOutsideQuotes(text, separator)
		parts = append(parts, part)
	}
	return parts
}

// quotedLength is the length of the quoted string that text starts with, or of all of text if
// that never closes. Two quotes in a row stand for one.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		if strings.HasPrefix(text[i:], `""`) {
			i++
		} else if text[i] == '"' {
			return i + 1
		}
	}
	return len(text)
}

func unquote(text string) (string, error) {
	text = strings.TrimSpace(text)
	if !strings.HasPrefix(text, `"`) {
		return text, nil
	}
	if quotedLength(text+" ") != len(text) {
		return "", errors.New("a name or a value that starts with a double quote must end with one")
	}
	return strings.ReplaceAll(text[1:len(text)-1], `""`, `"`), nil
}

package baseline

import (
	"bytes"
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

var errCutOff = errors.New("it is cut off")

// scanner reads the few kinds of JSON value that a baseline has, several times as fast as a
// general decoder. After its first error it stays where it is and gives zeros.
type scanner struct {
	text  []byte // valid UTF-8
	at    int
	first bool // no member has been read since the last opening bracket
	err   error
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err, s.text = err, s.text[:s.at]
	}
}

func (s *scanner) require(holds bool, message string) {
	if !holds {
		s.fail(errors.New(message))
	}
}

func (s *scanner) expected(what string) {
	if s.at == len(s.text) {
		s.fail(errCutOff)
		return
	}
	line, _, _ := bytes.Cut(s.text[s.at:], []byte("\n"))
	s.fail(fmt.Errorf("expected %s, not %.20q", what, line))
}

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

func (s *scanner) take(sign byte) {
	if s.peek() == sign {
		s.at++
	} else {
		s.expected(strconv.QuoteRune(rune(sign)))
	}
}

func (s *scanner) open(bracket byte) {
	s.take(bracket)
	s.first = true
}

// more reports whether a member follows, and otherwise reads the closing bracket. It lets
// a comma follow the last member, as one does when someone has deleted the last line.
func (s *scanner) more(bracket byte) bool {
	if !s.first && s.peek() != bracket {
		s.take(',')
	}
	s.first = false
	switch s.peek() {
	case bracket:
		s.at++
		return false
	case 0:
		s.expected("a value")
	}
	return s.err == nil
}

func (s *scanner) end() {
	s.peek()
	s.require(s.at == len(s.text), "something follows its end")
}

func (s *scanner) number() float64 {
	s.peek()
	rest := s.text[s.at:]
	v, size := shortDecimal(rest)
	if size == 0 {
		size = len(rest) - len(bytes.TrimLeft(rest, "+-.0123456789eE"))
		var err error
		if v, err = strconv.ParseFloat(string(rest[:size]), 64); err != nil {
			if size == len(rest) {
				s.at += size
			}
			s.expected("a number")
			return 0
		}
	}
	s.at += size
	return v
}

// shortDecimal reads a number of at most 15 digits and no exponent, for which one division
// rounds correctly. The size is 0 for any other.
func shortDecimal(text []byte) (v float64, size int) {
	var whole int64
	digits, divisor, step := 0, int64(1), int64(1)
	for i, c := range text {
		switch {
		case c >= '0' && c <= '9' && digits < 15:
			whole, divisor, digits = 10*whole+int64(c-'0'), divisor*step, digits+1
		case c == '.' && step == 1:
			step = 10
		case c == '-' && i == 0:
			divisor = -1
		case (c == ',' || c == ']' || c == '}') && digits > 0:
			return float64(whole) / float64(divisor), i
		default:
			return 0, 0
		}
	}
	return 0, 0
}

// quoted reads a string. The bytes may be the file's own.
func (s *scanner) quoted() []byte {
	if s.peek() != '"' {
		s.expected("text in quotes")
		return nil
	}
	rest, plain := s.text[s.at:], true
	for i := 1; i < len(rest); i++ {
		switch c := rest[i]; {
		case c == '"' && plain:
			s.at += i + 1
			return rest[1:i]
		case c == '"':
			text, err := jsontext.AppendUnquote(nil, rest[:i+1])
			s.at += i + 1
			s.require(err == nil, `a backslash in text must be written as \\`)
			return text
		case c == '\\':
			i, plain = i+1, false
		case c < ' ':
			s.require(false, "text lacks its closing quote, or holds a control character")
			return nil
		}
	}
	s.at = len(s.text)
	s.fail(errCutOff)
	return nil
}

// string reads a string, and returns likely in place of a copy of it.
func (s *scanner) string(likely string) string {
	if text := s.quoted(); string(text) != likely {
		return string(text)
	}
	return likely
}

// keys is a set of the keys of one kind of object, with a bit for each of its names.
type keys uint

// key reads one of the names, in any letter case, and adds it to those seen in the object.
func (s *scanner) key(names []string, seen *keys) keys {
	text := s.quoted()
	s.take(':')
	var key keys
	for i := 0; key == 0 && i < len(names); i++ {
		if names[i] == string(text) {
			key = 1 << i
		}
	}
	for i := 0; key == 0 && i < len(names); i++ {
		if strings.EqualFold(names[i], strings.TrimSpace(string(text))) {
			key = 1 << i
		}
	}
	if key == 0 {
		s.fail(fmt.Errorf("%.40q is not a key of a baseline", text))
	} else if *seen&key != 0 {
		s.fail(fmt.Errorf("%q is given twice", text))
	}
	*seen |= key
	return key
}

func (s *scanner) requireKeys(names []string, seen, required keys) {
	if missing := required &^ seen; missing != 0 {
		s.fail(fmt.Errorf("%q is missing", names[bits.TrailingZeros(uint(missing))]))
	}
}

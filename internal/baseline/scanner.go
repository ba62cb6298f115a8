package baseline

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// scanner reads JSON values. After its first error it reads nothing more and gives zeros.
type scanner struct {
	decoder *jsontext.Decoder
	keys    [][2]string // each spelling of a key met so far, and its meaning
	err     error
}

func newScanner(text []byte) *scanner {
	// newKey finds repeated keys at less cost.
	return &scanner{decoder: jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowDuplicateNames(true))}
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) require(holds bool, message string) {
	if !holds {
		s.fail(errors.New(message))
	}
}

func (s *scanner) open(bracket jsontext.Kind) {
	if s.err != nil {
		return
	}
	token, err := s.decoder.ReadToken()
	s.fail(err)
	if token.Kind() != bracket {
		s.fail(fmt.Errorf("expected %c", bracket))
	}
}

// more reports whether a member follows, and otherwise reads the closing bracket.
func (s *scanner) more(bracket jsontext.Kind) bool {
	if s.err != nil {
		return false
	}
	if next := s.decoder.PeekKind(); next != bracket && next != jsontext.KindInvalid {
		return true
	}
	s.open(bracket)
	return false
}

func (s *scanner) end() {
	if s.err == nil {
		_, err := s.decoder.ReadToken()
		s.require(errors.Is(err, io.EOF), "something follows its end")
	}
}

func (s *scanner) value() (raw []byte) {
	if s.err == nil {
		raw, s.err = s.decoder.ReadValue()
	}
	return raw
}

func (s *scanner) number() float64 {
	raw := s.value()
	v, err := strconv.ParseFloat(string(raw), 64)
	if err != nil {
		s.fail(fmt.Errorf("expected a number, not %.40q", raw))
	}
	return v
}

// text reads a string, and returns likely instead of a copy of it.
func (s *scanner) text(likely string) string {
	raw := s.value()
	if len(raw) == len(likely)+2 && raw[0] == '"' && string(raw[1:len(raw)-1]) == likely && bytes.IndexByte(raw, '\\') < 0 {
		return likely
	}
	return s.unquote(raw)
}

func (s *scanner) unquote(raw []byte) string {
	text, err := jsontext.AppendUnquote(make([]byte, 0, 64), raw)
	if err != nil {
		s.fail(fmt.Errorf("expected text in quotes, not %.40q", raw))
	}
	return string(text)
}

// key reads a key, in lower case and without spaces around it.
func (s *scanner) key() string {
	const mostRemembered = 32
	raw := s.value()
	for _, known := range s.keys {
		if known[0] == string(raw) {
			return known[1]
		}
	}
	key := strings.ToLower(strings.TrimSpace(s.unquote(raw)))
	if len(s.keys) < mostRemembered {
		s.keys = append(s.keys, [2]string{string(raw), key})
	}
	return key
}

// newKey reads a key and adds it to those seen in the object, which must not hold it yet.
func (s *scanner) newKey(seen *[]string) string {
	key := s.key()
	if slices.Contains(*seen, key) {
		s.fail(fmt.Errorf("%q is given twice", key))
	}
	*seen = append(*seen, key)
	return key
}

func (s *scanner) unknownKey(seen []string) {
	s.fail(fmt.Errorf("%.40q is not a key of a baseline", seen[len(seen)-1]))
}

func (s *scanner) requireKeys(seen []string, keys ...string) {
	for _, key := range keys {
		if !slices.Contains(seen, key) {
			s.fail(fmt.Errorf("%q is missing", key))
		}
	}
}

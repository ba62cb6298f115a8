package geojson

import (
	"bytes"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// scanner reads JSON from memory. Its first error moves it to the end of the text, so that
// every loop ends and callers need check only once.
type scanner struct {
	text       []byte
	at         int
	depth      int
	maxNesting int
	err        error
	errAt      int
}

func (s *scanner) reset(text []byte) {
	*s = scanner{text: text, maxNesting: s.maxNesting}
}

// check records err, if it is the first.
func (s *scanner) check(err error) {
	if err == nil {
		return
	}
	if s.err == nil {
		s.err, s.errAt = err, s.at
	}
	s.at = len(s.text)
}

func (s *scanner) fail(format string, args ...any) { s.check(input.Malformed(format, args...)) }

// expected fails with what should have come next and what did.
func (s *scanner) expected(what string) {
	if s.peek(); s.at == len(s.text) {
		s.fail("the file ends where %s should follow: it is cut off", what)
		return
	}
	found, _, _ := bytes.Cut(s.text[s.at:], []byte{'\n'})
	if found[0] == '/' {
		what += " (JSON has no comments)"
	} else if (found[0] == '}' || found[0] == ']') && bytes.HasSuffix(bytes.TrimSpace(s.text[:s.at]), []byte{','}) {
		what += " (JSON allows no comma at the end of a list)"
	}
	s.fail("expected %s, found %#q", what, maptable.Excerpt(found))
}

// failedMidway reports an error that more text after the end could not have avoided.
func (s *scanner) failedMidway() bool {
	const longestToken = 64
	return s.err != nil && s.errAt < len(s.text)-longestToken
}

func isSpace(char byte) bool {
	return char <= ' ' && (char == ' ' || char == '\n' || char == '\t')
}

func skipSpace(text []byte, at int) int {
	for at < len(text) && isSpace(text[at]) {
		at++
	}
	return at
}

// peek moves to the next byte that is no space and returns it, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if char := s.text[s.at]; !isSpace(char) {
			return char
		}
	}
	return 0
}

// enter moves into an array or object, and reports whether it has a first element.
func (s *scanner) enter(opening byte, what string) bool {
	if s.peek() != opening {
		s.expected(what)
		return false
	}
	if s.depth++; s.depth > s.maxNesting {
		s.check(input.TooDeep("brackets", s.maxNesting))
		return false
	}
	s.at++
	return !s.leave(opening)
}

// next moves past a comma, or out of the array or object, and reports whether an element follows.
func (s *scanner) next(opening byte) bool {
	if s.peek() == ',' {
		s.at++
		return true
	}
	if !s.leave(opening) {
		s.expected(`"," or "` + string(closing(opening)) + `"`)
	}
	return false
}

func closing(opening byte) byte { return opening + ']' - '[' }

func (s *scanner) leave(opening byte) bool {
	if s.peek() != closing(opening) {
		return false
	}
	s.at++
	s.depth--
	return true
}

// key reads a member's name and its colon.
func (s *scanner) key() []byte {
	name := s.string("a member's name in double quotes")
	if s.peek() != ':' {
		s.expected(`":"`)
		return nil
	}
	s.at++
	return name
}

// string reads a string, which stays in the text unless it has escapes.
func (s *scanner) string(what string) []byte {
	if s.peek() != '"' {
		s.expected(what)
		return nil
	}
	text, start := s.text, s.at
	escaped := false
	for at := start + 1; at < len(text); at++ {
		switch text[at] {
		case '"':
			if escaped {
				return s.unescape(at + 1)
			}
			s.at = at + 1
			return text[start+1 : at]
		case '\\':
			escaped = true
			at++
		case '\n':
			s.at = at
			s.fail("a string is not closed on its line")
			return nil
		}
	}
	s.at = len(text)
	s.expected("the end of a string")
	return nil
}

// unescape decodes the string that ends at end. Half a surrogate pair becomes U+FFFD.
func (s *scanner) unescape(end int) []byte {
	quoted := bytes.ReplaceAll(s.text[s.at:end], []byte{'\t'}, []byte(`\t`))
	value, err := jsontext.AppendUnquote(nil, quoted)
	if err != nil && !jsontext.Value(quoted).IsValid(jsontext.AllowInvalidUTF8(true)) {
		s.fail("the string %#q has an invalid escape", maptable.Excerpt(quoted))
		return nil
	}
	s.at = end
	return value
}

// word moves past text if it comes next.
func (s *scanner) word(text string) bool {
	if s.peek() != text[0] || !bytes.HasPrefix(s.text[s.at:], []byte(text)) {
		return false
	}
	s.at += len(text)
	return true
}

// missing moves past null, or one of the words that Python writes for a number that is none.
func (s *scanner) missing() bool {
	return s.word("null") || s.word("NaN") || s.word("Infinity") || s.word("-Infinity")
}

// value moves past any value, and returns its text.
func (s *scanner) value() []byte {
	first := s.peek()
	start := s.at
	switch first {
	case '"':
		s.string("")
	case '[', '{':
		for more := s.enter(first, ""); more; more = s.next(first) {
			if first == '{' {
				s.key()
			}
			s.value()
		}
	default:
		if !s.number() && !s.word("true") && !s.word("false") && !s.missing() {
			s.expected("a value")
		}
	}
	return s.text[start:s.at]
}

// number moves past a number of any size, if one comes next.
func (s *scanner) number() bool {
	at := s.at
	skip := func(low, high byte) bool {
		start := at
		for at < len(s.text) && s.text[at]-low <= high-low {
			at++
		}
		return at > start
	}
	skip('-', '-')
	if !skip('0', '9') || skip('.', '.') && !skip('0', '9') {
		return false
	}
	if skip('e', 'e') || skip('E', 'E') {
		if !skip('-', '-') {
			skip('+', '+')
		}
		if !skip('0', '9') {
			return false
		}
	}
	s.at = at
	return true
}

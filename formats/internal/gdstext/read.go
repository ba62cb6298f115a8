// Package gdstext reads and writes GDSII spelled as text: a record's name, then its values.
package gdstext

import (
	"encoding/binary"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

var (
	opening     = regexp.MustCompile(`(?im)^[\pZ\t]*(HEADER[\pZ\t:,;]+\d+[\pZ\t;]*(#.*|BGNLIB.*)?|BGNLIB\b.*)$`)
	innerCommas = regexp.MustCompile(`(\d),(\d)`)
)

// Is reports whether text that starts with head is GDS text.
func Is(head string) bool {
	head = strings.ToUpper(head[:min(len(head), 8192)])
	return (strings.Contains(head, "HEADER") || strings.Contains(head, "BGNLIB")) && opening.MatchString(head)
}

// Read reads GDS text in UTF-8.
func Read(r io.Reader, opts library.Options) (*layout.File, error) {
	t := reader{parser: gds.NewParser(opts), types: map[string]gds.Type{}}
	for kind := range gds.Types {
		t.types[kind.String()] = kind
	}
	if err := library.Lines(r, opts.Limits, t.readLine); err != nil {
		return nil, err
	}
	if t.record.Type != gds.EndLib {
		return nil, input.Malformed("the file is cut off: it ends before ENDLIB").AtLine(int(t.line))
	}
	if err := t.flush(); err != nil {
		return nil, err
	}
	return t.parser.Finish("gds-text")
}

type reader struct {
	parser *gds.Parser
	types  map[string]gds.Type
	line   int32
	record gds.Record // not yet passed on, since values may follow; its Line is 0 before the first
}

func isSeparator(c rune) bool { return c == ':' || c == ',' || c == ';' || unicode.IsSpace(c) }

func (t *reader) readLine(number int32, line string) error {
	t.line = number
	if t.record.Line == 0 && !opening.MatchString(line) {
		if text := strings.TrimSpace(line); text != "" && text[0] != '#' {
			t.parser.Warn("the text before HEADER is ignored")
		}
		return nil
	}
	for {
		var word string
		var err error
		switch word, line = cutWord(line); {
		case word == "":
			return nil
		case unicode.IsLetter(rune(word[0])):
			line, err = t.begin(word, line)
		default:
			err = t.addValue(word)
		}
		if err != nil {
			return err
		}
	}
}

func cutWord(line string) (word, rest string) {
	line = strings.TrimLeftFunc(line, isSeparator)
	if end := strings.IndexFunc(line, func(c rune) bool { return c == '#' || isSeparator(c) }); end >= 0 {
		return line[:end], line[end:]
	}
	return line, ""
}

// begin starts a record, and returns what is left of the line to read.
func (t *reader) begin(name, rest string) (string, error) {
	if err := t.flush(); err != nil {
		return "", err
	}
	kind, ok := t.types[strings.ToUpper(name)]
	if !ok {
		return "", input.Malformed("GDSII has no record %.40q", name)
	}
	t.record = gds.Record{Type: kind, Data: t.record.Data[:0], Line: t.line}
	switch {
	case kind.Coding() == gds.ASCII:
		text, rest := cutText(rest)
		t.record.Data = append(t.record.Data, text...)
		return rest, nil
	case kind.Coding() == gds.Real:
		values, _, _ := strings.Cut(rest, "#")
		if words := strings.FieldsFunc(values, isSeparator); len(words) > kind.Size()/8 && !strings.Contains(values, ".") {
			return innerCommas.ReplaceAllString(values, "$1.$2"), nil
		}
	case kind.Coding() != gds.None && kind != gds.XY && t.size(kind) == 0:
		// Dates and the like, which have many spellings and no bearing on geometry.
		values, _, _ := strings.Cut(rest, "#")
		if _, next, ok := strings.Cut(values, ";"); ok {
			return rest[len(values)-len(next):], nil
		}
		return "", nil
	}
	return rest, nil
}

// size is how many bytes of a record's values are read.
func (t *reader) size(kind gds.Type) int {
	if kind == gds.PropAttr && t.parser.Properties != nil {
		return 2
	}
	return kind.Size()
}

// cutText takes a quoted string, or else the rest of the line without a final semicolon.
func cutText(line string) (text, rest string) {
	line = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line), ":"))
	if text, rest, ok := library.CutQuoted(line); ok {
		return text, rest
	}
	return strings.TrimSpace(strings.TrimSuffix(line, ";")), ""
}

func (t *reader) addValue(word string) error {
	r := &t.record
	coding := r.Type.Coding()
	switch {
	case r.Type == gds.XY:
		if len(r.Data) >= 1<<16 { // pass the points on, so that their limit applies
			if err := t.flush(); err != nil {
				return err
			}
			r.Data = r.Data[:0]
		}
	case t.size(r.Type) == 0 && coding != gds.None && coding != gds.ASCII:
		return nil
	case len(r.Data) >= t.size(r.Type):
		return input.Malformed("%v has a value too many: %.40q", r.Type, word)
	}
	if r.Type.NumbersLayer() {
		if value, _ := parseInteger(word, false); value > math.MaxUint16 {
			coding = gds.Int32
		}
	}
	var ok bool
	if r.Data, ok = appendValue(r.Data, coding, word); !ok {
		return input.Malformed("%v cannot have the value %.40q", r.Type, word)
	}
	return nil
}

func appendValue(data []byte, coding gds.Coding, word string) ([]byte, bool) {
	if coding == gds.Real {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return data, false
		}
		return gds.AppendReal(data, value)
	}
	value, ok := parseInteger(word, coding == gds.Bits)
	if coding == gds.Int32 {
		return binary.BigEndian.AppendUint32(data, uint32(value)), ok
	}
	return binary.BigEndian.AppendUint16(data, uint16(value)), ok && value >= math.MinInt16 && value <= math.MaxUint16
}

// parseInteger also takes "100.0" and, for a field of bits, hexadecimal or sixteen binary digits.
func parseInteger(word string, bits bool) (int64, bool) {
	base := 10
	switch whole, fraction, _ := strings.Cut(word, "."); {
	case bits && len(word) == 16:
		base = 2
	case bits && strings.HasPrefix(strings.ToLower(word), "0x"):
		base = 0
	case strings.Trim(fraction, "0") == "":
		word = whole
	}
	value, err := strconv.ParseInt(word, base, 32)
	return value, err == nil
}

func (t *reader) flush() error {
	if t.record.Line == 0 {
		return nil
	}
	if err := t.parser.Add(t.record); err != nil {
		return input.From(err).AtLine(int(t.record.Line))
	}
	return nil
}

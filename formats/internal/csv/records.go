package csv

import (
	"bytes"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

const mostFields = 100_000

// splitter cuts text into records and fields. Unlike encoding/csv it copies nothing, allows
// spaces around quotes, and can start at any record.
type splitter struct {
	delimiter byte
	text      []byte
	at        int
	line      int      // of text[at]
	fields    [][]byte // of the last record, without quotes and surrounding spaces
}

func (s *splitter) done() bool { return s.at >= len(s.text) }

// record reads the next record into fields.
func (s *splitter) record() error {
	s.fields = s.fields[:0]
	for more := true; more; {
		field, err := s.field()
		if err != nil {
			return err
		}
		if s.fields = append(s.fields, field); len(s.fields) > mostFields {
			return input.Errorf(input.ErrLimit, "a row has more than %d cells", mostFields)
		}
		more = s.at < len(s.text) && s.text[s.at] == s.delimiter
		s.at++
	}
	s.line++
	return nil
}

// field reads up to a delimiter or the end of the line.
func (s *splitter) field() ([]byte, error) {
	text, start := s.text, s.skipPadding(s.at)
	if start < len(text) && text[start] == '"' {
		return s.quoted(start + 1)
	}
	at := start
	for at < len(text) && text[at] != s.delimiter && text[at] != '\n' {
		at++
	}
	s.at = at
	return bytes.TrimSpace(text[start:at]), nil
}

func (s *splitter) isPadding(char byte) bool {
	return char == ' ' || char == '\t' && s.delimiter != '\t'
}

func (s *splitter) skipPadding(at int) int {
	for at < len(s.text) && s.isPadding(s.text[at]) {
		at++
	}
	return at
}

func (s *splitter) quoted(start int) ([]byte, error) {
	end := closingQuote(s.text, start)
	if end < 0 {
		return nil, input.Malformed("a quote is opened and never closed").AtLine(s.line)
	}
	field := s.text[start:end]
	if s.at = s.skipPadding(end + 1); !s.done() && s.text[s.at] != s.delimiter && s.text[s.at] != '\n' {
		return nil, input.Malformed(`text follows the quote that closes a cell (a quote within a cell is written "")`).AtLine(s.line)
	}
	s.line += bytes.Count(field, []byte{'\n'})
	if bytes.IndexByte(field, '"') >= 0 {
		field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
	}
	return bytes.TrimSpace(field), nil
}

// closingQuote returns the position of the first quote that is not doubled, or -1.
func closingQuote(text []byte, at int) int {
	for {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i + 1; at == len(text) || text[at] != '"' {
			return at - 1
		}
		at++
	}
}

// filled is the number of fields up to the last one that is not empty.
func filled(fields [][]byte) int {
	count := len(fields)
	for count > 0 && len(fields[count-1]) == 0 {
		count--
	}
	return count
}

// wholeRecords returns the length of the whole records that text starts with, or -1 if there are none.
func (s *splitter) wholeRecords(text []byte) int {
	size := -1
	for at := 0; ; {
		plain, _, hasQuote := bytes.Cut(text[at:], []byte{'"'})
		if i := bytes.LastIndexByte(plain, '\n'); i >= 0 {
			size = at + i + 1
		}
		if !hasQuote {
			return size
		}
		before := at + len(plain) - 1
		for before >= 0 && s.isPadding(text[before]) {
			before--
		}
		at += len(plain) + 1
		if before < 0 || text[before] == s.delimiter || text[before] == '\n' {
			if at = closingQuote(text, at) + 1; at == 0 {
				return size
			}
		}
	}
}

package baseline

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/textfile"
)

// ErrNewer marks a file whose version this program does not know.
var ErrNewer = errors.New("a newer rectcheck wrote this baseline")

// Parse reads a whole baseline in any common encoding, and sorts its entries. It refuses
// whatever it could not write back, such as a key that it does not know. The warning tells
// of a guessed encoding.
func Parse(data []byte) (file *File, warning string, err error) {
	text, warning, err := textfile.Decode(data, "")
	if err != nil {
		return nil, "", err
	}
	if err := recognise(text); err != nil {
		return nil, "", err
	}
	s := newScanner(text)
	file = readFile(s, bytes.Count(text, []byte(`"bbox"`)))
	if s.err == nil {
		sortEntries(file.Entries)
		return file, warning, nil
	}
	if found := versionOf(text); found > version {
		return nil, "", fmt.Errorf("%w: it has version %v, and this one reads up to version %d", ErrNewer, found, version)
	}
	return nil, "", explain(text, s)
}

func recognise(text []byte) error {
	switch start := bytes.TrimSpace(text); {
	case len(start) == 0:
		return errors.New("the baseline is empty")
	case bytes.HasPrefix(start, []byte("version https://git-lfs")):
		return errors.New("this is a Git LFS pointer, not the baseline: run `git lfs pull`")
	case start[0] != '{':
		return errors.New("this is not a baseline, which is a JSON object")
	}
	return nil
}

// versionOf finds the version in a file that may hold anything else. It gives 0 for none.
func versionOf(text []byte) (found float64) {
	s := newScanner(text)
	for s.open('{'); s.more('}'); {
		if s.key() == "version" {
			return s.number()
		}
		s.value()
	}
	return 0
}

func explain(text []byte, s *scanner) error {
	offset, cause := s.decoder.InputOffset(), s.err
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](cause); ok {
		offset, cause = syntax.ByteOffset, syntax.Err
	}
	switch {
	case bytes.Contains(text, []byte("\n<<<<<<< ")):
		cause = errors.New("it holds a merge conflict")
	case errors.Is(cause, io.ErrUnexpectedEOF) || errors.Is(cause, io.EOF):
		cause = errors.New("it is cut off")
	}
	line := 1 + bytes.Count(text[:min(offset, int64(len(text)))], []byte("\n"))
	return fmt.Errorf("line %d: the baseline is damaged: %w", line, cause)
}

func readFile(s *scanner, likelyEntries int) *File {
	file := &File{Entries: make([]Entry, 0, likelyEntries)}
	var seen []string
	for s.open('{'); s.more('}'); {
		switch s.newKey(&seen) {
		case "format":
			s.require(strings.EqualFold(strings.TrimSpace(s.text("")), formatName), `"format" must be "`+formatName+`"`)
		case "version":
			s.require(s.number() == version, "no baseline has this version")
		case "command":
			file.Command = strings.ToLower(strings.TrimSpace(s.text("")))
		case "id_field":
			file.IDField = s.text("")
		case "entries":
			file.Entries = readEntries(s, file.Entries)
		default:
			s.unknownKey(seen)
		}
	}
	s.requireKeys(seen, "format", "version", "command", "entries")
	s.require(slices.Contains([]string{"check", "overlaps", "diff"}, file.Command), `"command" must be "check", "overlaps" or "diff"`)
	s.end()
	return file
}

func readEntries(s *scanner, entries []Entry) []Entry {
	var entry Entry
	seen := make([]string, 0, 16)
	for s.open('['); s.more(']'); {
		entry = readEntry(s, &entry, seen)
		entries = append(entries, entry)
	}
	return entries
}

// readEntry shares the strings that repeat those of the entry before it.
func readEntry(s *scanner, before *Entry, seen []string) (e Entry) {
	for s.open('{'); s.more('}'); {
		switch s.newKey(&seen) {
		case "rule":
			e.Rule = s.text(before.Rule)
		case "top":
			e.Top = s.text(before.Top)
		case "kind":
			e.Kind = strings.ToLower(s.text(before.Kind))
		case "a":
			e.A = s.text(before.A)
		case "b":
			e.B = s.text("")
		case "bbox":
			e.Box = readBox(s)
		case "measured", "area":
			e.Measured = s.number()
		case "required":
			e.Required = s.number()
		case "reason":
			e.Reason = s.text(before.Reason)
		default:
			s.unknownKey(seen)
		}
	}
	if e.Kind == "" {
		s.requireKeys(seen, "rule", "bbox", "measured", "required")
		s.require(!slices.Contains(seen, "area"), `an entry with "area" needs a "kind"`)
	} else {
		s.requireKeys(seen, "rule", "bbox", "area")
		s.require(e.Measured >= 0 && !slices.Contains(seen, "measured") && !slices.Contains(seen, "required"),
			`an entry with a "kind" has an "area" of 0 or more, and no "measured" or "required"`)
	}
	return e
}

func readBox(s *scanner) (box [4]float64) {
	const want = `"bbox" must be [xmin, ymin, xmax, ymax]`
	s.open('[')
	for i := range box {
		s.require(s.more(']'), want)
		box[i] = s.number()
	}
	s.require(!s.more(']') && box[0] <= box[2] && box[1] <= box[3], want)
	return box
}

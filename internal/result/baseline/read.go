package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/internal/result"
)

// Parse reads a whole baseline in any common encoding, and sorts its entries. It refuses
// whatever it could not write back, such as a key that it does not know. The warning tells
// of a guessed encoding.
func Parse(data []byte) (file *File, warning string, err error) {
	text := data
	if !bytes.HasPrefix(data, []byte("{")) || bytes.IndexByte(data, 0) >= 0 || !utf8.Valid(data) {
		if text, warning, err = textfile.Decode(data, ""); err != nil {
			return nil, "", err
		}
	}
	if err := recognise(data, text); err != nil {
		return nil, "", err
	}
	s := &scanner{text: text}
	if file = readFile(s); s.err != nil {
		return nil, "", explain(text, s)
	}
	sortEntries(file.Entries)
	return file, warning, nil
}

func recognise(data, text []byte) error {
	const head = 4096
	switch start := bytes.TrimSpace(text); {
	case len(start) == 0:
		return errors.New("the baseline is empty")
	case start[0] != '{':
		foreign := input.Foreign(data[:min(len(data), head)], string(text[:min(len(text), head)]))
		return cmp.Or(foreign, errors.New("this is not a baseline, which is a JSON object"))
	}
	return nil
}

// explain looks for the version again, since a newer file may hold anything before it.
func explain(text []byte, s *scanner) error {
	var head struct{ Version float64 }
	if _ = json.Unmarshal(text, &head); head.Version > version {
		return fmt.Errorf("a newer rectcheck wrote this baseline: it has version %v, and this one reads up to version %d", head.Version, version)
	}
	cause := s.err
	if bytes.Contains(text, []byte("\n<<<<<<< ")) {
		cause = errors.New("it holds a merge conflict")
	}
	return fmt.Errorf("line %d: the baseline is damaged: %w", 1+bytes.Count(text[:s.at], []byte("\n")), cause)
}

func readFile(s *scanner) *File {
	const formatKey, versionKey, commandKey, idFieldKey, entriesKey keys = 1, 2, 4, 8, 16
	names := []string{"format", "version", "command", "id_field", "entries"}
	file := &File{}
	var seen keys
	var stated float64
	for s.open('{'); s.more('}'); {
		switch s.key(names, &seen) {
		case formatKey:
			s.require(strings.EqualFold(strings.TrimSpace(s.string("")), formatName), `"format" must be "`+formatName+`"`)
		case versionKey:
			stated = s.number()
			s.require(stated == 1 || stated == version, "no baseline has this version")
		case commandKey:
			file.Command = strings.ToLower(strings.TrimSpace(s.string("")))
			s.require(slices.Contains([]string{"check", "overlaps", "diff"}, file.Command), `"command" must be "check", "overlaps" or "diff"`)
		case idFieldKey:
			file.IDField = s.string("")
		case entriesKey:
			file.Entries = readEntries(s)
		}
	}
	s.requireKeys(names, seen, formatKey|versionKey|commandKey|entriesKey)
	s.end()
	for i := range file.Entries {
		e := &file.Entries[i]
		e.Version1 = e.Version1 || stated == 1
		s.require(!e.Version1 || e.isBox() && e.Content == "",
			`an entry of version 1 has no "edges", "outline", "lines" or "content"`)
	}
	return file
}

// The keys of an entry, in the order of the names in readEntries.
const (
	ruleKey keys = 1 << iota
	boxKey
	measuredKey
	requiredKey
	reasonKey
	kindKey
	areaKey
	aKey
	bKey
	topKey
	edgesKey
	outlineKey
	linesKey
	contentKey
	entryVersionKey
)

func readEntries(s *scanner) []Entry {
	const shortestEntry = 40
	names := []string{
		"rule", "bbox", "measured", "required", "reason", "kind", "area", "a", "b", "top",
		"edges", "outline", "lines", "content", "version",
	}
	entries := make([]Entry, 0, min(bytes.Count(s.text, []byte("{")), len(s.text)/shortestEntry))
	var entry Entry
	for s.open('['); s.more(']'); {
		entry = readEntry(s, names, &entry)
		entries = append(entries, entry)
	}
	return entries
}

// readEntry shares the strings that repeat those of the entry before it.
func readEntry(s *scanner, names []string, before *Entry) (e Entry) {
	var seen keys
	for s.open('{'); s.more('}'); {
		switch s.key(names, &seen) {
		case ruleKey:
			e.Rule = s.string(before.Rule)
		case topKey:
			e.Top = s.string(before.Top)
		case kindKey:
			e.Kind = strings.ToLower(s.string(before.Kind))
		case aKey:
			e.A = s.string(before.A)
		case bKey:
			e.B = s.string("")
		case boxKey:
			e.Box = readBox(s)
		case measuredKey, areaKey:
			e.Measured = s.number()
		case requiredKey:
			e.Required = s.number()
		case reasonKey:
			e.Reason = s.string(before.Reason)
		case edgesKey:
			e.Edges = readList(s, readEdge)
		case outlineKey:
			e.Outline = readList(s, readLines)
		case linesKey:
			e.Lines = readLines(s)
		case contentKey:
			e.Content = s.string("")
		case entryVersionKey:
			e.Version1 = true
			s.require(s.number() == 1, `an entry's "version" can only be 1`)
		}
	}
	s.require(e.Edges == nil || e.Outline == nil && e.Lines == nil, `an entry with "edges" has no "outline" or "lines"`)
	if e.Kind == "" {
		s.require(seen&areaKey == 0, `an entry with "area" needs a "kind"`)
		s.requireKeys(names, seen, ruleKey|boxKey)
		if seen&(measuredKey|requiredKey) != 0 {
			s.requireKeys(names, seen, measuredKey|requiredKey)
		}
	} else {
		s.requireKeys(names, seen, ruleKey|boxKey|areaKey)
		s.require(e.Measured >= 0 && seen&(measuredKey|requiredKey) == 0,
			`an entry with a "kind" has an "area" of 0 or more, and no "measured" or "required"`)
	}
	return e
}

func readBox(s *scanner) result.Box {
	const want = `"bbox" must be [xmin, ymin, xmax, ymax]`
	box := readFour(s, want)
	s.require(box[0] <= box[2] && box[1] <= box[3], want)
	return box
}

func readEdge(s *scanner) [4]float64 { return readFour(s, "an edge must be [x1, y1, x2, y2]") }

func readFour(s *scanner, want string) (numbers [4]float64) {
	s.open('[')
	for i := range numbers {
		s.require(s.more(']'), want)
		numbers[i] = s.number()
	}
	s.require(!s.more(']'), want)
	return numbers
}

func readLines(s *scanner) [][]float64 {
	return readList(s, func(s *scanner) []float64 {
		numbers := readList(s, (*scanner).number)
		s.require(len(numbers)%2 == 0, "a ring or a line must be [x, y, x, y, ...]")
		return numbers
	})
}

func readList[T any](s *scanner, readItem func(*scanner) T) []T {
	items := make([]T, 0, 2)
	for s.open('['); s.more(']'); {
		items = append(items, readItem(s))
	}
	s.require(len(items) > 0, "a list of coordinates is empty")
	return items
}

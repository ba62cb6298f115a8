// Package script runs KLayout DRC scripts. The user's Ruby runs a script against the library in the
// folder ruby, whose layers are handles: each call adds a node to a graph, and Go does the geometry.
//
// To add to the language, put a file under ruby/drc (for DRCLayer and the global functions) or
// ruby/rba (for Region, Edges and their like), and any new question to Go into [actions].
package script

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
)

// Script is a script's text, with that of the files which it includes. It never changes.
type Script struct {
	Path  string   // as the user gave it
	Text  string   // what Ruby runs
	Files []string // Path, and those that it includes

	Defaults map[string]string // variables that come with a PDK's script; otherwise nil

	absolute string  // Ruby's name for Text
	places   []Place // of each line of Text
}

// Place is a line of a file. The line is 0 if it is unknown.
type Place struct {
	File string
	Line int
}

// Errorf describes a mistake at that place.
func (p Place) Errorf(format string, args ...any) error {
	err := input.Errorf(deck.ErrInvalid, format, args...).AtLine(p.Line)
	err.Path = p.File
	return err
}

const maxBytes = 64 << 20 // of a script with all that it includes

// IsScript reports whether a path has the extension of a script.
func IsScript(path string) bool {
	return slices.Contains([]string{".drc", ".lydrc"}, strings.ToLower(filepath.Ext(path)))
}

// Load reads a script and the files that it includes.
func Load(path string) (*Script, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, &input.Error{Path: path, Cause: err.Error(), Kind: err}
	}
	return Parse(path, data)
}

// Parse is Load for a script that has been read. Its includes are relative to the path.
func Parse(path string, data []byte) (*Script, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	e := expansion{Script: &Script{Path: path, absolute: absolute}}
	if err := e.add(path, data); err != nil {
		return nil, err
	}
	e.Text = e.text.String()
	return e.Script, nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		defer func() { _ = file.Close() }() // nothing was written
		data, err = io.ReadAll(io.LimitReader(file, maxBytes+1))
	}
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		err = system.Err
	}
	return data, err
}

// place translates a line as Ruby knows it.
func (s *Script) place(file string, line int) Place {
	if file != s.absolute {
		return Place{cmp.Or(file, s.Path), line}
	}
	if line < 1 || len(s.places) == 0 {
		return Place{File: s.Path}
	}
	return s.places[min(line, len(s.places))-1]
}

// expansion puts included files in place of their %include lines.
type expansion struct {
	*Script
	text  strings.Builder
	bytes int
	open  []string // the absolute paths of the files that are being expanded
}

var (
	includeLine = regexp.MustCompile(`^\s*#\s*%include\s+(.*\S)\s*$`)
	ownPlace    = regexp.MustCompile(`\b__(FILE|LINE)__\b`)
)

func (e *expansion) add(path string, data []byte) error {
	if e.bytes += len(data); e.bytes > maxBytes {
		return Place{File: path}.Errorf("a script cannot be over %d MiB, with all that it includes", maxBytes>>20)
	}
	code, first, err := codeOf(path, data)
	if err != nil {
		return err
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if !slices.Contains(e.Files, path) {
		e.Files = append(e.Files, path)
	}
	e.open = append(e.open, absolute)
	defer func() { e.open = e.open[:len(e.open)-1] }()
	here := Place{path, first - 1}
	for line := range strings.Lines(code) {
		here.Line++
		if match := includeLine.FindStringSubmatch(line); match != nil {
			if err := e.include(here, match[1]); err != nil {
				return err
			}
			continue
		}
		e.text.WriteString(withOwnPlace(strings.TrimSuffix(line, "\n"), absolute, here.Line) + "\n")
		e.places = append(e.places, here)
	}
	return nil
}

// withOwnPlace makes __FILE__ and __LINE__ name the file that they stand in.
func withOwnPlace(line, path string, number int) string {
	if !strings.Contains(line, "E__") {
		return line
	}
	return ownPlace.ReplaceAllStringFunc(line, func(word string) string {
		if word == "__LINE__" {
			return strconv.Itoa(number)
		}
		return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(path) + "'"
	})
}

var environmentVariable = regexp.MustCompile(`\$\(?env\(["'](\w+)["']\)\)?`)

func (e *expansion) include(from Place, name string) error {
	if last := len(name) - 1; last > 0 && name[0] == name[last] && (name[0] == '"' || name[0] == '\'') {
		name = name[1:last]
	}
	path := environmentVariable.ReplaceAllStringFunc(name, func(call string) string {
		return os.Getenv(environmentVariable.FindStringSubmatch(call)[1])
	})
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(from.File), path)
	}
	const deepest = 100 // ends a cycle through links
	if absolute, _ := filepath.Abs(path); slices.Contains(e.open, absolute) || len(e.open) > deepest {
		return from.Errorf("%s includes itself", path)
	}
	data, err := readFile(path)
	if err != nil {
		return from.Errorf("cannot include %s: %v", path, err)
	}
	return e.add(path, data)
}

// codeOf returns the Ruby in a file, and the line on which it starts.
func codeOf(path string, data []byte) (code string, line int, err error) {
	text, _, err := textfile.Decode(data, "")
	if err != nil {
		return "", 0, Place{File: path}.Errorf("%v", err)
	}
	code = string(text)
	if start := strings.TrimSpace(code); strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<klayout-macro") {
		return macroCode(path, code)
	}
	return code, 1, nil
}

// macroCode reads the XML in which KLayout's editor keeps a script.
func macroCode(path, text string) (code string, line int, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for err == nil {
		var token xml.Token
		token, err = decoder.Token()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			line, _ = decoder.InputPos()
			err = decoder.DecodeElement(&code, &start)
		}
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return "", 0, Place{path, syntax.Line}.Errorf("the XML is damaged: %s", syntax.Msg)
	}
	if !errors.Is(err, io.EOF) {
		return "", 0, Place{File: path}.Errorf("the XML is damaged: %v", err)
	}
	if line == 0 {
		return "", 0, Place{File: path}.Errorf("the macro has no <text>")
	}
	return code, line, nil
}

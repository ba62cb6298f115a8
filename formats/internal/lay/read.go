// Package lay reads and writes the text layout format, which docs/formats.md describes.
package lay

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const (
	version     = 1
	defaultUnit = 0.001
	topName     = "TOP"
	keywords    = "version dbu layer cell end rect poly path label ref array"
	titleLines  = 5
)

func isKeyword(word string) bool {
	return slices.Contains(strings.Fields(keywords), strings.ToLower(word))
}

// Is reports whether text that starts with head is in this format: whether one of its first
// lines is a statement, none before it is JSON or a row of a table, and none is a table's header.
func Is(head string) bool {
	found, lines := false, 0
	for line := range strings.Lines(head) {
		w := words(line)
		if w.done() {
			continue
		}
		text, _, _ := strings.Cut(strings.TrimSpace(line), "#")
		fields := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("\t;,", c) })
		isData := len(fields) > 2 || len(fields) == 2 && !strings.Contains(text, ", ") || strings.ContainsAny(text, "{[\x00")
		switch first, count, numbers := outline(w); {
		case len(fields) >= 4 && numbers == 0 && !slices.ContainsFunc(fields, isNumber):
			return false
		case isKeyword(first) && (numbers > 0 || count == 1 || strings.EqualFold(first, "rect") && len(fields) == 1):
			found = true
		case !found && !isKeyword(first) && isData:
			return false
		}
		if lines++; lines > titleLines {
			break
		}
	}
	return found
}

// outline returns a line's first word, and how many words and numbers it has.
func outline(w words) (first string, count, numbers int) {
	for word := w.next(); word != ""; word = w.next() {
		if count++; count == 1 {
			first = word
		}
		if isNumber(word) {
			numbers++
		}
	}
	return first, count, numbers
}

type reader struct {
	*library.Builder
	top      *layout.Cell // of what stands outside any cell
	cellLine int32        // where the open cell starts; 0 outside cells
	started  bool
	names    map[string][]*library.Layer // by lower-case name
	numbered map[layout.Layer]*library.Layer
	commas   commas
	values   []float64
	points   []layout.Point
}

// Read reads the format in UTF-8.
func Read(text io.Reader, opts library.Options) (*layout.File, error) {
	r := reader{Builder: library.New(opts), names: map[string][]*library.Layer{}, numbered: map[layout.Layer]*library.Layer{}}
	if err := library.Lines(text, opts.Limits, r.readLine); err != nil {
		return nil, err
	}
	if r.cellLine != 0 {
		return nil, input.Malformed("cell %q has no end; the file may be cut off", r.Open().Name).AtLine(int(r.cellLine))
	}
	if err := r.requireUnit(); err != nil {
		return nil, err
	}
	if r.top != nil {
		name := topName
		for n := 1; r.Knows([]byte(name)); n++ {
			name = fmt.Sprintf("%s$%d", topName, n)
		}
		if err := r.Name(r.top, name); err != nil {
			return nil, err
		}
	}
	file, err := r.Finish("lay")
	if err != nil || r.top == nil {
		return file, err
	}
	if unplaced := slices.DeleteFunc(file.Chip.Tops(), func(c *layout.Cell) bool { return c == r.top }); len(unplaced) > 0 {
		file.Warnings = append(file.Warnings, unplacedWarning(unplaced))
	}
	file.Chip.Main = r.top
	return file, nil
}

func unplacedWarning(cells []*layout.Cell) string {
	if len(cells) == 1 {
		return fmt.Sprintf("cell %q is never placed, so it is no part of the top cell", cells[0].Name)
	}
	return fmt.Sprintf("cell %q and %d more are never placed, so they are no part of the top cell", cells[0].Name, len(cells)-1)
}

func (r *reader) readLine(number int32, line string) error {
	w := words(line)
	word := w.next()
	if word == "" {
		return nil
	}
	r.Line = number
	if !r.started && !isKeyword(word) {
		// A line with numbers is more likely a misspelt statement than a title.
		if _, count, numbers := outline(words(line)); numbers == 0 || numbers == 1 && count > 2 {
			r.Warn("line %d is taken for a title", number)
			return nil
		}
	}
	r.started = true
	if err := r.statement(strings.ToLower(word), &w); err != nil {
		return err
	}
	if extra := w.next(); extra != "" {
		return input.Malformed("%.40q is not expected at the end of this %s", extra, strings.ToLower(word))
	}
	return nil
}

func (r *reader) statement(keyword string, w *words) error {
	switch keyword {
	case "version":
		return r.version(w)
	case "dbu":
		return r.unit(w)
	case "layer":
		return r.declareLayer(w)
	case "cell":
		return r.beginCell(w)
	case "end":
		if r.cellLine == 0 {
			return input.Malformed("this end has no cell")
		}
		r.cellLine = 0
		r.End()
		return nil
	case "rect", "poly", "path", "label", "ref", "array":
		return r.element(keyword, w)
	default:
		return input.Malformed("%.40q is no keyword; they are %s", keyword, strings.ReplaceAll(keywords, " ", ", "))
	}
}

func (r *reader) version(w *words) error {
	v, err := r.numbers(w, arity{first: 1, syntax: "version N"})
	if err == nil && v[0] != version {
		return input.Errorf(input.ErrUnsupported, "the file is of version %g, and this program reads version %d", v[0], version)
	}
	return err
}

func (r *reader) unit(w *words) error {
	if r.Unit() != 0 {
		return input.Malformed("dbu must come once, before the first shape")
	}
	v, err := r.numbers(w, arity{first: 1, syntax: "dbu MICRONS"})
	if err != nil {
		return err
	}
	return r.SetUnit(v[0])
}

func (r *reader) requireUnit() error {
	if r.Unit() != 0 {
		return nil
	}
	return r.SetUnit(defaultUnit)
}

func (r *reader) beginCell(w *words) error {
	if r.cellLine != 0 {
		return input.Malformed("cell %q from line %d has no end before this cell", r.Open().Name, r.cellLine)
	}
	cell, err := r.cell(w)
	if err != nil {
		return err
	}
	r.cellLine = r.Line
	return r.Begin(cell)
}

func (r *reader) cell(w *words) (*layout.Cell, error) {
	name, err := w.name("the cell's name")
	if err == nil && name == "" {
		err = input.Malformed("a cell has an empty name")
	}
	if err != nil {
		return nil, err
	}
	return r.Cell(strings.Clone(name)), nil
}

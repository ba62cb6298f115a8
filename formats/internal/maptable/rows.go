// Package maptable is what the readers of maps and tables share: it collects geometry and
// attributes into a layout.Table, and spreads the blocks of a text file over the cores.
//
// The text readers are our own because reading is most of a run on a large map. They cut the text into
// blocks of whole records, which all cores parse straight into shared arrays. General JSON, CSV and WKT
// decoders cannot start in the middle of a file, and allocate for each shape.
package maptable

import (
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Options are the caller's choices, and what it knows of the file.
type Options struct {
	Limits     input.Limits // with the defaults filled in
	Encoding   string
	Attributes func(name string) bool // the columns whose values are wanted; nil for all
	Tables     func(name string) bool // the tables that are wanted, if there are several; nil for all
	Jobs       int                    // 0 for all cores
	// Packed counts the bytes read so far of a file that is compressed; nil for any other.
	Packed func() int64
	Size   int64 // of the file in bytes; 0 if unknown

	ColumnTypes []byte // the content of the .csvt beside a CSV file; may be nil
}

// Skips reports whether a table, one of so many in its file, is not to be read.
func (o *Options) Skips(name string, tables int) bool {
	return tables > 1 && o.Tables != nil && !o.Tables(name)
}

// Kind is what a file says about the type of a value.
type Kind uint8

// The kinds of value.
const (
	Text    Kind = iota // a string, even if it spells a number
	Untyped             // a number if it spells one
	Literal             // JSON other than a string
)

// Rows collects consecutive rows, on one goroutine, until a Builder takes them.
type Rows struct {
	shapes
	options  Options
	features []layout.Feature
	columns  []column
	byName   map[string]int
	text     []byte // the values of cells, end to end
	cells    []cell
	count    int
	size     int // roughly the most bytes that the rows take
	notes    []note
	spelled  []byte // scratch space of SetValue
}

type column struct {
	layout.Column
	wanted bool
}

type cell struct{ row, column, size uint32 }

// note is a warning that holds for one or more rows.
type note struct {
	text               string
	first, last, count int
}

// NewRows returns an empty collection.
func NewRows(options Options) *Rows {
	return &Rows{options: options, byName: map[string]int{}}
}

// Len is the number of rows ended since a Builder last took them.
func (r *Rows) Len() int { return r.count }

// Column returns the number of the column of that name, which it adds if it is new.
func (r *Rows) Column(name string) int {
	number, known := r.byName[name]
	if !known {
		number = len(r.columns)
		r.byName[name] = number
		wanted := r.options.Attributes == nil || r.options.Attributes(name)
		r.columns = append(r.columns, column{layout.Column{Name: name, Numeric: wanted, Literal: wanted}, wanted})
	}
	return number
}

// Wanted reports whether Set keeps the column's values.
func (r *Rows) Wanted(column int) bool { return r.columns[column].wanted }

// Set gives the row that is being read a value, which it copies.
func (r *Rows) Set(column int, value []byte, kind Kind) {
	c := &r.columns[column]
	if !c.wanted || len(value) == 0 {
		return
	}
	if c.Numeric {
		_, c.Numeric = decimal.Whole(value)
		c.Numeric = c.Numeric && kind != Text
	}
	c.Literal = c.Literal && (kind == Literal || kind == Untyped && c.Numeric && IsJSONNumber(value))
	r.size += len(value) + bytesPerCell
	r.text = append(r.text, value...)
	r.cells = append(r.cells, cell{uint32(r.count), uint32(column), uint32(len(value))})
}

// IsJSONNumber is false for the numbers that JSON cannot spell, such as 007, +1, .5 and 5.
func IsJSONNumber(number []byte) bool {
	if number[0] == '-' {
		number = number[1:]
	}
	isDigit := func(i int) bool { return i < len(number) && number[i]-'0' <= 9 }
	for i, char := range number {
		if char == '.' && !isDigit(i+1) {
			return false
		}
	}
	return isDigit(0) && (number[0] != '0' || !isDigit(1))
}

// EndRow ends a row that is no feature: one whose box the reader keeps.
func (r *Rows) EndRow() {
	const rowSize = 64
	r.count++
	r.size += rowSize
}

// CheckSize fails if the rows of a compressed file have passed the limit on unpacked content.
func (r *Rows) CheckSize() error {
	if r.options.Packed == nil {
		return nil
	}
	if limit := memoryLimit(r.options.Limits, r.options.Packed()); int64(r.size) > limit {
		return input.TooLarge(limit)
	}
	return nil
}

// Note records a warning about the row that is being read.
func (r *Rows) Note(text string) {
	r.notes = addNote(r.notes, note{text, r.count, r.count, 1})
}

func addNote(notes []note, added note) []note {
	for i := range notes {
		if known := &notes[i]; known.text == added.text {
			if known.last != added.last {
				known.last = added.last
				known.count += added.count
			}
			return notes
		}
	}
	return append(notes, added)
}

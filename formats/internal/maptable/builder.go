package maptable

import (
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const bytesPerCell = 16

// Builder joins batches of rows into a table. Its zero value is ready to use.
type Builder struct {
	batches  []batch
	columns  []column
	byName   map[string]int
	count    int
	features int
	cells    int
	notes    []note
	size     atomic.Int64
}

type batch struct {
	firstRow int
	features []layout.Feature
	text     string
	cells    []cell
}

// Len is the number of rows taken.
func (b *Builder) Len() int { return b.count }

// Guard returns the text that b's rows come from. If that is compressed, it fails once the rows
// pass the limit on unpacked content: short rows take many times the memory of their text.
func (b *Builder) Guard(text io.Reader, options Options) io.Reader {
	if options.Packed == nil {
		return text
	}
	return guard{text, b, options}
}

type guard struct {
	text    io.Reader
	builder *Builder
	options Options
}

func (g guard) Read(p []byte) (int, error) {
	if limit := memoryLimit(g.options.Limits, g.options.Packed()); g.builder.size.Load() > limit {
		return 0, input.TooLarge(limit)
	}
	return g.text.Read(p)
}

// memoryLimit is the default limit on unpacked content, or the user's if that is larger.
func memoryLimit(limits input.Limits, packed int64) int64 {
	return max(limits.Bytes, input.MaxUnpacked(input.Limits{}, packed))
}

// Take moves the ended rows out of r, which can then collect more.
func (b *Builder) Take(r *Rows) {
	numbers := make([]uint32, len(r.columns))
	for i, c := range r.columns {
		numbers[i] = b.mergeColumn(c)
	}
	cells := slices.Clone(r.cells)
	for i := range cells {
		cells[i].column = numbers[cells[i].column]
	}
	for _, n := range r.notes {
		b.notes = addNote(b.notes, note{n.text, b.count + n.first, b.count + n.last, n.count})
	}
	b.batches = append(b.batches, batch{b.count, slices.Clone(r.features), string(r.text), cells})
	b.size.Add(int64(r.size))
	r.size = 0
	b.count += r.count
	b.features += len(r.features)
	b.cells += len(cells)
	r.count, r.features, r.text, r.cells, r.notes = 0, r.features[:0], r.text[:0], r.cells[:0], nil
	r.columns = r.columns[:0]
	clear(r.byName)
}

func (b *Builder) mergeColumn(c column) uint32 {
	number, known := b.byName[c.Name]
	if !known {
		if b.byName == nil {
			b.byName = map[string]int{}
		}
		number = len(b.columns)
		b.byName[c.Name] = number
		b.columns = append(b.columns, c)
	}
	merged := &b.columns[number]
	merged.Numeric = merged.Numeric && c.Numeric
	merged.Literal = merged.Literal && c.Literal
	return uint32(number)
}

// Table returns the rows taken, and their warnings.
func (b *Builder) Table(limits input.Limits) (*layout.Table, []string, error) {
	if err := b.checkSparseness(limits); err != nil {
		return nil, nil, err
	}
	table := &layout.Table{Features: slices.Grow([]layout.Feature(nil), b.features)}
	for _, c := range b.columns {
		if c.wanted {
			c.Values = make([]string, b.count)
		}
		table.Columns = append(table.Columns, c.Column)
	}
	for _, part := range b.batches {
		table.Features = append(table.Features, part.features...)
		text := part.text
		for _, c := range part.cells {
			table.Columns[c.column].Values[part.firstRow+int(c.row)] = text[:c.size]
			text = text[c.size:]
		}
	}
	b.batches = nil
	var warnings []string
	for _, n := range b.notes {
		others := ""
		if n.count > 1 {
			others = fmt.Sprintf(" and %d more", n.count-1)
		}
		warnings = append(warnings, fmt.Sprintf("feature %d%s: %s", n.first, others, n.text))
	}
	return table, warnings, nil
}

// Table returns the rows, and their warnings, if they are all that the table has.
func (r *Rows) Table() (*layout.Table, []string, error) {
	var b Builder
	b.Take(r)
	return b.Table(r.options.Limits)
}

// checkSparseness refuses a table whose empty cells would take memory out of all proportion,
// as when each feature has a property of another name.
func (b *Builder) checkSparseness(limits input.Limits) error {
	var size int64
	for _, c := range b.columns {
		if c.wanted {
			size += bytesPerCell * int64(b.count)
		}
	}
	if limit := memoryLimit(limits, 4*int64(b.cells)); size > limit {
		return input.Errorf(input.ErrLimit, "%d features have %d different attributes between them, which as a table take %d bytes "+
			"(--max-bytes raises the limit of %d)", b.count, len(b.columns), size, limit)
	}
	return nil
}

package csv

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/wellknown"
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// parser turns blocks of whole records into rows.
type parser struct {
	splitter
	reader *reader
	rows   *maptable.Rows
	err    error

	box     []float64 // of the row being read
	boxes   []float64
	lines   []int32
	boxless []int // the rows of a table of boxes that have none
	srid    maptable.SRID
}

// Parse reads the records of a block.
func (p *parser) Parse(block maptable.Block) {
	p.text, p.at, p.line = block.Text, 0, block.Line
	p.boxes, p.lines, p.boxless = p.boxes[:0], p.lines[:0], nil
	p.reader.addColumns(p.rows)
	for !p.done() && p.err == nil {
		line := p.line
		if p.reader.slots != nil && p.plainBox() {
			p.endBox(line)
		} else if err := p.row(line); err != nil {
			p.err = input.From(err).AtLine(line)
		}
	}
}

// plainBox reads a row if it is the usual kind: bare numbers in order, and no quotes. It reads
// the numbers straight from the text, and leaves any other row for the general path.
func (p *parser) plainBox() bool {
	text, at, slots := p.text, p.at, p.reader.slots
	p.fields = p.fields[:0]
	for i, slot := range slots {
		start := at
		if slot >= 0 {
			if p.box[slot], at = decimal.Parse(text, start); at == start {
				return false
			}
		} else {
			for at < len(text) && text[at] != p.delimiter && text[at] != '\n' && text[at] != '"' {
				at++
			}
		}
		if at == len(text) || i < len(slots)-1 && text[at] != p.delimiter || i == len(slots)-1 && text[at] != '\n' {
			return false
		}
		p.fields = append(p.fields, text[start:at])
		at++
	}
	if p.reversedAxis() >= 0 {
		return false
	}
	p.at = at
	p.line++
	p.setAttributes()
	return true
}

func (p *parser) reversedAxis() int {
	axes := len(p.box) / 2
	for axis := range axes {
		if p.box[axis] > p.box[axes+axis] {
			return axis
		}
	}
	return -1
}

func (p *parser) endBox(line int) {
	p.boxes = append(p.boxes, p.box...)
	p.lines = append(p.lines, int32(line))
	p.rows.EndRow()
}

func (p *parser) setAttributes() {
	for column, field := range p.reader.attributes {
		if p.rows.Wanted(column) {
			p.rows.Set(column, bytes.TrimSpace(p.fields[field]), p.reader.kinds[field])
		}
	}
}

func (p *parser) row(line int) error {
	h := p.reader.header
	if err := p.record(); err != nil || filled(p.fields) == 0 {
		return err
	}
	if !h.fits(p.fields) {
		if len(p.fields[0]) > 0 && p.fields[0][0] == '#' && filled(p.fields) < len(h.names) {
			return nil // a comment
		}
		return p.misfit()
	}
	p.setAttributes()
	if h.kind == boxes {
		return p.boxRow(line)
	}
	if err := p.shape(); err != nil {
		return err
	}
	p.rows.EndFeature(line)
	return nil
}

func (p *parser) misfit() error {
	columns := len(p.reader.header.names)
	if len(p.fields) < columns {
		return input.Malformed("the row has %d of the header's %d cells: it is cut off, or no part of the table", len(p.fields), columns)
	}
	return input.Malformed("the row has %d cells, but the header names %d: a cell that holds a %q needs quotes",
		filled(p.fields), columns, string(p.delimiter))
}

func (p *parser) lacksGeometry() bool {
	return !slices.ContainsFunc(p.reader.header.columns, func(field int) bool { return !isMissing(p.fields[field]) })
}

func (p *parser) shape() error {
	h := p.reader.header
	if p.lacksGeometry() {
		return nil
	}
	if h.kind == wellKnownText {
		srid, err := wellknown.ReadText(p.fields[h.columns[0]], p.rows, p.reader.options.Limits.Nesting)
		return cmp.Or(err, p.srid.Merge(srid))
	}
	if err := p.coordinates(); err != nil {
		return err
	}
	defer p.rows.EndPoint()
	return p.rows.AddPoint(p.box[0], p.box[1])
}

func (p *parser) boxRow(line int) error {
	h := p.reader.header
	if len(h.dimensions) == 0 && p.lacksGeometry() {
		p.boxless = append(p.boxless, p.rows.Len())
		p.endBox(line)
		return nil
	}
	if err := p.coordinates(); err != nil {
		return err
	}
	for low := p.reversedAxis(); low >= 0; low = p.reversedAxis() {
		high := low + len(p.box)/2
		if !h.corners {
			return input.Malformed("%s (%s) is greater than %s (%s)",
				h.names[h.columns[low]], p.fields[h.columns[low]], h.names[h.columns[high]], p.fields[h.columns[high]])
		}
		p.box[low], p.box[high] = p.box[high], p.box[low]
	}
	p.endBox(line)
	return nil
}

// coordinates reads the geometry's columns into box.
func (p *parser) coordinates() (err error) {
	h := p.reader.header
	for slot, field := range h.columns {
		if p.reader.dates[slot] {
			p.box[slot], err = seconds(p.fields[field])
		} else {
			p.box[slot], err = p.reader.style.number(p.fields[field])
		}
		if err != nil {
			return input.From(err).At("column %q", h.names[field])
		}
	}
	return nil
}

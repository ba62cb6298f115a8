// Package csv reads a table of boxes, of well-known text, of points, or with no geometry, as
// spreadsheets and scripts save it.
package csv

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/hugepage"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Recognize reports whether decoded text that starts with head is a table: it has a header that
// names geometry, or rows of one width.
func Recognize(head []byte) bool {
	h := findHeader(head)
	const bytesForEachNUL = 32 // a few may pad text; many mean a binary file
	if h == nil || bytes.Count(head, []byte{0})*bytesForEachNUL > len(head) || bytes.ContainsFunc(firstLine(head), isControl) {
		return false
	}
	switch {
	case h.kind != noGeometry || h.problem != nil:
		return true
	case len(h.names) == 1:
		return h.titles == 0 && len(h.sample) > 0 && !strings.ContainsAny(h.names[0], " <>=:#")
	}
	return h.fit >= 0.5 && len(h.sample) >= h.titles
}

func isControl(char rune) bool { return char < ' ' && char != '\t' }

// Read reads decoded text as one table, and returns it with its warnings.
func Read(ctx context.Context, text io.Reader, options maptable.Options) (*layout.Table, []string, error) {
	return read(ctx, text, maptable.BlockSize, options)
}

type reader struct {
	options    maptable.Options
	header     *header
	style      style
	attributes []int           // the fields that become columns
	kinds      []maptable.Kind // of each field
	dates      []bool          // for each of the header's columns, whether it holds dates
	slots      []int           // for each field its place in a box, or -1; nil if plainBox would not do

	table     maptable.Builder
	bytesRead int64
	boxes     []float64
	lines     []int32
	boxless   []int
	srid      maptable.SRID
}

func read(ctx context.Context, text io.Reader, blockSize int, options maptable.Options) (*layout.Table, []string, error) {
	r := &reader{options: options}
	stream := maptable.NewStream(r.table.Guard(text, options), blockSize)
	if _, err := stream.Next(nil, func(text []byte) int { return r.cutHeader(text, stream.Ended()) }); err != nil {
		return nil, nil, err
	}
	if r.header == nil {
		return nil, nil, input.Malformed("the table has no header")
	}
	if err := r.header.check(); err != nil {
		return nil, nil, err
	}
	r.plan()
	cutter := splitter{delimiter: r.header.delimiter}
	if err := stream.ParseAll(ctx, options.Jobs, cutter.wholeRecords, func() bool { return true }, r.newWorker); err != nil {
		return nil, nil, err
	}
	return r.finish()
}

// cutHeader takes the header and what is above it, once a few whole rows below it can be seen.
func (r *reader) cutHeader(text []byte, ended bool) int {
	const enoughRows, enoughBytes = 3, 16 << 20
	size := len(text)
	if !ended {
		text = text[:bytes.LastIndexByte(text, '\n')+1]
	}
	r.header = findHeader(text)
	switch {
	case (r.header == nil || len(r.header.sample) < enoughRows) && size < enoughBytes && !ended:
		return -1
	case r.header == nil:
		return 0
	}
	return r.header.end
}

// plan decides, from the header and the first rows, how each field is read.
func (r *reader) plan() {
	h := r.header
	r.kinds = declaredKinds(r.options.ColumnTypes, len(h.names))
	r.style.semicolons = h.delimiter == ';'
	axes := len(h.columns) / 2
	for slot, field := range h.columns {
		_, err := seconds(firstValue(h.sample, field))
		r.dates = append(r.dates, h.kind == boxes && slot%axes >= 2 && err == nil)
		r.learnField(field)
	}
	if !r.style.point && !r.style.comma && r.style.semicolons {
		for field := range h.names {
			r.learnField(field)
		}
	}
	for field := range h.names {
		slot := slices.Index(h.columns, field)
		if slot < 0 || h.kind == points || h.kind == boxes && slot%axes >= 2 {
			r.attributes = append(r.attributes, field)
		}
		if h.kind == boxes && !r.style.comma && !slices.Contains(r.dates, true) {
			r.slots = append(r.slots, slot)
		}
	}
}

func (r *reader) learnField(field int) {
	var values []string
	for _, row := range r.header.sample {
		if r.header.fits(row.fields) {
			values = append(values, string(row.fields[field]))
		}
	}
	r.style.learnColumn(values)
}

func (r *reader) addColumns(rows *maptable.Rows) {
	for _, field := range r.attributes {
		rows.Column(r.header.names[field])
	}
}

func (r *reader) newWorker() maptable.Worker {
	return &parser{
		splitter: splitter{delimiter: r.header.delimiter},
		reader:   r,
		rows:     maptable.NewRows(r.options),
		box:      make([]float64, len(r.header.columns)),
	}
}

// Commit adds the block's rows to the table.
func (p *parser) Commit() error {
	r := p.reader
	if p.err != nil {
		return p.err
	}
	for _, row := range p.boxless {
		r.boxless = append(r.boxless, r.table.Len()+row)
	}
	r.bytesRead += int64(len(p.text))
	scale := float64(r.options.Size) / float64(max(r.bytesRead, 1))
	r.boxes = appendExpecting(r.boxes, p.boxes, scale)
	r.lines = appendExpecting(r.lines, p.lines, scale)
	r.table.Take(p.rows)
	return r.srid.Merge(int(p.srid))
}

// appendExpecting appends. If it must grow, it makes room for scale times as many items as it
// has, and some more: a large array is then written once, and what is not used is never touched.
func appendExpecting[T any](items, added []T, scale float64) []T {
	if size := len(items) + len(added); size > cap(items) {
		if scale < 1 { // the file's size is unknown
			scale = 2
		}
		const mostAhead = 1 << 28
		ahead := min(int(float64(size)*(1.25*scale-1)), max(size, mostAhead))
		items = append(hugepage.Make[T](size + ahead)[:0], items...)
	}
	return append(items, added...)
}

func (r *reader) finish() (*layout.Table, []string, error) {
	h := r.header
	empty := maptable.NewRows(r.options) // a table without rows still has its columns
	r.addColumns(empty)
	r.table.Take(empty)
	table, warnings, err := r.table.Table(r.options.Limits)
	if err != nil {
		return nil, nil, err
	}
	if h.titles > 0 {
		warnings = append(warnings, fmt.Sprintf("line %d was taken for the header, and the text above it for a title", h.line))
	}
	warnings = append(warnings, r.settleTypes(table.Columns)...)
	if table.CRS.Degrees = h.degrees; r.srid != 0 {
		table.CRS = r.srid.CRS()
	}
	if h.kind == boxes {
		r.setBoxes(table)
	}
	return table, warnings, nil
}

func (r *reader) setBoxes(table *layout.Table) {
	table.Boxes, table.BoxLines, table.Dimensions = r.boxes, r.lines, r.header.dimensions
	if r.boxes == nil {
		table.Boxes = []float64{}
	}
	if len(r.boxless) == 0 {
		return
	}
	// Only features can lack geometry.
	features := make([]layout.Feature, table.Len())
	for row := range features {
		features[row] = table.Feature(row)
	}
	for _, row := range r.boxless {
		features[row] = layout.Feature{Line: features[row].Line}
	}
	table.Features, table.Boxes, table.BoxLines = features, nil, nil
}

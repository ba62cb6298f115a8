// Package geojson reads GeoJSON: one object, a sequence of them, or an array of them.
//
// The text is never held whole. It is cut between features, by counting braces, into blocks
// that are parsed side by side.
package geojson

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// Recognize reports whether decoded text that starts with head is JSON, or meant to be.
func Recognize(head []byte) bool {
	for bytes.HasPrefix(head, []byte("//")) || bytes.HasPrefix(head, []byte("```")) {
		_, head, _ = bytes.Cut(head, []byte{'\n'})
	}
	s := scanner{text: head}
	if s.skipSeparators(); s.word("[") {
		return s.peek() == '{' || s.peek() == '[' || s.peek() == ']'
	}
	return s.peek() == '{'
}

// Read reads decoded text as one table, and returns it with its warnings.
func Read(ctx context.Context, text io.Reader, options maptable.Options) (*layout.Table, []string, error) {
	return read(ctx, text, maptable.BlockSize, options)
}

type reader struct {
	stream  *maptable.Stream
	options maptable.Options
	table   maptable.Builder
	inArray bool     // the stream is within the array of features
	named   sync.Map // from the name in a crs member to its layout.CRS

	name          string
	system        *layout.CRS
	beyondDegrees bool
	hasIDMember   bool
}

func read(ctx context.Context, text io.Reader, blockSize int, options maptable.Options) (*layout.Table, []string, error) {
	r := &reader{options: options}
	r.stream = maptable.NewStream(r.table.Guard(text, options), blockSize)
	if wanted := options.Attributes; wanted != nil {
		r.options.Attributes = func(name string) bool { return wanted(name) || name == idMemberColumn && wanted("id") }
	}
	head, err := r.stream.Next(nil, r.cutHead)
	if err == nil && r.inArray {
		err = r.readArray(ctx, head)
	} else if err == nil {
		err = r.parseAlone(head)
	}
	if err == nil {
		err = r.stream.ParseAll(ctx, r.options.Jobs, r.cutObjects, func() bool { return true }, r.newWorker)
	}
	if err != nil {
		return nil, nil, err
	}
	return r.finish()
}

func (r *reader) newParser() *parser {
	return &parser{scanner: scanner{maxNesting: r.options.Limits.Nesting}, reader: r, rows: maptable.NewRows(r.options)}
}

func (r *reader) newWorker() maptable.Worker { return r.newParser() }

func (r *reader) parseAlone(block maptable.Block) error {
	p := r.newParser()
	p.Parse(block)
	return p.Commit()
}

// cutHead takes the text before the first feature of a collection, or nothing if there is none.
func (r *reader) cutHead(text []byte) int {
	s := scanner{text: text, maxNesting: r.options.Limits.Nesting}
	if r.inArray = s.toFeatures(); r.inArray {
		return s.at
	}
	if s.err != nil && !s.failedMidway() && len(text) < longRecord {
		return -1
	}
	return 0
}

// longRecord is the size from which an unfinished record is checked before more is read, so
// that a missing brace does not draw the rest of the file into memory.
const longRecord = 16 << 20

func (r *reader) cutObjects(text []byte) int {
	size, closed := wholeObjects(text)
	switch {
	case closed && r.inArray:
		r.inArray = false
		return size
	case closed:
		return size + 1
	case size > 0:
		return size
	case len(text) >= longRecord:
		p := r.newParser()
		if p.Parse(maptable.Block{Text: text}); p.err == nil || p.failedMidway() {
			return len(text)
		}
	}
	return -1
}

// readArray reads the features that follow head, and then the object around them.
func (r *reader) readArray(ctx context.Context, head maptable.Block) error {
	if err := r.stream.ParseAll(ctx, r.options.Jobs, r.cutObjects, func() bool { return r.inArray }, r.newWorker); err != nil {
		return err
	}
	bare := bytes.IndexByte(head.Text, '{') < 0
	tail, err := r.stream.Next(nil, func(text []byte) int {
		if bare {
			return min(1, len(text))
		}
		return r.cutTail(head.Text, text)
	})
	switch {
	case err != nil:
		return err
	case r.inArray:
		return input.Malformed("the file ends within its list of features: it is cut off").AtLine(tail.Line).At("feature %d", r.table.Len())
	case bare:
		return nil
	}
	// Parsed together, the two parts are a collection without features.
	p := r.newParser()
	p.Parse(maptable.Block{Text: slices.Concat(head.Text, tail.Text), Line: tail.Line - bytes.Count(head.Text, []byte{'\n'})})
	if p.rows.Len() > 0 && r.table.Len() > 0 {
		return input.Malformed(`an object has "features" but is no FeatureCollection`).AtLine(head.Line)
	}
	return p.Commit()
}

// cutTail takes the rest of the object that head starts.
func (r *reader) cutTail(head, text []byte) int {
	s := scanner{text: slices.Concat(head, text), maxNesting: r.options.Limits.Nesting}
	s.skipSeparators()
	if s.value(); s.err != nil && !s.failedMidway() {
		return -1
	}
	return s.at - len(head)
}

func (r *reader) systemNamed(name string) layout.CRS {
	known, ok := r.named.Load(name)
	if !ok {
		known, _ = r.named.LoadOrStore(name, crs.Parse(name))
	}
	system, _ := known.(layout.CRS)
	return system
}

// Commit adds the block's rows to the table.
func (p *parser) Commit() error {
	r := p.reader
	if p.err != nil {
		line := p.block.Line + bytes.Count(p.text[:p.errAt], []byte{'\n'})
		return input.From(p.err).AtLine(line).At("feature %d", r.table.Len()+p.rows.Len())
	}
	for _, system := range p.systems {
		if r.system == nil || *r.system == (layout.CRS{}) {
			r.system = &system
		} else if crs.Differ(*r.system, system) {
			return input.Malformed("the file mixes the coordinate systems %s and %s", crs.Describe(*r.system), crs.Describe(system))
		}
	}
	r.name = cmp.Or(r.name, p.name)
	r.beyondDegrees = r.beyondDegrees || p.beyondDegrees
	r.hasIDMember = r.hasIDMember || p.hasIDMember
	r.table.Take(p.rows)
	return nil
}

func (r *reader) finish() (*layout.Table, []string, error) {
	table, warnings, err := r.table.Table(r.options.Limits)
	if err != nil {
		return nil, nil, err
	}
	table.Name = r.name
	if r.system != nil {
		table.CRS = *r.system
	} else {
		table.CRS = layout.CRS{Degrees: !r.beyondDegrees, Planar: r.beyondDegrees}
	}
	position := func(name string) int {
		return slices.IndexFunc(table.Columns, func(c layout.Column) bool { return c.Name == name })
	}
	if r.hasIDMember && position("id") < 0 {
		table.Columns[position(idMemberColumn)].Name = "id"
	}
	return table, warnings, nil
}

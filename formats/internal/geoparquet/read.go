// Package geoparquet reads GeoParquet 1.0 to 2.0, and Parquet's own types for geometry.
//
// It takes the format's structures from parquet-go, but decodes the pages itself. The library's
// reader takes whatever memory a page claims, and would make the binary half as large again.
package geoparquet

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"
	"sync/atomic"

	"github.com/parquet-go/parquet-go/format"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/layout"
)

const magic, encryptedMagic = "PAR1", "PARE"

// Is reports whether content that starts with head is Parquet. What follows the magic is binary.
func Is(head []byte) bool {
	return len(head) > 8 && (string(head[:4]) == magic || string(head[:4]) == encryptedMagic) &&
		bytes.ContainsFunc(head[4:], func(char rune) bool { return char < '\t' || char == 0x15 })
}

type reader struct {
	data     []byte
	options  maptable.Options
	footer   format.FileMetaData
	root     *field
	leaves   int
	geometry geometryColumn
	limit    int64
	spent    atomic.Int64
}

// Read returns the rows as one table without a name, and its warnings.
func Read(ctx context.Context, data []byte, options maptable.Options) (*layout.Table, []string, error) {
	r := &reader{data: data, options: options, limit: input.MaxUnpacked(options.Limits, int64(len(data)))}
	if options.Packed != nil {
		r.limit = input.MaxUnpacked(options.Limits, options.Packed())
	}
	if err := r.readFooter(); err != nil {
		return nil, nil, err
	}
	groups, firstRows := r.footer.RowGroups, []int{0}
	for i, group := range groups {
		firstRows = append(firstRows, firstRows[i]+int(group.NumRows))
	}
	parts := make([]*maptable.Rows, len(groups))
	err := pool.Run(ctx, options.Jobs, len(groups), func(_, i int) error {
		parts[i] = maptable.NewRows(options)
		return r.readGroup(ctx, &groups[i], firstRows[i], parts[i])
	})
	if err != nil {
		return nil, nil, err
	}
	var builder maptable.Builder
	empty := maptable.NewRows(options) // a table without rows still has its columns
	r.wantedAttributes(empty)
	for _, rows := range append(parts, empty) {
		builder.Take(rows)
	}
	table, warnings, err := builder.Table(options.Limits)
	if err != nil {
		return nil, nil, err
	}
	table.CRS = r.geometry.system
	return table, append(warnings, r.geometry.warnings...), nil
}

// spend counts memory against the limit on unpacked content, before it is taken.
func (r *reader) spend(size int64) error {
	if size < 0 {
		return damaged("a size is negative")
	}
	if size > r.limit || r.spent.Add(size) > r.limit {
		return input.TooLarge(r.limit)
	}
	return nil
}

func damaged(cause string, args ...any) *input.Error {
	return input.Malformed("the Parquet file is damaged: "+cause, args...)
}

func (r *reader) readFooter() error {
	end := len(r.data) - 8
	switch {
	case bytes.HasSuffix(r.data, []byte(encryptedMagic)):
		return input.Errorf(input.ErrUnsupported, "the Parquet file is encrypted")
	case end < len(magic) || !bytes.HasSuffix(r.data, []byte(magic)):
		return input.Malformed("the Parquet file is cut off: its footer is missing")
	}
	size := int64(binary.LittleEndian.Uint32(r.data[end:]))
	if size > int64(end) {
		return damaged("its footer is larger than the file")
	}
	if _, err := unmarshal(r.data[end-int(size):end], &r.footer); err != nil {
		return damaged("its footer cannot be read (%v)", err)
	}
	if err := r.readSchema(); err != nil {
		return err
	}
	rows := int64(0)
	for _, group := range r.footer.RowGroups {
		if rows += group.NumRows; group.NumRows < 0 || rows < 0 || rows > math.MaxInt32 || len(group.Columns) != r.leaves {
			return damaged("a row group claims %d rows in %d columns", group.NumRows, len(group.Columns))
		}
	}
	if rows != r.footer.NumRows {
		return damaged("it promises %d rows, and its row groups have %d", r.footer.NumRows, rows)
	}
	const rowSize = 64
	return cmp.Or(r.spend(rows*rowSize), r.findGeometry())
}

type attribute struct {
	*field
	column int
}

// wantedAttributes adds all columns to rows, and returns those to be read.
func (r *reader) wantedAttributes(rows *maptable.Rows) (wanted []attribute) {
	for _, f := range r.root.children {
		if f == r.geometry.field || f.Name == r.geometry.boxes {
			continue
		}
		if column := rows.Column(f.Name); rows.Wanted(column) {
			wanted = append(wanted, attribute{f, column})
		}
	}
	return wanted
}

func (r *reader) readGroup(ctx context.Context, group *format.RowGroup, firstRow int, rows *maptable.Rows) error {
	attributes := r.wantedAttributes(rows)
	if group.NumRows == 0 {
		return nil
	}
	chunks := make(chunks, r.leaves)
	for _, a := range append(attributes, attribute{field: r.geometry.field}) {
		for _, leaf := range a.leaves {
			err := cmp.Or(ctx.Err(), r.load(&chunks[leaf.position], leaf, &group.Columns[leaf.position], group.NumRows))
			if err != nil {
				return input.From(err).At("column %.80q, from feature %d on", a.Name, firstRow)
			}
		}
	}
	for row := range int(group.NumRows) {
		for _, a := range attributes {
			rows.SetValue(a.column, chunks.value(a.field))
		}
		err := r.readGeometry(chunks, rows)
		if err == nil && slices.ContainsFunc(chunks, func(c chunk) bool { return c.overrun }) {
			err = damaged("the parts of a nested column do not fit together")
		}
		if err != nil {
			return input.From(err).At("feature %d", firstRow+row)
		}
		rows.EndFeature(0)
	}
	return nil
}

// Package shapefile reads an Esri Shapefile with its index, attributes, code page and coordinate system.
package shapefile

import (
	"bytes"
	"context"
	"encoding/binary"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const (
	headerSize       = 100 // of the .shp and of the .shx
	recordHeaderSize = 8   // also the size of an entry of the .shx
)

// Files are the contents of a Shapefile's parts. Any but Shapes may be nil.
type Files struct {
	Shapes, Index, Attributes, CodePage []byte // .shp, .shx, .dbf and .cpg
}

// Is reports whether content that starts with head is a .shp or a .shx.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("\x00\x00\x27\x0a")) }

// Read returns the features as one table, without a name or a coordinate system, and its warnings.
func Read(ctx context.Context, files Files, options maptable.Options) (*layout.Table, []string, error) {
	records, err := findRecords(files)
	if err != nil {
		return nil, nil, err
	}
	rows := maptable.NewRows(options)
	attributes, err := openAttributes(files, len(records), rows, options.Encoding)
	if err != nil {
		return nil, nil, err
	}
	shapes := shapeReader{rows: rows, maxVertices: options.Limits.Vertices}
	for i, record := range records {
		if attributes.deleted(i) {
			rows.Note("the .dbf marks it as deleted, so it has no geometry")
		} else if err := shapes.read(ctx, record); err != nil {
			return nil, nil, input.From(err).At("feature %d", i)
		} else {
			attributes.read(i)
		}
		rows.EndFeature(0)
	}
	if attributes.err != nil {
		return nil, nil, attributes.err
	}
	return rows.Table()
}

// words reads a big-endian count of 16-bit words, as bytes.
func words(data []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(data)) }

// findRecords returns the content of each record. It goes by the index if there is one: an
// editor may have left old records in the .shp.
func findRecords(files Files) (records [][]byte, err error) {
	shapes, index := files.Shapes, files.Index
	if len(shapes) < headerSize || !Is(shapes) {
		return nil, input.Malformed("the Shapefile's header is cut off or damaged")
	}
	if len(shapes) > headerSize+4 && words(shapes[headerSize:]) == headerSize && (index == nil || bytes.Equal(shapes, index)) {
		return nil, input.Errorf(input.ErrUnsupported, "this is a Shapefile's index (.shx): give the .shp")
	}
	if index != nil && (len(index) < headerSize || !Is(index) || words(index[24:]) > int64(len(index))) {
		return nil, input.Malformed("the .shx is cut off or damaged; without it, the .shp is read in order")
	}
	end := words(shapes[24:])
	if end < headerSize { // the writer never came back to its header
		end = int64(len(shapes))
	}
	for at, entry := int64(headerSize), headerSize; ; entry += recordHeaderSize {
		if index == nil && at >= max(end, int64(len(shapes))) || index != nil && entry+recordHeaderSize > len(index) {
			return records, checkOverlap(records, shapes)
		}
		if index != nil {
			at = words(index[entry:])
		}
		start := at + recordHeaderSize
		if at < headerSize || start > int64(len(shapes)) || start+words(shapes[at+4:]) > int64(len(shapes)) {
			return nil, input.Malformed("its record at byte %d does not fit in the %d bytes of the .shp: the file is cut off or damaged",
				at, len(shapes)).At("feature %d", len(records))
		}
		at = start + words(shapes[at+4:])
		records = append(records, shapes[start:at])
	}
}

// checkOverlap refuses an index that lists the same bytes again and again.
func checkOverlap(records [][]byte, shapes []byte) error {
	size := 0
	for _, record := range records {
		size += len(record)
	}
	if size > len(shapes) {
		return input.Malformed("the .shx lists more data than the .shp holds")
	}
	return nil
}

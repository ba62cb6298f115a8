package shapefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
)

const (
	descriptorSize = 32 // of a .dbf's header, and of each field's description
	padding        = " \x00"
)

// attributes reads the records of a .dbf. The zero value stands for a missing one.
type attributes struct {
	rows       *maptable.Rows
	records    []byte
	recordSize int
	fields     []field
	decoder    *encoding.Decoder // nil for UTF-8, or if the encoding is unknown
	unknown    string            // the file's name for an encoding that cannot be decoded
	err        error             // from the first text that needed that encoding
}

type field struct {
	column, start, end int
	kind               byte
}

// IsAttributes reports whether content that starts with head is a .dbf.
func IsAttributes(head []byte) bool {
	if len(head) < 2*descriptorSize || head[0] != 3 {
		return false
	}
	size := int(binary.LittleEndian.Uint16(head[8:]))
	return size%descriptorSize == 1 && size <= len(head) && head[size-1] == '\r'
}

func openAttributes(files Files, shapes int, rows *maptable.Rows, encodingName string) (*attributes, error) {
	data := files.Attributes
	if data == nil {
		return &attributes{}, nil
	}
	if len(data) < descriptorSize {
		return nil, input.Malformed("the .dbf's header is cut off")
	}
	records, start := count(data[4:]), int(binary.LittleEndian.Uint16(data[8:]))
	a := &attributes{rows: rows, recordSize: int(binary.LittleEndian.Uint16(data[10:]))}
	switch held := int64((len(data) - start) / max(a.recordSize, 1)); {
	case start < descriptorSize || start > len(data) || a.recordSize == 0:
		return nil, input.Malformed("the .dbf's header is cut off or damaged")
	case records != int64(shapes):
		return nil, input.Malformed("the .shp has %d records and the .dbf has %d: one is damaged, or they do not belong together", shapes, records)
	case records > held:
		return nil, input.Malformed("the .dbf is cut off").At("feature %d", held)
	}
	a.records = data[start:]
	if encodingName == "" {
		encodingName = codePage(files.CodePage, data[29])
	}
	chosen, err := textfile.Lookup(encodingName)
	if err != nil {
		a.unknown = maptable.Excerpt([]byte(encodingName))
	}
	if chosen != nil {
		a.decoder = chosen.NewDecoder()
	}
	return a, a.readFields(data[descriptorSize:start])
}

func (a *attributes) readFields(descriptors []byte) error {
	const nameSize, kindAt, sizeAt = 11, 11, 16
	end := 1 // after the mark of a deleted record
	for ; len(descriptors) >= descriptorSize && descriptors[0] != '\r'; descriptors = descriptors[descriptorSize:] {
		written, _, _ := bytes.Cut(descriptors[:nameSize], []byte{0})
		name := string(a.decode(bytes.TrimSpace(written)))
		for a.rows.Column(name) < len(a.fields) { // names cut to ten letters may repeat
			name = fmt.Sprintf("%s_%d", name, len(a.fields)+1)
		}
		start := end
		if end += int(descriptors[sizeAt]); end > a.recordSize {
			return input.Malformed("the .dbf's fields are longer than its records")
		}
		a.fields = append(a.fields, field{len(a.fields), start, end, descriptors[kindAt]})
	}
	return nil
}

func (a *attributes) deleted(record int) bool {
	return a.records != nil && a.records[record*a.recordSize] == '*'
}

func (a *attributes) read(record int) {
	data := a.records[record*a.recordSize:]
	for _, f := range a.fields {
		if !a.rows.Wanted(f.column) {
			continue
		}
		value, kind := bytes.Trim(data[f.start:f.end], padding), maptable.Text
		switch f.kind {
		case 'N', 'F':
			value, kind = plainNumber(value), maptable.Untyped
		case 'L':
			value, kind = truth(value), maptable.Literal
		case 'D':
			value = isoDate(value)
		}
		a.rows.Set(f.column, a.decode(value), kind)
	}
}

// plainNumber drops the digits that only fill the field's decimals, as in 68.524900000000002.
// A whole number keeps all of its own. Asterisks stand for no value.
func plainNumber(value []byte) []byte {
	whole, fraction, _ := bytes.Cut(value, []byte{'.'})
	if len(whole) > 0 && len(bytes.Trim(fraction, "0")) == 0 {
		return bytes.Trim(whole, "*")
	}
	if number, ok := decimal.Whole(value); ok {
		return decimal.Append(nil, number)
	}
	return value
}

func truth(value []byte) []byte {
	switch {
	case bytes.ContainsAny(value, "TtYy"):
		return []byte("true")
	case bytes.ContainsAny(value, "FfNn"):
		return []byte("false")
	}
	return nil
}

func isoDate(value []byte) []byte {
	switch {
	case string(value) == "00000000":
		return nil
	case len(value) == len("YYYYMMDD"):
		return fmt.Appendf(nil, "%s-%s-%s", value[:4], value[4:6], value[6:])
	}
	return value
}

func (a *attributes) decode(value []byte) []byte {
	decoder := a.decoder
	if !slices.ContainsFunc(value, func(char byte) bool { return char >= utf8.RuneSelf }) || decoder == nil && utf8.Valid(value) {
		return value
	}
	if a.unknown != "" {
		a.err = input.Errorf(input.ErrUnsupported,
			"the .cpg or the .dbf names the unknown encoding %q: name the right one with --encoding", a.unknown)
		return value
	}
	if decoder == nil {
		decoder = charmap.Windows1252.NewDecoder()
		a.rows.Note("text in the .dbf is not UTF-8 and was read as Windows-1252; if that is wrong, name its encoding with --encoding")
	}
	decoded, _ := decoder.Bytes(value) // what it cannot decode becomes U+FFFD
	return decoded
}

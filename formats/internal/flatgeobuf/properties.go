package flatgeobuf

import (
	"encoding/binary"
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// The types of column.
const (
	int8Type = iota
	uint8Type
	boolType
	int16Type
	uint16Type
	int32Type
	uint32Type
	int64Type
	uint64Type
	floatType
	doubleType
	stringType
	jsonType
	dateTimeType
	binaryType
)

type column struct {
	number int // in the rows
	kind   byte
}

func (r *reader) readColumns(t table, field int) (columns []column, err error) {
	const columnName, columnType = 0, 1
	taken := map[int]bool{}
	err = t.each(field, func(c table) error {
		name, kind := c.text(columnName), c.GetByteSlot(slot(columnType), 0)
		if kind > binaryType {
			return input.Malformed("the column %.80q has the unknown type %d", name, kind)
		}
		number := r.rows.Column(name)
		if taken[number] {
			return input.Malformed("two columns are named %.80q", name)
		}
		columns, taken[number] = append(columns, column{number, kind}), true
		return r.spend(len(name) + 1)
	})
	return columns, err
}

// properties reads pairs of a column's position and a value.
func (r *reader) properties(data []byte, columns []column) error {
	sizes := [...]int{1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8}
	for len(data) > 1 { // some writers leave a byte of padding
		position := int(binary.LittleEndian.Uint16(data))
		if data = data[2:len(data):len(data)]; position >= len(columns) {
			return input.Malformed("a property is of column %d, and there are %d", position, len(columns))
		}
		var size int
		c := columns[position]
		if c.kind < stringType {
			size = sizes[c.kind]
		} else {
			size, data = int(binary.LittleEndian.Uint32(data)), data[4:]
		}
		if value := data[:size]; r.rows.Wanted(c.number) {
			r.rows.SetValue(c.number, valueOf(c.kind, value))
		}
		data = data[size:]
	}
	return nil
}

func valueOf(kind byte, data []byte) any {
	var padded [8]byte
	copy(padded[:], data)
	bits := binary.LittleEndian.Uint64(padded[:])
	switch kind {
	case boolType:
		return bits != 0
	case int8Type, int16Type, int32Type, int64Type:
		unused := 64 - 8*len(data)
		return int64(bits) << unused >> unused
	case floatType:
		return math.Float32frombits(uint32(bits))
	case doubleType:
		return math.Float64frombits(bits)
	case stringType, dateTimeType:
		return string(data)
	case jsonType:
		return maptable.JSON(data)
	case binaryType:
		return data
	}
	return bits
}

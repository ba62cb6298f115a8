package flatgeobuf

import (
	"runtime"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// table is a FlatBuffers table, whose fields go by their position in the format's schema.
// A bad offset makes its methods panic, so they are called under decode.
type table struct{ flatbuffers.Table }

// decode gives read the root table of a buffer.
func decode(buffer []byte, read func(root table) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if _, outOfRange := cause.(runtime.Error); !outOfRange {
				panic(cause)
			}
			err = damaged()
		}
	}()
	buffer = buffer[:len(buffer):len(buffer)]
	return read(table{flatbuffers.Table{Bytes: buffer, Pos: flatbuffers.GetUOffsetT(buffer)}})
}

func damaged() error {
	return input.Malformed("it is damaged: an offset or a length points outside it")
}

func slot(field int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*field) }

func (t *table) at(position flatbuffers.UOffsetT) table {
	return table{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(position)}}
}

func (t *table) child(field int) (child table, found bool) {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return child, false
	}
	return t.at(t.Pos + offset), true
}

// vector returns the bytes of a vector or a string, and where they start.
func (t *table) vector(field, itemSize int) ([]byte, flatbuffers.UOffsetT) {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return nil, 0
	}
	start := t.Vector(offset)
	return t.Bytes[start:][:t.VectorLen(offset)*itemSize], start
}

func (t *table) text(field int) string {
	text, _ := t.vector(field, 1)
	return string(text)
}

// each visits a vector of tables.
func (t *table) each(field int, visit func(table) error) error {
	offsets, start := t.vector(field, flatbuffers.SizeUOffsetT)
	for at := 0; at < len(offsets); at += flatbuffers.SizeUOffsetT {
		if err := visit(t.at(start + flatbuffers.UOffsetT(at))); err != nil {
			return err
		}
	}
	return nil
}

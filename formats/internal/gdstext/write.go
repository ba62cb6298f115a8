package gdstext

import (
	"encoding/binary"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/formats/internal/library"
)

// Write writes GDS text in KLayout's spelling, with a point on each line.
func Write(w io.Writer, plan *library.Plan) error {
	var line []byte
	return gds.Emit(plan, func(r gds.Record) error {
		line = append(appendValues(append(line[:0], r.Type.String()...), r), '\n')
		if r.Type == gds.Units || r.Type == gds.EndStr {
			line = append(line, '\n')
		}
		_, err := w.Write(line)
		return err
	})
}

// spell quotes a text only where it must, since KLayout takes the quotes for part of it.
func spell(text string) string {
	bare, _ := cutText(text)
	if text != "" && bare == text && utf8.ValidString(text) && !strings.ContainsFunc(text, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return text
	}
	return strconv.Quote(text)
}

func appendValues(line []byte, r gds.Record) []byte {
	if r.Type.Coding() == gds.ASCII {
		return append(append(line, ' '), spell(string(r.Data))...)
	}
	for data, i := r.Data, 0; len(data) > 0; i++ {
		switch {
		case r.Type != gds.XY || i == 0:
			line = append(line, ' ')
		case i%2 == 1:
			line = append(line, ": "...)
		default:
			line = append(line, '\n')
		}
		switch r.Type.Coding() {
		case gds.Real:
			line, data = strconv.AppendFloat(line, gds.DecodeReal(data), 'g', -1, 64), data[8:]
		case gds.Int32:
			line, data = strconv.AppendInt(line, int64(int32(binary.BigEndian.Uint32(data))), 10), data[4:]
		default:
			line, data = strconv.AppendInt(line, int64(int16(binary.BigEndian.Uint16(data))), 10), data[2:]
		}
	}
	return line
}

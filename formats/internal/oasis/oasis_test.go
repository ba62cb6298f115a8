package oasis_test

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"math"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

type (
	signed int    // is coded with its sign
	raw    string // is already coded
)

// code spells values: an int as an unsigned integer, a string with its length, a float64 as a real.
func code(values ...any) raw {
	var data []byte
	for _, value := range values {
		switch v := value.(type) {
		case int:
			data = binary.AppendUvarint(data, uint64(v))
		case signed:
			data = binary.AppendUvarint(data, uint64(max(2*v, 1-2*v)&^1|v>>63&1))
		case string:
			data = append(binary.AppendUvarint(data, uint64(len(v))), v...)
		case float64:
			data = binary.LittleEndian.AppendUint64(append(data, 7), math.Float64bits(v))
		case raw:
			data = append(data, v...)
		}
	}
	return raw(data)
}

// record starts with a type and an info byte.
func record(kind, info byte, values ...any) raw { return raw([]byte{kind, info}) + code(values...) }

// start sets a unit of 1 µm, and puts the table offsets first.
const start = "%SEMI-OASIS\r\n\x01\x031.0\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"

func file(records ...any) string { return start + string(code(records...)+code(2, "", 0)) }

func inCell(records ...any) string { return file(14, "a", code(records...)) }

func compressed(content raw) raw {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestSpeed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return code(34, 0, len(content), packed.String())
}

// dot is a square of side 1 at the origin on layer 1/0, with a repetition.
func dot(repetition ...any) raw { return record(20, 0xc7, 1, 0, 1, code(repetition...)) }

// towards is a delta of the long form.
func towards(x, y int) raw { return code(max(x, -x)<<2|x>>63&2|1, signed(y)) }

func shapes() map[raw]string {
	polygon := func(list ...any) raw { return record(21, 0x23, 1, 0, code(list...)) }
	return map[raw]string{
		record(20, 0x7b, 1, 2, 3, 4, signed(-5), signed(6)):                         "rect 1/2 -5 6 -2 10",
		record(20, 0xd3, 1, 0, 3, signed(1)) + "\x10" + record(20, 0x10, signed(9)): "rect 1/0 1 0 4 3; rect 1/0 10 0 13 3",

		polygon(0, 4, signed(3), signed(1), signed(-2), signed(2)): "poly 1/0 0 0 3 0 3 1 1 1 1 3 0 3",
		polygon(1, 4, signed(3), signed(1), signed(-2), signed(2)): "poly 1/0 0 0 0 3 1 3 1 1 3 1 3 0",
		polygon(2, 3, 4<<2, 2<<2|1, 4<<2|2):                        "rect 1/0 0 0 4 2",
		polygon(3, 2, 2<<3|4, 2<<3|7):                              "poly 1/0 0 0 2 2 4 0",
		polygon(4, 2, towards(-3, 1), 5<<4|3<<1):                   "poly 1/0 0 0 -3 1 -3 -4",
		polygon(5, 2, towards(3, 1), towards(-3, 1)):               "poly 1/0 0 0 3 1 3 3",

		record(22, 0xe3, 1, 0, 2, 0b1011, signed(-1), 0, 2, signed(9), signed(5)) + record(22, 0x80, 0b0101): "path 1/0 4 0 0 9 0 9 5 extend 2 -1; path 1/0 4 0 0 9 0 9 5",
		record(27, 0x23, 1, 0, 5) + record(27, 0x20, 0):                                                      "path 1/0 10 0 0 round",
		record(19, 0x53, "t", 1, 2, signed(4)) + record(19, 0x08, signed(5)):                                 `label 1/2 4 0 "t"; label 1/2 4 5 "t"`,

		record(23, 0x63, 1, 0, 10, 4, signed(1), signed(-2)): "poly 1/0 1 4 8 4 10 0 0 0",
		record(24, 0xe3, 1, 0, 4, 10, signed(-3)):            "poly 1/0 0 0 0 10 4 10 4 3",
		record(25, 0x63, 1, 0, 10, 4, signed(3)):             "poly 1/0 0 4 10 4 7 0 0 0",
		record(26, 0xe3, 1, 0, 6, 10, 2):                     "poly 1/0 0 0 2 2 10 2 8 0",
		record(26, 0xe3, 1, 0, 13, 2, 10):                    "poly 1/0 0 2 0 8 2 10 2 0",
		record(26, 0xc3, 1, 0, 16, 3):                        "poly 1/0 0 0 0 3 3 0",
		record(26, 0xa3, 1, 0, 20, 3) + record(20, 0):        "rect 1/0 0 0 6 3; poly 1/0 0 0 3 3 6 0",
		record(26, 0xc3, 1, 0, 23, 3):                        "poly 1/0 0 3 3 6 3 0",

		dot(1, 0, 0, 5, 7):    "rect 1/0 0 0 1 1; rect 1/0 5 0 6 1; rect 1/0 0 7 1 8; rect 1/0 5 7 6 8",
		dot(2, 0, 5) + dot(0): "rect 1/0 0 0 1 1; rect 1/0 5 0 6 1; rect 1/0 0 0 1 1; rect 1/0 5 0 6 1",
		dot(3, 0, 5):          "rect 1/0 0 0 1 1; rect 1/0 0 5 1 6",
		dot(4, 1, 2, 3):       "rect 1/0 0 0 1 1; rect 1/0 2 0 3 1; rect 1/0 5 0 6 1",
		dot(5, 0, 2, 3):       "rect 1/0 0 0 1 1; rect 1/0 6 0 7 1",
		dot(6, 1, 0, 3):       "rect 1/0 0 0 1 1; rect 1/0 0 3 1 4",
		dot(7, 0, 2, 3):       "rect 1/0 0 0 1 1; rect 1/0 0 6 1 7",
		dot(8, 0, 0, towards(5, 1), towards(0, 0)): "rect 1/0 0 0 1 1; rect 1/0 5 1 6 2",
		dot(9, 0, towards(-5, 1)):                  "rect 1/0 0 0 1 1; rect 1/0 -5 1 -4 2",
		dot(10, 1, towards(5, 1), towards(1, 5)):   "rect 1/0 0 0 1 1; rect 1/0 5 1 6 2; rect 1/0 6 6 7 7",
		dot(11, 0, 2, towards(5, 1)):               "rect 1/0 0 0 1 1; rect 1/0 10 2 11 3",
		dot(1, 49998, 49998, 2, 2):                 "array REPEAT$1 0 0 50000 50000 2 0 0 2; cell REPEAT$1; rect 1/0 0 0 1 1",

		record(17, 0xbb, "b", signed(1), signed(2), 2, 1, 5) + code(14, "b"):                   "array b 1 2 3 1 5 0 0 0 rotate 90 mirror; cell b",
		record(18, 0x8e, "b", 2, 2, 4, 45, 2, 4, 0, 0) + code(14, "b"):                         "ref b 0 0 rotate 22.5 scale 0.5; cell b",
		record(28, 0x34, "p", 8, 5, 10, "x", 1.5) + "\x1d" + code(32, 1, "ext") + dot(3, 0, 2): "rect 1/0 0 0 1 1; rect 1/0 0 2 1 3",
	}
}

func TestRecords(t *testing.T) {
	for records, want := range shapes() {
		chiptest.Holds(t, inCell(records), "cell a; "+want)
		chiptest.Holds(t, inCell(compressed(records)), "cell a; "+want)
	}
}

func TestBlocksInARow(t *testing.T) {
	at := func(x signed) raw { return compressed(record(20, 0xd3, 1, 0, 1, x)) }
	chiptest.Holds(t, inCell(at(1), at(2), at(3), 0, at(4)), "cell a; rect 1/0 1 0 2 1; rect 1/0 2 0 3 1; rect 1/0 3 0 4 1; rect 1/0 4 0 5 1")
}

func namedFiles() []string {
	tables := code(4, "top", 7, 4, "leaf", 3, 5, "hello", 11, "met", 3, 1, 0)
	cells := code(13, 7, record(17, 0xc0, 3), record(17, 0x80, "leaf"), record(19, 0x63, 0, 1, 0))
	leaf := dot(2, 0, 5)
	return []string{file(tables, cells, 13, 3, leaf), file(cells, 13, 3, leaf, tables), file(cells, 14, "leaf", leaf, compressed(tables))}
}

func TestNamesBeforeOrAfterUse(t *testing.T) {
	for _, content := range namedFiles() {
		chiptest.Holds(t, content, `layer met 1/0; cell top; label met 0 0 "hello"; ref leaf 0 0; ref leaf 0 0; cell leaf; rect met 0 0 1 1; rect met 5 0 6 1`)
		for name, want := range map[string]int{"met": 1, "other": 0} {
			opts := formats.Options{Layers: func(l layout.Layer) bool { return l.Matches(name) }}
			read, err := formats.Read(t.Context(), strings.NewReader(content), "test", opts)
			if err != nil || len(read.Chip.Cells[1].Shapes) != want {
				t.Errorf("filtering by %q gave the wrong layers, or %v", name, err)
			}
		}
	}
}

func TestDamage(t *testing.T) {
	signedFile := []byte(start + string(code(14, "a", 2, "", 1)))
	signedFile = binary.LittleEndian.AppendUint32(signedFile, crc32.ChecksumIEEE(signedFile))
	chiptest.Holds(t, string(signedFile), "cell a")
	for part, content := range map[string]string{
		"checksum":                strings.Replace(string(signedFile), "a", "b", 1),
		"leaves out its layer":    inCell(dot(2, 0, 5), 14, "b", record(20, 0)),
		"outside a cell":          file(dot(2, 0, 5)),
		"type 99":                 inCell(99),
		"more than the remaining": inCell(record(21, 0x23, 1, 0, 4, 1<<40)),
		"a count of 1000000":      inCell(dot(4, 1000000)),
		"32-bit range":            inCell(record(20, 0xd3, 1, 0, 2, signed(math.MaxInt32-1))),
		"outside the 32-bit":      inCell(dot(5, 0, 1<<32, 1<<32)),
		"more than 64 bits":       inCell(raw(strings.Repeat("\xff", 10) + "\x01")),
		"cannot hold":             inCell(34, 0, 1<<40, "x"),
		"block is damaged":        inCell(34, 0, 5, "\xff\xff"),
		"of the compressed block": inCell(compressed(record(20, 0x03, 1))),
		"inside a compressed":     inCell(compressed(compressed("\x00"))),
		"are mixed":               file(3, "a", 4, "b", 1),
		"names cell number 5":     file(13, 5),
		"gives text number 5":     inCell(record(19, 0x63, 5, 1, 0)),
		`"a" is defined twice`:    inCell(13, 0, 3, "a"),
		"changes line ends":       strings.Replace(inCell(), "\r", "", 1),
	} {
		chiptest.Refused(t, content, formats.Options{}, formats.ErrMalformed, part)
	}
	whole := namedFiles()[2]
	for end := len("%SEMI-OASIS\r\n"); end < len(whole); end++ {
		chiptest.Refused(t, whole[:end], formats.Options{}, formats.ErrMalformed, "byte ")
	}
}

func TestSmallFilesCannotFillMemory(t *testing.T) {
	opts := formats.Options{Limits: formats.Limits{Bytes: 1 << 20}}
	uneven := dot(4, 998, raw(strings.Repeat("\x01", 999)))
	for _, records := range []raw{
		compressed(raw(make([]byte, 2<<20))),
		uneven + raw(strings.Repeat(string(record(20, 0x04, 0)), 1000)),
	} {
		chiptest.Refused(t, inCell(records), opts, formats.ErrLimit, "--max-bytes")
	}
	chiptest.Refused(t, inCell(dot(1, 1<<20, 1<<20, 2, 2)), opts, formats.ErrLimit, "--max-shapes")
}

func FuzzOASIS(f *testing.F) {
	for records := range shapes() {
		f.Add([]byte(inCell(records)))
	}
	for _, content := range namedFiles() {
		f.Add([]byte(content))
	}
	f.Fuzz(chiptest.Survives)
}

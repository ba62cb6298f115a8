package shapefile

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/layout"
)

func pack(order binary.ByteOrder, values ...any) (data []byte) {
	for _, value := range values {
		data, _ = binary.Append(data, order, value)
	}
	return data
}

func record(kind int32, parts ...[]layout.XY) []byte {
	starts, points := []int32{}, []layout.XY{}
	for _, part := range parts {
		starts, points = append(starts, int32(len(points))), append(points, part...)
	}
	return pack(binary.LittleEndian, kind, [4]float64{}, int32(len(parts)), int32(len(points)), starts, points)
}

func build(records ...[]byte) Files {
	var shapes, index []byte
	for i, r := range records {
		index = append(index, pack(binary.BigEndian, int32(headerSize+len(shapes))/2, int32(len(r)/2))...)
		shapes = append(shapes, pack(binary.BigEndian, int32(i+1), int32(len(r)/2), r)...)
	}
	withHeader := func(body []byte) []byte {
		return pack(binary.BigEndian, int32(9994), [5]int32{}, int32(headerSize+len(body))/2, [72]byte{}, body)
	}
	return Files{Shapes: withHeader(shapes), Index: withHeader(index)}
}

// dbase has a text, a number, a date and a truth value in records of 1+4+6+8+1 bytes.
func dbase(language byte, records ...string) []byte {
	data := pack(binary.LittleEndian, int32(3), int32(len(records)), int16(5*descriptorSize+1), int16(20), [17]byte{}, language, [2]byte{})
	for i, size := range []byte{4, 6, 8, 1} {
		data = append(data, pack(binary.LittleEndian, [11]byte{"ssdl"[i]}, "CNDL"[i], [4]byte{}, size, [15]byte{})...)
	}
	data = append(data, '\r')
	for _, r := range records {
		data = append(data, r...)
	}
	return data
}

func clockwise(low, high float64) []layout.XY {
	return []layout.XY{{X: low, Y: low}, {X: low, Y: high}, {X: high, Y: high}, {X: high, Y: low}, {X: low, Y: low}}
}

func reversed(points []layout.XY) []layout.XY {
	points = slices.Clone(points)
	slices.Reverse(points)
	return points
}

func show(files Files) string {
	return tabletest.Show(Read(context.Background(), files, tabletest.Options()))
}

func TestHolesFindTheirOutlines(t *testing.T) {
	// The hook's box holds the pond, but the hook does not.
	hook := []layout.XY{{X: 2, Y: 2}, {X: 2, Y: 7}, {X: 3, Y: 3}, {X: 7, Y: 2}, {X: 2, Y: 2}}
	land, lake, island, pond, stray := clockwise(0, 20), reversed(clockwise(10, 18)), clockwise(11, 17), reversed(clockwise(5, 6)), reversed(clockwise(30, 31))
	pool := reversed(clockwise(11, 12)) // touches its island
	rings := [][]layout.XY{pool, lake, island, hook, land, pond, stray}
	for range 2 {
		got, err := nest(t.Context(), rings)
		want := [][][]layout.XY{nil, nil, {rings[2], rings[0]}, {rings[3]}, {rings[4], rings[1], rings[5]}, nil, {rings[6]}}
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got %v, %v", got, err)
		}
		for i := range rings {
			rings[i] = reversed(rings[i])
		}
	}
}

func everyKind() Files {
	files := build(
		append(record(polygon+10, clockwise(0, 9), reversed(clockwise(1, 2))), make([]byte, 96)...),
		record(polyLine, clockwise(0, 1)[:2]),
		pack(binary.LittleEndian, int32(point+20), [3]float64{1, 2, 3}),
		pack(binary.LittleEndian, int32(multiPoint), [4]float64{}, int32(2), [4]float64{1, 2, 3, 4}),
		pack(binary.LittleEndian, int32(nullShape)),
	)
	blank := "     ******00000000?"
	files.Attributes = dbase(0, " é   1.50020240131T", blank, blank, blank, blank)
	return files
}

func TestRead(t *testing.T) {
	const empty = ` s="" s_2= d="" l=""`
	want := `polygon[[{0 0} {0 9} {9 9} {9 0}] [{1 1} {2 1} {2 2} {1 2}]] s="é" s_2=1.5 d="2024-01-31" l="true"` +
		"\nline[{0 0} {0 1}]" + empty + "\nline[{1 2}]" + empty + "\nline[{1 2}] line[{3 4}]" + empty + "\nnone" + empty
	files := everyKind()
	tabletest.Expect(t, "with an index", show(files), want)
	files.Index = nil
	tabletest.Expect(t, "without one", show(files), want)
}

func TestIndexDecidesWhichRecordsCount(t *testing.T) {
	files := build(record(polygon, clockwise(0, 1)), record(polygon, clockwise(0, 2)))
	files.Index = slices.Concat(build(nil).Index[:headerSize], files.Index[headerSize+recordHeaderSize:])
	tabletest.Expect(t, "an edited file", show(files), "polygon[[{0 0} {0 2} {2 2} {2 0}]]")
}

func TestAttributes(t *testing.T) {
	const row = " \xe9        1        F"
	for name, c := range map[string]struct {
		attributes     []byte
		codePage, want string
	}{
		"code page":      {dbase(3, row), "1251\r\n", `… s="й" s_2=1 d= l="false"`},
		"language byte":  {dbase(0xcb, row), "", `… s="ι" s_2=1 d= l="false"`},
		"Thai":           {dbase(0, row), "TIS-620", `… s="้" …`},
		"German OEM":     {dbase(0x10, row), "", `… s="Ú" …`},
		"Greek OEM":      {dbase(0x6a, row), "", `… s="ώ" …`},
		"Macintosh":      {dbase(0x96, row), "", `… s="й" …`},
		"byte in .cpg":   {dbase(0, row), "LDID/201", `… s="й" …`},
		"unknown, ASCII": {dbase(0, " e"+row[2:]), "Elvish", `… s="e" …`},
		"neither":        {dbase(0, row), "", "… s=\"é\" …\nwarning: feature 0: …--encoding"},
		"unknown":        {dbase(0, row), "Elvish", `error: …"Elvish"…--encoding`},
		"deleted":        {dbase(0, "*"+row[1:]), "", "none …\nwarning: feature 0: …deleted…"},
		"another's":      {dbase(0, row, row), "", "error: the .shp has 1 records and the .dbf has 2…"},
	} {
		files := build(record(polygon, clockwise(0, 1)))
		files.Attributes, files.CodePage = c.attributes, []byte(c.codePage)
		tabletest.Expect(t, name, show(files), c.want)
	}
}

func TestNumbersLoseOnlyTheirPadding(t *testing.T) {
	for written, want := range map[string]string{"-68.524900000000002": "-68.5249", "9007199254740993.000": "9007199254740993", "100": "100", ".000": "0", "1.5e+002": "150"} {
		tabletest.Expect(t, written, string(plainNumber([]byte(written))), want)
	}
}

func TestDamageIsRefused(t *testing.T) {
	whole := everyKind()
	for size := range len(whole.Shapes) {
		tabletest.Expect(t, "a cut .shp", show(Files{Shapes: whole.Shapes[:size], Index: whole.Index}), "error: …")
		tabletest.Expect(t, "a cut .shp alone", show(Files{Shapes: whole.Shapes[:size]}), "error: …")
	}
	for size := range len(whole.Index) {
		tabletest.Expect(t, "a cut .shx", show(Files{Shapes: whole.Shapes, Index: whole.Index[:size]}), "error: …")
	}
	for size := range len(whole.Attributes) {
		tabletest.Expect(t, "a cut .dbf", show(Files{Shapes: whole.Shapes, Attributes: whole.Attributes[:size]}), "error: …")
	}
	huge := pack(binary.LittleEndian, int32(polygon), [4]float64{}, int32(1), int32(1<<30), int32(0))
	tabletest.Expect(t, "a false count", show(build(record(polygon), huge)), "error: feature 1: the record is too short…")
	tabletest.Expect(t, "the index", show(Files{Shapes: whole.Index}), "error: …give the .shp")
}

func FuzzRead(f *testing.F) {
	files := everyKind()
	f.Add(files.Shapes, files.Index, files.Attributes)
	f.Fuzz(func(t *testing.T, shapes, index, attributes []byte) {
		for _, files := range []Files{{Shapes: shapes}, {Shapes: shapes, Index: index, Attributes: attributes}} {
			if table, _, err := Read(t.Context(), files, tabletest.Options()); err == nil {
				tabletest.CheckModel(t, table)
			}
		}
	})
}

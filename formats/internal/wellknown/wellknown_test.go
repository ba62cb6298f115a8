package wellknown

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"strings"
	"testing"

	"github.com/twpayne/go-geom/encoding/ewkb"
	"github.com/twpayne/go-geom/encoding/wkb"
	"github.com/twpayne/go-geom/encoding/wkbcommon"
	"github.com/twpayne/go-geom/encoding/wkt"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

func table(read func([]byte, *maptable.Rows, int) (int, error), data []byte) (*layout.Table, []string, error) {
	rows := maptable.NewRows(tabletest.Options())
	if _, err := read(data, rows, input.DefaultNesting); err != nil {
		return nil, nil, err
	}
	rows.EndFeature(0)
	return rows.Table()
}

func standardCases() map[string]string {
	return map[string]string{
		"POINT (1 2)":                        "line[{1 2}]",
		"POINT EMPTY":                        "none",
		"POINT ZM (1 2 3 4)":                 "line[{1 2}]",
		"LINESTRING M (1 2 0, 3e0 -4.5 0)":   "line[{1 2} {3 -4.5}]",
		"MULTIPOINT ((1 2), (3 4))":          "line[{1 2}] line[{3 4}]",
		"MULTILINESTRING Z ((1 2 9, 3 4 9))": "line[{1 2} {3 4}]",
		"GEOMETRYCOLLECTION (POINT (1 2), MULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1)), EMPTY))": "polygon[[{0 0} {9 0} {0 9}] [{1 1} {2 1} {1 2}]] line[{1 2}]",
	}
}

// encodings returns a geometry as go-geom writes it in both byte orders and both dialects.
func encodings(t testing.TB, text string) (all [][]byte) {
	t.Helper()
	geometry, err := wkt.Unmarshal(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, order := range []binary.ByteOrder{binary.BigEndian, binary.LittleEndian} {
		iso, isoErr := wkb.Marshal(geometry, order, wkbcommon.WKBOptionEmptyPointHandling(wkbcommon.EmptyPointHandlingNaN))
		extended, err := ewkb.Marshal(geometry, order)
		if isoErr != nil || err != nil {
			t.Fatal(isoErr, err)
		}
		all = append(all, iso, extended)
	}
	return all
}

func TestTextAndBinaryAgree(t *testing.T) {
	for text, want := range standardCases() {
		tabletest.Expect(t, text, tabletest.Show(table(ReadText, []byte(text))), want)
		for size := range len(text) {
			tabletest.Expect(t, text[:size], tabletest.Show(table(ReadText, []byte(text[:size]))), "error: …")
		}
		for _, data := range encodings(t, text) {
			tabletest.Expect(t, text+" in hexadecimal", tabletest.Show(table(ReadText, hex.AppendEncode(nil, data))), want)
			for size := range data {
				tabletest.Expect(t, text+" cut off", tabletest.Show(table(ReadBinary, data[:size])), "error: …")
			}
		}
	}
}

func TestUnusualGeometry(t *testing.T) {
	const zero, one = "0000000000000000", "000000000000F03F"
	const ring = "04000000" + zero + zero + one + zero + zero + one + zero + zero
	for text, want := range map[string]string{
		"srid=4326;multipoint(1 2,3 4 nan)":        "line[{1 2}] line[{3 4}]",
		"PolygonZ((0 0 1,1 0 1,0 1 1))":            "polygon[[{0 0} {1 0} {0 1}]]\nwarning: …closed…",
		"POINT (1-2)":                              "error: …",
		"POINT (1 2, 3 4)":                         "error: …",
		"POINT (1,5 2,5)":                          "error: …",
		"POINT (1 2) POINT (3 4)":                  "error: …the end of the geometry…",
		"CURVEPOLYGON (CIRCULARSTRING (0 0,1 1))":  "error: …CONVERT_TO_LINEAR",
		"010A00000001000000" + "0102000000" + ring: "polygon[[{0 0} {1 0} {0 1}]]",
		"010A00000001000000" + "0108000000" + ring: "error: …CIRCULARSTRING…",
		"0102000000FFFFFFFF" + zero:                "error: the geometry claims 4294967295…",
		"0101000000" + zero + "000000000000F07F":   "error: …not finite",
	} {
		tabletest.Expect(t, text, tabletest.Show(table(ReadText, []byte(text))), want)
	}
	for _, level := range []string{"GEOMETRYCOLLECTION(", "010700000001000000"} {
		if _, _, err := table(ReadText, []byte(strings.Repeat(level, 5000))); !errors.Is(err, input.ErrLimit) {
			t.Errorf("%s…: %v", level, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range standardCases() {
		f.Add([]byte(text))
		f.Add(encodings(f, text)[2])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, read := range []func([]byte, *maptable.Rows, int) (int, error){ReadText, ReadBinary} {
			if got, _, err := table(read, data); err == nil {
				tabletest.CheckModel(t, got)
			}
		}
	})
}

package wellknown

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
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
		"srid=4326;multipoint(1 2,3 4 nan)":       "line[{1 2}] line[{3 4}]",
		"PolygonZ((0 0 1,1 0 1,0 1 1))":           "polygon[[{0 0} {1 0} {0 1}]]\nwarning: …closed…",
		"POINT (1-2)":                             "error: …",
		"POINT (1 2, 3 4)":                        "error: …",
		"POINT (1,5 2,5)":                         "error: …",
		"POINT (1 2) POINT (3 4)":                 "error: …the end of the geometry…",
		"CURVEPOLYGON (CIRCULARSTRING (0 0,1 1))": "error: …odd number…",
		"MULTISURFACE (((0 0,1 0,0 1,0 0)), CURVEPOLYGON (COMPOUNDCURVE ((5 5,6 5),(6 5,5 6,5 5))))": "polygon[[{0 0} {1 0} {0 1}]] polygon[[{5 5} {6 5} {5 6}]]",
		"MULTICURVE Z (EMPTY, CIRCULARSTRING Z (0 0 1,1 1 1,2 2 1))":                                 "line[{0 0} {1 1} {2 2}]\nwarning: …arcs…",
		"COMPOUNDCURVE (POINT (1 2))":              "error: …POINT where none can stand",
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

func TestArcsKeepToTheirCircle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		radius, start := math.Pow(10, 4*random.Float64()), 7*random.Float64()
		span := (2*random.Float64() - 1) * 2 * math.Pi
		at := func(part float64) string {
			sin, cos := math.Sincos(start + part*span)
			return fmt.Sprint(5e5+radius*cos, 5e6+radius*sin)
		}
		a, b, c := at(0), at(0.1+0.8*random.Float64()), at(1)
		got, _, err := table(ReadText, fmt.Appendf(nil, "MULTICURVE(CIRCULARSTRING(%s,%s,%s),CIRCULARSTRING(%[3]s,%[2]s,%[1]s))", a, b, c))
		if err != nil {
			t.Fatal(err)
		}
		line, back := got.Features[0].Lines[0], got.Features[0].Lines[1]
		if slices.Reverse(back); !slices.Equal(line, back) {
			t.Fatalf("%s, %s, %s: the directions differ", a, b, c)
		}
		length := 0.0
		for i, p := range line[1:] {
			length += math.Hypot(p.X-line[i].X, p.Y-line[i].Y)
			if off := math.Hypot((p.X+line[i].X)/2-5e5, (p.Y+line[i].Y)/2-5e6)/radius - 1; math.Abs(off) > 1e-5 {
				t.Fatalf("%s, %s, %s: an edge strays by %g", a, b, c, off)
			}
		}
		if want := radius * math.Abs(span); math.Abs(length/want-1) > 1e-5 {
			t.Fatalf("%s, %s, %s: the length is %g, not %g", a, b, c, length, want)
		}
	}
	disc, _, err := table(ReadText, []byte("CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))"))
	if box, _ := disc.Bounds(0); err != nil || math.Abs(box[1]+1)+math.Abs(box[3]-1) > 1e-9 || box[0] != 0 || box[2] != 2 {
		t.Errorf("a whole circle lies in %v: %v", box, err)
	}
}

func BenchmarkAgainstGoGeom(b *testing.B) {
	text := "POLYGON ((" + strings.Repeat("-105.2705456 40.0149856, ", 19) + "-105.2705456 40.0149856))"
	textBytes, data := []byte(text), encodings(b, text)[2]
	ours := func(read func([]byte, *maptable.Rows, int) (int, error), data []byte) func() {
		rows := maptable.NewRows(tabletest.Options())
		return func() {
			_, _ = read(data, rows, 9)
			if rows.EndFeature(0); rows.Len() == 1000 {
				rows = maptable.NewRows(tabletest.Options())
			}
		}
	}
	for name, read := range map[string]func(){
		"text": ours(ReadText, textBytes), "text/go-geom": func() { _, _ = wkt.Unmarshal(text) },
		"binary": ours(ReadBinary, data), "binary/go-geom": func() { _, _ = wkb.Unmarshal(data) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				read()
			}
		})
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

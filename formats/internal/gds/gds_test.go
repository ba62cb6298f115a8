package gds_test

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/layout"
)

// rec codes a record whose values are ints, float64s or a string.
func rec(t gds.Type, values ...any) string {
	var data []byte
	for _, value := range values {
		switch v := value.(type) {
		case string:
			data = append(data, v+"\x00"[:len(v)%2]...)
		case float64:
			data, _ = gds.AppendReal(data, v)
		case int:
			if t.Coding() == gds.Int32 {
				data = binary.BigEndian.AppendUint32(data, uint32(v))
			} else {
				data = binary.BigEndian.AppendUint16(data, uint16(v))
			}
		}
	}
	return string(binary.BigEndian.AppendUint16(nil, uint16(4+len(data)))) + string([]byte{byte(t), byte(t.Coding())}) + string(data)
}

// library has a unit of 1 µm.
func library(cells ...string) string {
	return rec(gds.Header, 600) + rec(gds.BgnLib) + rec(gds.Units, 1.0, 1e-6) + strings.Join(cells, "") + rec(gds.EndLib)
}

func cell(name string, elements ...string) string {
	return rec(gds.BgnStr) + rec(gds.StrName, name) + strings.Join(elements, "") + rec(gds.EndStr)
}

func element(kind gds.Type, records ...string) string {
	return rec(kind) + strings.Join(records, "") + rec(gds.EndEl)
}

func ref(name string) string { return element(gds.SRef, rec(gds.SName, name), rec(gds.XY, 0, 0)) }

func TestElements(t *testing.T) {
	layer, wire := rec(gds.Layer, 1), rec(gds.XY, 0, 0, 10, 0)
	for want, content := range map[string]string{
		"rect 40000/2 0 0 4 3":            element(gds.Boundary, rec(gds.XY, 4, 3, 4, 0, 0, 0, 0, 3, 4, 3), rec(gds.Datatype, 2), rec(gds.Layer, 40000)),
		"rect 1/7 0 0 4 3":                element(gds.Box, layer, rec(gds.BoxType, 7), rec(gds.XY, 0, 0, 0, 3, 4, 3, 4, 0, 0, 0)),
		"poly 1/0 0 0 4 0 0 3":            element(gds.Boundary, layer, rec(gds.XY, 0, 0, 4, 0), rec(gds.XY, 0, 3, 0, 0)),
		"path 1/0 4 0 0 10 0":             element(gds.Path, layer, rec(gds.Width, -4), wire),
		`label 1/3 5 6 "abc"`:             element(gds.Text, layer, rec(gds.TextType, 3), rec(gds.XY, 5, 6), rec(gds.String, "abc")),
		"path 1/0 4 0 0 10 0 round":       element(gds.Path, wire, rec(gds.Width, 4), rec(gds.PathType, 1), layer),
		"path 1/0 5 0 0 10 0 square":      element(gds.Path, layer, rec(gds.PathType, 2), rec(gds.Width, 5), wire),
		"path 1/0 4 0 0 10 0 extend -1 7": element(gds.Path, layer, rec(gds.EndExtn, 7), rec(gds.BgnExtn, -1), rec(gds.PathType, 4), rec(gds.Width, 4), wire),
		// The lattice is skewed, its step is not whole, and it does not turn with the cell.
		"array a 1 1 2 3 10.5 1 -2 10 rotate 270 mirror": element(gds.ARef, rec(gds.SName, "a"), rec(gds.STrans, 0x8000),
			rec(gds.Angle, -90.0), rec(gds.ColRow, 2, 3), rec(gds.XY, 1, 1, 22, 3, -5, 31)),
		"ref a 0 0 rotate 30 scale 2": element(gds.SRef, rec(gds.SName, "a"), rec(gds.Mag, 2.0), rec(gds.Angle, 390.0), rec(gds.XY, 0, 0)),
	} {
		chiptest.Holds(t, library(cell("top", content), cell("a")), "cell top; "+want+"; cell a")
	}
}

// coded is a record with any data type and data.
func coded(t gds.Type, coding gds.Coding, data string) string {
	return string([]byte{0, byte(4 + len(data)), byte(t), byte(coding)}) + data
}

func TestLayerNumbersOfFourBytes(t *testing.T) {
	content := element(gds.Box, coded(gds.Layer, gds.Int32, "\x00\x01\x86\xa0"), coded(gds.BoxType, gds.Int32, "\x00\x00\x00\x07"),
		rec(gds.XY, 0, 0, 4, 3))
	chiptest.Holds(t, library(cell("a", content)), "cell a; rect 100000/7 0 0 4 3")
	chiptest.Holds(t, "HEADER 600\nUNITS 1 1e-6\nBGNSTR\nSTRNAME a\nBOX\nLAYER 100000\nBOXTYPE 7\nXY 0 0 4 3\nENDEL\nENDSTR\nENDLIB",
		"cell a; rect 100000/7 0 0 4 3")
}

func TestValuesOfAnotherSizeAreNotMisread(t *testing.T) {
	const eight = "\x00\x00\x00\x02\x00\x00\x00\x03"
	for _, record := range []string{
		coded(gds.Layer, gds.Int16, eight[:4]), coded(gds.Layer, gds.Int32, eight), coded(gds.PathType, gds.Int32, eight[:4]),
		coded(gds.ColRow, gds.Int32, eight), coded(gds.XY, gds.Int16, eight), coded(gds.XY, gds.Real, eight),
		coded(gds.Width, gds.Int32, eight), coded(gds.Width, gds.Real, eight), coded(gds.Mag, gds.Int32, eight),
	} {
		content := library(cell("a", element(gds.Path, rec(gds.Layer, 1), rec(gds.XY, 0, 0), record)))
		chiptest.Refused(t, content, formats.Options{}, formats.ErrMalformed, gds.Type(record[2]).String()+" record has")
	}
}

func TestWhatIsDroppedOrRoundedIsSaid(t *testing.T) {
	layer := rec(gds.Layer, 1)
	path := func(width int) string {
		return element(gds.Path, layer, rec(gds.Width, width), rec(gds.XY, 0, 0, 9, 0))
	}
	scaled := element(gds.SRef, rec(gds.SName, "b"), rec(gds.Mag, 2.0), rec(gds.XY, 0, 0))
	stacked := element(gds.ARef, rec(gds.SName, "b"), rec(gds.ColRow, 2, 3), rec(gds.XY, 0, 0, 40, 0, 0, 0))
	for _, c := range []struct{ cells, holds, warning string }{
		{cell("a", element(gds.Boundary, layer, rec(gds.XY, 0, 0, 9, 0, 0, 0))), "cell a", "fewer than three points"},
		{cell("a", element(gds.Boundary, layer, rec(gds.XY, 0, 0, 9, 0, 9, 9))), "cell a; poly 1/0 0 0 9 0 9 9", ""},
		{cell("a", stacked) + cell("b"), "cell a; array b 0 0 2 1 20 0 0 0; cell b", "step of zero"},
		{cell("a", path(5)), "cell a; path 1/0 5 0 0 9 0", "odd number of database units is drawn 1 µm wider"},
		{cell("a", path(-4)), "cell a; path 1/0 4 0 0 9 0", ""},
		{cell("a", scaled) + cell("b", path(4)), "cell a; ref b 0 0 scale 2; cell b; path 1/0 4 0 0 9 0", ""},
		{
			cell("a", scaled) + cell("b", ref("c")) + cell("c", path(-4)),
			"cell a; ref b 0 0 scale 2; cell b; ref c 0 0; cell c; path 1/0 4 0 0 9 0", `absolute width is scaled with cell "b"`,
		},
	} {
		chiptest.Holds(t, library(c.cells), c.holds)
		got := strings.Join(chiptest.Read(t, library(c.cells)).Warnings, "\n")
		if !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s gave the warnings %q, want %q", c.holds, got, c.warning)
		}
	}
}

func TestLongRecordsAndPadding(t *testing.T) {
	var points []any
	for i := range 8000 { // the record's length has its highest bit set
		points = append(points, i, i%2)
	}
	xy := rec(gds.XY, points...)
	content := library(cell("a", element(gds.Path, rec(gds.Layer, 1), xy, xy, xy))) + strings.Repeat("\x00", 2048)
	file := chiptest.Read(t, content)
	for _, f := range []string{content, chiptest.Write(t, file, "gds"), chiptest.Write(t, file, "gds-text")} {
		if file := chiptest.Read(t, f); len(file.Chip.Cells[0].Shapes[0].Paths[0].Points) != 24000 || file.Warnings != nil {
			t.Errorf("%s lost points, or has the warnings %q", file.Format, file.Warnings)
		}
	}
	chiptest.Refused(t, content, formats.Options{Limits: formats.Limits{Vertices: 20000}}, formats.ErrLimit, "--max-vertices")
}

func TestEveryWayOfReadingGivesTheSameChip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var usual, reordered []string
	for range 30_000 { // more blocks than are ever read ahead
		x1, y1, x2, y2 := random.IntN(9)-4, random.IntN(9)-4, random.IntN(9)-4, random.IntN(9)-4
		points := []any{x1, y1, x2, y1, x2, y2, x1, y2, x1, y1}
		if random.IntN(2) == 0 {
			points = []any{x1, y1, x1, y2, x2, y2, x2, y1, x1, y1}
		}
		if random.IntN(4) == 0 {
			points[random.IntN(10)] = random.IntN(9) - 4
		}
		layer, datatype, xy := rec(gds.Layer, random.IntN(2)*40000), rec(gds.Datatype, random.IntN(2)), rec(gds.XY, points...)
		usual = append(usual, element(gds.Boundary, layer, datatype, xy))
		reordered = append(reordered, element(gds.Boundary, datatype, layer, xy))
	}
	want := chiptest.Read(t, library(cell("a", reordered...)))
	content, path := library(cell("a", usual...)), filepath.Join(t.TempDir(), "a.gds")
	for _, jobs := range []int{1, 2} {
		open := func(content string) (*layout.File, error) {
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			return formats.Open(t.Context(), path, formats.Options{Jobs: jobs})
		}
		if got, err := open(content); err != nil || !reflect.DeepEqual(got.Chip, want.Chip) {
			t.Errorf("%d jobs read another chip, or gave %v", jobs, err)
		}
		for part, damaged := range map[string]string{
			"cut off": content[:len(content)-70], "second library": content + content,
			"out of place": library(usual...),
		} {
			if _, err := open(damaged); err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%d jobs gave %v, want %q", jobs, err, part)
			}
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	content := chiptest.Write(t, chiptest.Read(t, chiptest.Sample), "gds")
	for end := 4; end < len(content); end++ {
		chiptest.Refused(t, content[:end], formats.Options{}, formats.ErrMalformed, "cut off")
	}
	chiptest.Refused(t, content[:9], formats.Options{}, formats.ErrMalformed, "byte 6:")
}

func TestDamage(t *testing.T) {
	layer := rec(gds.Layer, 1)
	for part, content := range map[string]string{
		`"a" is defined twice`:   library(cell("a"), cell("a")),
		`cycle: "b" > "c" > "b"`: library(cell("a", ref("b")), cell("b", ref("c")), cell("c", ref("b"))),
		"has no LAYER":           library(cell("a", element(gds.Boundary, rec(gds.XY, 0, 0)))),
		"has no XY":              library(cell("a", element(gds.Boundary, layer))),
		"has no COLROW":          library(cell("a", element(gds.ARef, rec(gds.SName, "b"), rec(gds.XY, 0, 0)))),
		"whole points":           library(cell("a", element(gds.Boundary, layer, rec(gds.XY, 0, 0, 0)))),
		"ENDSTR is out of place": library(cell("a", rec(gds.Boundary))),
		"ENDLIB is out of place": library(rec(gds.BgnStr), rec(gds.StrName, "a")),
		"too few values":         library(cell("a", element(gds.Boundary, rec(gds.Layer)))),
		"no record of type 99":   library("\x00\x04\x63\x00"),
		"impossible length 0":    library("\x00\x00\x00\x00"),
		"scaled by 0":            library(cell("a", element(gds.SRef, rec(gds.SName, "b"), rec(gds.Mag, 0.0), rec(gds.XY, 0, 0)))),
		"32-bit range":           library(cell("a", element(gds.Path, layer, rec(gds.Width, 100), rec(gds.XY, math.MaxInt32-9, 0, math.MaxInt32-9, 5)))),
		"before UNITS":           rec(gds.Header, 600) + cell("a"),
		"a second library":       library() + "\x00\x00" + library(),
	} {
		chiptest.Refused(t, content, formats.Options{}, formats.ErrMalformed, part)
	}
}

func TestContextCellIsNoTop(t *testing.T) {
	chiptest.Holds(t, library(cell("$$$CONTEXT_INFO$$$", ref("a"), ref("gone")), cell("a")), "cell a")
}

func TestUnitLosesItsNoise(t *testing.T) {
	for metres, want := range map[float64]float64{
		9.999999999999999e-10: 0.001, float64(float32(1e-9)): 0.001, 2.5e-10: 0.00025, 1e-6 / 1024: 1.0 / 1024,
	} {
		if got := chiptest.Read(t, rec(gds.Header, 600)+rec(gds.Units, 1.0, metres)+rec(gds.EndLib)).Chip.DBU; got != want {
			t.Errorf("%g m gave %g µm, want %g", metres, got, want)
		}
	}
}

func TestReals(t *testing.T) {
	if data, _ := gds.AppendReal(nil, -1.5); string(data) != "\xc1\x18\x00\x00\x00\x00\x00\x00" {
		t.Errorf("-1.5 is coded as %x", data)
	}
	for _, value := range []float64{0, 1, 1.0 / 16, 0.001, 1e-9, -math.Pi, 1e70, 1e-70} {
		if data, ok := gds.AppendReal(nil, value); !ok || gds.DecodeReal(data) != value {
			t.Errorf("%g does not read back", value)
		}
	}
	for _, value := range []float64{1e80, 1e-80, math.NaN(), math.Inf(1)} {
		if _, ok := gds.AppendReal(nil, value); ok {
			t.Errorf("%g was coded", value)
		}
	}
}

func TestLongArraysAreSplit(t *testing.T) {
	file := chiptest.Read(t, "dbu 1\ncell a\nend\narray a 0 0 40001 1 2 0 0 0\narray a 0 0 1 3 0 0 0 1000000000")
	chiptest.Holds(t, chiptest.Write(t, file, "gds"), "cell a; cell TOP; array a 0 0 20000 1 2 0 0 0; array a 40000 0 20001 1 2 0 0 0; "+
		"ref a 0 0; ref a 0 1000000000; ref a 0 2000000000")
}

func FuzzGDS(f *testing.F) {
	f.Add([]byte(chiptest.Write(f, chiptest.Read(f, chiptest.Sample), "gds")))
	f.Add([]byte(library(cell("a", element(gds.Box, rec(gds.Layer, 1), rec(gds.XY, 0, 0, 1, 1)), ref("b")))))
	f.Fuzz(chiptest.Survives)
}

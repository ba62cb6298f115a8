package gdstext_test

import (
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
)

const plain = `HEADER 600
BGNLIB 2020 1 1 0 0 0 2020 1 1 0 0 0
LIBNAME LIB
UNITS 0.5 5e-7
BGNSTR
STRNAME a b
BOUNDARY
LAYER 1
DATATYPE 2
XY 0 0 4 0 0 -6 0 0
ENDEL
ENDSTR
BGNSTR
STRNAME top
SREF
SNAME a b
STRANS 32768
MAG 1.5
XY 2 2
ENDEL
ENDSTR
ENDLIB
`

func spellings() map[string]string {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	return map[string]string{
		"plain":             plain,
		"a point each line": with("XY 0 0 4 0 0 -6 0 0", "XY 0: 0\n4: 0\n0: -6\n0: 0"),
		"colons and commas": with("XY 0 0 4 0 0 -6 0 0", "XY: 0, 0, 4, 0, 0, -6, 0, 0", "LAYER ", "LAYER: ", "NAME a b", `NAME: "a b"`),
		"semicolons":        with("\n", ";\n", "2020 1 1 0 0 0", "06/30/2011 14:47:21"),
		"one line":          with("\n", "; ", "a b", "'a b'", "NAME LIB", `NAME "LIB"`, "NAME top", `NAME "top"`),
		"signed mirror":     with("32768", "-32768"),
		"mirror in hex":     with("32768", "0x8000"),
		"decimal commas":    with("0.5", "0,5", "1.5", "1,5"),
		"lower case":        strings.ToLower(plain),
		"comments":          "# made by a tool\n\n" + with("LAYER 1", "\tLAYER   1 # metal", "\n", " \r\n"),
		"a title":           "\ufeffDump of a library\n" + plain,
	}
}

func TestSpellingsReadTheSame(t *testing.T) {
	for name, content := range spellings() {
		t.Run(name, func(t *testing.T) {
			chiptest.Holds(t, content, `cell "a b"; poly 1/2 0 0 2 0 0 -3; cell top; ref "a b" 1 1 mirror scale 1.5`)
		})
	}
}

func TestShapesKnowTheirLine(t *testing.T) {
	cells := chiptest.Read(t, plain).Chip.Cells
	if polygon, placement := cells[0].Shapes[0].Polygons[0].Line, cells[1].Placements[0].Line; polygon != 7 || placement != 15 {
		t.Errorf("got lines %d and %d, want 7 and 15", polygon, placement)
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range [][3]string{
		{"LAYER 1", "LAYRE 1", `test:8: GDSII has no record "LAYRE"`},
		{"LAYER 1", "LAYER 7000000000", "test:8: LAYER cannot have"},
		{"LAYER 1", "LAYER", "test:8: a LAYER record has too few"},
		{"XY 0 0 4", "0 0 4", "test:10: DATATYPE has a value too many"},
		{"XY 0 0 4", "XY 0 0 4.5", `test:10: XY cannot have the value "4.5"`},
		{"XY 0 0 4", "XY 0 0 2147483648", "test:10: XY cannot have"},
		{"XY 2 2", "XY 2 2 2", "test:19: an XY record does not hold whole points"},
		{"ENDLIB\n", "", "test:21: the file is cut off"},
		{"ENDLIB\n", "ENDLIB\nBGNSTR\nENDLIB", "test:23: BGNSTR follows ENDLIB"},
	} {
		chiptest.Refused(t, strings.Replace(plain, c[0], c[1], 1), formats.Options{}, formats.ErrMalformed, c[2])
	}
}

func FuzzGDSText(f *testing.F) {
	for _, content := range spellings() {
		f.Add([]byte(content))
	}
	f.Add([]byte(chiptest.Write(f, chiptest.Read(f, chiptest.Sample), "gds-text")))
	f.Fuzz(chiptest.Survives)
}

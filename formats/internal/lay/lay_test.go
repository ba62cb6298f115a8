package lay_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
)

func statements() map[string]string {
	const rect = "rect met1 0 0 1.5 2"
	return map[string]string{
		"RECT  met1\t1.5 2   0 0 # a note\r\n":                rect,
		"rect met1 0 0 1,5 2":                                 rect,
		"rect met1 0,0 1.5,2":                                 rect,
		"rect met1 0, 0, 1.5, 2":                              rect,
		"rect;met1;0;0;1,5;2":                                 rect,
		"My first chip\n\n" + rect:                            rect,
		"rect met1 0 0 1.5000000000000002 2e0":                rect,
		"poly met1 0 0 0 2 1.5 2 1.5 0 0 0":                   rect,
		"rect a 0,0 1,2":                                      "rect a 0 0 1 2",
		"rect a −1 0 1 2":                                     "rect a -1 0 1 2",
		"poly a 0,0 3,0 0,3":                                  "poly a 0 0 3 0 0 3",
		"dbu 0,1\npoly a 0,0 0,0 3,5 0,0 0,0 3,5":             "poly a 0 0 3.5 0 0 3.5",
		"rect Met1 0 0 1 1\nrect MET1 0 0 2 2":                "rect Met1 0 0 1 1; rect Met1 0 0 2 2",
		"rect 68 0 0 1 1":                                     "rect 68/0 0 0 1 1",
		`rect "top metal" 0 0 1 1`:                            `rect "top metal" 0 0 1 1`,
		"label a 1 1 “x # y”":                                 `label a 1 1 "x # y"`,
		`rect "2.5 V" 0 0 1 1`:                                `rect "2.5 V" 0 0 1 1`,
		`rect "2.5" 0 0 1 1`:                                  `rect "2.5" 0 0 1 1`,
		"label a 1 1 5":                                       `label a 1 1 "5"`,
		"path a 1 0 0 5 0 extend 1 2 ROUND":                   "path a 1 0 0 5 0 round extend 1 2",
		"layer m1 68/20\nrect 68/20 0 0 1 1\nrect M1 0 0 2 2": "layer m1 68/20; rect m1 0 0 1 1; rect m1 0 0 2 2",
		"layer m 1/0\nlayer m 1/1\nrect 1/1 0 0 1 1":          "layer m 1/0; layer m 1/1; rect 1/1 0 0 1 1",
		"rect a 0 0 1 1\ncell c\nend\nrect a 0 0 2 2\nref c 1 2 MIRROR rotate -90": "cell c; rect a 0 0 1 1; rect a 0 0 2 2; ref c 1 2 rotate 270 mirror",
	}
}

func TestStatements(t *testing.T) {
	for content, want := range statements() {
		t.Run(content, func(t *testing.T) { chiptest.Holds(t, content, want) })
	}
}

func TestLooseShapesAreTheTop(t *testing.T) {
	file := chiptest.Read(t, "rect a 0 0 1 1\ncell TOP\nend\n\nrect a 0 0 2 2")
	tops := file.Chip.Tops()
	if len(tops) != 1 || tops[0].Name != "TOP$1" || !slices.Equal(tops[0].Shapes[0].RectLines, []int32{1, 5}) {
		t.Errorf("got %+v", tops[0])
	}
	if len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0], `"TOP" is never placed`) {
		t.Errorf("got the warnings %q", file.Warnings)
	}
}

func TestMistakes(t *testing.T) {
	for content, part := range map[string]string{
		"rect a 0 0 1":                             "test:1: expected rect LAYER X1 Y1 X2 Y2, but found 3",
		"rect a 0 0 1 1 1":                         `"1" is not expected`,
		"rect a 0 0 1 x":                           `"x" is not a number`,
		"rect a 0 0 1 1um":                         `"1um" is not a number`,
		"rect 0 0 1 1":                             "found 3 numbers",
		"rect 68/2O 0 0 1 1":                       "is no layer",
		"rect a 0 0 1 0.0005":                      "not on the grid",
		"rect a 0 0 1 3e6":                         "32-bit range",
		"rcet a 0 0 1 1\nrect a 0 0 1 1":           `test:1: "rcet" is no keyword`,
		"dub 0.01\nrect a 0 0 1 1":                 `test:1: "dub" is no keyword`,
		"rect a 0 0 1 1\nstray words":              `test:2: "stray" is no keyword`,
		"rect a 0 0 1 1\ndbu 0.01":                 "test:2: dbu must come once",
		"dbu 0":                                    "database unit is 0",
		"poly a 0,0 3,0 3,1 1,1 1,3 0,3":           "may be decimal commas",
		"poly a 0 0 1 1":                           "three or more points",
		"\ncell a\nrect a 0 0 1 1":                 `test:2: cell "a" has no end`,
		"cell a\ncell b\nend":                      "test:2: cell \"a\" from line 1 has no end",
		"cell a\nend\nend":                         "test:3: this end has no cell",
		"cell a\nend\ncell a\nend":                 "test:3: cell \"a\" is defined twice",
		"cell a\nref a 0 0\nend":                   "test:2: cells place each other in a cycle",
		"array a 0 0 0 1 1 0 0 1":                  "cannot have 0 columns",
		"array a 0 0 2 1 0.0001 0 0 1":             "not on the grid",
		"ref a 0 0 mirror mirror":                  "given twice",
		"ref a 0 0 flip":                           `"flip" is not expected`,
		`label a 0 0 "open`:                        "closing quote",
		"rect m 0 0 1 1\nlayer m 1/0":              "already in use",
		"layer m 1/0\nlayer m 1/1\nrect m 0 0 1 1": "several layers",
	} {
		chiptest.Refused(t, content, formats.Options{}, formats.ErrMalformed, part)
	}
	chiptest.Refused(t, "version 2", formats.Options{}, formats.ErrUnsupported, "version 2")
}

func TestTablesAreNotLayouts(t *testing.T) {
	for _, content := range []string{
		"label;xmin;ymin;xmax;ymax\nrect;0;0;1;1", "name\txmin\tymin\txmax\tymax\nrect\t0\t0\t1\t1",
		"cell,xmin,ymin,xmax,ymax\nref 1,0,0,1,1", "Layer 1\nxmin,ymin,xmax,ymax\n0,0,1,1",
		"Cell outlines\nxmin,ymin,xmax,ymax\n0,0,1,1", "rect;xmin;ymin;xmax;ymax\na;0;0;1;1",
		"layer;wkt\na;POINT (1 2)", "Label\twkt\na\tPOINT (1 2)",
		"Version 2\n\nxmin;ymin;xmax;ymax\n0;0;1;1",
	} {
		if file := chiptest.Read(t, content); file.Format != "csv" {
			t.Errorf("%q is read as %s", content, file.Format)
		}
	}
}

func FuzzLay(f *testing.F) {
	for content := range statements() {
		f.Add([]byte(content))
	}
	f.Add([]byte(chiptest.Sample))
	f.Fuzz(chiptest.Survives)
}

package csv

import (
	"context"
	standard "encoding/csv"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/layout"
)

func readString(text string, blockSize int) (*layout.Table, []string, error) {
	return read(context.Background(), strings.NewReader(text), blockSize, tabletest.Options())
}

const (
	head   = "xmin,ymin,xmax,ymax\n"
	box    = "box[0.5 1 2 3]"
	titled = "\nwarning: line … was taken for the header…"
)

func cases() map[string][2]string {
	return map[string][2]string{
		"plain":                  {head + "0.5,1,2,3", box},
		"no rows":                {head, ""},
		"spaces and case":        {"\n XMin , Y_MIN,x max (µm),\"Ymax\" \n\n ,,,\n +.5 , \"1\" ,2e0,3.,\n\n", box},
		"other order":            {"name,maxx,minx,maxy,miny\n a ,2,0.5,3,1\n", box + ` name="a"`},
		"corners":                {"x1,y1,x2,y2\n2,1,0.5,3\n", box},
		"screen":                 {"left\ttop\tright\tbottom\n0.5\t1\t2\t3\n", box},
		"title":                  {"\"Pads\", rev. 2\nmade by: me,,,\n" + head + "0.5,1,2,3\n# the end\n", box + titled},
		"wide title":             {"a,b,c,d\n" + head + "0.5,1,2,3\n", box + titled},
		"numpy's header":         {"# " + head + "0.5,1,2,3\n", box},
		"Excel's hint":           {"sep=;\nxmin;ymin;xmax;ymax\n0.5;1;2;3\n", box},
		"pandas' index":          {"," + head + "0,0.5,1,2,3\n", box + " field_1=0"},
		"decimal commas":         {"xmin;ymin;xmax;ymax;h\n0,5;1;2,000;3;1,25\n", box + " h=1.25"},
		"quoted commas":          {head + "\"0,5\",1,2,3\n", box},
		"thousands":              {"xmin;ymin;xmax;ymax\n−1.000,5;1 000;2.000;1.000.000\n", "box[-1000.5 1000 2000 1e+06]"},
		"grouped, quoted":        {head + "0.5,1,\"2,000\",\"3,000.5\"\n", "box[0.5 1 2000 3000.5]"},
		"unclear comma":          {head + "0,1,\"2,000\",3\n", `error: line 2: column "xmax": "2,000" could have a decimal mark or a thousands separator…`},
		"unclear point":          {"xmin;ymin;xmax;ymax\n0,5;1;2.000;3\n", `error: line 2: column "xmax": "2.000" could…`},
		"bare commas":            {head + "0,5,1,2,3\n", "error: line 2: the row has 5 cells, but the header names 4…"},
		"cut off":                {head + "0.5,1,2,3\n0,1,2", "error: line 3: the row has 3 of the header's 4 cells…"},
		"reversed":               {head + "5,1,2,3\n", "error: line 2: xmin (5) is greater than xmax (2)"},
		"not a number":           {head + "0,1,Inf,3\n", `error: line 2: column "xmax": "Inf" is not a finite number`},
		"empty cell":             {head + "0,,2,3\n", `error: line 2: column "ymin": the cell is empty…`},
		"no box":                 {"id," + head + "a,,,,\nb,0,0,0,3\n", "none id=\"a\"\nline[{0 0} {0 3}] id=\"b\""},
		"missing column":         {"xmin,ymin,xmax,ymx\n0,1,2,3\n", "error: line 1: …ymax is missing"},
		"column twice":           {"XMIN," + head + "0,0,1,2,3\n", "error: line 1: two columns are named xmin"},
		"no header":              {"0,1,2,3\n4,5,6,7\n", "error: line 1: the first row holds numbers…"},
		"open quote":             {"id," + head + "\"a,0,1,2,3\nb,0,1,2,3\n", "error: line 2: a quote is opened and never closed"},
		"inch mark":              {"id," + head + "5\" pad,0.5,1,2,3\n\"a\n\"\"b\",0.5,1,2,3\nc,x,1,2,3\n", `error: line 5: column "xmin"…`},
		"more dimensions":        {"zmax,xmin,ymin,xmax,ymax,zmin,T_min,T_max\n9,0,1,2,3,8,4,5\n", "box[0 1 8 4 2 3 9 5] zmax=9 zmin=8 T_min=4 T_max=5"},
		"z as x is":              {"x1,y1,z1,x2,y2,z2\n0,1,9,2,3,8\n", "box[0 1 8 2 3 9] z1=9 z2=8"},
		"dates":                  {"xmin,ymin,xmax,ymax,tmin,tmax\n0,1,2,3,1970-01-02,1970-01-02T01:00:01+01:00\n", "box[0 1 86400 2 3 86401] …"},
		"WKT":                    {"id;Geometry\n1;POLYGON ((0 0,4 0,0 3,0 0))\n2;\n", "polygon[[{0 0} {4 0} {0 3}]] id=1\nnone id=2"},
		"WKT of any name":        {"outline\n\"LINESTRING(0 0,1 1)\"\n", "line[{0 0} {1 1}]"},
		"PostGIS":                {"geom\n0101000020E6100000000000000000F03F0000000000000040\n", "line[{1 2}]"},
		"bad WKT":                {"WKT\nPOINT(1 2)\nPOINT(1)\n", "error: line 3: in the WKT, expected a finite number…"},
		"two geometries":         {"a,b\nPOINT(1 2),POINT(3 4)\n", `error: line 1: the columns "a" and "b" both hold geometry…`},
		"two systems":            {"WKT\nSRID=4326;POINT(1 2)\nSRID=27700;POINT(1 2)\n", "error: …EPSG:4326 and EPSG:27700"},
		"points":                 {"Latitude,Longitude\n2,1\n", "line[{1 2}] Latitude=2 Longitude=1"},
		"corner or centre":       {"x,y,width,height\n1,2,3,4\n", "none x=1 y=2 width=3 height=4"},
		"no geometry":            {"Houses\n\nname;height;a;a\nA;1,5;;\nB;NA;x;2\n", "none name=\"A\" height=1.5 a=\"\" a_4=\nnone name=\"B\" height= a=\"x\" a_4=2" + titled},
		"one column":             {"where\na=1; b=2\na=2; b=3\n", "none where=\"a=1; b=2\"\nnone where=\"a=2; b=3\""},
		"unclear column":         {"a,b\n\"1,234\",x\n", "none a=\"1,234\" b=\"x\"\nwarning: column \"a\" was read as text: …"},
		"two headers":            {"Who,,Size\nname,town,h\na,b,1\n", `none name="a" town="b" h=1` + titled},
		"WKT below a header":     {"a,b\nid,WKT\n1,POINT(1 2)\n", "line[{1 2}] id=1" + titled},
		"another column decides": {"built;h\n1.950;1.300,25\n", "none built=1950 h=1300.25"},
		"attributes cast doubt":  {"xmin;ymin;xmax;ymax;h\n0;1;2.000;3;1,5\n", `error: line 2: column "xmax": "2.000" could…`},
		"bare WKT first":         {"wkt_geom\tid\nPolygon ((0 0, 2 0, 0 2, 0 0))\t1\n", "polygon[[{0 0} {2 0} {0 2}]] id=1"},
		"bare WKT, semicolons":   {"shape;id\nLINESTRING (0 0, 2 0);1\nLINESTRING (0 0, 3 0);2\n", "line[{0 0} {2 0}] id=1\nline[{0 0} {3 0}] id=2"},
		"bare WKT alone":         {"WKT\nLINESTRING (0 0, 2 0)\n", "line[{0 0} {2 0}]"},
		"bare WKT and commas":    {"id,WKT\n1,LINESTRING (0 0, 2 0)\n", "error: line 2: …needs quotes"},
		"WKB of any name":        {"lon,lat,g_4326\n5,6,\\x0101000000000000000000F03F0000000000000040\n", "line[{1 2}] lon=5 lat=6"},
		"a digest is no WKB":     {"lon,lat,md5\n5,6,01d41d8cd98f00b204e9800998ecf842\n", "line[{5 6}] lon=5 lat=6 md5=…"},
		"codes":                  {"zip,n\n01234,0.5\n1234,0\n", "none zip=\"01234\" n=0.5\nnone zip=\"1234\" n=0"},
		"telephone":              {"a,b\n555 123 456,x\n", `none a="555 123 456" b="x"`},
	}
}

func TestRead(t *testing.T) {
	for name, c := range cases() {
		if !Recognize([]byte(c[0])) {
			t.Errorf("%s is not recognised", name)
		}
		for _, blockSize := range []int{1, 30, maptable.BlockSize} {
			tabletest.Expect(t, fmt.Sprint(name, " in blocks of ", blockSize), tabletest.Show(readString(c[0], blockSize)), c[1])
		}
	}
}

func TestDeclaredTextStaysText(t *testing.T) {
	options := tabletest.Options()
	options.ColumnTypes = []byte(`"String(5)","Real(8.2)",WKT` + "\r\n")
	got := tabletest.Show(Read(t.Context(), strings.NewReader("lot,size,WKT\n12.10,12.10,POINT(1 2)\n"), options))
	tabletest.Expect(t, "with a .csvt", got, `line[{1 2}] lot="12.10" size=12.10`)
}

func TestEndlessRowIsRefused(t *testing.T) {
	text := head + strings.Repeat("0,0,1,1\n", 3) + strings.Repeat(",", mostFields)
	tabletest.Expect(t, "commas", tabletest.Show(readString(text, 100)), "error: line 5: a row has more than 100000 cells")
}

func TestRowsOfACompressedFileMeetTheLimit(t *testing.T) {
	const mostOfTheFloor = 2_680_000 // at 100 bytes each
	options := tabletest.Options()
	options.Packed = func() int64 { return -mostOfTheFloor }
	_, _, err := read(t.Context(), strings.NewReader("x,y\n"+strings.Repeat("1,2\n", 100_000)), 1000, options)
	tabletest.Expect(t, "points", tabletest.Show(&layout.Table{}, nil, err), "error: the content unpacks to more than…")
}

func TestProseIsNoTable(t *testing.T) {
	for _, text := range []string{"null\n", "Dear reader\nthis is no table, sorry.\nGoodbye\n", "a,b\n\x00\x01,\x02\n", "<kml>\n<a/>\n</kml>\n"} {
		if Recognize([]byte(text)) {
			t.Errorf("%q was recognised", text)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, delimiter := range delimiters {
		want := &layout.Table{Columns: []layout.Column{{Name: "name"}}}
		var text strings.Builder
		out := standard.NewWriter(&text)
		out.Comma = delimiter
		records := [][]string{{"xmin", "name", "ymin", "xmax", "ymax"}}
		line := int32(2)
		for range 3000 {
			x, y := random.NormFloat64(), random.NormFloat64()*1e9
			name := []string{"a", "", "b,;|\tc", "\"", "d\n\"\ne", "f\"\""}[random.IntN(6)]
			records = append(records, []string{fmt.Sprint(x), name, fmt.Sprint(y), fmt.Sprint(x + 1), fmt.Sprint(y + 1)})
			want.Boxes, want.BoxLines = append(want.Boxes, x, y, x+1, y+1), append(want.BoxLines, line)
			want.Columns[0].Values = append(want.Columns[0].Values, name)
			line += int32(1 + strings.Count(name, "\n"))
		}
		if err := out.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		for _, blockSize := range []int{100, 10_000, maptable.BlockSize} {
			if got, _, err := readString(text.String(), blockSize); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("with %q in blocks of %d the table differs: %v", delimiter, blockSize, err)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases() {
		f.Add(c[0], uint8(9))
	}
	f.Fuzz(func(t *testing.T, text string, blockSize uint8) {
		Recognize([]byte(text))
		if table, _, err := readString(text, 1+int(blockSize)); err == nil {
			tabletest.CheckModel(t, table)
		}
		whole, _ := records([]byte(text))
		size := (&splitter{delimiter: ','}).wholeRecords([]byte(text[:min(len(text), int(blockSize))]))
		if first, ok := records([]byte(text[:max(size, 0)])); ok {
			if rest, _ := records([]byte(text[max(size, 0):])); first+rest != whole {
				t.Fatalf("whole: %s\ncut after %d bytes: %s | %s", whole, size, first, rest)
			}
		} else if first != whole {
			t.Fatalf("whole: %s\nan error within %d bytes: %s", whole, size, first)
		}
	})
}

// records prints the records of text up to the first error.
func records(text []byte) (shown string, ok bool) {
	for s := (splitter{delimiter: ',', text: text}); !s.done(); {
		if s.record() != nil {
			return shown + "error", false
		}
		shown += fmt.Sprintf("%q", s.fields)
	}
	return shown, true
}

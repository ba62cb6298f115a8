package geojson

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

func readString(text string, blockSize int) (*layout.Table, []string, error) {
	return read(context.Background(), strings.NewReader(text), blockSize, tabletest.Options())
}

const (
	triangle      = `{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}`
	shownTriangle = "polygon[[{0 0} {4 0} {0 3}]]"
)

func collection(features ...string) string {
	return "{\"type\":\"FeatureCollection\",\"features\":[\n" + strings.Join(features, ",\n") + "\n]}"
}

func withGeometry(geometry string) string { return `{"type":"Feature","geometry":` + geometry + `}` }

func withProperties(members string) string {
	return `{"type":"Feature","geometry":null,"properties":{` + members + `}}`
}

func cases() map[string][2]string {
	good := withGeometry(triangle)
	return map[string][2]string{
		"bare geometry":    {triangle, shownTriangle},
		"one on each line": {good + "\n\n" + triangle + "\n", shownTriangle + "\n" + shownTriangle},
		"RFC 8142":         {"\x1e" + good + "\n\x1e" + good + "\n", shownTriangle + "\n" + shownTriangle},
		"array":            {"[" + good + ", " + good + "]", shownTriangle + "\n" + shownTriangle},
		"two collections":  {collection(good) + collection(withGeometry("null")), shownTriangle + "\nnone"},
		"type last": {`{"features":[{"geometry":{"coordinates":[[[0,0],[4,0],[0,3],[0,0]]] , "type":"Polygon"},"id":7,"type":"Feature"}],"type":"FeatureCollection"}`,
			shownTriangle + " id=7"},
		"letter case":      {`{"Type":"FEATURE","Geometry":{"TYPE":"point","Coordinates":[1,2]}}`, "line[{1 2}]"},
		"some z":           {`{"type":"LineString","coordinates":[[1,2,3],[4,5],[6e0,7,8,9]]}`, "line[{1 2} {4 5} {6 7}]"},
		"empty":            {collection(withGeometry(`{"type":"Point","coordinates":[]}`), withGeometry(`{"type":"MultiPolygon","coordinates":[[[]],[]]}`)), "none\nnone"},
		"nested":           {`{"type":"GeometryCollection","geometries":[{"type":"GeometryCollection","geometries":[` + triangle + `]},{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}]}`, shownTriangle + "\nline[{1 2}] line[{3 4}]"},
		"in a feature":     {`{"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[` + triangle + `,` + triangle + `]}}`, shownTriangle + " " + shownTriangle},
		"layer, type last": {`{"geometries":[` + triangle + `,` + triangle + `],"type":"GeometryCollection"}`, shownTriangle + "\n" + shownTriangle},
		"text stays":       {`{"type":"Feature","properties":{"a":"12.10","b":12.10},"geometry":null}`, `none a="12.10" b=12.10`},
		"short line":       {`{"type":"LineString","coordinates":[[1,2]]}`, "line[{1 2} {1 2}]"},
		"long id":          {`{"type":"Feature","id":9007199254740993,"geometry":null}`, "none id=9007199254740993"},
		"both ids":         {`{"type":"Feature","id":"a","properties":{"id":2},"geometry":null}`, `none @id="a" id=2`},
		"values":           {withProperties(`"s":"}\"\u00e9\\","o":{ "features" : [1, {}] },"b":true,"n":NaN,"h":"\ud800"`), `none s="}\"é\\" o="{\"features\":[1,{}]}" b="true" n= h="�"`},
		"other columns":    {collection(withProperties(`"a":1`), withProperties(`"b":2,"a":"x"`)), "none a=\"1\" b=\nnone a=\"x\" b=2"},
		"open rings": {collection(good, withGeometry(`{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3]]]}`), withGeometry(`{"type":"Polygon","coordinates":[[[0,0]],[[1,1]]]}`)),
			"…\nwarning: feature 1 and 1 more: a ring does not end where it starts…"},
		"stray geometry":   {`{"type":"Feature","geometry":null,"coordinates":[1,2]}`, "none\nwarning: feature 0: the coordinates member of a Feature …"},
		"null coordinate":  {collection(good, withGeometry(`{"type":"Point","coordinates":[1,null]}`)), "error: line 3: feature 1: expected a finite number…null…"},
		"null z":           {`{"type":"Point","coordinates":[1,2,null]}`, "error: …expected a finite number…"},
		"too large":        {`{"type":"Point","coordinates":[1e999,2]}`, "error: …expected a finite number…"},
		"junk before type": {`{"coordinates":[1,2] [3,4],"type":"Point"}`, `error: …expected "," or "}"…`},
		"hole alone":       {`{"type":"Polygon","coordinates":[[],[[0,0],[4,0],[0,3],[0,0]]]}`, "error: …empty outline"},
		"missing brace":    {collection(good, good[:len(good)-1], good), "error: line 4: feature 1: expected a member's name…"},
		"text after":       {collection(good) + "\nDone.", "error: line 4: feature 1: expected a feature, found `Done.`"},
		"two geometries":   {`{"type":"Feature","geometry":null,"geometry":` + triangle + `}`, `error: …two "geometry" members`},
		"not a collection": {`{"features":[` + good + `],"type":"Feature","geometry":null}`, `error: …is no FeatureCollection`},
		"two systems":      {`{"type":"Point","crs":"EPSG:27700","coordinates":[1,2]}{"type":"Point","crs":"EPSG:4326","coordinates":[1,2]}`, "error: …EPSG:27700 and EPSG:4326"},
		"last comma":       {`{"type":"Point","coordinates":[1,2], }`, "error: …no comma at the end…"},
		"comment":          {"// mine\n" + triangle, "error: line 1: …JSON has no comments…"},
		"TopoJSON":         {`{"type":"Topology","objects":{}}`, "error: …TopoJSON…"},
		"Esri JSON":        {`{"features":[{"attributes":{},"geometry":{"rings":[]}}]}`, "error: …Esri JSON…"},
	}
}

func TestRead(t *testing.T) {
	for name, c := range cases() {
		for _, blockSize := range []int{1, 50, maptable.BlockSize} {
			tabletest.Expect(t, fmt.Sprint(name, " in blocks of ", blockSize), tabletest.Show(readString(c[0], blockSize)), c[1])
		}
	}
}

func TestCoordinateSystem(t *testing.T) {
	const near, far = `"type":"Point","coordinates":[179,-90]}`, `"type":"Point","coordinates":[10,91]}`
	grid := layout.CRS{Code: "EPSG:27700", Planar: true, Metres: 1}
	for text, want := range map[string]layout.CRS{
		`{` + near:            {Degrees: true},
		`{` + far:             {Planar: true},
		`{"crs":null,` + near: {},
		`{"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}},` + far:                    {Code: "EPSG:4326", Degrees: true},
		`{"crs":{"type":"EPSG","properties":{"code":27700}},` + near:                                             grid,
		`{"features":[{` + near + `],"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::27700"},"type":"name"}}`: grid,
	} {
		if table, _, err := readString(text, 16); err != nil || table.CRS != want {
			t.Errorf("%s: got %+v, %v", text, table, err)
		}
	}
}

func TestEveryCutOffCollectionIsRefused(t *testing.T) {
	text := collection(withGeometry(triangle), withProperties(`"a":"]}","b":[1.5e3,true]`))
	for size := 1; size < len(text); size++ {
		if _, _, err := readString(text[:size], 32); !errors.Is(err, input.ErrMalformed) {
			t.Errorf("%s: %v", text[:size], err)
		}
	}
}

func TestLimits(t *testing.T) {
	brackets := strings.Repeat("[", 2_000_000)
	var sparse []string
	for i := range 5000 {
		sparse = append(sparse, withProperties(fmt.Sprintf(`"p%d":1`, i)))
	}
	for name, text := range map[string]string{
		"foreign member": `{"a":` + brackets,
		"property":       collection(withProperties(`"a":` + brackets)),
		"collections":    strings.Repeat(`{"geometries":[`, 100_000),
		"vertices":       `{"type":"MultiPoint","coordinates":[` + strings.Repeat("[1,2],", 100) + `[1,2]]}`,
		"columns":        collection(sparse...),
	} {
		options := tabletest.Options()
		options.Limits.Vertices = 100
		if _, _, err := Read(t.Context(), strings.NewReader(text), options); !errors.Is(err, input.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestMissingBraceStopsEarly(t *testing.T) {
	good := withGeometry(triangle)
	text := strings.NewReader(collection(good[:len(good)-1], strings.Repeat(good+",", 4*longRecord/len(good))+good))
	if _, _, err := Read(t.Context(), text, tabletest.Options()); err == nil || text.Len() == 0 {
		t.Errorf("error %v with %d bytes unread", err, text.Len())
	}
}

func TestChosenAttributes(t *testing.T) {
	options := tabletest.Options()
	options.Attributes = func(name string) bool { return name == "id" }
	table, _, err := Read(t.Context(), strings.NewReader(`{"type":"Feature","id":3,"properties":{"a":1},"geometry":null}`), options)
	want := []layout.Column{{Name: "id", Numeric: true, Literal: true, Values: []string{"3"}}, {Name: "a"}}
	if err != nil || !reflect.DeepEqual(table.Columns, want) {
		t.Errorf("got %+v, %v", table, err)
	}
}

func randomFeature(random *rand.Rand) (f layout.Feature) {
	points := func(count int) (made []layout.XY) {
		for range count {
			made = append(made, layout.XY{X: random.NormFloat64() * 1e5, Y: random.ExpFloat64() * 1e-5})
		}
		return made
	}
	for range random.IntN(3) {
		f.Polygons = append(f.Polygons, []layout.Ring{points(3 + random.IntN(80)), points(3)}[:1+random.IntN(2)])
	}
	for size := random.IntN(4); size > 0; size-- {
		f.Lines = append(f.Lines, points(size))
	}
	return f
}

func TestReadsWhatTheWriterWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	want := &layout.Table{Name: `a "b"`, CRS: layout.CRS{Code: "EPSG:27700", Planar: true, Metres: 1}, Columns: []layout.Column{
		{Name: "text}"}, {Name: "code"}, {Name: "json", Literal: true},
	}}
	var text bytes.Buffer
	out := geojsonout.NewWriter(&text, want.Name, want.CRS)
	for row := range 300 {
		f := randomFeature(random)
		f.Line = int32(row + 2)
		want.Features = append(want.Features, f)
		var properties []geojsonout.Property
		for i, values := range [][]string{{"", `\`, `"},{"`, "é\n]"}, {"007", "1.50"}, {"", "true", `{"a":["}"]}`}} {
			column := &want.Columns[i]
			column.Values = append(column.Values, values[random.IntN(len(values))])
			properties = append(properties, geojsonout.Cell(column, row))
		}
		if err := out.Write(f, properties...); err != nil {
			t.Fatal(err)
		}
	}
	if err := out.Close(); err != nil || !json.Valid(text.Bytes()) {
		t.Fatal("the writer failed, or wrote no JSON:", err)
	}
	for _, blockSize := range []int{7, 5000, maptable.BlockSize} {
		if got, _, err := readString(text.String(), blockSize); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("in blocks of %d the table differs: %v", blockSize, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases() {
		f.Add(c[0], uint8(9))
	}
	f.Fuzz(func(t *testing.T, text string, blockSize uint8) {
		whole, warnings, err := readString(text, len(text)+1)
		if err == nil {
			tabletest.CheckModel(t, whole)
		}
		cut, cutWarnings, cutErr := readString(text, 1+int(blockSize))
		if (err == nil) != (cutErr == nil) || !reflect.DeepEqual(whole, cut) || !reflect.DeepEqual(warnings, cutWarnings) {
			t.Fatalf("whole: %s\nin blocks: %s", tabletest.Show(whole, warnings, err), tabletest.Show(cut, cutWarnings, cutErr))
		}
	})
}

package formats_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// plots has a hole, two parts, no geometry and text that is not ASCII. Its rings wind as a Shapefile's must.
const plots = `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"features":[
{"type":"Feature","properties":{"name":"Müller","size":1.5},"geometry":{"type":"MultiPolygon","coordinates":
  [[[[0,0],[0,9],[9,9],[9,0],[0,0]],[[1,1],[2,1],[1,2],[1,1]]],[[[20,0],[20,1.25],[21,0],[20,0]]]]}},
{"type":"Feature","properties":{"name":"a;\"b\",c","size":null},"geometry":null}]}`

const shownPlots = `polygon[[{0 0} {0 9} {9 9} {9 0}] [{1 1} {2 1} {1 2}]] polygon[[{20 0} {20 1.25} {21 0}]] name="Müller" size=1.5
none name="a;\"b\",c" size=`

func readMapBytes(t *testing.T, data []byte, opts formats.Options) (*layout.File, error) {
	return formats.Read(t.Context(), bytes.NewReader(data), "in", opts)
}

func showMap(file *layout.File, err error) string {
	if err != nil {
		return tabletest.Show(nil, nil, err)
	}
	return tabletest.Show(file.Map.Tables[0], file.Warnings, nil)
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// zipOf packs pairs of a name and a content.
func zipOf(t testing.TB, members ...string) []byte {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for ; len(members) > 0; members = members[2:] {
		member, err := archive.Create(members[0])
		if err == nil {
			_, err = member.Write([]byte(members[1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func gzipOf(data []byte) []byte {
	var packed bytes.Buffer
	out := gzip.NewWriter(&packed)
	_, _ = out.Write(data)
	_ = out.Close()
	return packed.Bytes()
}

func ogr2ogr(t *testing.T, arguments ...string) {
	t.Helper()
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		t.Skip("GDAL's ogr2ogr is not installed")
	}
	if output, err := exec.CommandContext(t.Context(), "ogr2ogr", arguments...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

func TestMapsThatGDALWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	ogr2ogr(t, "p.shp", plots, "-dim", "XYZM")
	ogr2ogr(t, "p.gpkg", plots, "-dim", "XYZ")
	ogr2ogr(t, "q.csv", plots, "-lco", "GEOMETRY=AS_WKT", "-lco", "SEPARATOR=SEMICOLON", "-lco", "CREATE_CSVT=YES")
	members := []string{"__MACOSX/a/._P.SHP", "junk", "README", "text"}
	files := map[string][]byte{"p.gpkg.gz": gzipOf(contentOf(t, "p.gpkg"))}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".prj"} {
		members = append(members, "a/P"+strings.ToUpper(extension), string(contentOf(t, "p"+extension)))
		files["z"+extension+".gz"] = gzipOf(contentOf(t, "p"+extension))
	}
	files["p.zip"] = zipOf(t, members...)
	for name, data := range files {
		if err := os.WriteFile(name, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"p.shp", "z.shp.gz", "p.zip", "p.gpkg", "p.gpkg.gz", "q.csv"} {
		file, err := formats.Open(t.Context(), name, formats.Options{Attributes: func(name string) bool { return name != "fid" }})
		// GDAL writes Latin-1 to a .dbf, under a language byte that many other writers misuse.
		shown, _, _ := strings.Cut(showMap(file, err), "\nwarning: ")
		if tabletest.Expect(t, name, shown, shownPlots); err == nil && file.Map.Tables[0].CRS.Code != "EPSG:27700" {
			t.Errorf("%s is in %+v", name, file.Map.Tables[0].CRS)
		}
	}
	tabletest.Expect(t, "a .shp alone", showMap(readMapBytes(t, contentOf(t, "p.shp"), formats.Options{})), "polygon…\nnone\nwarning: no .dbf…")
	tabletest.Expect(t, "a .dbf", showMap(formats.Open(t.Context(), "p.dbf", formats.Options{})), "error: …give the .shp")
}

func TestGDALOpensOutputInTheInputsSystem(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, system := range []string{"EPSG:4326", "EPSG:2263", "+proj=tmerc +lon_0=11.5 +x_0=123 +ellps=bessel"} {
		name := strconv.Itoa(i)
		ogr2ogr(t, name+".shp", plots, "-a_srs", system)
		before, err := formats.Open(t.Context(), name+".shp", formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		if _, err := formats.Write(t.Context(), &out, before, formats.WriteOptions{Format: "geojson"}); err != nil {
			t.Fatal(err)
		}
		ogr2ogr(t, name+"-again.shp", out.String())
		want, got := before.Map.Tables[0].CRS, crs.Parse(string(contentOf(t, name+"-again.prj")))
		if got != want || !got.Degrees && !got.Planar {
			t.Errorf("%s went in as %+v and came back as %+v", system, want, got)
		}
	}
}

func TestUntidyAndPackedText(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plots, "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct{ content, encoding, want string }{
		"byte-order mark": {"\ufeff" + plots, "", shownPlots},
		"UTF-16":          {wide, "", shownPlots},
		"guessed":         {strings.Replace(plots, "ü", "\xfc", 1), "", shownPlots + "\nwarning: line 2: …--encoding"},
		"named":           {strings.Replace(plots, "ü", "\x81", 1), "cp850", shownPlots},
		"CR":              {"x1,y1,x2,y2\r0,0,1,1\r", "", "box[0 0 1 1]"},
		"zipped":          {string(zipOf(t, "a/", "", "a/p.json", plots)), "", shownPlots},
		"zipped, cut":     {string(zipOf(t, "p.json", plots[:200])), "", `error: in:2: "p.json", feature 0: …cut off`},
		"two in a zip":    {string(zipOf(t, "p.json", plots, "q.json", plots)), "", "error: …2 files and no Shapefile…"},
		"zip in a zip":    {string(zipOf(t, "p.zip", string(zipOf(t, "p.json", plots)))), "", "error: …within another…"},
		"KML":             {"<?xml version=\"1.0\"?>\n<kml>\n1,2 3,4\n1,2 3,4\n</kml>", "", "error: in: this is KML…ogr2ogr…"},
		"spreadsheet":     {string(zipOf(t, "xl/workbook.xml", "")), "", "error: …save it as CSV"},
		"gzip, cut":       {string(gzipOf([]byte("x1,y1,x2,y2\n" + strings.Repeat("0,0,1,1\n", 1e5)))[:900]), "", "error: …cut off"},
	} {
		tabletest.Expect(t, name, showMap(readMapBytes(t, []byte(c.content), formats.Options{Encoding: c.encoding})), c.want)
	}
	bomb := zipOf(t, "p.shp", strings.Repeat("0", 1001))
	if _, err := readMapBytes(t, bomb, formats.Options{Limits: formats.Limits{Bytes: 1000}}); !errors.Is(err, formats.ErrLimit) {
		t.Errorf("a large member: %v", err)
	}
}

func sharedMapData(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent", path)
	}
	return path
}

// TestPublicGeoJSON holds the reader to a model-labelled list of valid and invalid files.
func TestPublicGeoJSON(t *testing.T) {
	folder := sharedMapData(t, "formats/geojson")
	obvious := map[string]bool{
		"ring not closed": true, "ring under 4 positions": true, "line under 2 positions": true, "bad bbox": true,
		"bad id type": true, "no properties member": true, "member reserved for another type (7.1)": true,
		"invalid_feature_properties_is_array.geojson": true, "bad-properties-as-array.geojson": true,
		"invalid_featurecollection_type_lowercase.geojson": true, "featurecollection-type-case.geojson": true,
	}
	lines := strings.Split(strings.TrimSpace(string(contentOf(t, filepath.Join(folder, "VALIDITY.tsv")))), "\n")
	for _, line := range lines[1:] {
		fields := strings.Split(line, "\t")
		name, valid, fault, byGDAL := fields[0], fields[2] == "valid", fields[3], fields[4]
		file, err := formats.Open(t.Context(), filepath.Join(folder, name), formats.Options{})
		if (err == nil) != (valid || obvious[fault] || obvious[filepath.Base(name)]) {
			t.Errorf("%s (%s): error %v", name, fault, err)
		} else if bare := regexp.MustCompile(`^\s*{\s*"type":\s*"GeometryCollection"`); err == nil &&
			bare.Match(contentOf(t, filepath.Join(folder, name))) {
			continue // GDAL makes one feature of its members
		} else if err == nil && !strings.HasPrefix(byGDAL, strconv.Itoa(file.Map.Tables[0].Len())+" features") {
			t.Errorf("%s: %d features, but GDAL has %s", name, file.Map.Tables[0].Len(), byGDAL)
		}
	}
	t.Logf("%d files", len(lines)-1)
}

// TestRealMapsReadAsInGDAL compares each coordinate with GDAL's reading of the same file.
func TestRealMapsReadAsInGDAL(t *testing.T) {
	for _, name := range []string{"boulder_buildings.shp", "ne_110m_countries.shp", "us_counties.geojson"} {
		path, twin := sharedMapData(t, "gis/"+name), filepath.Join(t.TempDir(), "twin.gpkg")
		if name == "ne_110m_countries.shp" {
			twin = filepath.Join(t.TempDir(), "twin.fgb")
		}
		ogr2ogr(t, twin, path, "-nlt", "GEOMETRY", "-lco", "SPATIAL_INDEX=NO")
		var tables [2]*layout.Table
		for i, path := range []string{path, twin} {
			file, err := formats.Open(t.Context(), path, formats.Options{})
			if err != nil {
				t.Fatal(err)
			}
			tables[i] = file.Map.Tables[0]
		}
		if tables[0].Len() != tables[1].Len() {
			t.Fatalf("%s: %d features, but GDAL has %d", name, tables[0].Len(), tables[1].Len())
		}
		for row := range tables[0].Len() {
			if got, want := tables[0].Feature(row).Polygons, tables[1].Feature(row).Polygons; !reflect.DeepEqual(got, want) {
				t.Errorf("%s, feature %d: %d parts differ from GDAL's %d", name, row, len(got), len(want))
			}
		}
	}
}

func TestIndexedFlatGeobufAndArcsThatGDALWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	text := "WKT,n\n" + strings.Repeat("\"CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0,1 1,2 0),(2 0,0 0)))\",a\n", 40)
	if err := os.WriteFile("arcs.csv", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	geometryOnly := formats.Options{Attributes: func(string) bool { return false }}
	want, _, _ := strings.Cut(showMap(formats.Open(t.Context(), "arcs.csv", geometryOnly)), "warning")
	for _, name := range []string{"arcs.fgb", "arcs.gpkg"} {
		ogr2ogr(t, name, "arcs.csv", "-a_srs", "EPSG:25832")
		file, err := formats.Open(t.Context(), name, geometryOnly)
		if got, _, _ := strings.Cut(showMap(file, err), "warning"); got != want || file.Map.Tables[0].CRS.Code != "EPSG:25832" {
			t.Errorf("%s: %.200s", name, got)
		}
	}
}

// TestPublicGeoParquet reads the examples of github.com/geoarrow/geoarrow-data, gathered in one
// folder. Each has its geometry a second time, as text.
func TestPublicGeoParquet(t *testing.T) {
	folder := os.Getenv("RECTCHECK_GEOARROW_DATA")
	if folder == "" {
		t.Skip("needs RECTCHECK_GEOARROW_DATA")
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "example_*.parquet"))
	for _, path := range paths {
		file, err := formats.Open(t.Context(), path, formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		table := file.Map.Tables[0]
		twin, err := readMapBytes(t, []byte("n;WKT\n0;"+strings.Join(table.Columns[0].Values, "\n0;")), formats.Options{})
		if err != nil {
			t.Fatal(path, err)
		}
		for row, want := range twin.Map.Tables[0].Features {
			if want.Line = 0; !reflect.DeepEqual(table.Features[row], want) {
				t.Errorf("%s, feature %d: %v, not %v", path, row, table.Features[row], want)
			}
		}
	}
	if t.Logf("%d files", len(paths)); len(paths) == 0 {
		t.Fail()
	}
}

func FuzzZip(f *testing.F) {
	f.Add(zipOf(f, "p.json", plots))
	f.Add(zipOf(f, "p.shp", "\x00\x00\x27\x0a"+strings.Repeat("\x00", 96), "p.prj", "EPSG:27700"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := readMapBytes(t, data, formats.Options{Limits: formats.Limits{Bytes: 1 << 20}}); err == nil && file.Map != nil {
			tabletest.CheckModel(t, file.Map.Tables[0])
		}
	})
}

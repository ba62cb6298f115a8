package crs

import (
	"regexp"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

const (
	esriDegrees = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	esriZone18  = `PROJCS["WGS_1984_UTM_Zone_18N",` + esriDegrees + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],` +
		`PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-75.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
	secondEditionZone18 = `PROJCRS["mine",BASEGEOGCRS["x",DATUM["y",ELLIPSOID["z",6378.137,298.257223563,LENGTHUNIT["km",1000]]],PRIMEM["Greenwich",0]],
		CONVERSION["c",METHOD["Transverse Mercator"],PARAMETER["Longitude of natural origin",285,ANGLEUNIT["degree",0.0174532925199433]],
		PARAMETER["False easting",500,LENGTHUNIT["km",1000]]],CS[Cartesian,2],AXIS["E",east,LENGTHUNIT["metre",1]]]`
)

func TestParse(t *testing.T) {
	degrees := layout.CRS{Code: "EPSG:4326", Degrees: true}
	zone18 := layout.CRS{Code: "EPSG:32618", Planar: true, Metres: 1}
	for text, want := range map[string]layout.CRS{
		"":                               {},
		unknownSystem:                    {},
		"Mars":                           {Code: "Mars"},
		"urn:ogc:def:crs:OGC:1.3:CRS84":  degrees,
		esriDegrees:                      degrees,
		"epsg:4269":                      {Code: "EPSG:4269", Degrees: true},
		"EPSG:4807":                      {Code: "EPSG:4807", Planar: true}, // in grads
		"EPSG:2263":                      {Code: "EPSG:2263", Planar: true, Metres: 0.304800609601219},
		"EPSG:900913":                    {Code: "EPSG:3857", Planar: true, Metres: 1},
		"urn:ogc:def:crs:EPSG:6.6:32618": zone18,
		"http://www.opengis.net/def/crs/EPSG/0/32618":    zone18,
		"urn:ogc:def:crs,crs:EPSG::32618,crs:EPSG::5703": zone18,
		esriZone18: zone18,
		esriZone18 + `,VERTCS["h",UNIT["Foot",0.3048]]`: zone18,
		secondEditionZone18:                             {Planar: true, Metres: 1},
	} {
		got := Parse(text)
		if got.WKT = ""; got != want {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestDiffer(t *testing.T) {
	ownDatum := strings.Replace(esriZone18, "D_WGS_1984", "D_Mine", 1)
	for _, c := range []struct {
		a, b   string
		differ bool
	}{
		{esriZone18, "EPSG:32618", false},
		{esriDegrees, "OGC:CRS84", false},
		{secondEditionZone18, "EPSG:32618", false},
		{ownDatum, secondEditionZone18, false},
		{"EPSG:31467", "EPSG:5677", false}, // only the order of the axes
		{"EPSG:27700", "EPSG:7405", false}, // only a height
		{"", "EPSG:27700", false},
		{"Mars", "EPSG:27700", false},
		{esriZone18, "EPSG:32617", true},
		{esriZone18, "EPSG:26918", true},
		{esriZone18, "EPSG:26718", true},
		{ownDatum, "EPSG:32718", true},
		{secondEditionZone18, "EPSG:32617", true},
		{secondEditionZone18, esriDegrees, true},
		{"EPSG:3857", "EPSG:3395", true},
		{strings.Replace(ownDatum, `Origin",0.0`, `Origin",40`, 1), "EPSG:32618", true},
		{strings.Replace(ownDatum, "0.9996", "1", 1), "EPSG:32618", true},
		{strings.Replace(ownDatum, "Transverse_Mercator", "Cassini", 1), "EPSG:32618", true},
		{`LOCAL_CS["a",UNIT["foot",0.3048]]`, "EPSG:27700", true},
	} {
		if a, b := Parse(c.a), Parse(c.b); Differ(a, b) != c.differ || Differ(b, a) != c.differ {
			t.Errorf("%s and %s: want %v", Describe(a), Describe(b), c.differ)
		}
	}
}

func TestCodesThatDifferOnlyInTheirAxesGoByName(t *testing.T) {
	zone32 := strings.NewReplacer("D_WGS_1984", "D_ETRS_1989", "298.257223563", "298.257222101", "-75.0", "9.0").Replace(esriZone18)
	for name, want := range map[string]string{"ETRS_1989_UTM_Zone_32N": "EPSG:25832", "ETRS_1989_ETRS-TM32": "EPSG:3044"} {
		if got := Parse(strings.Replace(zone32, "WGS_1984_UTM_Zone_18N", name, 1)).Code; got != want {
			t.Errorf("%s is %s", name, got)
		}
	}
}

func TestMatch(t *testing.T) {
	side := func(format string, system layout.CRS, x, y float64) Side {
		table := &layout.Table{CRS: system, Boxes: []float64{x, y, x + 1, y + 1}}
		return Side{format, &layout.File{Path: "my map." + format, Format: format, Map: &layout.Map{}}, table}
	}
	var unknown layout.CRS
	plain := side("geojson", layout.CRS{Degrees: true}, 9, 49)
	utm := side("shp", Parse("EPSG:25832"), 5e5, 5e6)
	for want, pairs := range map[string][][2]Side{
		"^$": {
			{plain, side("shp", Parse(esriDegrees), 9, 49)},
			{side("csv", unknown, 0, 0), side("csv", unknown, 500, 500)},
			{utm, side("shp", Parse("EPSG:3044"), 5e5, 5e6)},
		},
		"^warning.*2 m":     {{plain, side("shp", Parse("EPSG:4269"), 9, 49)}, {utm, side("shp", Parse("EPSG:32632"), 5e5, 5e6)}},
		"^warning.*unknown": {{plain, side("csv", unknown, 9, 49)}, {utm, side("csv", unknown, 5e5, 5e6)}},
		"^error.*ogr2ogr -t_srs EPSG:.* 'my map": {
			{plain, utm},
			{plain, side("shp", Parse("EPSG:4230"), 9, 49)},
			{plain, side("shp", Parse("EPSG:4121"), 9, 49)}, // on the same ellipsoid, but 300 m off
			{utm, side("shp", Parse("EPSG:25833"), 5e5, 5e6)},
		},
		"^error.*look like degrees.*ogr2ogr -s_srs": {
			{plain, side("csv", unknown, 5e5, 5e6)},
			{plain, side("gpkg", Parse("EPSG:4326"), 5e5, 5e6)},
			{utm, side("csv", unknown, 9, 49)},
			{side("csv", unknown, 5e5, 5e6), side("csv", unknown, 9, 49)},
		},
	} {
		for i, pair := range pairs {
			for first := range pair {
				got, err := Match(pair[first], pair[1-first])
				if err != nil {
					got = "error: " + err.Error()
				} else if got != "" {
					got = "warning: " + got
				}
				if !regexp.MustCompile(want).MatchString(got) {
					t.Errorf("pair %d of %s: %q", i, want, got)
				}
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"urn:ogc:def:crs:EPSG::27700", esriZone18, secondEditionZone18} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		system := Parse(text)
		if system.Degrees && system.Planar || !(system.Metres >= 0) || Describe(system) == "" {
			t.Fatalf("got %+v", system)
		}
		Differ(system, Parse(GeoJSONName(system)))
	})
}

func TestGDALsUndefinedSystemIsUnknown(t *testing.T) {
	text := `GEOGCS["Undefined geographic SRS",DATUM["unknown",SPHEROID["unknown",6378137,298.257223563]],` +
		`PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`
	if got := Parse(text); got != (layout.CRS{}) {
		t.Errorf("got %+v", got)
	}
}
